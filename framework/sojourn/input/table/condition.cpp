// Reads a condition on a table's rows, and compares a cell with it.
#include <cmath>

#include "sojourn/input/table/table.hpp"

namespace sojourn::detail {

// A date alone is compared with the cell's date, and a clock time alone with its time of day.
std::partial_ordering Condition::compare(Values& table) const {
  constexpr auto same = std::partial_ordering::equivalent, unordered = std::partial_ordering::unordered;
  const std::string_view text = table.text(column), cell = value_part(text);
  if (text == value || cell == value) return same;
  if (number) return table.as_number(column, cell).value_or(NAN) <=> *number;
  if (!time) return fold_name(text) == folded ? same : unordered;
  const char order = table.format.order;
  auto own = table.layout.dialect.read_time(cell);
  if (!own && (cell.size() > 6 || order)) own = parse_compact_date(cell, order ? order : 'y');
  if (!own && !time->dated && table.format.clock.back() == 'h') own = parse_clock_digits(cell, cell.size());
  if (!own || (time->dated && !own->dated)) return unordered;
  const std::int64_t days = time->dated ? table.as_day(column, *own) - day : 0;
  if (!time->timed) return days <=> 0;
  const int zones = own->zone && time->zone ? *own->zone - *time->zone : 0;
  return 86400.0 * static_cast<double>(days) - zones + (own->clock - time->clock) <=> 0;
}

Condition::Condition(Values& table, std::string_view setting, std::string_view text) {
  const auto sign_after = [&](std::size_t from) {
    return std::min(text.find_first_of("=<>", from), text.find("!=", from));
  };
  const auto name_before = [&](std::size_t end) { return without_quotes(trim_cell(text.substr(0, end))); };
  std::size_t at = sign_after(0);
  // A column's name may have such a sign in it too.
  while (at != text.npos && !table.has(name_before(at))) at = sign_after(at + 1);
  if (at == text.npos) at = sign_after(0);
  if (at == text.npos || name_before(at).empty())
    refuse_input("{} must be COLUMN=VALUE, or have !=, <, >, <= or >=; in a shell, put it in quotes",
                 setting);
  const std::string_view sign = text.substr(at, is_listed(text.substr(at, 2), "|!=|<>|<=|>=|==|") ? 2 : 1);
  const auto has = [&](char c) { return sign.find(c) != sign.npos; };
  column = table.find(name_before(at), fmt::format("; {} names it", setting));
  value = without_quotes(trim_cell(text.substr(at + sign.size())));
  folded = fold_name(value);
  less = has('<') || has('!');
  equal = has('=') && !has('!');
  greater = has('>') || has('!');

  const auto refuse = [&](const char* why) { table.refuse("in {}, {} {}", setting, show_cell(value), why); };
  const bool ordered = less != greater;
  const WrittenNumber written = parse_written_number(value);
  // A double cannot tell two long identifiers apart.
  if (ordered || !is_digits(value) || value.size() <= 15)
    number = table.format.mark == ',' && written.with_comma ? written.with_comma : written.likelier();
  if (!written.valid()) time = table.layout.dialect.read_time(value);
  if (ordered && !number && !time) refuse("is no number or time, so it takes only = and !=");
  if (ordered && number && table.sampled(column).kind == CellKind::time)
    refuse("is a number, but the column holds times; write it as 2024-03-14, 09:00 or 0:05:00");
  if (!time || !time->dated) return;

  char order = time->order ? time->order : table.format.order;
  if (!order) order = time->proven_order();
  const auto date = order ? time->day(order) : std::nullopt;
  if (!date && ordered) refuse("is not surely one date; write it as 2024-03-14");
  if (!date) time.reset();  // It can still be matched as it is written.
  day = date.value_or(0);
}

bool Condition::is_met(Values& table) const {
  const std::partial_ordering order = compare(table);
  return std::is_eq(order) ? equal : std::is_lt(order) ? less : std::is_gt(order) ? greater : less && greater;
}

}  // namespace sojourn::detail
