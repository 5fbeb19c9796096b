// Puts the clock times of a trace on one line of time, and says why an arrival is out of order.
#include "sojourn/input/trace/arrival_clock.hpp"

#include <cmath>
#include <utility>

namespace sojourn::detail {
namespace {

double day_of(double seconds) { return std::floor(seconds / a_day); }

}  // namespace

// Clock times beside a column of days may span several.
void ArrivalClock::find_day_column() {
  day_column_ = column_headed(table_.layout, "|day|weekday|date|jour|día|dia|giorno|");
  for (std::size_t i = 0; i < table_.layout.columns.size() && !days_are_dates_; ++i) {
    const std::string cell = fold_name(table_.text(i));
    const auto date = parse_written_time(cell);
    // Six digits that count the rows are identifiers.
    const bool in_digits = table_.sampled(i).holds_dates &&
                           (cell.size() == 8 || (cell.size() < 8 && !table_.sampled(i).counts_rows));
    const bool alone = date ? date->dated && date->clock == DateTime{} : in_digits;
    days_are_dates_ = alone && !table_.in_use.contains(i);
    if (days_are_dates_ || is_listed(cell, "|mon|tue|wed|thu|fri|sat|sun|mo|di|mi|do|fr|sa|so|") ||
        cell.ends_with("day"))
      day_column_ = i;
    if (is_listed(cell, "|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|") && is_digits(table_.text(i + 1)))
      day_column_ = i + 1;
  }
  if (day_column_ == column_.index || table_.format.confirms("day")) day_column_.reset();
}

bool ArrivalClock::starts_new_day(const TimeValue& time) {
  if (!previous_) find_day_column();
  const std::string_view day = day_column_ ? table_.text(*day_column_) : "";
  if (day.empty() || day == day_ || std::exchange(day_, day).empty() || !previous_) return false;
  if (overnight_ && (!days_are_dates_ || time.at.seconds + turns_ < previous_->seconds)) return true;
  const bool needs_order = is_digits(day) && day.size() < 8 && !table_.format.order;
  const std::string cure =
      days_are_dates_ ? fmt::format("arrival={}+{}{} to use these dates", *day_column_ + 1, column_.index + 1,
                                    needs_order ? " dates=ymd (or dmy or mdy)" : "")
                      : "overnight=true to take the days one after another";
  table_.refuse_row(day_column_,
                    "the day changes here, but the arrivals are only clock times; "
                    "set {}, or confirm=day if this is not their day",
                    cure);
}

bool ArrivalClock::may_have_twelve_hours(double fall) const {
  return only_one_to_twelve_ && !twelve_hours_ && fall > half_a_day / 2 && fall < half_a_day;
}

DateTime ArrivalClock::place_arrival(const TimeValue& time) {
  const bool undated = time.kind == TimeValue::Kind::clock, halves = twelve_hours_ && !time.meridiem;
  const double written = time.at.seconds + time.zone, of_day = written - a_day * day_of(written);
  only_one_to_twelve_ &= time.is_timed() && !time.meridiem && of_day >= an_hour && of_day < 13 * an_hour;
  if (undated && starts_new_day(time)) turns_ = a_day * (day_of(previous_->seconds) + 1);
  DateTime at{time.at.seconds + turns_, time.at.nanoseconds};
  if (!previous_) first_ = at;
  const double fall = previous_.value_or(at) - at;
  if (may_have_twelve_hours(fall) && table_.format.clock == "auto")
    table_.refuse_row(column_.last(),
                      "the clock falls back, and its hours are all from 1 to 12; set clock=12h if this is "
                      "in the afternoon, or else clock=24h");

  if (undated && (overnight_ || halves)) {
    // Rows to be sorted may fall back a little, so each is put as near as it can be to the row before.
    const double turn = halves ? half_a_day : a_day;
    const double shift = fall > 0 && !sort_      ? turn
                         : sort_ && !day_column_ ? turn * std::round(fall / turn)
                                                 : 0;
    turns_ += shift;
    at.seconds += shift;
  } else if (halves && previous_ && day_of(written) == day_of(previous_->seconds + time.zone) &&
             of_day < half_a_day && fall > (sort_ ? half_a_day / 2 : 0)) {
    at.seconds += half_a_day;
  }
  const bool passes_midnight = undated && !overnight_ && fall > half_a_day && !table_.format.confirms("day");
  if (previous_ && at < *previous_ && (!sort_ || passes_midnight)) refuse_order(time, fall);
  return placed_ = at;
}

// The likeliest cure comes first, since a wrong one also gets past the error.
void ArrivalClock::refuse_order(const TimeValue& time, double fall) const {
  std::string likely = "sort=true to put the rows in order", other;
  if (!time.is_timed()) {
    other = fmt::format("interarrival={} if these are the times between arrivals", column_.index + 1);
    if (table_.sampled(column_.index).looks_like_gaps()) std::swap(likely, other);
  } else if (time.kind == TimeValue::Kind::clock) {
    likely = fall > half_a_day ? "sort=true confirm=day if all rows are of one day"
                               : "sort=true if all rows are of one day";
    other = "overnight=true if this row is on the next day";
    const bool starts_again = rows_ >= 4 && 2 * fall > *previous_ - first_ && !day_column_;
    if (fall > half_a_day || starts_again) std::swap(likely, other);
  }
  table_.refuse_value(column_.last(), "is earlier than the arrival before it; set " + likely +
                                          (other.empty() ? "" : ", or " + other));
}

double ArrivalClock::time_until(TimeColumn column, const DateTime& from, const char* earlier) const {
  const TimeValue time = table_.time(column);
  const bool timed = time.is_timed(), halves = timed && twelve_hours_ && !time.meridiem;
  const bool undated = time.kind == TimeValue::Kind::clock || (column.clock && column.index == column_.index);
  DateTime at = time.at;
  if (at < from && halves) at.seconds += half_a_day;
  if (at < from && undated && overnight_) at.seconds += halves ? half_a_day : a_day;
  if (at >= from) return at - from;

  // An end that is soon after the arrival shows that the start is at fault, and not the clock.
  const bool after_arrival = placed_ != DateTime{} && time.at.seconds + turns_ >= placed_.seconds;
  const bool by_day =
      std::fmod(time.at.seconds, a_day) >= an_hour && std::fmod(from.seconds, a_day) < 13 * an_hour;
  const std::string why = fmt::format("is before the {}", earlier);
  const char* cure = "";
  if (undated && from - at > half_a_day / 2) cure = "; set overnight=true if the clock passed midnight";
  if (by_day && may_have_twelve_hours(from - at)) cure = "; set clock=12h if it is in the afternoon";
  // To leave out each job that spans noon or midnight would bias the rest. But 0:00:00 often stands for no
  // time.
  if (!timed || after_arrival || !*cure) table_.reject_value(column.last(), why);
  if (time.at.seconds == 0) table_.reject_value(column.last(), why + cure);
  table_.refuse_value(column.last(), why + cure);
}

}  // namespace sojourn::detail
