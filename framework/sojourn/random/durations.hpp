// The continuous distributions on the positive numbers.
//
// Whatever takes a logarithm or a power of a parameter on the way to a variate is out of line. A compiler
// that saw a constant there might work out another last bit than the C library does.
#pragma once

#include <algorithm>
#include <cmath>

#include "sojourn/random/continuous.hpp"
#include "sojourn/random/numerics/special.hpp"

namespace sojourn {

namespace detail {
/// A gamma distribution, under any of its names.
class GammaFamily {
 public:
  double sample(Stream& stream) const { return scale_ * Variates::gamma(stream, shape_); }
  double mean() const { return shape_ * scale_; }
  double variance() const { return shape_ * scale_ * scale_; }
  double cdf(double x) const { return gamma_cdf(shape_, x / scale_); }
  double quantile(double p) const { return scale_ * gamma_quantile(shape_, quantile_level(p)); }
  Support support() const { return {0, unbounded}; }

 protected:
  GammaFamily(double shape, double scale) : shape_(shape), scale_(scale) {}

  double shape_, scale_;
};

/// From a mean square, which may be infinite.
inline double variance_from(double mean, double square) {
  return std::isinf(square) ? square : std::max(0.0, square - mean * mean);
}
}  // namespace detail

/// Gamma, of mean shape * scale.
struct Gamma : detail::GammaFamily {
  /// Throws InputError if a parameter is not valid.
  Gamma(double shape, double scale)
      : GammaFamily{detail::usable_shapes.check("gamma", "shape", shape),
                    detail::above_zero.check("gamma", "scale", scale)} {}
  /// The form that parse_distribution reads.
  std::string text() const { return detail::call_text("gamma", {shape_, scale_}); }
};

/// Chi-square, with `df` degrees of freedom.
struct ChiSquare : detail::GammaFamily {
  /// Throws InputError if a parameter is not valid.
  explicit ChiSquare(double df) : GammaFamily(detail::usable_shapes.check("chisquare", "df", df) / 2, 2) {}
  /// The form that parse_distribution reads.
  std::string text() const { return detail::call_text("chisquare", {2 * shape_}); }
};

/// The sum of `stages` exponentials, each of mean `stage_mean`.
struct Erlang : detail::GammaFamily {
  /// Throws InputError if a parameter is not valid.
  Erlang(std::int64_t stages, double stage_mean);
  /// A variate.
  double sample(Stream& stream) const;
  /// The form that parse_distribution reads.
  std::string text() const { return detail::call_text("erlang", {shape_, scale_}); }
  /// The number of exponentials that are added.
  std::int64_t stages() const { return static_cast<std::int64_t>(shape_); }
};

/// With probability `p` an exponential of mean `mean1`, and otherwise one of mean `mean2`.
class Hyperexponential {
 public:
  /// Throws InputError if a parameter is not valid.
  Hyperexponential(double p, double mean1, double mean2)
      : p_(detail::unit_interval.check("hyperexponential", "p", p)),
        mean1_(detail::above_zero.check("hyperexponential", "mean1", mean1)),
        mean2_(detail::above_zero.check("hyperexponential", "mean2", mean2)) {}
  /// The members of every distribution, which distribution.hpp describes.
  ///@{
  double sample(Stream& stream) const {
    if (detail::Variates::inverts(stream)) return quantile(stream.random());
    const double phase_mean = stream.random() < p_ ? mean1_ : mean2_;
    return phase_mean * detail::Variates::exponential(stream);
  }
  double mean() const { return p_ * mean1_ + (1 - p_) * mean2_; }
  double variance() const {
    return mean() * mean() + 2 * p_ * (1 - p_) * (mean1_ - mean2_) * (mean1_ - mean2_);
  }
  double cdf(double x) const {
    return std::min(1.0, p_ * Exponential{mean1_}.cdf(x) + (1 - p_) * Exponential{mean2_}.cdf(x));
  }
  double quantile(double level) const;
  Support support() const { return {0, detail::unbounded}; }
  std::string text() const { return detail::call_text("hyperexponential", {p_, mean1_, mean2_}); }
  ///@}

 private:
  double p_, mean1_, mean2_;
};

/// exp(Y), where Y is normal. `mu` and `sigma` are the mean and standard deviation of Y, the logarithm.
class Lognormal {
 public:
  /// Throws InputError if a parameter is not valid.
  Lognormal(double mu, double sigma);
  /// The lognormal whose own mean and standard deviation are these.
  static Lognormal with_mean(double mean, double sd);
  /// The members of every distribution, which distribution.hpp describes.
  ///@{
  double sample(Stream& stream) const { return std::exp(mu_ + sigma_ * detail::Variates::normal(stream)); }
  double mean() const { return std::exp(mu_ + sigma_ * sigma_ / 2); }
  double variance() const { return mean() * mean() * std::expm1(sigma_ * sigma_); }
  double cdf(double x) const { return x <= 0 ? 0 : Normal{mu_, sigma_}.cdf(std::log(x)); }
  double quantile(double p) const { return std::exp(Normal{mu_, sigma_}.quantile(p)); }
  Support support() const { return {0, detail::unbounded}; }
  std::string text() const;
  ///@}

 private:
  double mu_, sigma_;
};

/// Weibull: P(X > x) = exp(-(x / scale)^shape).
class Weibull {
 public:
  /// Throws InputError if a parameter is not valid.
  Weibull(double shape, double scale)
      : shape_(detail::usable_shapes.check("weibull", "shape", shape)),
        scale_(detail::above_zero.check("weibull", "scale", scale)) {}
  /// The members of every distribution, which distribution.hpp describes.
  ///@{
  double sample(Stream& stream) const;
  double mean() const { return scale_ * std::tgamma(1 + 1 / shape_); }
  double variance() const {
    return detail::variance_from(mean(), scale_ * scale_ * std::tgamma(1 + 2 / shape_));
  }
  double cdf(double x) const { return -std::expm1(-std::pow(std::max(0.0, x) / scale_, shape_)); }
  double quantile(double p) const { return scale_ * std::pow(Exponential{1}.quantile(p), 1 / shape_); }
  Support support() const { return {0, detail::unbounded}; }
  std::string text() const { return detail::call_text("weibull", {shape_, scale_}); }
  ///@}

 private:
  double shape_, scale_;
};

/// Pareto: P(X > x) = (min / x)^shape. With a finite `max` it is the bounded Pareto.
class Pareto {
 public:
  /// Throws InputError if a parameter is not valid.
  Pareto(double shape, double min, double max = detail::unbounded);
  /// The members of every distribution, which distribution.hpp describes.
  ///@{
  double sample(Stream& stream) const { return quantile(stream.random()); }
  double mean() const { return moment(1); }
  double variance() const { return detail::variance_from(moment(1), moment(2)); }
  double cdf(double x) const { return x <= min_ ? 0 : x >= max_ ? 1 : unbounded_cdf(x) / kept_; }
  double quantile(double p) const {
    if (detail::quantile_level(p) == 1) return max_;
    return std::min(max_, min_ * std::exp(-std::log1p(-p * kept_) / shape_));
  }
  Support support() const { return {min_, max_}; }
  std::string text() const { return detail::call_text("pareto", {shape_, min_, max_}); }
  ///@}
  /// The first parameter. Without a `max`, moments of this order and above are infinite.
  double shape() const { return shape_; }

 private:
  double unbounded_cdf(double x) const { return -std::expm1(shape_ * std::log(min_ / x)); }
  double moment(double order) const {
    const double span = std::log(max_ / min_), excess = order - shape_;
    return shape_ * std::pow(min_, order) / kept_ * (excess == 0 ? span : std::expm1(excess * span) / excess);
  }

  double shape_, min_, max_, kept_ = unbounded_cdf(max_);
};

}  // namespace sojourn
