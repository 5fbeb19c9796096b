// Writes what was measured as Markdown or as JSON.
#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "part.hpp"

namespace bench {
namespace {

std::string cell_text(double figure, int decimals) {
  if (std::isnan(figure)) return " |";
  std::string text = fmt::format("{:.{}f}", figure, decimals);
  for (auto end = std::ssize(text) - (decimals > 0 ? decimals + 1 : 0) - 3; end > (figure < 0); end -= 3)
    text.insert(end, ",");
  return " " + text + " |";
}

}  // namespace

std::string markdown_heading(const Part& part) {
  std::string names = "| Workload |", rule = "|---|";
  if (!part.about.empty()) {
    names += " " + part.about + " |";
    rule += "---|";
  }
  for (const Column& column : part.columns) {
    if (!column.shown) continue;
    names += " " + column.heading + " |";
    rule += "--:|";
  }
  return names + "\n" + rule + "\n";
}

std::string markdown_row(const Part& part, const Row& row, const Figures& figures) {
  std::string line = "| `" + row.name + "` |" + (part.about.empty() ? "" : " " + row.about + " |");
  for (std::size_t i = 0; i < figures.size(); ++i)
    if (part.columns[i].shown) line += cell_text(figures[i], part.columns[i].decimals);
  return line + "\n";
}

std::string json(const std::vector<Table>& tables) {
  nlohmann::ordered_json all{{"format", 2}};
  for (const auto& [part, rows] : tables) {
    for (const auto& [row, figures] : rows) {
      for (std::size_t i = 0; i < figures.size(); ++i)
        all[part->name][row->name][part->columns[i].heading] = figures[i];
    }
  }
  return all.dump(1) + "\n";
}

// A row that was not measured this time stays as it is.
std::string with_table(const std::string& page, const Table& table) {
  const Part& part = *table.part;
  const std::string mark = "<!-- bench: " + part.name + " -->\n";
  if (page.find(mark) == page.npos) return page;
  const std::size_t start = page.find(mark) + mark.size();
  std::size_t end = start;
  while (end < page.size() && page[end] == '|') end = std::min(page.find('\n', end), page.size() - 1) + 1;
  const std::string old = page.substr(start, end - start);

  std::string text = markdown_heading(part);
  auto measured = table.rows.begin();
  for (const Row& row : part.rows) {
    if (measured != table.rows.end() && measured->first == &row) {
      text += markdown_row(part, row, measured++->second);
    } else if (const std::size_t line = old.find("\n| `" + row.name + "` |"); line != old.npos) {
      text += old.substr(line + 1, old.find('\n', line + 1) - line);
    }
  }
  return page.substr(0, start) + text + page.substr(end);
}

}  // namespace bench
