// Splits lines into cells, given the delimiter.
#pragma once

#include "sojourn/input/cells/cell_text.hpp"
#include "sojourn/input/cells/written_time.hpp"
#include "sojourn/input/layout/table_source.hpp"

namespace sojourn::detail {

/// The delimiter of a file with one column: no line holds it.
inline constexpr char no_delimiter = '\n';

struct Dialect {
  char delimiter = no_delimiter;  ///< ' ' is any run of spaces and tabs
  bool join_times = true;         ///< between spaces, "2024-01-31 8:15 AM" is one cell
  bool hash_ids = false;          ///< a line that starts like "#12" is a row, not a comment
  std::string time_pattern = {};  ///< the setting `time_format`

  /// A time that fits the pattern, or else has one of the usual forms.
  std::optional<WrittenTime> read_time(std::string_view text) const;
};

using Cells = std::vector<std::string_view>;

/// Splits a text with no regard to quotes. Stops one cell past `max_columns`.
void split_unquoted(std::string_view text, const Dialect& dialect, Cells& cells);

/// Gives the rows and comments of a file, and passes over empty rows. Quotes follow RFC 4180.
class RowReader {
 public:
  /// The source must outlive the reader.
  RowReader(const TableSource& source, const Dialect& dialect, std::uint64_t first_line);

  /// Moves to the next row or comment; false at the end.
  bool next();
  /// Trimmed, and valid until `next()`. A comment has none.
  const Cells& cells() const { return cells_; }
  bool is_comment() const { return cells_.empty(); }
  /// Splits the present line, though it starts as a comment does.
  void split();
  /// Why the row's last cell is damaged, as it is by a quote that is never closed; null if it is sound. Such
  /// a row ends with the line on which the damage starts.
  const char* fault() const { return fault_; }
  /// The text of a comment, or of a row's last line.
  std::string_view text() const { return trim_cell(lines_.text()); }
  /// The lines on which the row starts and ends.
  std::uint64_t line() const { return line_; }
  std::uint64_t last_line() const { return lines_.number(); }

 private:
  void split_quoted();
  void take_quoted(std::string_view& rest);

  LineReader lines_;
  const JsonRecords* records_;
  Dialect dialect_;
  std::uint64_t first_line_, line_ = 0;
  Cells cells_;
  const char* fault_ = nullptr;
  std::vector<std::string> members_;  ///< the cells of a JSON object
  std::string unquoted_;
  std::vector<std::size_t> ends_;
};

}  // namespace sojourn::detail
