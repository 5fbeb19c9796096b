// Reads a condition on a table's rows, and compares a cell with it.
#include <compare>

#include "sojourn/input/cells/written_number.hpp"
#include "sojourn/input/table/table.hpp"

namespace sojourn::detail {
namespace {

// A date alone is compared with the cell's date, and a clock time alone with its time of day.
std::partial_ordering compare_cell(Values& table, const Condition& condition) {
  constexpr auto unordered = std::partial_ordering::unordered;
  const std::string_view text = table.text(condition.column), cell = value_part(text);
  if (text == condition.value || cell == condition.value) return std::partial_ordering::equivalent;
  if (condition.number) {
    const auto number = table.as_number(condition.column, cell);
    return number ? *number <=> *condition.number : unordered;
  }
  if (!condition.time)
    return fold_name(text) == condition.folded ? std::partial_ordering::equivalent : unordered;
  const WrittenTime& wanted = *condition.time;
  const char order = table.format.order;
  auto time = table.layout.dialect.read_time(cell);
  if (!time && (cell.size() > 6 || order)) time = parse_compact_date(cell, order ? order : 'y');
  if (!time && !wanted.dated && is_listed(table.format.clock, "|24h|12h|"))
    time = parse_clock_digits(cell, cell.size());
  if (!time || (wanted.dated && !time->dated)) return unordered;
  const std::int64_t days = wanted.dated ? table.as_day(condition.column, *time) - condition.day : 0;
  if (!wanted.timed) return days <=> 0;
  const int zones = time->zone && wanted.zone ? *time->zone - *wanted.zone : 0;
  return 86400.0 * static_cast<double>(days) - zones + (time->clock - wanted.clock) <=> 0;
}

}  // namespace

Condition::Condition(Values& table, std::string_view setting, std::string_view text) {
  const auto sign_after = [&](std::size_t from) {
    return std::min(text.find_first_of("=<>", from), text.find("!=", from));
  };
  const auto name_before = [&](std::size_t end) { return without_quotes(trim_cell(text.substr(0, end))); };
  std::size_t at = sign_after(0);
  if (at == text.npos || name_before(at).empty())
    refuse_input(
        "{} is {}, but must be COLUMN=VALUE, or have !=, <, >, <= or >=; in a shell, put it in quotes",
        setting, show_cell(text));
  // A column's name may have such a sign in it too.
  for (std::size_t later = at; later != text.npos && !table.has(name_before(at));
       later = sign_after(later + 1))
    if (table.has(name_before(later))) at = later;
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

  const char order = time->order          ? time->order
                     : table.format.order ? table.format.order
                                          : time->proven_order();
  const auto date = order ? time->day(order) : std::nullopt;
  if (!date && ordered) refuse("is not surely one date; write it as 2024-03-14");
  if (!date) time.reset();  // It can still be matched as it is written.
  day = date.value_or(0);
}

bool Condition::is_met(Values& table) const {
  const std::partial_ordering order = compare_cell(table, *this);
  return std::is_eq(order) ? equal : std::is_lt(order) ? less : std::is_gt(order) ? greater : less && greater;
}

}  // namespace sojourn::detail
