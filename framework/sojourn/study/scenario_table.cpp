// Reads a study's named scenarios, from a file or from a list.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "sojourn/input/cells/cell_text.hpp"
#include "sojourn/input/cells/written_number.hpp"
#include "sojourn/study/grid.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

// A spreadsheet may write a number with a decimal comma, or in thousands.
std::string as_typed(const DataTable::Row& row, const std::string& column) {
  const std::string& text = row.text(column);
  if (!parse_written_number(text).valid() || read_number(text) == row.number(column)) return text;
  return fmt::format("{}", row.number(column));
}

void read_scenario_file(const std::string& text, ScenarioTable& scenarios) {
  auto [path, format] = path_and_format(text);
  format.confirm = "rows";  // A scenario may be called "average".
  const DataTable table(scenarios.path = path, format);
  if (table.size() == 0) throw InputError(path + " has no scenarios: it needs a header, and a row for each");
  std::string names;
  for (const std::string& column : table.columns()) {
    // R and pandas write the numbers of the rows first, with no heading.
    if (fold_name(column) == "name")
      names = column;
    else if (!column.empty() || &column != table.columns().data())
      scenarios.columns.push_back(column);
  }
  for (const DataTable::Row& cells : table) {
    auto& row = scenarios.rows.emplace_back(
        ScenarioTable::Row{names.empty() ? "" : cells.text(names), {}, cells.place()});
    for (const std::string& column : scenarios.columns)
      if (!cells.text(column).empty()) row.values.emplace_back(column, as_typed(cells, column));
  }
}

}  // namespace

std::string assignments_text(const Assignments& assignments) {
  std::string all;
  for (const auto& [name, text] : assignments)
    all += fmt::format("{}{}={}", all.empty() ? "" : " ", name, text);
  return all;
}

ScenarioTable::ScenarioTable(const Study& study) {
  if (!study.scenarios.empty()) read_scenario_file(study.scenarios, *this);
  for (const auto& [name, params] : study.named_scenarios) {
    Row& row = rows.emplace_back(Row{name, {}, "the scenario " + excerpt(name)});
    for (const std::string& text : params) {
      const std::string& column =
          row.values.emplace_back(split_assignment(text, row.place, "name=value")).first;
      if (std::ranges::count(columns, column) == 0) columns.push_back(column);
    }
  }
  if (rows.size() > most_scenarios)
    throw InputError(
        fmt::format("{}: a study may have at most {} scenarios", rows[most_scenarios].place, most_scenarios));
  std::set<std::string> names;
  for (Row& row : rows) {
    if (!row.name.empty() && !names.insert(row.name).second)
      throw InputError(
          fmt::format("{}: an earlier scenario is also called {}", row.place, excerpt(row.name)));
    if (row.name.empty()) row.name = row.values.empty() ? "defaults" : assignments_text(row.values);
  }
}

}  // namespace sojourn::detail
