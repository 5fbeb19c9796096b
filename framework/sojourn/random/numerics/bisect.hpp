// Finds the very double at which a condition starts to hold.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <numeric>

namespace sojourn::detail {

/// The least double from `low` to `high` that `passes`, or `high` if there is none. All above it must pass
/// too. It halves the range of bit patterns rather than of values, so 64 steps are enough at any scale,
/// infinite ends included.
double least_double(auto passes, double low = -HUGE_VAL, double high = HUGE_VAL) {
  const auto in_order = [](std::int64_t bits) { return bits < 0 ? INT64_MIN - bits : bits; };
  const auto value = [&](std::int64_t rank) { return std::bit_cast<double>(in_order(rank)); };
  std::int64_t first = in_order(std::bit_cast<std::int64_t>(low));
  std::int64_t last = in_order(std::bit_cast<std::int64_t>(high));
  while (first < last) {
    const std::int64_t middle = std::midpoint(first, last);
    if (passes(value(middle))) {
      last = middle;
    } else {
      first = middle + 1;
    }
  }
  return value(last);
}

/// The greatest double y for which factor * y + shift, as it rounds, is at most x. The factor is above 0.
inline double last_at_most(double x, double factor, double shift) {
  const double guess = (x - shift) / factor, slack = 0x1p-50 * (std::abs(guess) + std::abs(shift));
  if (std::isinf(guess)) return guess;
  const auto passes = [&](double y) { return factor * y + shift > x; };
  const bool close = !passes(guess - slack) && passes(guess + slack);
  return std::nextafter(close ? least_double(passes, guess - slack, guess + slack) : least_double(passes),
                        -HUGE_VAL);
}

}  // namespace sojourn::detail
