// Tells a table's rows of data from all else that stands among them.
#include "sojourn/input/table/rows.hpp"

#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {

bool Rows::next_row() {
  has_row_ = false;
  for (auto before = reader_.last_line(); !ended_ && reader_.next(); before = reader_.last_line()) {
    before_gap_ = line() > before + 1 ? before : 0;
    if (cells().empty() && !comment_is_row()) continue;
    // A sentence after an empty line, with no value from there to the end, is a note such as "Source: the
    // till".
    ended_ = before_gap_ > 0 && is_sentence() && std::ranges::any_of(layout.columns, is_value) &&
             ends_without(&Rows::has_value);
    has_row_ = !ended_;
    if (has_row_ && !reader_.is_plain())
      for (const std::size_t column : in_use) check_encoding(text(column));
    return has_row_;
  }
  return false;
}

bool Rows::has_value(const Cells& cells) const {
  return std::ranges::any_of(cells, [&](auto cell) { return is_value(kind(cell)); });
}

// The first digit is enough to go by, and saves parsing each row twice.
bool Rows::starts_with_value(const Cells& cells) const {
  return !cells.empty() && (is_digits(cells[0].substr(0, 1)) || is_value(kind(cells[0])));
}

bool Rows::is_sentence() const {
  const bool one_text = layout.is_spaced() || std::ranges::count(cells(), "") + 1 == std::ssize(cells());
  return one_text && (layout.is_spaced() ? reader_.text() : cells()[0]).find(' ') != std::string::npos &&
         !has_value(cells());
}

// Whether the file ends soon, and no row on the way passes the test. A pipe may never end.
bool Rows::ends_without(bool (Rows::*test)(const Cells&) const) const {
  for (RowReader ahead = reader_; ahead.next();)
    if (ahead.line > line() + 20 || (this->*test)(ahead.cells)) return false;
  return true;
}

// "% scrap,3", "# of beds,3" and "#102,15,43" have the shape of a row. The first is one, and the others may
// be.
bool Rows::comment_is_row() {
  const auto& kinds = layout.columns;
  const std::string_view text = reader_.text();
  Cells cells;
  layout.dialect.split(text, cells);
  const bool mark_apart = text.find_first_not_of("#/%;") == text.find(' ');
  if (cells.size() != kinds.size() || cells.size() == 1 || text.starts_with("##") || source.records ||
      (is_value(kinds[0]) ? mark_apart || in_use.contains(0) : mark_apart && layout.is_spaced()))
    return false;
  if (text[0] == '%' && !is_value(kinds[0])) {
    reader_.split();
    return true;
  }
  for (std::size_t i = 1; i < kinds.size(); ++i)
    if (is_value(kinds[i]) && kind(cells[i]) == CellKind::word) return false;
  if (!has_value({cells.begin() + 1, cells.end()})) return false;
  refuse_row({}, "{} may start a row or a comment; put it in quotes, or start the line with ##",
             show_cell(cells[0]));
}

void Rows::reject_summary() const {
  if (!format.confirms("rows"))
    reject_row({}, "this seems to be a total or another summary", ", or confirm=rows if it is data");
}

// In any language, a summary shows in that the numbers or dates of the first column stop just before the end.
void Rows::check_not_summary() {
  if (starts_with_value(cells())) {
    may_be_summary_ = ++counted_rows_ >= 2 && !in_use.contains(0);
    return;
  }
  const auto label = std::ranges::find_if(cells(), [](auto cell) { return !cell.empty(); });
  if (label != cells().end() && label->size() <= 12 &&
      is_listed(fold_name(label->substr(0, label->find(':'))),
                "|total|totals|grand total|subtotal|sum|average|summe|gesamt|"))
    reject_summary();
  may_be_summary_ = may_be_summary_ && ends_without(&Rows::starts_with_value);
  if (may_be_summary_ && has_value(cells())) reject_summary();
}

void Rows::check_not_total(std::size_t summed) const {
  if ((summed == 0 || !starts_with_value(cells())) && ends_without(&Rows::has_value)) reject_summary();
}

void Rows::check_shape() const {
  const std::size_t size = cells().size(), width = layout.columns.size();
  if (reader_.fault && source.records) check_encoding(reader_.text());
  // A line of a log that is cut short within quotes is sound up to them.
  if (reader_.fault && (!layout.is_spaced() || in_use.empty() || *in_use.rbegin() + 1 >= size))
    reject_row({}, reader_.fault);
  if (reader_.fault || size == width || one_list || source.has_fixed_cells() || !has_moved_values()) return;
  const char* cause = size < width ? "one may be empty" : "quote any that holds the delimiter";
  reject_row({}, fmt::format("the row has {} and the table {}; {}", counted(size, "cell"), width, cause));
}

// A row of another width is read only if no value in use can have left its column.
bool Rows::has_moved_values() const {
  const auto& kinds = layout.columns;
  const std::size_t size = cells().size();
  std::optional<std::size_t> last;
  for (const std::size_t i : in_use)
    if (layout.is_spaced() && is_value(kinds[i])) last = i;
  // A log's line is sound if it starts as the others do, up to a change of kind after the last value in use.
  for (std::size_t i = 0; last && i < std::min(size, kinds.size()) && kind(cells()[i]) == kinds[i]; ++i)
    if (i > *last && kinds[i] != kinds[*last]) return false;
  if (size < kinds.size())  // Spaces do not show which cell is empty.
    return layout.is_spaced() && std::any_of(kinds.begin() + std::ssize(cells()), kinds.end(), is_value);
  for (std::size_t i = 0; i < size; ++i)
    if (!cells()[i].empty() && is_value(kind(cells()[i])) != (i < kinds.size() && is_value(kinds[i])) &&
        (i >= kinds.size() || size != layout.width))
      return true;
  return false;
}

std::string Rows::place(std::optional<std::size_t> column) const {
  return fmt::format("{}, line {}{}: ", source.name, line(), column ? ", " + label(*column) : "");
}

void Rows::reject_row(std::optional<std::size_t> column, std::string_view why, const char* or_else) const {
  const std::string fault = place(column).append(why);
  if (format.skips_bad_rows) throw BadRow(fault);
  // To leave out only the title and the header of a second table would join it to the first.
  if (before_gap_ > 0 && !has_value(cells()) && !std::ranges::equal(cells(), layout.names))
    refuse_input(
        "{}; set last_line={} if the table ends there, skip={} if it starts here, or else bad_rows=skip",
        fault, before_gap_, line() - 1);
  refuse_input("{}; to leave such rows out, set bad_rows=skip{}", fault, or_else);
}

}  // namespace sojourn::detail
