// Turns a table's cells into points in time, settling the order of a date from the rest of the file.
#include <tuple>
#include <utility>

#include "sojourn/input/table/values.hpp"

namespace sojourn::detail {

std::int64_t Values::as_day(std::size_t column, const WrittenTime& date) {
  Habits& seen = habits(column);
  if (!date.order && date.short_year && !format.order) {
    // A last field that changes alone is more likely the day than the year.
    const auto last = std::exchange(seen.last_date, date.fields);
    const bool last_moved =
        date.fields[0] == last[0] && date.fields[1] == last[1] && date.fields[2] != last[2];
    if (date.separator == '-' || last_moved || date.fields[0] > 31)
      refuse_value(column, "may have its year first or last; set dates=dmy, dates=mdy or dates=ymd");
  }
  if (!seen.order) seen.order = date.proven_order();
  if (!date.order && !seen.order && date.day('d') != date.day('m')) {
    seen.order = look_ahead(
        column, [](auto text) { return parse_written_time(text).value_or(WrittenTime{}).proven_order(); });
    if (!seen.order && date.separator == '.') seen.order = 'd';
    if (!seen.order) refuse_value(column, "may have its day or its month first; set dates=dmy or dates=mdy");
  }
  if (const auto day = date.day(date.order ? date.order : seen.order ? seen.order : 'd')) return *day;
  if (date.order || !(date.day('d') || date.day('m'))) reject_value(column, "is not a date that exists");
  refuse_value(column, "has its day and month in another order than other dates, or the setting dates");
}

// Digits are a date only if `dates` is set, and a clock time only if `clock` is. The widest cell then shows
// whether 855 is 8:55 or 0:08:55.
std::optional<WrittenTime> Values::as_written(std::size_t column) const {
  const std::string_view text = value(column);
  auto time = format.time_format.empty() ? std::nullopt : parse_time_as(text, format.time_format);
  if (!time && format.order && text.size() >= 8) time = parse_compact_date(text, format.order);
  if (!time && format.clock.back() == 'h')
    time = parse_clock_digits(text, std::max(sampled(column).most_digits, text.size()));
  return time ? time : parse_written_time(text);
}

// Beside a column of clock times, digits can only be a date, of which a spreadsheet may have dropped a first
// 0.
WrittenTime Values::date_with_clock(std::size_t column, std::size_t clock) const {
  const std::string digits = std::string(value(column).size() % 2, '0').append(value(column));
  auto date = parse_compact_date(digits, format.order ? format.order : 'y');
  if (!format.order &&
      (date ? date->short_year : parse_compact_date(digits, 'd') || parse_compact_date(digits, 'm')))
    refuse_value(column, "may have its year first or last; set dates=ymd, dates=dmy or dates=mdy");
  if (!date) date = layout.dialect.read_time(value(column));
  if (!date && sampled(column).kind == CellKind::number && !sampled(column).holds_dates)
    refuse_value(column, "is not a date; if it is a spreadsheet's day number, save the column as dates");
  if (!date) reject_unreadable(column, "a date");
  if (!date->dated || date->clock != DateTime{}) refuse_value(column, "is not a date alone");

  const auto time = as_written(clock);
  if (!time && format.clock == "auto" && sampled(clock).kind == CellKind::number)
    refuse_value(clock, "is a number; set clock=24h if it is a clock time");
  if (!time || time->dated) reject_unreadable(clock, "a clock time");
  std::tie(date->clock, date->zone, date->meridiem) = std::tie(time->clock, time->zone, time->meridiem);
  return *date;
}

TimeValue Values::value_of(std::size_t column, const WrittenTime& written) {
  using enum TimeValue::Kind;
  const auto kind = !written.dated ? clock : written.zone ? zoned : local;
  TimeValue time{written.clock, kind, written.zone.value_or(0), written.meridiem};
  if (written.one_colon && format.durations == "m:ss") time.at.seconds /= 60;
  if (written.dated) time.at.seconds += 86400.0 * static_cast<double>(as_day(column, written));
  time.at.seconds -= time.zone;
  return time;
}

TimeValue Values::time(TimeColumn columns) {
  const auto [column, clock] = columns;
  const bool may_be_number = !clock && format.time_format.empty() && format.clock.back() != 'h';
  // What the table has held so far is tried first.
  const bool numbers = may_be_number && first_time && !first_time->is_timed();
  auto number = numbers ? as_number(column, value(column)) : std::nullopt;
  const auto written = number ? std::nullopt : clock ? date_with_clock(column, *clock) : as_written(column);
  if (!number && !written && may_be_number) number = as_number(column, value(column));
  // A stray 0 in the first row must not decide the kind, and so have all the sound rows left out.
  if (!written && (!number || (!numbers && sampled(column).kind == CellKind::time)))
    reject_unreadable(column,
                      format.time_format.empty() ? "a time" : "as in time_format, with a whole date or none");
  if (number && *number < 0) reject_value(column, "is negative");
  const TimeValue result =
      written ? value_of(column, *written) : TimeValue{{*number, 0}, TimeValue::Kind::number};
  if (!first_time) first_time = result;
  if (first_time->kind == result.kind) return result;
  constexpr const char* kinds[] = {"a plain number", "a clock time with no date",
                                   "a timestamp with no UTC offset", "a time with a UTC offset"};
  refuse_value(column,
               fmt::format("is {}, but the first time read is {}", kinds[static_cast<int>(result.kind)],
                           kinds[static_cast<int>(first_time->kind)]));
}

TimeColumn Values::on_day_of(const TimeColumn& earlier, std::size_t column) const {
  const auto& time = sampled(column).first_time;
  const bool has_own_date = time && time->dated && time->timed;
  return earlier.clock && !has_own_date ? TimeColumn{earlier.index, column} : TimeColumn{column};
}

TimeColumn Values::find_time(std::string_view name, const TimeColumn& earlier) {
  if (const std::size_t plus = name.find('+'); plus != name.npos && !has(name))
    return {find(trim_cell(name.substr(0, plus))), find(trim_cell(name.substr(plus + 1)))};
  return on_day_of(earlier, find(name));
}

std::string Values::label_of(const TimeColumn& column) const {
  return label(column.index) + (column.clock ? " and " + label(*column.clock) : "");
}

}  // namespace sojourn::detail
