// Finds a table's columns by name or number.
#include "sojourn/input/table/columns.hpp"

#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

/// 0 unless the name is a number.
std::size_t column_number(std::string_view name) {
  return is_digits(trim_cell(name)) ? read_unsigned(trim_cell(name)).value_or(0) : 0;
}

}  // namespace

std::string Columns::label(std::size_t column) const {
  const bool named = column < layout.names.size() && !layout.names[column].empty();
  return fmt::format("column {}{}", column + 1, named ? " " + show_cell(layout.names[column]) : "");
}

std::string Columns::listing() const {
  const std::size_t width = layout.columns.size();
  const bool may_be_titles = layout.top.size() == sampled_rows &&
                             (layout.names.empty() || std::ranges::none_of(layout.columns, is_value));
  return (layout.names.empty()
              ? fmt::format("it has {} and no header", counted(width, "column"))
              : (width == 1 ? "its only column is " : "its columns are ") + show_cells(layout.names)) +
         (may_be_titles ? " (a header after the first 200 rows needs skip=LINES)" : "");
}

// A number is a place, unless it heads a column of a matrix, whose first heading is a word.
std::vector<std::size_t> Columns::matches(std::string_view name) const {
  const auto headed = places_of(name, layout.names);
  const std::size_t number = column_number(name);
  const bool in_matrix = !headed.empty() && kind_of_cell(layout.names[0]) == CellKind::word;
  return number > 0 && number <= layout.columns.size() && !in_matrix ? std::vector{number - 1} : headed;
}

const SampleRow* Columns::row_that_names(std::string_view name) const {
  if (format.header != "auto" || !in_use.empty()) return nullptr;
  for (const SampleRow& row : layout.top) {
    const bool is_data = row.line >= layout.first_line;
    if (is_data && (!layout.names.empty() || &row != layout.sample().data())) break;
    if (row.cells.size() == layout.columns.size() && row.filled > row.values &&
        !places_of(name, row.cells).empty())
      return &row;
  }
  return nullptr;
}

bool Columns::has(std::string_view name) const {
  const std::size_t number = column_number(name);
  return !matches(name).empty() || (number > 0 && number <= layout.split_width) || row_that_names(name);
}

void Columns::lay_out_again(char delimiter, const SampleRow* header) {
  Format other = format;
  if (delimiter != no_delimiter) other.separator = delimiter;
  if (header) other.header = "yes";
  if (header) other.skip = static_cast<int>(header->line - 1);
  layout = find_layout(source, other);
  sampled_.clear();
}

void Columns::split() {
  if (layout.split_width > 0) lay_out_again(layout.split_by, nullptr);
}

std::size_t Columns::find(std::string_view name, std::string_view hint) {
  const std::size_t number = column_number(name);
  if (number > 1 && number <= layout.split_width) split();
  if (const SampleRow* header = matches(name).empty() ? row_that_names(name) : nullptr)
    lay_out_again(layout.dialect.delimiter, header);
  const auto found = matches(name);
  if (found.empty()) {
    if (!layout.header_question.empty()) check_settled();
    refuse_input("{} has no column {}: {}{}", source.name, number ? std::to_string(number) : show_cell(name),
                 listing(), number == 0 && layout.names.empty() ? "; give its number" : hint);
  }
  if (found.size() > 1)
    refuse("columns {} and {} are both called {}; give the number of one", found[0] + 1, found[1] + 1,
           show_cell(name));
  if (number != found[0] + 1) {  // The name shows that the header is right, and with it the delimiter.
    layout.split_width = 0;
    layout.header_question = layout.split_question = "";
  }
  return use(found[0]);
}

std::vector<std::size_t> Columns::others() const {
  // Between spaces, a word such as "Mar" may be part of a value.
  const bool words_count = layout.columns.size() == 1 || (layout.is_spaced() && layout.names.empty());
  std::vector<std::size_t> others;
  const auto has_digit = [](std::string_view cell) {
    return std::ranges::any_of(cell, is_ascii_digit) || is_value(kind_of_cell(cell));
  };
  for (std::size_t i = 0; i < layout.columns.size(); ++i)
    if (!in_use.contains(i) && (words_count || std::ranges::any_of(sampled(i).cells, has_digit)))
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
  for (const std::string& question : {layout.split_question, layout.header_question})
    if (!question.empty()) throw InputError(source.name + question);
  if (layout.sample().empty() && layout.top.size() < sampled_rows &&
      !RowReader(source, layout.dialect, layout.first_line).next())
    refuse_input("{} has no rows of data: {}", source.name, listing());
}

}  // namespace sojourn::detail
