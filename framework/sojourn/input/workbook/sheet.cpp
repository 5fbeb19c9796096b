// Turns the XML of one sheet into CSV as it is read.
#include <cmath>
#include <utility>

#include "sojourn/input/sources/line_reader.hpp"
#include "sojourn/input/workbook/workbook.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

/// The element "c", as far as it has been read.
struct SheetCell {
  std::string text(const Workbook& book) const {
    if (value.empty()) return has_formula && type != "str" ? "#FORMULA WITH NO STORED VALUE" : "";
    if (type == "b") return value == "0" ? "FALSE" : "TRUE";
    if (type == "s") {
      const auto& ends = book.text_ends;
      const std::uint64_t index = read_unsigned(value).value_or(ends.size());
      if (index >= ends.size() - 1) refuse_workbook(book.zip, "a cell names a text that is not there");
      return book.texts.substr(ends[index], ends[index + 1] - ends[index]);
    }
    const auto number = type.empty() || type == "n" ? read_number(value) : std::nullopt;
    return number && std::isfinite(*number) ? book.text_of(*number, style) : value;
  }

  std::string type;
  std::uint64_t style = 0;
  std::string value = {};
  bool has_formula = false;
};

// The column of a place such as "AA7", in which A is 1, Z is 26 and AA is 27.
std::size_t column_at(std::string_view place, std::size_t if_none) {
  std::size_t column = 0;
  for (const char c : place.substr(0, 4))
    if (is_ascii_letter(c)) column = 26 * column + (c & 0x1F);
  return column > 0 ? column : if_none;
}

// It stays on one line, and is in quotes if it might be taken for several cells or for a comment.
std::string as_csv(std::string text, bool may_be_comment) {
  std::ranges::replace_if(text, [](char c) { return c == '\n' || c == '\r'; }, ' ');
  if (text.find_first_of(",\"#%;/`") == text.npos || (may_be_comment && text.starts_with("# "))) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

}  // namespace

std::shared_ptr<Bytes> Workbook::csv_of(std::size_t sheet) const {
  auto text = std::make_shared<Bytes>(zip.packed.name + ", sheet " + show_cell(names[sheet]));
  const ByteSink keep = with_growth_limit(zip.packed, [&](std::string_view block) { text->append(block); });
  std::string csv;
  std::uint64_t row = 0, column = 0, commas = 0;
  SheetCell cell;
  const auto start = [&](std::string_view name, XmlAttributes attributes) {
    if (name == "row") {
      const std::uint64_t above = std::exchange(row, read_unsigned(attributes["r"]).value_or(row + 1));
      if (row <= above || row > 1 << 20) refuse_workbook(zip, "a row is out of order, or past the limit");
      csv.append(row - std::max<std::uint64_t>(above, 1), '\n');
      column = commas = 0;
    } else if (name == "c") {
      const std::uint64_t left = std::exchange(column, column_at(attributes["r"], column + 1));
      if (column <= left || column > max_columns) refuse_workbook(zip, "its cells are out of order");
      cell = {std::string(attributes["t"]), read_unsigned(attributes["s"]).value_or(0)};
    } else if (name == "is") {
      cell.value.clear();  // Some programs write an inline text as a value too.
    }
  };
  const auto end = [&](std::string_view name, std::string_view content) {
    cell.has_formula |= name == "f";
    if (name == "t" || (name == "v" && cell.value.empty())) cell.value += content;
    if (name != "c" || column <= commas) return;
    // In the first row, "# of beds" is a heading.
    const std::string written = as_csv(unescaped(cell.text(*this)), column == 1 && row > 1);
    if (!written.empty()) csv.append(column - 1 - std::exchange(commas, column - 1), ',').append(written);
    if (csv.size() >= 1 << 16) keep(std::exchange(csv, ""));
  };
  read_xml(zip, parts[sheet], start, end);
  keep(csv);
  return text;
}

}  // namespace sojourn::detail
