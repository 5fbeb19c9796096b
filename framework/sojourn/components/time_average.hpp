// Statistics of a value that changes over time.
#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "sojourn/components/queue/checks.hpp"
#include "sojourn/metrics/report.hpp"
#include "sojourn/stats/sketch.hpp"

namespace sojourn {
namespace detail {
class GaugeReader;

/// A member function of a component, as a Gauge reads it.
template <class C, auto member>
double read_as(const Component& component) {
  return static_cast<double>((static_cast<const C&>(component).*member)());
}
}  // namespace detail

/// What a Level measures, and what components know of their queues. Every figure runs from the latest reset
/// up to now, and a value that was held for no time does not count. They throw Error if its owner is not
/// measured.
class TimeAverage {
 public:
  /// It runs on the clock of `owner`, whose member it usually is.
  explicit TimeAverage(const Component& owner, double initial = 0);
  ~TimeAverage();

  /// The value from now on. Throws Error if it is NaN or infinite.
  [[gnu::always_inline]] void set(double x, SourceLine where = SourceLine::here()) {
    credit();
    if (x >= 0 && x < counted && static_cast<int>(x) == x) [[likely]] {
      slot_ = static_cast<int>(x);
    } else {
      check(x, where);
      slot_ = other;
      other_value_ = x;
    }
  }
  /// The same for a count, which is faster.
  [[gnu::always_inline]] void set_count(std::size_t count) {
    credit();
    slot_ = count;
  }
  /// The value has moved in a straight line to x, since it was last set.
  void slide(double x, SourceLine where = SourceLine::here());
  /// Forgets the past, and keeps the value.
  void reset();

  /// The value now.
  double value() const {
    if (slot_ != other) return static_cast<double>(static_cast<std::int64_t>(slot_));
    return rate_ == 0 ? other_value_ : other_value_ + rate_ * open();
  }
  /// How much the value gains in a unit of time. It is 0 except in a Level that has been given a rate.
  double rate() const { return rate_; }
  /// The time since the latest reset.
  Time elapsed() const { return scheduler_.now - since_; }
  /// The integral over time.
  double area() const;
  /// The time average; NaN if no time has passed.
  double mean() const { return area() / elapsed(); }
  /// The standard deviation over time.
  double sd() const { return moments().sd(0); }
  /// The least value, or the present one if no time has passed.
  double min() const { return elapsed() > 0 ? moments().min() : value(); }
  /// The greatest value, or the present one if no time has passed.
  double max() const { return elapsed() > 0 ? moments().max() : value(); }
  /// The time spent at exactly x. Beside the whole numbers from 0 to 16383, up to 1024 values are told apart;
  /// once there are more, or after a slope, asking for any of those throws Error.
  Time time_at(double x, SourceLine where = SourceLine::here()) const;
  /// The least x at or below which the value spent the share p of the time.
  double quantile(double p, SourceLine where = SourceLine::here()) const;
  /// The share of time spent in each range of values.
  Histogram histogram(std::string name) const;

  /// Reports the mean under `name`, the details sd, min and max, and the histogram.
  void report_as(Report& report, const std::string& name, std::string_view about) const;

 protected:
  /// The value is x now, and gains `rate` in each unit of time. Throws Error unless both are finite. While
  /// the rate is not 0, this takes the place of set() and set_count().
  void set_line(double x, double rate, SourceLine where);

 private:
  friend class detail::GaugeReader;
  static constexpr std::size_t counted = 16384, other = ~std::size_t{0};
  struct Extremes;
  struct Others;

  // A count costs one addition here: all its statistics are read from the time at each value.
  [[gnu::always_inline]] void credit() {
    const Time now = scheduler_.now, stretch = now - changed_;
    changed_ = now;
    if (slot_ >= slots_) [[unlikely]]
      return credit_slowly(stretch);
    times_[slot_] += stretch;
  }
  void credit_slowly(Time stretch);
  void credit_line(double from, double to, Time stretch);
  void check(double x, SourceLine where) const {
    detail::check_value(owner_, std::isfinite(x), "a value is a finite number", x, where);
  }
  Time open() const { return scheduler_.now - changed_; }  // The time that has yet to be credited.
  Others& others();
  detail::Moments moments() const;
  std::vector<detail::Cell> cells() const;
  // The least and greatest value since the previous call or the latest reset, for charts.
  std::pair<double, double> take_extremes() const;

  const detail::Scheduler& scheduler_;
  std::size_t slot_ = 0;               // It is the value if that is a count, and else `other`.
  mutable std::size_t slots_ = 0;      // The counts below this take the short path.
  double other_value_ = 0, rate_ = 0;  // With a rate, other_value_ is the value at the time changed_.
  Time changed_;
  std::vector<Time> times_;
  Time since_;
  Time before_reset_ = 0;                      // how long the present value had stood at the latest reset
  mutable std::optional<double> counts_area_;  // Of times_, once it is kept up.
  mutable std::size_t counts_read_ = 0;        // By area().
  std::unique_ptr<Others> others_;
  const Component& owner_;
  mutable std::vector<Time> times_taken_;  // These two are as of the latest take_extremes().
  mutable Time taken_at_ = 0;
  detail::Membership membership_;
};

}  // namespace sojourn
