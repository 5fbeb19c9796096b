// The special functions that distributions need. They come from Boost.Math, which only special.cpp includes.
#pragma once

namespace sojourn::detail {

double normal_cdf(double z);
double normal_quantile(double p);

/// For the gamma distribution of scale 1.
double gamma_cdf(double shape, double x);
double gamma_tail(double shape, double x);
double gamma_density(double shape, double x);
double plain_gamma_quantile(double shape, double p);
/// The value whose upper tail equals the lower tail of x.
double gamma_mirror(double shape, double x);

double beta_cdf(double a, double b, double x);
double beta_density(double a, double b, double x);
double plain_beta_quantile(double a, double b, double p);

/// The logarithm of the gamma function, and its first two derivatives, for x above 0.
double log_gamma(double x);
double digamma(double x);
double trigamma(double x);

double student_cdf(double df, double x);
double plain_student_quantile(double df, double p);

/// Quick quantiles, for sampling by inversion, from quantile_series.cpp. They agree to 1e-12 with their plain
/// twins, which they call in the far tails and wherever a series converges too slowly.
double gamma_quantile(double shape, double p);
double beta_quantile(double a, double b, double p);
double student_quantile(double df, double p);

}  // namespace sojourn::detail
