// The continuous distributions on an interval or the whole line. distribution.hpp describes their members.
#pragma once

#include "sojourn/random/parametric.hpp"

namespace sojourn {

/// Normal, given its mean and standard deviation. It can be negative: truncate it for a duration.
class Normal : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  Normal(double mean, double sd);
  /// A variate.
  double sample(Stream& stream) const { return a_ + b_ * detail::Variates::normal(stream); }
};

/// Student's t, with `df` degrees of freedom.
class Student : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  explicit Student(double df);
  /// A variate.
  double sample(Stream& stream) const;
  /// The degrees of freedom. Moments of this order and above do not exist.
  double df() const { return a_; }
};

/// Triangular, from `min` to `max` with its peak at `mode`.
class Triangular : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  Triangular(double min, double mode, double max);
  /// A variate.
  double sample(Stream& stream) const;
};

/// Beta on (0, 1), of mean a / (a + b).
class Beta : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  Beta(double a, double b);
  /// A variate.
  double sample(Stream& stream) const;
};

/// The beta from `min` to `max` that peaks at `mode` and has mean (min + 4 mode + max) / 6.
class Pert : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  Pert(double min, double mode, double max);
  /// A variate.
  double sample(Stream& stream) const { return a_ + (c_ - a_) * unit_.sample(stream); }

 private:
  Beta unit_;
};

}  // namespace sojourn
