// Where a file's table starts and how it is split, as found from the top of the file.
//
// `find_layout` samples the top under each likely delimiter, finds the header in each sample (header.cpp),
// and keeps the one that reads best.
#pragma once

#include <span>

#include "sojourn/input/layout/row_reader.hpp"
#include "sojourn/input/layout/settings.hpp"

namespace sojourn::detail {

struct SampleRow {
  std::uint64_t line = 0, last_line = 0;
  std::string text;
  std::string comment_above;  ///< the last comment since the row before
  std::vector<std::string> cells;
  std::vector<CellKind> kinds;
  std::size_t values = 0, filled = 0;  ///< how many cells are numbers or times, and how many are not empty
};

struct Layout {
  /// The first rows of data.
  std::span<const SampleRow> sample() const {
    return {std::ranges::lower_bound(top, dialect.first_line, {}, &SampleRow::line), top.end()};
  }
  bool is_spaced() const { return dialect.delimiter == ' '; }

  Dialect dialect;
  std::vector<SampleRow> top;     ///< titles, the header, and the sample
  std::size_t width = 0;          ///< of most rows, which may end in more empty cells than the header
  std::vector<CellKind> columns;  ///< what most rows of data hold; `word` unless numbers or times

  std::optional<SampleRow> header;
  std::vector<std::string> names, units;  ///< of the columns, from the header and a row under it
  /// Why the table may start elsewhere, and why lines such as "12,5" may be one column; and how to settle
  /// that. Each follows the file's name in a message.
  std::string header_question, split_question;
  char other_delimiter = 0;  ///< that splits such lines, where they are taken as one column
};

/// Throws `InputError` for a file with no rows.
Layout find_layout(const TableSource& source, const Format& format);

/// Sets the header, and the first line of data, of a layout that has rows. `setting` is as in `TableFormat`.
void find_header(Layout& layout, std::string_view setting);

}  // namespace sojourn::detail
