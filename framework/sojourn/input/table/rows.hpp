// Steps through a table's rows, and tells those that are data from comments, notes, totals and damaged ones.
#pragma once

#include "sojourn/input/table/columns.hpp"

namespace sojourn::detail {

/// A fault of one row, which `bad_rows=skip` leaves out. A question about the whole file is no such fault.
struct BadRow : InputError {
  using InputError::InputError;
};

class Rows : public Columns {
 public:
  using Columns::Columns;

  /// Moves past comments to the next row; false at the end, or at the notes under the table.
  bool next_row();
  const Cells& cells() const { return reader_.cells; }
  std::string_view text(std::size_t column) const {
    if (!has_row_) throw Error(source.name + ": there is no current row; call next() first");
    return column < cells().size() ? cells()[column] : std::string_view();
  }
  CellKind kind(std::string_view cell) const { return layout.dialect.kind(cell); }
  std::uint64_t line() const { return reader_.line; }
  /// Another reader of the rows, from the first.
  RowReader read_again() const { return {source, layout.dialect}; }

  /// Each of these throws `BadRow`: if a value in use may have left its column, and if the row sums up
  /// others. `summed` is a column whose value is the sum of those above it.
  void check_shape() const;
  void check_not_summary();
  void check_not_total(std::size_t summed) const;

  /// Throws "FILE, line N, column C: why" for this row.
  template <class... Parts>
  [[noreturn]] void refuse_row(std::optional<std::size_t> column, fmt::format_string<Parts...> why,
                               Parts&&... parts) const {
    throw InputError(place(column) + fmt::format(why, std::forward<Parts>(parts)...));
  }
  /// The same as a `BadRow`, with advice on how to leave the row out.
  [[noreturn]] void reject_row(std::optional<std::size_t> column, std::string_view why,
                               const char* or_else = "") const;

  /// All the cells are one list of values, which are written alike, in rows of any width.
  bool one_list = false;

 private:
  bool has_value(const Cells& cells) const;
  bool starts_with_value(const Cells& cells) const;
  bool ends_without(bool (Rows::*test)(const Cells&) const) const;
  bool is_sentence() const;
  bool comment_is_row();
  bool has_moved_values() const;
  void reject_summary() const;
  std::string place(std::optional<std::size_t> column) const;

  RowReader reader_ = read_again();
  bool has_row_ = false, ended_ = false, may_be_summary_ = false;
  std::uint64_t before_gap_ = 0;    ///< the line that ends the row before, if empty lines follow it
  std::uint64_t counted_rows_ = 0;  ///< that start with a value
};

}  // namespace sojourn::detail
