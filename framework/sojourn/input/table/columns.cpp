// Finds a table's columns by name or number.
#include "sojourn/input/table/columns.hpp"

#include "sojourn/text/numbers.hpp"
#include "sojourn/text/utf8.hpp"

namespace sojourn::detail {

std::string Columns::label(std::size_t column) const {
  const bool named = column < layout.names.size() && !layout.names[column].empty();
  return fmt::format("column {}{}", column + 1, named ? " " + show_cell(layout.names[column]) : "");
}

std::string Columns::listing() const {
  std::string list = layout.names.empty()
                         ? "it has " + counted(layout.columns.size(), "column") + " and no header"
                         : "its columns are " + show_cells(layout.names);
  if (layout.columns.size() == 1 && !source.has_fixed_cells()) list += " (to split it, give delimiter=NAME)";
  if (layout.top.size() == sampled_rows &&
      (layout.names.empty() || std::ranges::none_of(layout.columns, is_value)))
    list += " (a header after the first 200 rows needs skip=LINES)";
  return list;
}

// A number is a place, unless it heads a column of a matrix, whose first heading is a word.
std::vector<std::size_t> Columns::matches(std::string_view name) const {
  const auto headed = places_of(name, layout.names);
  const std::size_t number = is_digits(trim_cell(name)) ? read_unsigned(trim_cell(name)).value_or(0) : 0;
  const bool in_matrix = !headed.empty() && Dialect().kind(layout.names[0]) == CellKind::word;
  return number > 0 && number <= layout.columns.size() && !in_matrix ? std::vector{number - 1} : headed;
}

const SampleRow* Columns::row_that_names(std::string_view name) const {
  if (format.header != "auto" || !in_use.empty()) return nullptr;
  for (const SampleRow& row : layout.top) {
    if (row.line >= layout.dialect.first_line && (!layout.names.empty() || &row != layout.sample().data()))
      break;
    if (row.cells.size() == layout.columns.size() && row.filled > row.values &&
        !places_of(name, row.cells).empty())
      return &row;
  }
  return nullptr;
}

std::size_t Columns::find(std::string_view name, std::string_view hint) {
  if (layout.other_delimiter && read_unsigned(name) > 1U) {
    Format split = format;
    split.separator = layout.other_delimiter;
    layout = find_layout(source, split);
    sampled_.clear();
  }
  if (const SampleRow* header = matches(name).empty() ? row_that_names(name) : nullptr) {
    layout.names = header->cells;
    layout.dialect.first_line = header->last_line + 1;
    sampled_.clear();
  }
  const auto found = matches(name);
  if (found.empty()) {
    if (!layout.header_question.empty()) check_settled();
    for (const SampleRow& row : layout.top) check_encoding(row.text);
    refuse_input("{} has no column {}: {}{}", source.name, show_cell(name), listing(), hint);
  }
  if (found.size() > 1)
    refuse("columns {} and {} are both called {}; give the number of one", found[0] + 1, found[1] + 1,
           show_cell(name));
  // A name shows that the header is right, and with it the delimiter.
  if (read_unsigned(name) != found[0] + 1) layout.header_question = layout.split_question = "";
  return use(found[0]);
}

std::vector<std::size_t> Columns::others() const {
  // Between spaces, a word such as "Mar" may be part of a value.
  const bool words_count = layout.columns.size() == 1 || (layout.is_spaced() && layout.names.empty());
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < layout.columns.size(); ++i)
    if (!in_use.contains(i) &&
        (words_count || is_value(sampled(i).kind) || std::ranges::any_of(sampled(i).cells, has_digit)))
      others.push_back(i);
  return others;
}

std::size_t Columns::only(std::string_view advice) {
  const auto left = others();
  if (left.size() != 1) ask(advice);
  return use(left[0]);
}

void Columns::ask(std::string_view advice) const {
  check_settled();
  refuse("{}; {}", listing(), advice);
}

void Columns::check_settled() const {
  for (const std::size_t column : in_use)
    for (const auto* headings : {&layout.names, &layout.units})
      if (column < headings->size()) check_encoding((*headings)[column]);
  const bool only_first = in_use.upper_bound(0) == in_use.end();
  if (only_first && !layout.split_question.empty()) throw InputError(source.name + layout.split_question);
  if (!layout.header_question.empty()) throw InputError(source.name + layout.header_question);
  if (layout.sample().empty() && layout.top.size() < sampled_rows &&
      !RowReader(source, layout.dialect).next())
    refuse_input("{} has no rows of data: {}", source.name, listing());
}

void Columns::check_encoding(std::string_view text) const {
  if (!is_ascii(text) && !is_well_formed(text))
    refuse("{} is not UTF-8; set encoding=windows-1252 if the file is Western, or else name its own",
           show_cell(text));
}

}  // namespace sojourn::detail
