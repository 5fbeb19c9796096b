// Distribution, the value that holds any distribution, and the three that it draws inline.
//
// Every distribution has the same members:
//   sample(stream)   a variate; write stream.draw(d) or sim.draw(d)
//   mean(), variance()   infinite or NaN where the moment does not exist
//   cdf(x)           P(X <= x)
//   quantile(p)      the least x with cdf(x) >= p; throws Error unless p is in [0, 1]
//   support()        the least and greatest values, and whether all are whole numbers
//   text()           the form that parse_distribution reads
// A constructor throws InputError if a parameter is not valid.
#pragma once

#include <cfloat>
#include <cmath>
#include <concepts>
#include <memory>
#include <string>

#include "sojourn/random/draw_log.hpp"
#include "sojourn/random/stream.hpp"

namespace sojourn {

/// The values that a distribution can take. An end may be infinite.
struct Support {
  double min;          ///< The least value.
  double max;          ///< The greatest value.
  bool whole = false;  ///< Whether every value is a whole number.
};

namespace detail {

inline constexpr double unbounded = HUGE_VAL;
/// The most numbers that one variate may need on average. It bounds stages, terms and retries.
inline constexpr double most_draws = 1e6;
/// Whole numbers up to here are exact in a double, with room to add them.
inline constexpr double most_whole = 1e15;

[[noreturn]] void refuse_parameter(const char* distribution, const char* parameter, const char* rule,
                                   double x);
[[noreturn]] void refuse_order(const char* distribution, const char* lower, double a, const char* upper,
                               double b);

/// The values that a parameter may have.
struct Domain {
  double min, max;
  const char* rule;

  /// Returns x, or throws InputError.
  constexpr double check(const char* distribution, const char* parameter, double x) const {
    if (!(x >= min && x <= max)) refuse_parameter(distribution, parameter, rule, x);
    return x;
  }
};
inline constexpr Domain finite_numbers{-DBL_MAX, DBL_MAX, "a finite number"};
inline constexpr Domain above_zero{DBL_TRUE_MIN, DBL_MAX, "a finite number above 0"};
inline constexpr Domain unit_interval{0, 1, "from 0 to 1"};
inline constexpr Domain usable_shapes{1e-3, 1e6, "from 0.001 to 1000000"};

constexpr void ordered(const char* distribution, const char* lower, double a, const char* upper, double b) {
  if (!(a <= b && b - a < unbounded)) refuse_order(distribution, lower, a, upper, b);
}
inline double quantile_level(double p) { return unit_interval.check("quantile", "the level", p); }

/// `name(a,b,c)`, without the numbers that are infinite.
std::string call_text(const char* name, std::initializer_list<double> numbers);

template <class D>
concept DistributionType = requires(const D& d, Stream& stream) {
  { d.sample(stream) } -> std::convertible_to<double>;
  { d.mean() + d.variance() + d.cdf(0.5) + d.quantile(0.5) } -> std::convertible_to<double>;
  { d.support() } -> std::same_as<Support>;
  { d.text() } -> std::convertible_to<std::string>;
};

/// A distribution of any type.
struct Law {
  virtual ~Law() = default;
  virtual double sample(Stream& stream) const = 0;
  virtual double mean() const = 0;
  virtual double variance() const = 0;
  virtual double cdf(double x) const = 0;
  virtual double quantile(double p) const = 0;
  virtual Support support() const = 0;
  virtual std::string text() const = 0;
};

template <class D>
struct LawOf final : Law {
  explicit LawOf(D held) : d(std::move(held)) {}
  double sample(Stream& stream) const override { return static_cast<double>(d.sample(stream)); }
  double mean() const override { return d.mean(); }
  double variance() const override { return d.variance(); }
  double cdf(double x) const override { return d.cdf(x); }
  double quantile(double p) const override { return d.quantile(p); }
  Support support() const override { return d.support(); }
  std::string text() const override { return d.text(); }
  D d;
};

}  // namespace detail

/// Always `value`. It draws nothing from the stream.
class Constant {
 public:
  /// Throws InputError if a parameter is not valid.
  constexpr explicit Constant(double value)
      : value_(detail::finite_numbers.check("constant", "value", value)) {}
  /// The members of every distribution, which the top of this file describes.
  ///@{
  double sample(Stream& /*stream*/) const { return value_; }
  double mean() const { return value_; }
  double variance() const { return 0; }
  double cdf(double x) const { return x < value_ ? 0 : 1; }
  double quantile(double p) const;
  Support support() const { return {value_, value_, value_ == std::floor(value_)}; }
  std::string text() const;
  ///@}

 private:
  double value_;
};

/// Uniform between `min` and `max`.
class Uniform {
 public:
  /// Throws InputError if a parameter is not valid.
  constexpr Uniform(double min, double max) : min_(min), max_(max) {
    detail::ordered("uniform", "min", min, "max", max);
  }
  /// The members of every distribution, which the top of this file describes.
  ///@{
  [[gnu::always_inline]] double sample(Stream& stream) const {
    return min_ + (max_ - min_) * stream.random();
  }
  double mean() const { return min_ + (max_ - min_) / 2; }
  double variance() const { return (max_ - min_) * (max_ - min_) / 12; }
  double cdf(double x) const { return x >= max_ ? 1 : x <= min_ ? 0 : (x - min_) / (max_ - min_); }
  double quantile(double p) const { return min_ + (max_ - min_) * detail::quantile_level(p); }
  Support support() const { return {min_, max_}; }
  std::string text() const { return detail::call_text("uniform", {min_, max_}); }
  ///@}

 private:
  double min_, max_;
};

/// Exponential, given its mean, which is 1 / rate.
class Exponential {
 public:
  /// Throws InputError if a parameter is not valid.
  constexpr explicit Exponential(double mean)
      : mean_(detail::above_zero.check("exponential", "mean", mean)) {}
  /// The members of every distribution, which the top of this file describes.
  ///@{
  [[gnu::always_inline]] double sample(Stream& stream) const {
    return mean_ * detail::Variates::exponential(stream);
  }
  double mean() const { return mean_; }
  double variance() const { return mean_ * mean_; }
  double cdf(double x) const { return x <= 0 ? 0 : -std::expm1(-x / mean_); }
  double quantile(double p) const { return -mean_ * std::log1p(-detail::quantile_level(p)); }
  Support support() const { return {0, detail::unbounded}; }
  std::string text() const { return detail::call_text("exponential", {mean_}); }
  ///@}

 private:
  double mean_;
};

/// Any distribution, or a plain number. It never changes, is cheap to copy, and is safe to share among
/// threads. It also holds a type of your own that has the members listed at the top of this file.
class Distribution {
 public:
  /// Always 0.
  Distribution() : Distribution(0.0) {}
  /// Always `value`.
  Distribution(double value) : Distribution(Constant{value}) {}
  /// Holds `d`, and draws it inline.
  Distribution(Constant d);
  /// Holds `d`, and draws it inline.
  Distribution(Uniform d);
  /// Holds `d`, and draws it inline.
  Distribution(Exponential d);
  /// Holds `d`, and draws it through a virtual call.
  template <class D>
    requires(!std::same_as<D, Distribution> && detail::DistributionType<D>)
  Distribution(D d) : law_(static_cast<const detail::Law*>(new detail::LawOf<D>(std::move(d)))) {}

  /// The members of every distribution, which the top of this file describes.
  ///@{
  [[gnu::always_inline]] double sample(Stream& stream) const {
    if (kind_ == Kind::exponential) return scale_ * detail::Variates::exponential(stream);
    if (kind_ == Kind::uniform) return shift_ + scale_ * stream.random();
    return kind_ == Kind::constant ? shift_ : law_->sample(stream);
  }
  double mean() const { return law_->mean(); }
  double variance() const { return law_->variance(); }
  double cdf(double x) const { return law_->cdf(x); }
  double quantile(double p) const { return law_->quantile(p); }
  Support support() const { return law_->support(); }
  std::string text() const { return law_->text(); }
  ///@}

  /// P(X = k). Throws Error unless support().whole.
  double pmf(std::int64_t k) const;

  /// The distribution held, if it is a D, or else null: `service.get_if<Exponential>()`.
  template <class D>
  const D* get_if() const {
    const auto* held = dynamic_cast<const detail::LawOf<D>*>(law_.get());
    return held ? &held->d : nullptr;
  }

 private:
  enum class Kind { exponential, uniform, constant, other };

  friend class detail::DrawLog;
  /// For Stream::draw.
  [[gnu::always_inline]] friend void note_draw(detail::DrawLog& log, Stream& stream, const Distribution& d,
                                               double x) {
    if (log.listener || d.kind_ == Kind::other) log.note_held(stream, d, x);
  }

  Kind kind_ = Kind::other;
  double shift_ = 0, scale_ = 0;
  std::shared_ptr<const detail::Law> law_;
};

namespace detail {

/// For Stream::draw, which finds it by its first argument.
template <DistributionType D>
[[gnu::always_inline]] inline void note_draw(DrawLog& log, Stream& stream, const D& d, double x) {
  if constexpr (std::same_as<D, Exponential>) {
    if (log.listener) log.tell(stream, x, d.mean(), d.mean());
  } else if constexpr (std::same_as<D, Uniform>) {
    if (log.listener) log.tell_uniform(stream, x, d.support().min, d.support().max - d.support().min);
  } else if constexpr (!std::same_as<D, Constant> && std::copy_constructible<D>) {
    log.note(stream, law_identity(d), std::is_trivially_copyable_v<D>, d, x);
  }
}

}  // namespace detail
}  // namespace sojourn
