// The distributions of whole numbers. On every engine, a variate takes one number.
#pragma once

#include <algorithm>
#include <cmath>

#include "sojourn/random/distribution.hpp"

namespace sojourn {

namespace detail {
/// The binomial, Pascal and Poisson distributions, which are those whose probabilities follow from each other
/// by one recursion (H. H. Panjer, "Recursive evaluation of a family of compound distributions", 1981).
class CountFamily {
 public:
  std::int64_t sample(Stream& stream) const;
  double mean() const { return mean_; }
  double variance() const { return variance_; }
  double cdf(double x) const;
  double quantile(double level) const;
  Support support() const { return {0, most_, true}; }

 protected:
  /// Only a binomial has a `most`. Only a Poisson has an infinite `n`, being the limit of both the others.
  CountFamily(double n, double p, double mean, double variance, double most = unbounded)
      : n_(n), p_(p), mean_(mean), variance_(variance), most_(most) {}
  double walk_to(double level) const;

  double n_, p_, mean_, variance_, most_;
};
}  // namespace detail

/// 1 with probability `p`, and otherwise 0.
struct Bernoulli : detail::CountFamily {
  /// Throws InputError if a parameter is not valid.
  explicit Bernoulli(double p)
      : CountFamily(1, detail::unit_interval.check("bernoulli", "p", p), p, p * (1 - p), 1) {}
  /// A variate.
  std::int64_t sample(Stream& stream) const { return stream.random() < 1 - p_ ? 0 : 1; }
  /// The form that parse_distribution reads.
  std::string text() const { return detail::call_text("bernoulli", {p_}); }
};

/// The number of successes in `n` trials of probability `p`.
struct Binomial : detail::CountFamily {
  /// Throws InputError if a parameter is not valid.
  Binomial(std::int64_t n, double p);
  /// The form that parse_distribution reads.
  std::string text() const { return detail::call_text("binomial", {n_, p_}); }
};

/// The number of successes, each of probability `p`, before the first failure: 0, 1, 2 ... with mean
/// p / (1 - p). This is Leemis and Park's convention; many libraries swap p and 1 - p.
class Geometric : public detail::CountFamily {
 public:
  /// Throws InputError if a parameter is not valid.
  explicit Geometric(double p);
  /// A variate.
  std::int64_t sample(Stream& stream) const {
    return static_cast<std::int64_t>(-detail::Variates::exponential(stream) / log_p_);
  }
  /// The form that parse_distribution reads.
  std::string text() const { return detail::call_text("geometric", {p_}); }

 private:
  double log_p_;
};

/// The sum of `n` Geometric{p}: the negative binomial, of mean n p / (1 - p).
struct Pascal : detail::CountFamily {
  /// Throws InputError if a parameter is not valid.
  Pascal(std::int64_t n, double p);
  /// The form that parse_distribution reads.
  std::string text() const { return detail::call_text("pascal", {n_, p_}); }
};

/// Poisson, given its mean.
struct Poisson : detail::CountFamily {
  /// Throws InputError if a parameter is not valid.
  explicit Poisson(double mean);
  /// The form that parse_distribution reads.
  std::string text() const { return detail::call_text("poisson", {mean_}); }
};

/// The whole numbers from `min` to `max`, both included, all equally likely.
class Equilikely {
 public:
  /// Throws InputError if a parameter is not valid.
  Equilikely(std::int64_t min, std::int64_t max);
  /// The members of every distribution, which distribution.hpp describes.
  ///@{
  std::int64_t sample(Stream& stream) const {
    return static_cast<std::int64_t>(min_) + static_cast<std::int64_t>(values_ * stream.random());
  }
  double mean() const { return min_ + (max_ - min_) / 2; }
  double variance() const { return (values_ * values_ - 1) / 12; }
  double cdf(double x) const { return std::clamp((std::floor(x) - min_ + 1) / values_, 0.0, 1.0); }
  double quantile(double p) const {
    const double x = min_ + std::floor(detail::quantile_level(p) * values_);
    return p > 0 && cdf(x - 1) >= p ? x - 1 : x;
  }
  Support support() const { return {min_, max_, true}; }
  std::string text() const { return detail::call_text("equilikely", {min_, max_}); }
  ///@}

 private:
  double min_, max_, values_ = max_ - min_ + 1;
};

}  // namespace sojourn
