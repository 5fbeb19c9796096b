// Puts the clock times of a trace on one line of time, and says why an arrival is out of order.
#pragma once

#include "sojourn/input/table/table.hpp"

namespace sojourn::detail {

inline constexpr double an_hour = 3600, half_a_day = 12 * an_hour, a_day = 24 * an_hour;

/// A clock starts again at midnight, and one of twelve hours also at one o'clock. It is taken to do so only
/// if the options say that it does.
class ArrivalClock {
 public:
  ArrivalClock(Table& table, TimeColumn column, const TraceOptions& options)
      : table_(table), column_(column), sort_(options.sort), overnight_(options.overnight) {}

  /// The arrival of the present row, on the day or half day that the rows before it lead to. Throws
  /// `InputError` if it is out of order, unless the jobs will be sorted.
  DateTime place_arrival(const TimeValue& time);
  /// Takes that as the arrival of a job, once the rest of its row has proved sound.
  void accept() {
    previous_ = placed_;
    ++rows_;
  }
  /// The time from `from`, as it is written, to a later time of the present row, though the clock may have
  /// started again between them. `earlier` is what a message calls the first.
  double time_until(TimeColumn column, const DateTime& from, const char* earlier) const;

 private:
  bool may_have_twelve_hours(double fall) const;
  void find_day_column();
  bool starts_new_day(const TimeValue& time);
  [[noreturn]] void refuse_order(const TimeValue& time, double fall) const;

  Table& table_;
  TimeColumn column_;
  bool sort_, overnight_, twelve_hours_ = table_.format.clock == "12h";
  std::optional<DateTime> previous_;
  DateTime first_, placed_;
  std::uint64_t rows_ = 0;
  double turns_ = 0;                       ///< the seconds of the days or half days that have passed
  std::optional<std::size_t> day_column_;  ///< one of dates, or of names such as "Mon", beside clock times
  std::string day_;
  bool days_are_dates_ = false, only_one_to_twelve_ = true;
};

}  // namespace sojourn::detail
