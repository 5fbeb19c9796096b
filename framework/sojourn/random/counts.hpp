// The distributions of whole numbers. distribution.hpp describes their members.
#pragma once

#include "sojourn/random/parametric.hpp"

namespace sojourn {

/// 1 with probability `p`, and otherwise 0.
class Bernoulli : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  explicit Bernoulli(double p);
  /// A variate.
  std::int64_t sample(Stream& stream) const { return stream.random() < 1 - a_ ? 0 : 1; }
};

/// The whole numbers from `min` to `max`, both included, all equally likely.
class Equilikely : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  Equilikely(std::int64_t min, std::int64_t max);
  /// A variate.
  std::int64_t sample(Stream& stream) const {
    return static_cast<std::int64_t>(a_) + static_cast<std::int64_t>((b_ - a_ + 1) * stream.random());
  }
};

/// The number of successes in `n` trials of probability `p`.
class Binomial : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  Binomial(std::int64_t n, double p);
  /// A variate.
  std::int64_t sample(Stream& stream) const;
};

/// The number of successes, each of probability `p`, before the first failure: 0, 1, 2 ... with mean
/// p / (1 - p). This is Leemis and Park's convention; many libraries swap p and 1 - p.
class Geometric : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  explicit Geometric(double p);
  /// A variate.
  std::int64_t sample(Stream& stream) const;

 private:
  double log_p_;
};

/// The sum of `n` Geometric{p}: the negative binomial, of mean n p / (1 - p).
class Pascal : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  Pascal(std::int64_t n, double p);
  /// A variate.
  std::int64_t sample(Stream& stream) const;
};

/// Poisson, given its mean.
class Poisson : public detail::Parametric {
 public:
  /// Throws InputError if a parameter is not valid.
  explicit Poisson(double mean);
  /// A variate.
  std::int64_t sample(Stream& stream) const;
};

}  // namespace sojourn
