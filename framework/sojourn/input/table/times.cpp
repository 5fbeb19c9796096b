// Turns a table's cells into points in time, settling the order of a date from the rest of the file.
#include <tuple>

#include "sojourn/input/table/values.hpp"

namespace sojourn::detail {
namespace {

char proof_of_order(std::string_view text) {
  const auto time = parse_written_time(text);
  return time ? time->proven_order() : '\0';
}

const char* time_kind_words(TimeValue::Kind kind) {
  constexpr const char* words[] = {"a plain number", "a clock time with no date",
                                   "a timestamp with no UTC offset", "a time with a UTC offset"};
  return words[static_cast<int>(kind)];
}

}  // namespace

std::int64_t Values::as_day(std::size_t column, const WrittenTime& date) {
  char order = date.order;
  if (!order) {
    Habits& seen = habits(column);
    if (date.short_year && !format.order) {
      // A last field that changes alone is more likely the day than the year.
      const auto& last = seen.last_date;
      const bool last_moved = last && date.fields[0] == last->fields[0] &&
                              date.fields[1] == last->fields[1] && date.fields[2] != last->fields[2];
      if (date.separator == '-' || last_moved || date.fields[0] > 31)
        refuse_value(column, "may have its year first or last; set dates=dmy, dates=mdy or dates=ymd");
      seen.last_date = date;
    }
    if (!seen.order) seen.order = date.proven_order();
    if (!seen.order && date.day('d') != date.day('m')) {
      seen.order = look_ahead(column, every_row, proof_of_order);
      if (!seen.order && date.separator == '.') seen.order = 'd';
      if (!seen.order)
        refuse_value(column, "may have its day or its month first; set dates=dmy or dates=mdy");
    }
    order = seen.order ? seen.order : 'd';
  }
  const auto day = date.day(order);
  if (day) return *day;
  if (date.order || !(date.day('d') || date.day('m'))) reject_value(column, "is not a date that exists");
  refuse_value(column, fmt::format("is not a date with the {} first, as {}",
                                   order == 'd'   ? "day"
                                   : order == 'm' ? "month"
                                                  : "year",
                                   !format.order ? "the others are" : "the setting dates asks"));
}

// Beside a column of clock times, digits can only be a date. Alone, they are one only if `dates` is set.
std::optional<WrittenTime> Values::as_date_in_digits(TimeColumn column, std::string_view text) const {
  if (!column.clock)
    return format.order && text.size() >= 8 ? parse_compact_date(text, format.order) : std::nullopt;
  // A spreadsheet drops a first 0.
  const std::string digits = std::string(text.size() % 2, '0').append(text);
  const auto in_order = [&](char order) { return parse_compact_date(digits, order); };
  if (format.order) return in_order(format.order);
  if (digits.size() >= 8 && in_order('y')) return in_order('y');
  if (in_order('y') || in_order('d') || in_order('m'))
    refuse_value(column.index, "may have its year first or last; set dates=ymd, dates=dmy or dates=mdy");
  return std::nullopt;
}

// The widest cell shows whether 855 is 8:55 or 0:08:55.
std::optional<WrittenTime> Values::as_clock(std::size_t column, std::string_view text) const {
  if (format.clock.back() != 'h') return std::nullopt;
  return parse_clock_digits(text, std::max(sampled(column).most_digits, text.size()));
}

std::optional<WrittenTime> Values::as_written(TimeColumn column, std::string_view text) const {
  if (!format.time_format.empty())
    if (const auto time = parse_time_as(text, format.time_format)) return time;
  if (const auto date = as_date_in_digits(column, text)) return date;
  if (const auto time = column.clock ? std::nullopt : as_clock(column.index, text)) return time;
  return parse_written_time(text);
}

TimeValue Values::value_of(TimeColumn column, WrittenTime& written) {
  if (column.clock) {
    auto of_day = as_clock(*column.clock, value(*column.clock));
    if (!of_day) of_day = layout.dialect.read_time(value(*column.clock));
    if (!written.dated || written.clock != DateTime{}) refuse_value(column.index, "is not a date alone");
    if (!of_day && format.clock == "auto" && sampled(*column.clock).kind == CellKind::number)
      refuse_value(*column.clock, "is a number; set clock=24h if it is a clock time");
    if (!of_day || of_day->dated) reject_unreadable(*column.clock, "a clock time");
    std::tie(written.clock, written.zone, written.meridiem) =
        std::tie(of_day->clock, of_day->zone, of_day->meridiem);
  }
  using enum TimeValue::Kind;
  const auto kind = !written.dated ? clock : written.zone ? zoned : local;
  TimeValue time{written.clock, kind, written.zone.value_or(0), written.meridiem};
  if (written.one_colon && format.durations == "m:ss") time.at.seconds /= 60;
  if (written.dated) time.at.seconds += 86400.0 * static_cast<double>(as_day(column.index, written));
  time.at.seconds -= time.zone;
  return time;
}

TimeValue Values::time(TimeColumn columns) {
  const auto [column, clock] = columns;
  const std::string_view text = value(column);
  const bool has_pattern = !format.time_format.empty();
  const bool may_be_number = !clock && !has_pattern && format.clock.back() != 'h';
  // What the table has held so far is tried first.
  auto number =
      may_be_number && first_time && !first_time->is_timed() ? as_number(column, text) : std::nullopt;
  auto written = number ? std::nullopt : as_written(columns, text);
  if (!number && !written && may_be_number) number = as_number(column, text);
  if (!written && clock && sampled(column).kind == CellKind::number && !sampled(column).holds_dates)
    refuse_value(column,
                 "is not a date; if it is a spreadsheet's serial day number, save the column as dates");
  if (!number && !written)
    reject_unreadable(column, has_pattern     ? "a time as in time_format, with a whole date or none"
                              : clock         ? "a date"
                              : may_be_number ? "a number, a timestamp or a clock time"
                                              : "a clock time");
  if (number && *number < 0) reject_value(column, "is negative");
  const TimeValue result =
      written ? value_of(columns, *written) : TimeValue{{*number, 0}, TimeValue::Kind::number};
  // A stray 0 in the first row must not decide the kind, and so have all the sound rows left out.
  if (!first_time && number && format.skips_bad_rows && sampled(column).kind == CellKind::time)
    reject_unreadable(column, "a timestamp or a clock time");
  if (!first_time) first_time = result;
  if (first_time->kind == result.kind) return result;
  const std::string why = fmt::format("is {}, but the first time read is {}", time_kind_words(result.kind),
                                      time_kind_words(first_time->kind));
  if (number && sampled(column).kind == CellKind::time) reject_value(column, why);
  refuse_value(column, why);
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
