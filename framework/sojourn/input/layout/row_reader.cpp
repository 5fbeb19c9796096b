// Splits lines into cells, given the delimiter.
#include "sojourn/input/layout/row_reader.hpp"

namespace sojourn::detail {
namespace {

bool is_gap(char c) { return c == ' ' || c == '\t'; }

std::size_t cell_length(std::string_view text, char delimiter) {
  return std::min<std::size_t>(
      delimiter == ' ' ? std::ranges::find_if(text, is_gap) - text.begin() : text.find(delimiter),
      text.size());
}

// A spreadsheet's #N/A or #DIV/0! is a bad value, and so is the ##### of a column too narrow for its numbers.
bool starts_with_spreadsheet_error(std::string_view line, char delimiter) {
  const std::string_view cell = line.substr(0, cell_length(line, delimiter));
  const bool hashes = cell.size() > 2 && cell.find_first_not_of('#') == cell.npos;
  if (hashes) return delimiter != ' ' && cell.size() < line.size() && is_ascii_digit(line.back());
  const bool capitals = cell.find_first_not_of("#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?") == cell.npos;
  return cell == "#N/A" || cell == "#NV" ||
         (capitals && cell.size() > 4 && (cell.back() == '!' || cell.back() == '?'));
}

bool is_comment_line(std::string_view line, const Dialect& dialect) {
  if (line[0] == ';') return dialect.delimiter != ';' && (line.size() == 1 || !is_ascii_digit(line[1]));
  if (line[0] != '#') return line[0] == '%' || line.starts_with("//") || line.starts_with("```");
  if (dialect.hash_ids && line.size() > 1 && is_ascii_digit(line[1])) return false;
  return !starts_with_spreadsheet_error(line, dialect.delimiter);
}

// The cells lie in order in one text, so a run of them is a text too.
void join_times(Cells& cells, const Dialect& dialect) {
  constexpr std::size_t most_words = 7;  // Wed, 31 Jan 2024 8:15 AM +0100
  const std::size_t in_pattern = std::ranges::count(dialect.time_pattern, ' ');
  std::size_t kept = 0;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    std::string_view cell = cells[i];
    for (std::size_t last = std::min(i + most_words, cells.size()) - 1; last > i; --last) {
      const std::string_view run(cell.begin(), cells[last].end());
      if (!(last - i == in_pattern ? dialect.read_time(value_part(run))
                                   : parse_written_time(value_part(run))))
        continue;
      cell = run;
      i = last;
      break;
    }
    cells[kept++] = cell;
  }
  cells.resize(kept);
}

}  // namespace

std::optional<WrittenTime> Dialect::read_time(std::string_view text) const {
  const auto time = time_pattern.empty() ? std::nullopt : parse_time_as(text, time_pattern);
  return time ? time : parse_written_time(text);
}

void split_unquoted(std::string_view text, const Dialect& dialect, Cells& cells) {
  const bool spaced = dialect.delimiter == ' ';
  const bool has_times =
      spaced && dialect.join_times && (text.find(':') != text.npos || !dialect.time_pattern.empty());
  cells.clear();
  while (cells.size() <= max_columns) {
    if (spaced) {
      text = trim_cell(text);
      if (text.empty() || (!cells.empty() && text.starts_with("# "))) break;
    }
    const std::size_t length = cell_length(text, dialect.delimiter);
    cells.push_back(trim_cell(text.substr(0, length)));
    if (length == text.size()) break;
    text.remove_prefix(length + 1);
  }
  if (has_times && cells.size() <= max_columns) join_times(cells, dialect);
}

RowReader::RowReader(const TableSource& source, const Dialect& dialect, std::uint64_t first_line)
    : lines_(source.lines()),
      records_(source.records ? &*source.records : nullptr),
      dialect_(dialect),
      first_line_(first_line) {}

bool RowReader::next() {
  while (lines_.next()) {
    line_ = lines_.number();
    const std::string_view line = text();
    if (line_ < first_line_ || line.empty()) continue;
    cells_.clear();
    fault_ = nullptr;
    // An empty first cell comes before any mark of a comment.
    const bool indented_cell = dialect_.delimiter == '\t' && lines_.text()[0] == '\t';
    if (!indented_cell && is_comment_line(line, dialect_)) return true;
    split();
    // A lone "" is how a missing value is written in a file with one column.
    if (records_ || cells_.size() == 1 ||
        std::ranges::any_of(cells_, [](auto cell) { return !cell.empty(); }))
      return true;
  }
  cells_.clear();
  return false;
}

void RowReader::split() {
  if (records_) {
    if (!records_->split(text(), members_)) fault_ = "the line is not one whole JSON object";
    for (const auto& member : members_) cells_.push_back(trim_cell(member));
  } else if (text().find('"') == std::string_view::npos) {
    split_unquoted(lines_.text(), dialect_, cells_);
  } else {
    split_quoted();
  }
  if (cells_.size() > max_columns) lines_.refuse(line_, "the row has more than the limit of 16384 columns");
}

void RowReader::split_quoted() {
  const char delimiter = dialect_.delimiter;
  unquoted_.clear();
  ends_.clear();
  for (std::string_view rest = lines_.text(); ends_.size() <= max_columns;) {
    while (!rest.empty() && is_gap(rest[0]) && (delimiter == ' ' || rest[0] != delimiter))
      rest.remove_prefix(1);
    if (delimiter == ' ' && (rest.empty() || (!ends_.empty() && rest.starts_with("# ")))) break;
    if (rest.starts_with('"')) take_quoted(rest);
    const std::size_t length = fault_ ? rest.size() : cell_length(rest, delimiter);
    unquoted_ += rest.substr(0, length);
    ends_.push_back(unquoted_.size());
    unquoted_ += ' ';
    if (length == rest.size()) break;
    rest.remove_prefix(length + 1);
  }
  std::size_t start = 0;
  for (const std::size_t end : ends_) {
    cells_.push_back(trim_cell(std::string_view(unquoted_).substr(start, end - start)));
    start = end + 1;
  }
  if (delimiter == ' ' && dialect_.join_times && cells_.size() <= max_columns) join_times(cells_, dialect_);
}

// Moves a quoted text to `unquoted_`. If it has a fault, `rest` is the rest of the line on which it opens.
void RowReader::take_quoted(std::string_view& rest) {
  const std::uint64_t opened = lines_.number();
  const std::size_t had = unquoted_.size(), length = rest.size();
  const bool alone = trim_cell(rest).size() == 1;
  std::string spanned;  // the lines, once there is more than one
  rest.remove_prefix(1);
  for (;;) {
    const std::size_t quote = rest.find('"');
    unquoted_ += rest.substr(0, quote);
    if (quote == rest.npos) {
      if (spanned.empty()) spanned = lines_.text();
      if (unquoted_.size() > max_line_bytes) {
        fault_ = "a quote opens here and is not closed within the limit of 1 MiB";
      } else if (!lines_.next()) {
        fault_ = "a quote opens here and is never closed";
      }
      if (fault_) break;
      unquoted_ += '\n';
      rest = lines_.text();
      (spanned += '\n') += rest;
      continue;
    }
    rest.remove_prefix(quote + 1);
    if (!rest.starts_with('"')) break;
    unquoted_ += '"';
    rest.remove_prefix(1);
  }
  if (spanned.empty()) return;
  if (!fault_ && alone && unquoted_.ends_with(dialect_.delimiter))
    fault_ = "a quote stands alone as a cell, like a ditto mark, and would swallow the next row";
  // A stray quote would otherwise swallow every row up to the next quoted cell.
  if (!fault_ && !trim_cell(rest.substr(0, cell_length(rest, dialect_.delimiter))).empty())
    fault_ = "a quote opens here and is not closed at the end of a cell";
  if (!fault_) return;
  lines_.go_back(opened, spanned);
  unquoted_.resize(had);
  rest = lines_.text().substr(lines_.text().size() - length);
}

}  // namespace sojourn::detail
