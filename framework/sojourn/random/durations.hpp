// The continuous distributions on the positive numbers. distribution.hpp describes their members.
#pragma once

#include "sojourn/random/parametric.hpp"

namespace sojourn {

/// The sum of `stages` exponentials, each of mean `stage_mean`.
class Erlang : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  Erlang(std::int64_t stages, double stage_mean);
  /// A variate.
  double sample(Stream& stream) const;
  /// The number of exponentials that are added.
  std::int64_t stages() const { return static_cast<std::int64_t>(a_); }
};

/// Gamma, of mean shape * scale.
class Gamma : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  Gamma(double shape, double scale);
  /// A variate.
  double sample(Stream& stream) const { return b_ * detail::Variates::gamma(stream, a_); }
};

/// With probability `p` an exponential of mean `mean1`, and otherwise one of mean `mean2`.
class Hyperexponential : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  Hyperexponential(double p, double mean1, double mean2);
  /// A variate.
  double sample(Stream& stream) const;
};

/// exp(Y), where Y is normal. `mu` and `sigma` are the mean and standard deviation of Y, the logarithm.
class Lognormal : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  Lognormal(double mu, double sigma);
  /// The lognormal whose own mean and standard deviation are these.
  static Lognormal with_mean(double mean, double sd);
  /// A variate.
  double sample(Stream& stream) const;
  /// It names the parameters, which are easily taken for the mean and sd.
  std::string text() const;
};

/// Weibull: P(X > x) = exp(-(x / scale)^shape).
class Weibull : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  Weibull(double shape, double scale);
  /// A variate.
  double sample(Stream& stream) const;
};

/// Pareto: P(X > x) = (min / x)^shape. With a finite `max` it is the bounded Pareto.
class Pareto : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  Pareto(double shape, double min, double max = detail::unbounded);
  /// A variate.
  double sample(Stream& stream) const;
  /// The first parameter. Without a `max`, moments of this order and above are infinite.
  double shape() const { return a_; }

 private:
  double kept_;  // the unbounded law's share below `max`
};

/// Chi-square, with `df` degrees of freedom.
class ChiSquare : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  explicit ChiSquare(double df);
  /// A variate.
  double sample(Stream& stream) const { return 2 * detail::Variates::gamma(stream, a_ / 2); }
};

}  // namespace sojourn
