// The distributions made from other distributions.
#pragma once

#include <functional>
#include <vector>

#include "sojourn/random/distribution.hpp"

namespace sojourn {

namespace detail {
/// `factor` times a draw of `base`. The factor is finite and not 0, and the base is not itself Scaled.
struct Scaled {
  double sample(Stream& stream) const { return factor * base.sample(stream); }
  double mean() const { return factor * base.mean(); }
  double variance() const { return factor * (factor * base.variance()); }
  double cdf(double x) const;
  double quantile(double p) const;
  Support support() const;
  std::string text() const;
  /// The range of the base's values whose products, as they round, lie from `min` to `max`.
  Support base_range(double min, double max) const;

  Distribution base;
  double factor;
};

/// 0 beats infinity: no terms add up to 0, however large a term might be.
inline double total_of_terms(double count, double x) { return count == 0 || x == 0 ? 0 : count * x; }
}  // namespace detail

/// The sum of one draw from each part, in order. Its mean and variance are exact; cdf and quantile come
/// from a numerical convolution, made when first needed.
class Sum {
 public:
  /// Throws InputError if a parameter is not valid.
  explicit Sum(std::vector<Distribution> parts);
  /// The same, from a list in braces.
  Sum(std::initializer_list<Distribution> parts) : Sum(std::vector<Distribution>(parts)) {}
  /// The members of every distribution, which distribution.hpp describes.
  ///@{
  double sample(Stream& stream) const;
  double mean() const;
  double variance() const;
  double cdf(double x) const;
  double quantile(double p) const;
  Support support() const;
  std::string text() const;
  ///@}
  /// The parts, in the order in which they are drawn.
  const std::vector<Distribution>& parts() const { return parts_; }

 private:
  std::vector<Distribution> parts_;
  std::function<double(double)> cdf_;
};

/// Draws a whole number from `count`, then adds up that many draws of `term`. Its mean and variance are
/// exact; cdf and quantile are numerical, as for Sum.
class RandomSum {
 public:
  /// Throws InputError if a parameter is not valid.
  RandomSum(Distribution count, Distribution term);
  /// The members of every distribution, which distribution.hpp describes.
  ///@{
  double sample(Stream& stream) const;
  double mean() const { return detail::total_of_terms(count_.mean(), term_.mean()); }
  double variance() const;
  double cdf(double x) const { return cdf_(x); }
  double quantile(double p) const;
  Support support() const;
  std::string text() const { return "sum(" + count_.text() + "," + term_.text() + ")"; }
  ///@}
  /// The distribution of the number of terms.
  const Distribution& count() const { return count_; }
  /// The distribution of each term.
  const Distribution& term() const { return term_; }

 private:
  Distribution count_, term_;
  std::function<double(double)> cdf_;
};

/// One draw picks a part, in proportion to the weights, and then that part is drawn:
/// `Mixture{{Exponential{1}, 0.9}, {Constant{30}, 0.1}}`.
class Mixture {
 public:
  /// A distribution and its weight. Weights need not add up to 1.
  struct Part {
    Distribution distribution;  ///< What is drawn if this part is picked.
    double weight;              ///< At least 0.
  };
  /// Throws InputError if a parameter is not valid.
  explicit Mixture(std::vector<Part> parts);
  /// The same, from a list in braces.
  Mixture(std::initializer_list<Part> parts) : Mixture(std::vector<Part>(parts)) {}
  /// The members of every distribution, which distribution.hpp describes.
  ///@{
  double sample(Stream& stream) const;
  double mean() const;
  double variance() const;
  double cdf(double x) const;
  double quantile(double p) const;
  Support support() const;
  std::string text() const;
  ///@}
  /// The parts whose weight is above 0.
  const std::vector<Part>& parts() const { return parts_; }
  /// The sum of their weights.
  double total_weight() const { return total_; }

 private:
  std::vector<Part> parts_;
  double total_ = 0;
};

/// `base`, given that it lies from `min` to `max`, both included. Nothing piles up at the ends.
/// Its mean and variance come from numerical integration.
class Truncated {
 public:
  /// Throws InputError if a parameter is not valid.
  Truncated(Distribution base, double min, double max = detail::unbounded);
  /// The members of every distribution, which distribution.hpp describes.
  ///@{
  double sample(Stream& stream) const;
  double mean() const { return moments_().first; }
  double variance() const { return moments_().second; }
  double cdf(double x) const;
  double quantile(double p) const;
  Support support() const { return support_; }
  std::string text() const;
  ///@}
  /// The distribution before it was cut.
  const Distribution& base() const { return base_; }
  /// The lower bound, as it was given.
  double min() const { return min_; }
  /// The upper bound, as it was given.
  double max() const { return max_; }
  /// How many draws of the base a variate takes on average, or 0 if it is drawn by inversion.
  double tries() const { return rejects_ ? 1 / kept_ : 0; }

 private:
  Distribution base_;
  double min_, max_, below_ = 0, kept_ = 1;  // the shares of base_ under min_ and within the bounds
  Support support_{};
  bool rejects_ = false;  // draws again until one fits, where inversion would be slow or inexact
  std::function<std::pair<double, double>()> moments_;  // the mean and variance, found when first needed
};

/// A distribution whose every draw is multiplied by `factor`: `60 * Gamma{2, 0.5}`. The factor may be
/// negative. Throws InputError if it is not finite, or would make an end of `d` infinite.
Distribution operator*(double factor, const Distribution& d);
/// The same as `factor * d`.
inline Distribution operator*(const Distribution& d, double factor) { return factor * d; }
/// The same as `(1 / divisor) * d`.
inline Distribution operator/(const Distribution& d, double divisor) { return 1 / divisor * d; }
/// A distribution with `shift` added to every draw: `0.5 + 2 * Beta{2, 3}`.
inline Distribution operator+(double shift, const Distribution& d) { return Sum{shift, d}; }
/// The same as `shift + d`.
inline Distribution operator+(const Distribution& d, double shift) { return Sum{d, shift}; }
/// A distribution with `shift` taken from every draw.
inline Distribution operator-(const Distribution& d, double shift) { return d + -shift; }
/// A distribution whose every draw is taken from `top`: `10 - Gamma{2, 1}`.
inline Distribution operator-(double top, const Distribution& d) { return top + -1 * d; }

namespace detail {
/// The distribution function of a sum, by a numerical convolution that is made at its first call, on any
/// thread.
std::function<double(double)> convolved(const Sum& sum);
std::function<double(double)> convolved(const RandomSum& sum);
}  // namespace detail

}  // namespace sojourn
