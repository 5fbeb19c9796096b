// Turns a table's cells into numbers and durations, settling from the rest of the file what one leaves open.
#include <cmath>
#include <utility>

#include "sojourn/input/table/values.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {

std::string_view Values::value(std::size_t column) const {
  if (text(column).empty()) reject_row(column, "the value is empty");
  return value_part(text(column));
}

Values::Habits& Values::habits(std::size_t column) {
  if (one_list) column = 0;
  if (column >= habits_.size()) habits_.resize(column + 1);
  if (habits_[column]) return *habits_[column];
  const auto has_times = [&](std::size_t i) { return sampled(i).kind == CellKind::time; };
  const bool needs_unit = format.unit == "auto" && (model_unit || std::ranges::any_of(in_use, has_times));
  return habits_[column].emplace(
      Habits{format.mark, format.order, needs_unit ? sampled(column).unit : format.last_unit});
}

// The first proof in this column; failing that, the one on which the other columns of values agree; or 0.
char Values::look_ahead(std::size_t column, char (*proof)(std::string_view), std::uint64_t rows) const {
  std::set<char> others;
  for (RowReader ahead = read_again(); rows > 0 && ahead.next(); --rows) {
    for (std::size_t i = 0; i < std::min(ahead.cells.size(), layout.columns.size()); ++i) {
      const char found =
          i == column || is_value(layout.columns[i]) ? proof(value_part(ahead.cells[i])) : '\0';
      if (found && i == column) return found;
      if (found) others.insert(found);
    }
  }
  return others.size() == 1 ? *others.begin() : '\0';
}

// 1.234 has a decimal point unless semicolons, or a 987 in its column, suggest that it is in the thousands.
char Values::settle_mark(std::size_t column, const WrittenNumber& number) const {
  if (number.mark()) return number.mark();
  constexpr std::uint64_t nearby_rows = 1000;
  const char delimiter = layout.dialect.delimiter;
  bool point_is_usual = text(column).find('.') != std::string::npos && delimiter != ';';
  for (RowReader ahead = read_again();
       delimiter != ',' && ahead.next() && ahead.line < layout.dialect.first_line + nearby_rows;)
    if (column < ahead.cells.size() && ahead.cells[column].size() == 3 && is_digits(ahead.cells[column]))
      point_is_usual = false;
  const auto proof = [](std::string_view text) { return parse_written_number(text).mark(); };
  if (const char mark = look_ahead(column, proof, point_is_usual ? nearby_rows : UINT64_MAX)) return mark;
  if (point_is_usual) return '.';
  refuse_value(column, fmt::format("may be {} or {}; set decimal=point or decimal=comma", *number.with_point,
                                   *number.with_comma));
}

std::optional<double> Values::as_number(std::size_t column, std::string_view text) {
  char& mark = habits(column).mark;
  // Most columns soon show a decimal point, and their cells then need no second reading.
  if (const auto plain = mark == '.' ? read_number(text) : std::nullopt; plain && std::isfinite(*plain))
    return *plain + 0.0;
  const WrittenNumber number = parse_written_number(text);
  if (number.with_point == number.with_comma) return number.with_point;
  if (!mark) mark = settle_mark(column, number);
  if (const auto reading = mark == '.' ? number.with_point : number.with_comma) return reading;
  refuse_value(column, fmt::format("does not fit a decimal {}; mend it, or set decimal",
                                   mark == '.' ? "point" : "comma"));
}

double Values::number(std::size_t column) {
  if (const auto number = as_number(column, value(column))) return *number;
  reject_unreadable(column, "a number");
}

double Values::duration(std::size_t column) {
  const auto time = layout.dialect.read_time(value(column));
  const bool is_point = time && (time->dated || time->meridiem || time->zone);
  // A spreadsheet may have made a date of one number, such as 3.5, among many.
  if (!time || (is_point && sampled(column).kind == CellKind::number))
    reject_unreadable(column, "a number or h:mm:ss");
  if (is_point)
    refuse_value(column, "is a point in time; use departure=COLUMN, or in empirical start=COLUMN");
  if (time->one_colon && format.durations == "auto")
    refuse_value(column, "may have hours or seconds; set durations=h:mm or durations=m:ss");
  return (time->clock - DateTime{}) / (time->one_colon && format.durations == "m:ss" ? 60 : 1);
}

double Values::amount(std::size_t column, bool any_sign) {
  const auto number = as_number(column, value(column));
  const double written = number ? *number : duration(column);
  if (written < 0 && !any_sign) reject_value(column, "is negative");
  Habits& seen = habits(column);
  (number ? seen.has_numbers : seen.has_durations) |= !number || written != 0;
  if (seen.has_numbers && seen.has_durations)
    refuse_value(column, "is in a column that mixes plain numbers with h:mm:ss, so their unit is unknown");
  if (!one_list && std::exchange(seen.line, line()) != line()) {
    if (seen.terms >= 3 && std::abs(written - seen.sum) <= 1e-9 * seen.sum) check_not_total(column);
    seen.sum += written;
    seen.terms += written != 0;
  }
  return converted(written, number ? seen.unit : &one_second());
}

const TimeUnit* Values::converted_from(std::size_t column) const {
  if (column >= habits_.size() || !habits_[column]) return nullptr;
  return habits_[column]->has_durations ? &one_second() : habits_[column]->unit;
}

std::string Values::amount_words(std::size_t column) const {
  const TimeUnit *unit = converted_from(column), *headed = sampled(column).unit;
  if (!unit || !result_unit_) return headed ? fmt::format("in {}, as written", headed->plural) : "as written";
  const std::string_view written = habits_[column]->has_durations ? "durations" : unit->plural;
  if (written == result_unit_->plural) return fmt::format("in {}", written);
  return fmt::format("{}, as {}", written, result_unit_->plural);
}

void Values::refuse_value(std::size_t column, std::string_view why) const {
  refuse_row(column, "{} {}", show_cell(text(column)), why);
}

void Values::reject_value(std::size_t column, std::string_view why) const {
  reject_row(column, fmt::format("{} {}", show_cell(text(column)), why));
}

// To leave rows out is advised only if most of the column can be read.
void Values::reject_unreadable(std::size_t column, std::string_view wanted) const {
  check_encoding(text(column));
  std::string why = fmt::format("is not {}", wanted);
  if (!format.skips_bad_rows && !is_value(sampled(column).kind))
    refuse_value(column,
                 why +
                     ", like most of its column; put any unit in the heading, or name another column, "
                     "or for a time in another form set 'time_format=%a %b %d %H:%M:%S %Y' or the like");
  if (layout.names.empty() && !layout.sample().empty() && line() == layout.sample()[0].line)
    why += fmt::format("; if this line is a header set header=yes, and if a title, skip={}", line());
  reject_value(column, why);
}

}  // namespace sojourn::detail
