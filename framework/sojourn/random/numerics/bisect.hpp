// Finds a quantile from a distribution function alone.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <numeric>

namespace sojourn::detail {

/// The least double from `low` to `high` with cdf(x) >= p, or `high` if there is none. It halves the range of
/// bit patterns rather than of values, so 64 steps are enough at any scale, infinite ends included.
double bisect_quantile(auto cdf, double p, double low, double high) {
  const auto in_order = [](std::int64_t bits) { return bits < 0 ? INT64_MIN - bits : bits; };
  const auto value = [&](std::int64_t rank) { return std::bit_cast<double>(in_order(rank)); };
  std::int64_t first = in_order(std::bit_cast<std::int64_t>(low));
  std::int64_t last = in_order(std::bit_cast<std::int64_t>(high));
  while (first < last) {
    const std::int64_t middle = std::midpoint(first, last);
    if (cdf(value(middle)) >= p) {
      last = middle;
    } else {
      first = middle + 1;
    }
  }
  return value(last);
}

/// The greatest double y with f(y) <= x, where f is a sum or product with one number, and rounds. `guess` is
/// x with that undone, and `size` is the size of any number that was added.
double last_at_most(auto f, double x, double guess, double size) {
  if (std::isinf(guess)) return guess;
  const double slack = 0x1p-50 * (std::abs(guess) + size);
  const bool close = f(guess - slack) <= x && f(guess + slack) > x;
  const double low = close ? guess - slack : -HUGE_VAL, high = close ? guess + slack : HUGE_VAL;
  const auto passes = [&](double y) { return f(y) > x ? 1 : 0; };
  return std::nextafter(bisect_quantile(passes, 1, low, high), -HUGE_VAL);
}

}  // namespace sojourn::detail
