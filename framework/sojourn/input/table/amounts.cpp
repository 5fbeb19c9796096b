// Turns a table's cells into numbers and durations, settling from the rest of the file what one leaves open.
#include <cmath>
#include <utility>

#include "sojourn/input/cells/written_number.hpp"
#include "sojourn/input/table/values.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

constexpr std::uint64_t nearby_rows = 1000;

char proof_of_mark(std::string_view text) { return parse_written_number(text).mark(); }

}  // namespace

std::string_view Values::value(std::size_t column) const {
  const std::string_view cell = text(column);
  if (cell.empty()) reject_unreadable(column, {});
  return value_part(cell);
}

Values::Habits& Values::habits(std::size_t column) {
  if (one_list) column = 0;
  if (column >= habits_.size()) habits_.resize(column + 1);
  if (habits_[column]) return *habits_[column];
  Habits& given = habits_[column].emplace();
  given.mark = format.mark;
  given.order = format.order;
  const auto has_times = [&](std::size_t i) { return sampled(i).kind == CellKind::time; };
  const bool needs_unit = format.unit == "auto" && (model_unit || std::ranges::any_of(in_use, has_times));
  given.unit = needs_unit ? sampled(column).unit : format.last_unit;
  return given;
}

// The first proof in this column; failing that, the one on which the other columns of its kind agree; or 0.
char Values::look_ahead(std::size_t column, std::uint64_t rows, char (*proof)(std::string_view)) const {
  char others = 0;
  bool agreed = true;
  for (RowReader ahead = read_again(); rows > 0 && ahead.next(); --rows) {
    for (std::size_t i = 0; i < std::min(ahead.cells().size(), layout.columns.size()); ++i) {
      const char found =
          i == column || is_value(layout.columns[i]) ? proof(value_part(ahead.cells()[i])) : '\0';
      if (!found) continue;
      if (i == column) return found;
      agreed = agreed && (!others || others == found);
      others = found;
    }
  }
  return agreed ? others : '\0';
}

// 1.234 has a decimal point unless semicolons, or a 987 in its column, suggest that it is in the thousands.
bool Values::may_group_with_points(std::size_t column) const {
  const char delimiter = layout.dialect.delimiter;
  if (delimiter == ';' || delimiter == ',') return delimiter == ';';
  RowReader ahead = read_again();
  for (std::uint64_t rows = 0; rows < nearby_rows && ahead.next(); ++rows) {
    const std::string_view cell = column < ahead.cells().size() ? ahead.cells()[column] : "";
    if (cell.size() == 3 && is_digits(cell)) return true;
  }
  return false;
}

std::optional<double> Values::as_number(std::size_t column, std::string_view text) {
  char& mark = habits(column).mark;
  // Most columns soon show a decimal point, and their cells then need no second reading.
  if (mark == '.' && !text.empty() && is_ascii_digit(text[0]))
    if (const auto plain = read_number(text)) return plain;
  const WrittenNumber number = parse_written_number(text);
  if (number.with_point == number.with_comma) return number.with_point;
  if (!mark) mark = number.mark();
  if (!mark) {
    const bool point_is_usual = text.find('.') != text.npos && !may_group_with_points(column);
    mark = look_ahead(column, point_is_usual ? nearby_rows : every_row, proof_of_mark);
    if (!mark && point_is_usual) mark = '.';
  }
  if (!mark)
    refuse_value(column, fmt::format("may be {} or {}; set decimal=point or decimal=comma",
                                     *number.with_point, *number.with_comma));
  const auto& reading = mark == '.' ? number.with_point : number.with_comma;
  if (!reading)
    refuse_value(column, fmt::format("does not fit the decimal {} that {}", mark == '.' ? "point" : "comma",
                                     !format.mark ? "other numbers have; mend it, or set decimal"
                                                  : "the setting decimal asks for"));
  return reading;
}

double Values::number(std::size_t column) {
  const auto number = as_number(column, value(column));
  if (!number) reject_unreadable(column, "a number");
  return *number;
}

double Values::duration(std::size_t column) {
  const std::string_view text = value(column);
  const auto time = layout.dialect.read_time(text);
  if (!time && text.starts_with('-') && parse_written_time(text.substr(1)))
    reject_value(column, "is negative");
  const bool is_point = time && (time->dated || time->meridiem || time->zone);
  // A spreadsheet may have made a date of one number, such as 3.5, among many.
  if (!time || (is_point && sampled(column).kind == CellKind::number))
    reject_unreadable(column, "a number or h:mm:ss");
  if (is_point)
    refuse_value(column,
                 "is a point in time, not an amount; for the end of a job, use departure=COLUMN (in "
                 "empirical, start=COLUMN), or else name another column");
  if (time->one_colon && format.durations == "auto")
    refuse_value(column,
                 "may be hours and minutes or minutes and seconds; set durations=h:mm or durations=m:ss");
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
    if (seen.terms >= 3 && std::abs(written - seen.sum) <= 1e-9 * seen.sum) note_sum(column);
    seen.sum += written;
    seen.terms += written != 0;
  }
  const double amount = converted(written, number ? seen.unit : &one_second());
  if (!std::isfinite(amount)) reject_value(column, "is too large");
  return amount;
}

const TimeUnit* Values::converted_from(std::size_t column) const {
  if (column >= habits_.size() || !habits_[column]) return nullptr;
  return habits_[column]->has_durations ? &one_second() : habits_[column]->unit;
}

std::string Values::amount_words(std::size_t column) const {
  const TimeUnit *unit = converted_from(column), *headed = sampled(column).unit;
  if (!unit || !result_unit_) return headed ? fmt::format("in {}, as written", headed->plural) : "as written";
  if (habits_[column]->has_durations) return fmt::format("durations, as {}", result_unit_->plural);
  return unit == result_unit_ ? fmt::format("in {}", unit->plural)
                              : fmt::format("{}, as {}", unit->plural, result_unit_->plural);
}

void Values::refuse_value(std::size_t column, std::string_view why) const {
  refuse_row(column, "{} {}", show_cell(text(column)), why);
}

void Values::reject_value(std::size_t column, std::string_view why) const {
  reject_row(column, fmt::format("{} {}", show_cell(text(column)), why));
}

// To leave rows out is advised only if most of the column can be read.
void Values::reject_unreadable(std::size_t column, std::string_view wanted) const {
  const std::string_view text = this->text(column);
  const std::string why =
      text.empty() ? "the value is empty" : fmt::format("{} is not {}", show_cell(text), wanted);
  if (format.skips_bad_rows || text.empty()) reject_row(column, why);

  std::string words;
  for (std::size_t i = column; i <= column + (layout.is_spaced() ? 5 : 0); ++i) {
    const std::string pattern = pattern_for(value_part(trim_cell(words.append(" ").append(this->text(i)))));
    if (!pattern.empty()) refuse_row(column, "{}; set {}", why, shell_word("time_format=" + pattern));
  }
  const std::size_t digits = std::min(text.find_first_not_of("0123456789., "), text.size());
  if (digits > 0 && time_unit_called(fold_name(text.substr(digits))))
    refuse_row(column, "{}; write the unit once, in the heading, and not in the cells", why);
  if (layout.sample().size() > 2 && !is_value(sampled(column).kind))
    refuse_row(
        column,
        "{}, like most of its column; name another, as {}, or set time_format for a time in another form",
        why, listing());
  if (layout.names.empty() && !layout.sample().empty() && line() == layout.sample()[0].line)
    reject_row(column, fmt::format("{}; if this line is a header set header=yes, and if a title, skip={}",
                                   why, line()));
  reject_row(column, why);
}

}  // namespace sojourn::detail
