// Sums up the sample of a column, and reads its heading.
#include <cmath>

#include "sojourn/input/cells/written_number.hpp"
#include "sojourn/input/table/columns.hpp"
#include "sojourn/text/typography.hpp"

namespace sojourn::detail {
namespace {

bool is_in_word(char c) { return is_ascii_letter(c) || static_cast<unsigned char>(c) >= 0x80; }
bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }

// The unit that ends a heading such as "Service (min)", "wait_ms" or "Seconds"; null if there is none.
const TimeUnit* time_unit_in(std::string_view written) {
  std::string heading = with_plain_signs(written);
  heading.resize(heading.find_last_not_of(")]}>. ") + 1);
  std::size_t start = heading.size();
  while (start > 0 && is_in_word(heading[start - 1])) {
    --start;
    if (start > 0 && is_capital(heading[start]) && !is_capital(heading[start - 1])) break;  // "waitMs"
  }
  const std::string before = fold_name(heading.substr(0, start)), word = fold_name(heading.substr(start));
  const bool set_apart = before.empty() || std::string_view("([{<_/,").find(before.back()) != before.npos;
  // "Desk D" and "made in US" name no unit, and neither do "jobs per hour" and "time of day".
  if (!set_apart && is_listed(word, "|s|h|d|w|us|day|hour|week|wk|")) return nullptr;
  const std::string last = squeeze_name(before);
  return last.ends_with("per") || (last.ends_with("of") && word == "day") ? nullptr : time_unit_called(word);
}

double rough_seconds(const WrittenTime& time) {
  const auto day = time.dated ? time.day(time.order ? time.order : time.day('d') ? 'd' : 'm') : 0;
  return 86400.0 * static_cast<double>(day.value_or(0)) + (time.clock - DateTime{});
}

}  // namespace

SampledColumn::SampledColumn(const Layout& layout, std::size_t column) {
  std::vector<double> numbers, seconds;
  std::size_t words = 0, dates = 0, steps = 0;
  for (const SampleRow& row : layout.sample()) {
    const CellKind own = column < row.cells.size() ? row.kinds[column] : CellKind::empty;
    const auto cell = cells.emplace_back(own == CellKind::empty ? "" : value_part(row.cells[column]));
    const auto& time = times.emplace_back(layout.dialect.read_time(cell));
    if (!first_time) first_time = time;
    if (own == CellKind::number) numbers.push_back(*parse_written_number(cell).likelier());
    if (own == CellKind::time) seconds.push_back(rough_seconds(*time));
    if (is_digits(cell)) most_digits = std::max(most_digits, cell.size());
    words += own == CellKind::word;
    dates += (time && time->dated) || parse_compact_date(cell, 'y') || parse_compact_date(cell, 'd') ||
             parse_compact_date(cell, 'm');
  }
  const std::size_t valued = numbers.size() + seconds.size();
  kind = words > valued || valued == 0     ? CellKind::word
         : numbers.size() > seconds.size() ? CellKind::number
                                           : CellKind::time;
  if (is_value(kind)) values = kind == CellKind::number ? numbers : seconds;
  for (std::size_t i = 1; i < values.size(); ++i)
    steps += values[i] == values[i - 1] + 1 && values[i] == std::floor(values[i]);
  counts_rows = kind == CellKind::number && steps >= 2 && 10 * steps >= 9 * (values.size() - 1);
  holds_dates = dates > 0 && 10 * dates >= 9 * (words + valued);

  unit = column < layout.units.size() ? time_unit_in(layout.units[column]) : nullptr;
  if (column >= layout.names.size()) return;
  const std::string &name = layout.names[column], folded = fold_name(name);
  if (!unit) unit = time_unit_in(name);
  has_id_heading = (folded.empty() && column == 0) ||
                   is_listed(folded, "|#|index|row|job|customer|unnamed: 0|") ||
                   is_listed(folded.substr(folded.find_last_of(" _-") + 1), "|id|no|no.|nr|nr.|") ||
                   name.ends_with("Id") || name.ends_with("ID");
}

bool SampledColumn::looks_like_gaps() const {
  if (kind != CellKind::number || values.size() < 3 || std::ranges::is_sorted(values, std::greater()))
    return false;
  const auto half = values.begin() + (std::ssize(values) + 1) / 2;
  std::vector<double> early(values.begin(), half);
  std::ranges::sort(early);
  return *std::min_element(half, values.end()) < early[early.size() / 2] &&
         2 * std::ranges::min(values) < std::ranges::max(values);
}

std::optional<std::size_t> column_headed(const Layout& layout, std::string_view list) {
  for (std::size_t i = 0; i < layout.names.size(); ++i) {
    const std::string plain = with_plain_signs(layout.names[i]);
    std::string_view name = trim_cell(std::string_view(plain).substr(0, plain.find_first_of("([")));
    if (time_unit_in(name)) name = name.substr(0, name.find_last_of(" _"));
    std::string word = squeeze_name(name);
    if (word.ends_with('s')) word.pop_back();
    if (word.ends_with("time")) word.resize(word.size() - 4);
    if (is_listed(word, list)) return i;
  }
  return std::nullopt;
}

}  // namespace sojourn::detail
