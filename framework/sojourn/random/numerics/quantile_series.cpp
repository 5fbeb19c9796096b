// Quick quantiles of the gamma, beta and Student distributions.
//
// The levels from 0 to 1 are cut into cells that narrow towards both ends. Within a cell the quantile is a
// Taylor series about the cell's middle, which is worked out when a level first falls there, and remembered.
// The value depends only on the parameters and the level, never on what was asked before. The series comes
// from the differential equation that the quantile satisfies, after G. Steinbrecher and W. T. Shaw, "Quantile
// mechanics", 2008.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include "sojourn/random/numerics/memo.hpp"
#include "sojourn/random/numerics/special.hpp"

namespace sojourn::detail {
namespace {

constexpr int series_terms = 12;
/// Each halving of the distance to 0 or 1 has 2^3 cells, so no level is further from its cell's middle than
/// 1/17 of the way to that end, where the series stops converging.
constexpr int cell_bits = 3;
constexpr double least_series_tail = 0x1p-20;

using Series = std::array<double, series_terms>;

/// The series of the quantile x in t, where the level is `middle` + t * `reach`. Its first term is NaN if it
/// does not serve for t from -1 to 1. A `b` of 0 stands for the gamma distribution of shape `a`.
///
/// With f the density, x' = 1 / f(x), so x'' = -(f' / f) x'^2. For both distributions -f' / f = r / q, where
/// r = 1 - a + slope x and q = x - bend x^2. Matching the powers of t in q x'' = r x'^2 gives each term in
/// turn.
Series quantile_series(double a, double b, double middle, double reach) {
  const bool beta = b > 0;
  const double slope = beta ? a + b - 2 : 1, bend = beta ? 1 : 0;
  Series x{beta ? plain_beta_quantile(a, b, middle) : plain_gamma_quantile(a, middle)};
  if (!(x[0] > 1e-100 && bend * x[0] < 1)) return {NAN};
  x[1] = reach / (beta ? beta_density(a, b, x[0]) : gamma_density(a, x[0]));

  Series first{x[1]}, second{}, squared{}, q{};  // x', x'', x'^2 and q
  const double over_q = 1 / (x[0] * (1 - bend * x[0]));
  for (int n = 0; n + 2 < series_terms; ++n) {
    double x_squared = 0, rest = 0;
    for (int k = 0; k <= n; ++k) {
      squared[n] += first[k] * first[n - k];
      x_squared += x[k] * x[n - k];
    }
    q[n] = x[n] - bend * x_squared;
    for (int k = n; k > 0; --k) rest += slope * x[k] * squared[n - k] - q[k] * second[n - k];
    second[n] = (rest + (1 - a + slope * x[0]) * squared[n]) * over_q;
    first[n + 1] = second[n] * (1.0 / (n + 1));
    x[n + 2] = second[n] * (1.0 / ((n + 1) * (n + 2)));
  }
  const double last = std::abs(x[series_terms - 1]) + std::abs(x[series_terms - 2]) / 16;
  return last <= 2e-13 * (x[0] - x[1]) && x[1] > 0 ? x : Series{NAN};
}

/// The quantile by its cell's series, or NaN if there is none.
double series_quantile(double a, double b, double p) {
  const double tail = std::min(p, 1 - p);
  if (!(tail >= least_series_tail)) return NAN;
  // A cell is the leading bits of the tail's share, and the bits after them are the place within it.
  constexpr int place_bits = 52 - cell_bits;
  constexpr std::int64_t half_cell = std::int64_t{1} << (place_bits - 1);
  const auto bits = std::bit_cast<std::int64_t>(tail);
  const std::int64_t cell = bits >> place_bits, middle_bits = (cell << place_bits) + half_cell;
  const bool upper = p > 0.5;

  thread_local Memo<Series, 13> memo;
  const Series& x = memo.find({a, b, static_cast<double>(2 * cell + upper)}, [&] {
    const auto middle = std::bit_cast<double>(middle_bits);
    const double reach = middle - std::bit_cast<double>(cell << place_bits);
    return quantile_series(a, b, upper ? 1 - middle : middle, reach);
  });
  const double t = static_cast<double>((bits - middle_bits) * (1 - 2 * upper)) / half_cell, square = t * t;
  double even = 0, odd = 0;  // Two short chains of multiplications take half the time of one long one.
  for (int n = series_terms - 2; n >= 0; n -= 2) {
    even = even * square + x[n];
    odd = odd * square + x[n + 1];
  }
  return even + t * odd;
}

}  // namespace

double gamma_quantile(double shape, double p) {
  const double x = series_quantile(shape, 0, p);
  return std::isnan(x) ? plain_gamma_quantile(shape, p) : x;
}

double beta_quantile(double a, double b, double p) {
  const double x = series_quantile(a, b, p);
  return std::isnan(x) ? plain_beta_quantile(a, b, p) : std::min(x, 1.0);
}

// With t for Student's variate, t^2 / (df + t^2) and what it lacks of 1 are both beta variates. The smaller
// of the two has the more digits.
double student_quantile(double df, double p) {
  const double tails = 2 * std::min(p, 1 - p);
  if (df < 1 || tails < 0x1p-13) return plain_student_quantile(df, p);
  const double share = beta_quantile(0.5, df / 2, 1 - tails);
  const double odds = share < 0.5 ? share / (1 - share) : 1 / beta_quantile(df / 2, 0.5, tails) - 1;
  return std::copysign(std::sqrt(df * odds), p - 0.5);
}

}  // namespace sojourn::detail
