// A quantity that the model sets, measured over time.
#pragma once

#include <cmath>
#include <optional>

#include "sojourn/components/queue/demand_queue.hpp"
#include "sojourn/components/time_average.hpp"

namespace sojourn {

/// A number that steps when it is set, and moves in a straight line while it has a rate. It reports its time
/// average under its own name, with the details sd, min and max. Its statistics are those of a TimeAverage:
/// value(), mean(), area(), max(), time_at(x) and so on.
class Level : public Component, private TimeAverage {
  struct Watch : detail::Demand {
    static constexpr bool takes = false;
    explicit Watch(Level& watched) : Demand(watched), level(&watched) {}
    double take() const { return seen; }
    bool met() { return is_met_by(seen = level->value()); }
    virtual bool is_met_by(double x) = 0;

    Level* level;
    double seen = 0;
    std::uint64_t tried = 0;  // The latest change at which its condition was tried.
  };

  template <class F>
  struct [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] Until final : Watch {
    Until(Level& watched, F test) : Watch(watched), condition(std::forward<F>(test)) {}

    bool try_now() { return met(); }
    void enlist() {
      level->check_slope({});
      level->plain_ = false;
      level->watches_.push_back(*this);
    }
    std::string describe() const override { return "a condition on " + level->name(); }
    Stance stance() const override { return Stance::idle; }
    bool is_met_by(double x) override { return condition(x); }

    F condition;
  };

  // Those on each side of the value wait in a queue, the nearest first.
  struct [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] Reach final : Watch {
    Reach(Level& watched, double x) : Watch(watched), threshold(x) {}

    bool try_now();
    void enlist();
    std::string describe() const override;
    Stance stance() const override {
      return side * level->rate() > 0 && std::isfinite(threshold) ? Stance::timed : Stance::idle;
    }
    void withdraw() noexcept override;
    bool is_met_by(double x) override { return side * x >= side * threshold; }

    double threshold;
    int side = 0;  // 1 if the threshold lies above the value, and -1 if below
  };

  // It puts the value on the threshold exactly, whatever the rounding of the clock.
  struct Arrival final : Timer {
    void expire() override { next->level->slide(next->threshold, {}); }
    Reach* next = nullptr;  // The first that lies ahead on the slope.
  };

 public:
  /// `about` says in plain words what it is.
  explicit Level(double initial = 0, std::string about = {});

  /// The value is x from now on, or moves on from x if the level has a rate. Throws Error if x is NaN or
  /// infinite.
  [[gnu::always_inline]] void set(double x, SourceLine where = SourceLine::here()) {
    if (!plain_) [[unlikely]]
      return change(x, rate(), where);
    TimeAverage::set(x, where);
    detail::Access::changed(*this);
  }
  /// The same as set(value() + change).
  [[gnu::always_inline]] void add(double change, SourceLine where = SourceLine::here()) {
    set(value() + change, where);
  }
  /// From now on the value gains `rate` in each unit of time; a negative rate drains it, and 0 holds it.
  /// Throws Error if the rate is NaN or infinite, or is not 0 while an `until` waits.
  void set_rate(double rate, SourceLine where = SourceLine::here());
  /// The level has moved in a straight line to x since it was last set. It is for a rate that is known only
  /// afterward.
  void slide(double x, SourceLine where = SourceLine::here());

  /// Waits until the value meets x, from above or from below: at once if it is x now, or else when a slope
  /// arrives there or a step lands on it or past it. Gives the value at that moment. Each wait costs O(log n)
  /// among n that wait. The wait throws Error if x is NaN.
  Reach reaches(double x) { return {*this, x}; }
  /// Waits until `condition(value())` holds, which is tried now and at each change. Gives the value that met
  /// it; the level may have moved on by the time the process resumes. A condition cannot be followed along a
  /// slope, so waiting while the level has a rate is an Error: use `reaches`.
  template <std::predicate<double> F>
  Until<F> until(F&& condition) {
    detail::check_predicate<F>();
    return {*this, std::forward<F>(condition)};
  }

  using TimeAverage::area;
  using TimeAverage::elapsed;
  using TimeAverage::max;
  using TimeAverage::mean;
  using TimeAverage::min;
  using TimeAverage::quantile;
  using TimeAverage::rate;
  using TimeAverage::sd;
  using TimeAverage::time_at;
  using TimeAverage::value;
  /// The share of time spent in each range of values.
  Histogram histogram() const { return TimeAverage::histogram(name()); }

  void reset_statistics() override { reset(); }
  void report(Report& report) const override;
  std::vector<Gauge> gauges() const override;

 private:
  void change(std::optional<double> x, double rate, SourceLine where);
  void check_slope(SourceLine where) const;
  void aim();
  void tell_of_change();
  bool is_at(double x) const;
  detail::DemandQueue<Reach>& thresholds(double side) { return side > 0 ? above_ : below_; }

  bool plain_ = true;  // It has no rate, and nobody waits.
  std::uint64_t changes_ = 0;
  WaitList<Watch> watches_;
  detail::DemandQueue<Reach> above_, below_;
  Arrival arrival_;
  std::string about_;
};

}  // namespace sojourn
