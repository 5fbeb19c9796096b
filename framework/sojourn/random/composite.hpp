// The distributions made from other distributions.
#pragma once

#include <functional>
#include <type_traits>
#include <vector>

#include "sojourn/random/distribution.hpp"

namespace sojourn {

namespace detail {
/// How many numbers one variate may take from its stream, on average.
double draws_needed(const Distribution& d);

/// `factor` times `d`. Throws InputError if the factor is not finite, or would make an end of `d` infinite.
Distribution multiplied(const Distribution& d, double factor);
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
  double mean() const;
  double variance() const;
  double cdf(double x) const;
  double quantile(double p) const;
  Support support() const;
  std::string text() const;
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
  double mean() const;
  double variance() const;
  double cdf(double x) const;
  double quantile(double p) const;
  Support support() const;
  std::string text() const;
  ///@}
  /// The distribution before it was cut.
  const Distribution& base() const { return base_; }
  /// The lower bound, as it was given.
  double min() const { return min_; }
  /// The upper bound, as it was given.
  double max() const { return max_; }

 private:
  friend double detail::draws_needed(const Distribution& d);

  Distribution base_;
  double min_, max_, below_ = 0, kept_ = 1;  // the shares of base_ under min_ and within the bounds
  Support support_{};
  bool rejects_ = false;  // draws again until one fits, where inversion would be slow or inexact
  std::function<std::pair<double, double>()> moments_;  // the mean and variance, found when first needed
};

namespace detail {
/// Distribution. Clang 19 declares an operator before it tests the constraints, and for a D of int that is an
/// error.
template <class D>
using Composed = std::enable_if_t<std::is_class_v<D>, Distribution>;
}  // namespace detail

/// A distribution whose every draw is multiplied by `factor`: `60 * Gamma{2, 0.5}`. The factor may be
/// negative. Throws InputError if it is not finite.
template <detail::DistributionType D>
detail::Composed<D> operator*(double factor, const D& d) {
  return detail::multiplied(d, factor);
}
/// The same as `factor * d`.
template <detail::DistributionType D>
detail::Composed<D> operator*(const D& d, double factor) {
  return detail::multiplied(d, factor);
}
/// The same as `(1 / divisor) * d`.
template <detail::DistributionType D>
detail::Composed<D> operator/(const D& d, double divisor) {
  return detail::multiplied(d, 1 / divisor);
}
/// A distribution with `shift` added to every draw: `0.5 + 2 * Beta{2, 3}`.
template <detail::DistributionType D>
detail::Composed<D> operator+(double shift, const D& d) {
  return Sum{shift, d};
}
/// The same as `shift + d`.
template <detail::DistributionType D>
detail::Composed<D> operator+(const D& d, double shift) {
  return Sum{d, shift};
}
/// A distribution with `shift` taken from every draw.
template <detail::DistributionType D>
detail::Composed<D> operator-(const D& d, double shift) {
  return Sum{d, -shift};
}
/// A distribution whose every draw is taken from `top`: `10 - Gamma{2, 1}`.
template <detail::DistributionType D>
detail::Composed<D> operator-(double top, const D& d) {
  return Sum{top, detail::multiplied(d, -1)};
}

}  // namespace sojourn
