// Where a file's table starts and how it is split, as found from the top of the file.
//
// `find_layout` samples the top under each likely delimiter (sample.cpp), finds the header in each sample
// (header.cpp), and keeps the one that reads best (delimiter.cpp).
#pragma once

#include <span>

#include "sojourn/input/layout/row_reader.hpp"
#include "sojourn/input/layout/settings.hpp"

namespace sojourn::detail {

enum class CellKind { empty, word, number, time };

CellKind kind_of_cell(std::string_view cell, const Dialect& dialect = {});
inline bool is_value(CellKind kind) { return kind == CellKind::number || kind == CellKind::time; }

struct SampleRow {
  std::uint64_t line = 0, last_line = 0;
  std::string text;
  std::string comment_above;  ///< the last comment since the row before
  std::vector<std::string> cells;
  std::vector<CellKind> kinds;
  std::size_t values = 0, filled = 0;  ///< how many cells are numbers or times, and how many are not empty
};

struct Layout {
  /// Samples up to 200 rows from `first_line`, and takes them all as data.
  Layout(const TableSource& source, Dialect dialect, std::uint64_t first_line);

  /// The first rows of data.
  std::span<const SampleRow> sample() const {
    return {std::ranges::lower_bound(top, first_line, {}, &SampleRow::line), top.end()};
  }
  bool is_spaced() const { return dialect.delimiter == ' '; }

  Dialect dialect;
  std::vector<SampleRow> top;     ///< titles, the header, and the sample
  std::string damage;             ///< the first that was met there, which may come of the wrong delimiter
  std::size_t width = 0;          ///< of most rows, which may end in more empty cells than the header
  std::vector<CellKind> columns;  ///< what most rows of data hold; `word` unless numbers or times

  std::uint64_t first_line, header_line = 0;  ///< Rows of data start at the first, or later.
  std::vector<std::string> names, units;      ///< the header and the row of units under it, if there are any
  /// Why the table may start elsewhere, and how to settle that. It follows the file's name in a message.
  std::string header_question;

  /// Lines such as "12,5" are taken as one column, but may be `split_width` columns split by `split_by`.
  char split_by = 0;
  std::size_t split_width = 0;
  std::string split_question;  ///< as above, if nothing in the file favors one reading
};

/// Throws `InputError` for a file with no rows.
Layout find_layout(const TableSource& source, const Format& format);

/// Sets the header, and the first row of data, of a layout that has rows. `setting` is as in `TableFormat`.
void find_header(Layout& layout, std::string_view setting);

}  // namespace sojourn::detail
