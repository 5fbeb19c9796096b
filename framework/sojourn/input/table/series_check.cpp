// Notices several series in that a date or period number comes again: in the next row, or as it stood in the
// first.
#include "sojourn/input/table/table.hpp"

namespace sojourn::detail {
namespace {

std::optional<std::size_t> period_column(const Table& table, std::size_t quantity) {
  for (std::size_t i = 0; i < table.layout.columns.size(); ++i)
    if (i != quantity && table.sampled(i).holds_dates) return i;
  const auto headed = column_headed(table.layout, "|period|week|day|month|");
  if (headed && headed != quantity && is_value(table.sampled(*headed).kind)) return headed;
  if (quantity > 0 && table.sampled(0).only_rises(3)) return 0;
  return std::nullopt;
}

// A word that can stand in `where` as it is.
bool is_plain_word(std::string_view text) {
  return !text.empty() && text.size() <= 48 && printable(text) == text &&
         text.find_first_of("=<>!;") == text.npos;
}

// The present row has the period of an earlier one.
void refuse_if_series(const Table& table, std::size_t quantity, std::size_t period,
                      const std::vector<std::string>& earlier) {
  std::optional<std::size_t> series;  // A column of words is the likelier to name it.
  for (std::size_t i = earlier.size(); i-- > 0;) {
    if (i == quantity || earlier[i] == table.text(i)) continue;
    const CellKind kind = table.sampled(i).kind;
    if (kind == CellKind::time) return;  // The periods are shorter than a day.
    if (!series || kind == CellKind::word || table.sampled(*series).kind != CellKind::word) series = i;
  }
  // Numbers of weeks come again each year, with nothing else to tell them apart.
  if (!series && !table.sampled(period).holds_dates) return;
  std::string cure = "add up the rows of each period";
  if (series) {
    const auto& names = table.layout.names;
    const bool named = *series < names.size() && is_plain_word(names[*series]);
    const std::string setting =
        fmt::format("where={}={}", named ? names[*series] : std::to_string(*series + 1),
                    is_plain_word(earlier[*series]) ? earlier[*series] : "VALUE");
    cure = "if these are several series, set " + shell_word(setting) + " to choose one";
  }
  table.refuse_value(period,
                     "comes again; " + cure + ", or set confirm=periods if each row is a period of its own");
}

}  // namespace

std::function<void()> series_check(const Table& table, std::size_t column) {
  std::vector<std::string> first, previous;
  auto period = table.format.confirms("periods") ? std::nullopt : period_column(table, column);
  return [=, &table]() mutable {
    for (const auto* earlier : {&previous, &first})
      if (period && *period < earlier->size() && !table.text(*period).empty() &&
          table.text(*period) == (*earlier)[*period])
        refuse_if_series(table, column, *std::exchange(period, std::nullopt), *earlier);
    if (period) previous.assign(table.cells().begin(), table.cells().end());
    if (first.empty()) first = previous;
  };
}

}  // namespace sojourn::detail
