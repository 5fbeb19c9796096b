// Arrival rates and capacities that change with the time of day.
#pragma once

#include <utility>
#include <vector>

#include "sojourn/components/unlimited.hpp"
#include "sojourn/kernel/calendar/time.hpp"

namespace sojourn {

class Simulation;

/// A row of a table: the value holds from this time until the next row's.
struct Step {
  Time from;     ///< When the row begins.
  double value;  ///< The rate, or the capacity.
};

namespace detail {

class Shifts;

/// The least whole multiple of both, or the longer if there is none within that many rounds of it. 0 stands
/// for no cycle.
Time common_cycle(Time a, Time b, int most_rounds = 100);

class Timetable {
 public:
  /// The first time after `time` at which a row begins, or `forever`.
  Time next_change(Time time) const;
  /// The number of rows.
  std::size_t size() const { return steps_.size(); }

 protected:
  /// The values are `capacities`, or else rates.
  Timetable(std::vector<Step> steps, Time cycle, bool capacities);
  static std::vector<Step> evenly(Time length, const std::vector<double>& values);

  /// A row in one repetition of the table.
  struct Place {
    double round;
    std::size_t row;
  };
  Place locate(Time time) const;
  Place next(Place place) const;
  Time start(Place place) const;

  std::vector<Step> steps_;
  Time cycle_;
  bool varies_ = false;
};

}  // namespace detail

/// The rate of a Poisson process over time: `RateTable{{{0, 30}, {8, 90}, {18, 30}}, 24}`.
class RateTable : public detail::Timetable {
 public:
  /// The table repeats after `cycle`; with none, its last row holds for ever. Throws InputError unless the
  /// rows start at 0 and rise, within the cycle, and the rates are finite and not negative.
  explicit RateTable(std::vector<Step> steps, Time cycle = forever);
  /// A table that repeats, with each rate in turn for `length`.
  static RateTable every(Time length, const std::vector<double>& rates);

  /// The rate at that time.
  double at(Time time) const { return steps_[locate(time).row].value; }
  /// The time of the next arrival after now, or `forever`, for `sim.hold_until`. It is exact, and takes one
  /// draw from the stream of the running process.
  Time next_arrival(Simulation& sim, SourceLine where = SourceLine::here()) const;

 private:
  double per_round_ = 0;
};

/// The capacity of a resource over time, for Resource::follow: `ShiftTable{{{0, 2}, {8, 5}, {18, 2}}, 24}`.
class ShiftTable : public detail::Timetable {
 public:
  /// As for a RateTable, and the capacities are whole numbers, `unlimited` or infinite.
  explicit ShiftTable(std::vector<Step> steps, Time cycle = forever);
  /// A table that repeats, with each capacity in turn for `length`.
  static ShiftTable every(Time length, const std::vector<double>& capacities);

  /// The capacity at that time. The largest int if there is no limit.
  int at(Time time) const { return static_cast<int>(steps_[locate(time).row].value); }

 private:
  friend class detail::Shifts;
  // The lowest and the highest capacity from that time on.
  std::pair<int, int> range_from(Time time) const;
};

}  // namespace sojourn
