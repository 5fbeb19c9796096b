// What the sources of the distributions share: the form of a family's formulas, and the limits on parameters.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>

#include "sojourn/error.hpp"
#include "sojourn/random/distributions.hpp"
#include "sojourn/random/numerics/special.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {

struct Outline {
  double mean, variance;
  Support support{0, unbounded};
};
inline constexpr Support whole_line{-unbounded, unbounded}, all_counts{0, unbounded, true};

/// Each function is given all three parameters of a Parametric, and may take those that it lacks as
/// `auto...`.
struct Formulas {
  const char* name;
  Outline (*outline)(double a, double b, double c);
  double (*cdf)(double x, double a, double b, double c);
  /// Null for whole numbers, whose quantile is found by a search along the cdf.
  double (*quantile)(double p, double a, double b, double c) = nullptr;
};

/// The most numbers that one variate may need on average. It bounds stages, terms and retries.
inline constexpr double most_draws = 1e6;
/// Whole numbers up to here are exact in a double, with room to add them.
inline constexpr double most_whole = 1e15;

/// Each returns x, or throws InputError.
inline double in_limits(const char* distribution, const char* parameter, double x, double min, double max,
                        const char* rule) {
  if (!(x >= min && x <= max)) refuse_parameter(distribution, parameter, rule, x);
  return x;
}
inline double probability(const char* distribution, const char* parameter, double x) {
  return in_limits(distribution, parameter, x, 0, 1, "from 0 to 1");
}
inline double shape_parameter(const char* distribution, const char* parameter, double x) {
  return in_limits(distribution, parameter, x, 1e-3, 1e6, "from 0.001 to 1000000");
}

/// Returns p, or throws Error if it is outside [0, 1].
double quantile_level(double p);

/// The distribution function of a sum, by a numerical convolution that is made at its first call, on any
/// thread.
std::function<double(double)> convolved(const Sum& sum);
std::function<double(double)> convolved(const RandomSum& sum);

}  // namespace sojourn::detail
