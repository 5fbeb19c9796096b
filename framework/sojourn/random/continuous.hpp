// The continuous distributions on an interval or the whole line.
#pragma once

#include <algorithm>
#include <cmath>

#include "sojourn/random/distribution.hpp"
#include "sojourn/random/numerics/special.hpp"

namespace sojourn {

/// Normal, given its mean and standard deviation. It can be negative: truncate it for a duration.
class Normal {
 public:
  /// Throws InputError if a parameter is not valid.
  Normal(double mean, double sd)
      : mean_(detail::finite_numbers.check("normal", "mean", mean)),
        sd_(detail::above_zero.check("normal", "sd", sd)) {}
  /// The members of every distribution, which distribution.hpp describes.
  ///@{
  double sample(Stream& stream) const { return mean_ + sd_ * detail::Variates::normal(stream); }
  double mean() const { return mean_; }
  double variance() const { return sd_ * sd_; }
  double cdf(double x) const { return detail::normal_cdf((x - mean_) / sd_); }
  double quantile(double p) const { return mean_ + sd_ * detail::normal_quantile(detail::quantile_level(p)); }
  Support support() const { return {-detail::unbounded, detail::unbounded}; }
  std::string text() const { return detail::call_text("normal", {mean_, sd_}); }
  ///@}

 private:
  double mean_, sd_;
};

/// Student's t, with `df` degrees of freedom.
class Student {
 public:
  /// Throws InputError if a parameter is not valid.
  explicit Student(double df) : df_(detail::usable_shapes.check("student", "df", df)) {}
  /// The members of every distribution, which distribution.hpp describes.
  ///@{
  double sample(Stream& stream) const {
    if (df_ < 1 || detail::Variates::inverts(stream))
      return quantile(stream.random());  // A gamma could be 0.
    const double z = detail::Variates::normal(stream);
    return z * std::sqrt(df_ / (2 * detail::Variates::gamma(stream, df_ / 2)));
  }
  double mean() const { return df_ > 1 ? 0 : NAN; }
  double variance() const { return df_ > 2 ? df_ / (df_ - 2) : mean() + detail::unbounded; }
  double cdf(double x) const { return detail::student_cdf(df_, x); }
  double quantile(double p) const { return detail::student_quantile(df_, detail::quantile_level(p)); }
  Support support() const { return {-detail::unbounded, detail::unbounded}; }
  std::string text() const { return detail::call_text("student", {df_}); }
  ///@}
  /// The degrees of freedom. Moments of this order and above do not exist.
  double df() const { return df_; }

 private:
  double df_;
};

/// Beta on (0, 1), of mean a / (a + b).
class Beta {
 public:
  /// Throws InputError if a parameter is not valid.
  Beta(double a, double b)
      : a_(detail::usable_shapes.check("beta", "a", a)), b_(detail::usable_shapes.check("beta", "b", b)) {}
  /// The members of every distribution, which distribution.hpp describes.
  ///@{
  double sample(Stream& stream) const {
    // With tiny shapes, both gammas could be 0.
    if (std::max(a_, b_) < 0.1 || detail::Variates::inverts(stream)) return quantile(stream.random());
    const double x = detail::Variates::gamma(stream, a_);
    return x / (x + detail::Variates::gamma(stream, b_));
  }
  double mean() const { return a_ / (a_ + b_); }
  double variance() const { return a_ * b_ / ((a_ + b_) * (a_ + b_) * (a_ + b_ + 1)); }
  double cdf(double x) const { return detail::beta_cdf(a_, b_, x); }
  double quantile(double p) const { return detail::beta_quantile(a_, b_, detail::quantile_level(p)); }
  Support support() const { return {0, 1}; }
  std::string text() const { return detail::call_text("beta", {a_, b_}); }
  ///@}

 private:
  double a_, b_;
};

namespace detail {
/// A distribution that is given by its least, likeliest and greatest values.
class ThreePoints {
 public:
  Support support() const { return {min_, max_}; }

 protected:
  ThreePoints(const char* name, double min, double mode, double max) : min_(min), mode_(mode), max_(max) {
    ordered(name, "min", min, "mode", mode);
    ordered(name, "mode", mode, "max", max);
    ordered(name, "min", min, "max", max);
    if (min == max) refuse_parameter(name, "max", "above min", max);
  }

  double min_, mode_, max_, width_ = max_ - min_;
  double left_ = (mode_ - min_) / width_;  // the share of the width that lies below the mode
};
}  // namespace detail

/// Triangular, from `min` to `max` with its peak at `mode`.
struct Triangular : detail::ThreePoints {
  /// Throws InputError if a parameter is not valid.
  Triangular(double min, double mode, double max) : ThreePoints("triangular", min, mode, max) {}
  /// The members of every distribution, which distribution.hpp describes.
  ///@{
  double sample(Stream& stream) const { return quantile(stream.random()); }
  double mean() const { return (min_ + mode_ + max_) / 3; }
  double variance() const {
    const double left = mode_ - min_, right = max_ - mode_;
    return (left * left + left * right + right * right) / 18;
  }
  double cdf(double x) const {
    if (x <= min_ || x >= max_) return x <= min_ ? 0 : 1;
    if (x <= mode_) return (x - min_) / width_ * ((x - min_) / (mode_ - min_));
    return 1 - (max_ - x) / width_ * ((max_ - x) / (max_ - mode_));
  }
  double quantile(double p) const {
    if (detail::quantile_level(p) <= left_) return std::min(max_, min_ + width_ * std::sqrt(p * left_));
    return std::max(min_, max_ - width_ * std::sqrt((1 - p) * (1 - left_)));
  }
  std::string text() const { return detail::call_text("triangular", {min_, mode_, max_}); }
  ///@}
};

/// The beta from `min` to `max` that peaks at `mode` and has mean (min + 4 mode + max) / 6.
class Pert : public detail::ThreePoints {
 public:
  /// Throws InputError if a parameter is not valid.
  Pert(double min, double mode, double max) : ThreePoints("pert", min, mode, max) {}
  /// The members of every distribution, which distribution.hpp describes.
  ///@{
  double sample(Stream& stream) const { return min_ + width_ * unit_.sample(stream); }
  double mean() const { return (min_ + 4 * mode_ + max_) / 6; }
  double variance() const { return width_ * width_ * unit_.variance(); }
  double cdf(double x) const { return unit_.cdf((x - min_) / width_); }
  double quantile(double p) const { return min_ + width_ * unit_.quantile(p); }
  std::string text() const { return detail::call_text("pert", {min_, mode_, max_}); }
  ///@}

 private:
  Beta unit_{1 + 4 * left_, 5 - 4 * left_};
};

}  // namespace sojourn
