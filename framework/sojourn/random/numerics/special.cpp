// Boost.Math's incomplete gamma and beta functions, and their inverses.
#include "sojourn/random/numerics/special.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/special_functions/trigamma.hpp>
#include <cmath>
#include <numbers>

#include "sojourn/random/numerics/bisect.hpp"

namespace sojourn::detail {
namespace {

namespace policies = boost::math::policies;

// Double precision throughout is several times quicker, and an infinite quantile is an answer, not an error.
constexpr policies::policy<policies::promote_double<false>, policies::overflow_error<policies::ignore_error>>
    in_doubles;

/// Boost's root finders give up on some extreme shapes. Halving is slow, but it always ends.
double inverse_or_bisect(auto inverse, auto reaches, double low, double high) {
  try {
    const double x = inverse();
    return x >= low && x <= high ? x : least_double(reaches, low, high);
  } catch (const std::exception&) {
    return least_double(reaches, low, high);
  }
}

}  // namespace

double normal_cdf(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }
double normal_quantile(double p) { return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * p, in_doubles); }

double gamma_cdf(double shape, double x) {
  if (shape > 100 && x < shape / 1000) return 0;  // it underflows, and Boost 1.74 would overflow on the way
  return x <= 0 ? 0 : x > 1e300 ? 1 : boost::math::gamma_p(shape, x, in_doubles);
}

double gamma_tail(double shape, double x) {
  return x < shape ? 1 - gamma_cdf(shape, x) : boost::math::gamma_q(shape, x, in_doubles);
}

double gamma_density(double shape, double x) { return boost::math::gamma_p_derivative(shape, x, in_doubles); }

double plain_gamma_quantile(double shape, double p) {
  return inverse_or_bisect([&] { return boost::math::gamma_p_inv(shape, p, in_doubles); },
                           [&](double x) { return gamma_cdf(shape, x) >= p; }, 0, HUGE_VAL);
}

double gamma_mirror(double shape, double x) {
  const double below = std::max(gamma_cdf(shape, x), 0x1p-53);  // x may have underflowed to 0
  return below > 0.5 ? gamma_quantile(shape, gamma_tail(shape, x)) : gamma_quantile(shape, 1 - below);
}

double beta_cdf(double a, double b, double x) {
  return x <= 0 ? 0 : x >= 1 ? 1 : boost::math::ibeta(a, b, x, in_doubles);
}

double beta_density(double a, double b, double x) {
  return boost::math::ibeta_derivative(a, b, x, in_doubles);
}

double plain_beta_quantile(double a, double b, double p) {
  return inverse_or_bisect([&] { return boost::math::ibeta_inv(a, b, p, in_doubles); },
                           [&](double x) { return beta_cdf(a, b, x) >= p; }, 0, 1);
}

double log_gamma(double x) { return boost::math::lgamma(x, in_doubles); }
double digamma(double x) { return boost::math::digamma(x, in_doubles); }
double trigamma(double x) { return boost::math::trigamma(x, in_doubles); }

// Both use the form of the beta function whose argument is small, and so keeps its digits.
double student_cdf(double df, double x) {
  const double square = x * x;
  const double both_tails = square < df ? boost::math::ibetac(0.5, df / 2, square / (df + square), in_doubles)
                                        : beta_cdf(df / 2, 0.5, df / (df + square));
  return x < 0 ? both_tails / 2 : 1 - both_tails / 2;
}

double plain_student_quantile(double df, double p) {
  if (p == 0.5) return 0;
  const auto inverse = [&] {
    double rest = 0;
    const double x = boost::math::ibeta_inv(df / 2, 0.5, 2 * std::min(p, 1 - p), &rest, in_doubles);
    return std::copysign(std::sqrt(df * rest / x), p - 0.5);
  };
  return inverse_or_bisect(inverse, [&](double x) { return student_cdf(df, x) >= p; }, -HUGE_VAL, HUGE_VAL);
}

}  // namespace sojourn::detail
