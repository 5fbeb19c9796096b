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

#include <concepts>
#include <cstring>
#include <iterator>
#include <limits>
#include <memory>
#include <numbers>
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

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

[[noreturn]] void refuse_parameter(const char* distribution, const char* parameter, const char* rule,
                                   double x);
[[noreturn]] void refuse_order(const char* distribution, const char* lower, double a, const char* upper,
                               double b);

constexpr double finite(const char* distribution, const char* parameter, double x) {
  if (!(x > -unbounded && x < unbounded)) refuse_parameter(distribution, parameter, "a finite number", x);
  return x;
}
constexpr double positive(const char* distribution, const char* parameter, double x) {
  if (!(x > 0 && x < unbounded)) refuse_parameter(distribution, parameter, "a finite number above 0", x);
  return x;
}
constexpr void ordered(const char* distribution, const char* lower, double a, const char* upper, double b) {
  if (!(a <= b && b - a < unbounded)) refuse_order(distribution, lower, a, upper, b);
}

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
  constexpr explicit Constant(double value) : value_(detail::finite("constant", "value", value)) {}
  /// The members of every distribution, which the top of this file describes.
  ///@{
  double sample(Stream& /*stream*/) const { return value_; }
  double mean() const { return value_; }
  double variance() const { return 0; }
  double cdf(double x) const { return x < value_ ? 0 : 1; }
  double quantile(double p) const;
  Support support() const;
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
  double quantile(double p) const;
  Support support() const { return {min_, max_}; }
  std::string text() const;
  ///@}

 private:
  double min_, max_;
};

/// Exponential, given its mean, which is 1 / rate.
class Exponential {
 public:
  /// Throws InputError if a parameter is not valid.
  constexpr explicit Exponential(double mean) : mean_(detail::positive("exponential", "mean", mean)) {}
  /// The members of every distribution, which the top of this file describes.
  ///@{
  [[gnu::always_inline]] double sample(Stream& stream) const {
    return mean_ * detail::Variates::exponential(stream);
  }
  double mean() const { return mean_; }
  double variance() const { return mean_ * mean_; }
  double cdf(double x) const;
  double quantile(double p) const;
  Support support() const { return {0, detail::unbounded}; }
  std::string text() const;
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
  friend struct detail::Drawing<Distribution>;
  enum class Kind { exponential, uniform, constant, other };

  Kind kind_ = Kind::other;
  double shift_ = 0, scale_ = 0;
  std::shared_ptr<const detail::Law> law_;
};

namespace detail {

double draw_from_law(const Distribution& distribution, const Law& law, Stream& stream);

/// Tells the stream's listener of the variate x, and gives it back.
double told(Stream& stream, double x, double mean, double sd);

[[gnu::always_inline]] inline bool has_listener(const Stream& stream) {
  return Variates::log(stream) && Variates::log(stream)->listener;
}

[[gnu::always_inline]] inline double draw_exponential(Stream& stream, double mean) {
  const double x = mean * Variates::exponential(stream);
  if (!has_listener(stream)) [[likely]]
    return x;
  return told(stream, x, mean, mean);
}

[[gnu::always_inline]] inline double draw_uniform(Stream& stream, double min, double width) {
  const double x = min + width * stream.random();
  if (!has_listener(stream)) [[likely]]
    return x;
  return told(stream, x, min + width / 2, width * (std::numbers::inv_sqrt3 / 2));
}

template <>
struct Drawing<Exponential> {
  [[gnu::always_inline]] static double draw(const Exponential& d, Stream& stream) {
    return draw_exponential(stream, d.mean());
  }
};

template <>
struct Drawing<Uniform> {
  [[gnu::always_inline]] static double draw(const Uniform& d, Stream& stream) {
    return draw_uniform(stream, d.support().min, d.support().max - d.support().min);
  }
};

template <>
struct Drawing<Distribution> {
  [[gnu::always_inline]] static double draw(const Distribution& d, Stream& stream) {
    if (d.kind_ == Distribution::Kind::exponential) return draw_exponential(stream, d.scale_);
    if (d.kind_ == Distribution::Kind::uniform) return draw_uniform(stream, d.shift_, d.scale_);
    return d.kind_ == Distribution::Kind::constant ? d.shift_ : draw_from_law(d, *d.law_, stream);
  }
};

template <class D>
concept LoggedDistribution =
    !std::same_as<D, Distribution> && !std::same_as<D, Constant> && !std::same_as<D, Uniform> &&
    !std::same_as<D, Exponential> && DistributionType<D> && std::copy_constructible<D>;

template <LoggedDistribution D>
struct Drawing<D> {
  [[gnu::always_inline]] static auto draw(const D& distribution, Stream& stream) {
    const auto x = distribution.sample(stream);
    if (DrawLog* log = Variates::log(stream)) note(*log, stream, distribution, static_cast<double>(x));
    return x;
  }

  // It may be a temporary, so it is known by its type and its bytes. The log's copy keeps alive what those
  // point to, except for a list of parts, whose address the next temporary may have. Its moments then tell
  // them apart.
  static void note(DrawLog& log, Stream& stream, const D& distribution, double x) {
    constexpr bool lasting = std::is_trivially_copyable_v<D>, listed = requires { distribution.parts(); };
    std::uint64_t words[(sizeof(D) + 7) / 8 + (listed ? 2 : 0)] = {};
    std::memcpy(words, static_cast<const void*>(&distribution), sizeof(D));
    if constexpr (listed) {
      const double moments[] = {distribution.mean(), distribution.variance()};
      std::memcpy(std::end(words) - 2, moments, sizeof moments);
    }
    auto identity = static_cast<std::uint64_t>(reinterpret_cast<std::uintptr_t>(&note));
    for (const std::uint64_t word : words) identity = (identity ^ word ^ word >> 32) * 0xD6E8FEB86659FD93;
    log.note(stream, identity | 1, lasting, x, [&] { return Distribution(distribution); });
  }
};

}  // namespace detail
}  // namespace sojourn
