// Tells a table's rows of data from all else that stands among them.
#include "sojourn/input/table/rows.hpp"

#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {

bool Rows::next_row() {
  if (!reader_) reader_.emplace(read_again());
  for (has_row_ = false; !has_row_ && !ended_;) {
    const std::uint64_t before = reader_->last_line();
    if (!reader_->next()) break;
    before_gap_ = line() > before + 1 ? before : 0;
    if (reader_->is_comment() && !comment_is_row()) continue;
    ended_ = before_gap_ > 0 && starts_notes();
    has_row_ = !ended_;
  }
  return has_row_;
}

bool Rows::has_value(const Cells& cells) const {
  return std::ranges::any_of(cells, [&](auto cell) { return is_value(kind(cell)); });
}

// The first digit is enough to go by, and saves parsing each row twice.
bool Rows::starts_with_value(const Cells& cells) const {
  return !cells[0].empty() && (is_ascii_digit(cells[0][0]) || is_value(kind(cells[0])));
}

// "% scrap,3", "# of beds,3" and "#102,15,43" have the shape of a row. The first is one, and the others may
// be.
bool Rows::comment_is_row() {
  const auto& kinds = layout.columns;
  const std::string_view text = reader_->text();
  Cells cells;
  split_unquoted(text, layout.dialect, cells);
  const bool mark_apart = text.find_first_not_of("#/%;") == text.find(' ');
  if (cells.size() != kinds.size() || cells.size() == 1 || text.starts_with("##") || source.records ||
      (is_value(kinds[0]) ? mark_apart || in_use.contains(0) : mark_apart && layout.is_spaced()))
    return false;
  for (std::size_t i = 1; i < kinds.size(); ++i)
    if (is_value(kinds[i]) && !cells[i].empty() && !is_value(kind(cells[i])) && text[0] != '%') return false;
  if (text[0] == '%' && !is_value(kinds[0])) {
    reader_->split();
    return true;
  }
  if (has_value(Cells(cells.begin() + 1, cells.end())))
    refuse_row(
        {}, "{} may start a row or a comment; put the cell in quotes for a row, or start a comment with ##",
        show_cell(cells[0]));
  return false;
}

// A sentence after an empty line, with no value from there to the end, is a note such as "Source: the till".
bool Rows::starts_notes() {
  const bool one_text = layout.is_spaced() || std::ranges::count(cells(), "") + 1 == std::ssize(cells());
  if (!one_text || (layout.is_spaced() ? reader_->text() : cells()[0]).find(' ') == std::string_view::npos ||
      has_value(cells()) || std::ranges::none_of(layout.columns, is_value))
    return false;
  const Ending* ending = near_ending();
  return ending && ending->valued_row < line();
}

// Null unless the file ends soon. A second reader goes ahead only that far, since a pipe may never end.
const Rows::Ending* Rows::near_ending() {
  const std::uint64_t reach = line() + 20;
  if (!scout_) scout_.emplace(read_again());
  while (!scout_has_ended_ && ending_.row <= reach) {
    scout_has_ended_ = !scout_->next();
    if (scout_->is_comment()) continue;
    ending_.row = scout_->line();
    if (starts_with_value(scout_->cells())) ending_.counted_row = ending_.row;
    if (ending_.counted_row == ending_.row || has_value(scout_->cells())) ending_.valued_row = ending_.row;
  }
  return ending_.row <= reach ? &ending_ : nullptr;
}

void Rows::reject_summary() const {
  if (!format.confirms("rows"))
    throw BadRow(place({}) + "this row seems to be a total or another summary",
                 "; set bad_rows=skip to leave it out, or confirm=rows if it is data");
}

// In any language, a summary shows in that the numbers or dates of the first column stop just before the end.
void Rows::check_not_summary() {
  if (starts_with_value(cells())) {
    ++counted_rows_;
    return;
  }
  const auto label = std::ranges::find_if(cells(), [](auto cell) { return !cell.empty(); });
  if (label != cells().end() && label->size() <= 12 &&
      is_listed(fold_name(label->substr(0, label->find(':'))),
                "|total|totals|grand total|subtotal|sum|average|summe|gesamt|"))
    reject_summary();
  if (counted_rows_ < 2 || in_use.contains(0) || !has_value(cells())) return;
  if (const Ending* ending = near_ending(); ending && ending->counted_row < line()) reject_summary();
}

void Rows::note_sum(std::size_t column) {
  if (column > 0 && starts_with_value(cells())) return;
  if (const Ending* ending = near_ending(); ending && ending->valued_row == line()) reject_summary();
}

void Rows::check_shape() const {
  const std::size_t size = cells().size(), width = layout.columns.size();
  if (const char* fault = reader_->fault()) {
    // A line of a log that is cut short within quotes is sound up to them.
    if (!layout.is_spaced() || in_use.empty() || *in_use.rbegin() + 1 >= size) reject_row({}, fault);
    return;
  }
  if (size == width || source.has_fixed_cells() || !has_moved_values()) return;
  const std::string cause = size < width ? fmt::format("column {} or one before it is empty", size + 1)
                                         : "quote any cell that holds the delimiter, or set delimiter";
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

void Rows::reject_row(std::optional<std::size_t> column, std::string_view why) const {
  // To leave out only the title and the header of a second table would join it to the first.
  const bool ends = before_gap_ > 0 && !has_value(cells()) && !std::ranges::equal(cells(), layout.names);
  throw BadRow(place(column).append(why),
               format.skips_bad_rows ? ""
               : ends ? fmt::format("; set last_line={} if the table ends there, skip={} if it starts here, "
                                    "or else bad_rows=skip",
                                    before_gap_, line() - 1)
                      : "; to leave such rows out, set bad_rows=skip");
}

}  // namespace sojourn::detail
