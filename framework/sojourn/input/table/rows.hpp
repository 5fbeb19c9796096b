// Steps through a table's rows, and tells those that are data from comments, notes, totals and damaged ones.
#pragma once

#include "sojourn/input/table/columns.hpp"

namespace sojourn::detail {

/// A fault of one row, which `bad_rows=skip` leaves out. A question about the whole file is no such fault.
struct BadRow : InputError {
  BadRow(const std::string& cause, const std::string& advice)
      : InputError(cause + advice), cause_size(cause.size()) {}
  std::size_t cause_size;
};

class Rows : public Columns {
 public:
  using Columns::Columns;

  /// Moves past comments to the next row; false at the end, or at the notes under the table.
  bool next_row();
  const Cells& cells() const { return reader_->cells(); }
  std::string_view text(std::size_t column) const {
    if (!has_row_) throw Error(source.name + ": there is no current row; call next() first");
    return column < cells().size() ? cells()[column] : std::string_view();
  }
  CellKind kind(std::string_view cell) const { return kind_of_cell(cell, layout.dialect); }
  std::uint64_t line() const { return reader_ ? reader_->line() : layout.first_line; }
  /// Another reader of the rows, from the first.
  RowReader read_again() const { return {source, layout.dialect, layout.first_line}; }

  /// Each of these throws `BadRow`: if a value in use may have left its column, and if the row sums up
  /// others.
  void check_shape() const;
  void check_not_summary();
  /// Says that the row's value in this column is the sum of those above it.
  void note_sum(std::size_t column);

  /// Throws "FILE, line N, column C: why" for this row.
  template <class... Parts>
  [[noreturn]] void refuse_row(std::optional<std::size_t> column, fmt::format_string<Parts...> why,
                               Parts&&... parts) const {
    throw InputError(place(column) + fmt::format(why, std::forward<Parts>(parts)...));
  }
  /// The same as a `BadRow`, with advice on how to leave the row out.
  [[noreturn]] void reject_row(std::optional<std::size_t> column, std::string_view why) const;

 private:
  /// The lines of the last row, the last with any value, and the last with one in its first column.
  struct Ending {
    std::uint64_t row = 0, valued_row = 0, counted_row = 0;
  };

  bool has_value(const Cells& cells) const;
  bool starts_with_value(const Cells& cells) const;
  bool comment_is_row();
  bool starts_notes();
  bool has_moved_values() const;
  const Ending* near_ending();
  void reject_summary() const;
  std::string place(std::optional<std::size_t> column) const;

  std::optional<RowReader> reader_, scout_;
  Ending ending_;
  bool has_row_ = false, ended_ = false, scout_has_ended_ = false;
  std::uint64_t before_gap_ = 0;  ///< the line that ends the row before, if empty lines follow it
  std::uint64_t counted_rows_ = 0;
};

}  // namespace sojourn::detail
