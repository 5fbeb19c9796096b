// Splits lines into cells, given the delimiter.
#pragma once

#include "sojourn/input/cells/cell_text.hpp"
#include "sojourn/input/cells/written_time.hpp"
#include "sojourn/input/layout/table_source.hpp"

namespace sojourn::detail {

/// The delimiter of a file with one column: no line holds it.
inline constexpr char no_delimiter = '\n';

enum class CellKind { empty, word, number, time };
inline bool is_value(CellKind kind) { return kind == CellKind::number || kind == CellKind::time; }

using Cells = std::vector<std::string_view>;

/// How the rows of a table are written.
struct Dialect {
  /// A time that fits the pattern, or else has one of the usual forms.
  std::optional<WrittenTime> read_time(std::string_view text) const;
  CellKind kind(std::string_view cell) const;
  /// With no regard to quotes. Stops one cell past `max_columns`.
  void split(std::string_view text, Cells& cells) const;

  char delimiter = no_delimiter;  ///< ' ' is any run of spaces and tabs
  std::uint64_t first_line = 1;   ///< Rows start there, or later.
  std::string time_pattern = {};  ///< the setting `time_format`
  bool hash_ids = false;          ///< a line that starts like "#12" is a row, not a comment
  bool join_times = true;         ///< between spaces, "2024-01-31 8:15 AM" is one cell
};

/// Gives the rows and comments of a file, and passes over empty rows. Quotes follow RFC 4180. A copy goes on
/// by itself from the same row.
class RowReader {
 public:
  /// Both must outlive the reader.
  RowReader(const TableSource& source, const Dialect& dialect) : source_(source), dialect_(dialect) {}

  /// Moves to the next row or comment; false at the end.
  bool next();
  /// Splits the present line, though it starts as a comment does.
  void split();
  /// The text of a comment, or of a row's last line.
  std::string_view text() const { return trim_cell(lines_.text()); }
  std::uint64_t last_line() const { return lines_.number(); }
  bool is_plain() const { return lines_.is_plain(); }

  std::uint64_t line = 0;  ///< on which the row starts
  Cells cells;             ///< Trimmed, and valid until `next()`. A comment has none.
  /// Why the last cell is damaged, or null. Such a row ends with the line on which the damage starts.
  const char* fault = nullptr;

 private:
  void split_quoted();
  bool take_quoted(std::string_view& rest);

  const TableSource& source_;
  const Dialect& dialect_;
  LineReader lines_ = *source_.lines;
  std::vector<std::string> members_;  ///< the cells of a JSON object
  std::string unquoted_;              ///< those of a row with quotes, each with a space after it
  std::vector<std::size_t> ends_;
};

}  // namespace sojourn::detail
