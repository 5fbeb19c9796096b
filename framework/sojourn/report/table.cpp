// Prints a document for a terminal, with its columns lined up.
#include "sojourn/report/table.hpp"

#include <algorithm>
#include <utility>

#include "sojourn/report/document.hpp"
#include "sojourn/text/quoting.hpp"
#include "sojourn/text/utf8.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t terminal_width = 120;

// A text for each row of a table, its heading first.
using Strip = std::vector<std::string>;

// Pads the texts to one width, and adds each to its line.
void add_padded(Strip& lines, const Strip& texts, bool right = false) {
  std::size_t width = 0;
  for (const std::string& text : texts) width = std::max(width, characters_in(printable(text)));
  for (std::size_t r = 0; r < lines.size(); ++r) {
    const std::string text = printable(texts[r]), padding(width - characters_in(text), ' ');
    lines[r] += right ? padding + text : text + padding;
  }
}

bool is_blank(const Strip& column) {
  return std::all_of(column.begin() + 1, column.end(), [](const std::string& text) { return text.empty(); });
}

void add_column(Strip& lines, const Strip& column, bool right = false) {
  if (is_blank(column)) return;
  add_padded(lines, column, right);
  for (std::string& line : lines) line += "  ";
}

std::string ended(const std::string& line) { return line.substr(0, line.find_last_not_of(' ') + 1) + "\n"; }

std::string cell_part(const Json& cell, const char* part) {
  if (cell.is_object()) return cell.value(part, "");
  return part == std::string_view("text") ? cell.get<std::string>() : "";
}

// One column of a table block, and then its notes. Numbers line up at their points, and so do their margins.
Strip column_of(const Json& table, std::size_t c) {
  Strip wholes{""}, rests{""}, margins{""}, notes{cell_part(table["columns"][c], "note")};
  for (const Json& row : table["rows"]) {
    const std::string text = cell_part(row[c], "text");
    const std::size_t point = row[c].contains("number") ? std::min(text.find('.'), text.size()) : 0;
    wholes.push_back(text.substr(0, point));
    rests.push_back(text.substr(point));
    margins.push_back(cell_part(row[c], "margin"));
    notes.push_back(cell_part(row[c], "note"));
  }
  Strip column(notes.size()), lines(notes.size());
  add_padded(column, wholes, true);
  add_padded(column, rests);
  add_padded(column, margins);
  column.front() = cell_part(table["columns"][c], "text");
  add_column(lines, column, !is_blank(wholes) && is_blank(margins));
  add_column(lines, notes);
  return lines;
}

// A wide table has as many columns side by side as fit, and each such strip is led by the first column.
std::string table_text(const Json& table) {
  const Strip labels = column_of(table, 0);
  std::vector<Strip> strips{labels};
  for (std::size_t c = 1; c < table["columns"].size(); ++c) {
    const Strip column = column_of(table, c);
    const std::size_t width = characters_in(strips.back().front()) + characters_in(column.front());
    if (table["wide"].get<bool>() && c > 1 && width > terminal_width) strips.push_back(labels);
    add_padded(strips.back(), column);
  }
  std::string text;
  for (const Strip& lines : strips) {
    text += (text.empty() ? "" : "\n") + ended(lines.front());
    for (std::size_t r = 1; r < lines.size(); ++r)
      text += (r > 1 && table["rows"][r - 1][0].contains("group") ? "\n" : "") + ended(lines[r]);
  }
  return text;
}

}  // namespace

std::string terminal_text(const std::function<void(Document&)>& write) {
  std::string printed;
  bool gap = false;  // whether a blank line comes before the next block
  const auto print = [&](const std::string& line) { printed += printable(line) + "\n"; };
  const auto add = [&](Json block) {
    const std::string kind = block.value("kind", ""), title = block.value("title", "");
    const bool edge = kind == "end" || block.contains("blocks"), apart = kind == "table" || kind == "notice";
    const bool parted = std::exchange(gap, edge || kind == "notice") || apart;
    if (edge) return;
    if (parted && !printed.empty()) print("");
    if (!title.empty()) print(title);
    if (!apart) print((kind == "command" ? "  " : "") + block.value("text", ""));
    for (const Json& line : block["lines"]) print(line.get<std::string>());
    if (kind == "table") printed += table_text(block);
  };
  Document terminal{false, {SIZE_MAX, SIZE_MAX, SIZE_MAX, SIZE_MAX}, add};
  write(terminal);
  return printed;
}

std::string aligned(const std::vector<std::vector<std::string>>& rows) {
  return terminal_text([&](Document& out) { out.table("", Json(rows).get<CellRows>()); });
}

}  // namespace sojourn::detail
