// Splits lines into cells, given the delimiter.
#include "sojourn/input/layout/row_reader.hpp"

#include "sojourn/input/cells/written_number.hpp"

namespace sojourn::detail {
namespace {

bool is_gap(char c) { return c == ' ' || c == '\t'; }

std::size_t cell_length(std::string_view text, char delimiter) {
  if (delimiter == ' ') return std::ranges::find_if(text, is_gap) - text.begin();
  return std::min(text.find(delimiter), text.size());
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
void join_runs_of_time(Cells& cells, const Dialect& dialect) {
  constexpr std::size_t most_words = 7;  // Wed, 31 Jan 2024 8:15 AM +0100
  const std::size_t in_pattern = std::ranges::count(dialect.time_pattern, ' ');
  for (std::size_t i = 0; i < cells.size(); ++i) {
    for (std::size_t last = std::min(i + most_words, cells.size()) - 1; last > i; --last) {
      const std::string_view run(cells[i].begin(), cells[last].end()), value = value_part(run);
      if (!(last - i == in_pattern ? dialect.read_time(value) : parse_written_time(value))) continue;
      *cells.erase(cells.begin() + i, cells.begin() + last) = run;
      break;
    }
  }
}

}  // namespace

std::optional<WrittenTime> Dialect::read_time(std::string_view text) const {
  const auto time = time_pattern.empty() ? std::nullopt : parse_time_as(text, time_pattern);
  return time ? time : parse_written_time(text);
}

CellKind Dialect::kind(std::string_view cell) const {
  if (cell.empty()) return CellKind::empty;
  cell = value_part(cell);
  if (parse_written_number(cell).valid()) return CellKind::number;
  return read_time(cell) ? CellKind::time : CellKind::word;
}

void Dialect::split(std::string_view text, Cells& cells) const {
  cells.clear();
  for (std::string_view rest = text; cells.size() <= max_columns;) {
    if (delimiter == ' ') rest = trim_cell(rest);
    if (delimiter == ' ' && (rest.empty() || (!cells.empty() && rest.starts_with("# ")))) break;
    const std::size_t length = cell_length(rest, delimiter);
    cells.push_back(trim_cell(rest.substr(0, length)));
    if (length == rest.size()) break;
    rest.remove_prefix(length + 1);
  }
  if (delimiter == ' ' && join_times && (text.find(':') != text.npos || !time_pattern.empty()))
    join_runs_of_time(cells, *this);
}

bool RowReader::next() {
  while (lines_.next()) {
    line = lines_.number();
    const std::string_view written = text();
    if (line < dialect_.first_line || written.empty()) continue;
    cells.clear();
    fault = nullptr;
    // An empty first cell comes before any mark of a comment.
    const bool indented_cell = dialect_.delimiter == '\t' && lines_.text()[0] == '\t';
    if (!indented_cell && is_comment_line(written, dialect_)) return true;
    split();
    // A lone "" is how a missing value is written in a file with one column.
    const bool filled = std::ranges::any_of(cells, [](auto cell) { return !cell.empty(); });
    if (filled || cells.size() == 1 || source_.records) return true;
  }
  return false;
}

void RowReader::split() {
  if (source_.records) {
    if (!source_.records->split(text(), members_)) fault = "the line is not one whole JSON object";
    for (const auto& member : members_) cells.push_back(trim_cell(member));
  } else if (lines_.text().find('"') == std::string_view::npos) {
    dialect_.split(lines_.text(), cells);
  } else {
    split_quoted();
  }
  if (cells.size() > max_columns) fault = "the row has more than the limit of 16384 columns";
}

void RowReader::split_quoted() {
  const char delimiter = dialect_.delimiter;
  unquoted_.clear();
  ends_.assign(1, 0);
  for (std::string_view rest = lines_.text(); ends_.size() <= max_columns + 1;) {
    while (!rest.empty() && is_gap(rest[0]) && (delimiter == ' ' || rest[0] != delimiter))
      rest.remove_prefix(1);
    if (delimiter == ' ' && (rest.empty() || (ends_.size() > 1 && rest.starts_with("# ")))) break;
    if (rest.starts_with('"') && !take_quoted(rest))
      fault = "a quote opens here, and is not closed at the end of its cell; write a ditto mark in words";
    const std::size_t length = fault ? rest.size() : cell_length(rest, delimiter);
    ends_.push_back(unquoted_.append(rest, 0, length).append(1, ' ').size());
    if (length == rest.size()) break;
    rest.remove_prefix(length + 1);
  }
  for (std::size_t i = 1; i < ends_.size(); ++i)
    cells.push_back(trim_cell({&unquoted_[ends_[i - 1]], ends_[i] - 1 - ends_[i - 1]}));
  if (delimiter == ' ' && dialect_.join_times) join_runs_of_time(cells, dialect_);
}

// Moves a quoted text from `rest` to `unquoted_`, unless it would swallow other rows, as a stray quote or a
// ditto mark does.
bool RowReader::take_quoted(std::string_view& rest) {
  const std::size_t had = unquoted_.size();
  std::optional<LineReader> ahead;  // once the text spans lines
  for (std::string_view inner = rest.substr(1); unquoted_.size() <= max_line_bytes;) {
    const std::size_t quote = inner.find('"');
    unquoted_ += inner.substr(0, quote);
    if (quote == inner.npos) {
      if (!ahead) ahead = lines_;
      if (!ahead->next()) break;
      unquoted_ += '\n';
      inner = ahead->text();
    } else if (inner.remove_prefix(quote + 1); inner.starts_with('"')) {
      unquoted_ += '"';
      inner.remove_prefix(1);
    } else {
      const bool ditto = ahead && trim_cell(rest).size() == 1 && unquoted_.ends_with(dialect_.delimiter);
      if (ditto || (ahead && !trim_cell(inner.substr(0, cell_length(inner, dialect_.delimiter))).empty()))
        break;
      if (ahead) lines_ = *ahead;
      rest = inner;
      return true;
    }
  }
  unquoted_.resize(had);
  return false;
}

}  // namespace sojourn::detail
