// Finds a file's delimiter: the one under which most of its top reads as numbers and times.
#include "sojourn/input/layout/layout.hpp"

#include <map>
#include <utility>

#include "sojourn/input/cells/written_number.hpp"

namespace sojourn::detail {
namespace {

std::vector<SampleRow> top_rows(const TableSource& source, const Dialect& dialect) {
  constexpr std::size_t most_bytes = 1 << 18, least_rows = 8;
  std::vector<SampleRow> top;
  std::string comment;
  RowReader reader(source, dialect);
  for (std::size_t bytes = 0;
       top.size() < (bytes < most_bytes ? sampled_rows : least_rows) && reader.next();) {
    const std::string above = std::exchange(comment, reader.cells.empty() ? reader.text() : "");
    if (reader.cells.empty()) continue;
    SampleRow& row =
        top.emplace_back(SampleRow{reader.line, reader.last_line(), std::string(reader.text()), above});
    for (const auto cell : reader.cells) {
      row.cells.emplace_back(cell);
      row.values += is_value(row.kinds.emplace_back(dialect.kind(cell)));
      row.filled += !cell.empty();
      bytes += cell.size() + 1;
    }
  }
  return top;
}

// The width under which most values stand. In a table of words, that of most rows.
std::size_t usual_width(const std::vector<SampleRow>& rows) {
  std::map<std::size_t, std::size_t> weights;
  std::size_t best = 0;
  for (const auto& row : rows) {
    const std::size_t weight = weights[row.cells.size()] += 1 + row.values * sampled_rows;
    if (weight >= weights[best]) best = row.cells.size();
  }
  return best;
}

// Only the later rows count, since notes such as "Rows,12" may stand above the table.
std::vector<CellKind> usual_kinds(const std::vector<SampleRow>& rows, std::size_t width) {
  std::vector<const SampleRow*> data;
  for (const auto& row : rows)
    if (row.values > 0 && row.cells.size() == width) data.push_back(&row);
  const auto later = std::span(data).subspan(data.size() > 2 ? data.size() / 2 : 0);
  std::vector<CellKind> kinds(width, CellKind::word);
  for (std::size_t i = 0; i < width && !data.empty(); ++i)
    for (const CellKind kind : {CellKind::time, CellKind::number})
      if (2 * std::ranges::count_if(later, [&](auto* row) { return row->kinds[i] == kind; }) >=
          std::ssize(later))
        kinds[i] = kind;
  return kinds;
}

// Many logs have a comma before the milliseconds of a time, and then a space.
bool has_comma_in_time(std::string_view text) {
  const std::size_t comma = text.find(',');
  return comma >= 3 && comma < text.size() && comma + 4 < text.size() && text[comma - 3] == ':' &&
         is_digits(text.substr(comma + 1, 3)) && is_listed(text.substr(comma + 4, 1), "| |]|\t|");
}

// How many of a row's characters are in numbers and times.
double characters_in_values(const SampleRow& row, char delimiter) {
  if (delimiter == ',' && has_comma_in_time(row.text)) return 0;
  double count = 0;
  bool other_delimiter = false;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const std::string& cell = row.cells[i];
    if (is_value(row.kinds[i])) count += static_cast<double>(cell.size());
    other_delimiter |= !is_value(row.kinds[i]) && cell.find_first_of(",;|") != cell.npos && has_digit(cell);
  }
  // Spaces part the words of any table, so they count for little beside another delimiter.
  return delimiter == ' ' && other_delimiter ? count / 16 : count;
}

/// The layout under one delimiter, and how well that reads.
struct Reading : Layout {
  Reading(const TableSource& source, const Dialect& given, const Format& format)
      : Layout{given, top_rows(source, given)} {
    if (top.empty()) return;
    width = usual_width(top);
    columns = usual_kinds(top, width);
    find_header(*this, source.records ? "no" : format.header);  // The keys of JSON are its header.
    const auto is_usual = [&](const SampleRow& row) { return row.cells.size() == width; };
    const double rows = sample().size(), usual = std::ranges::count_if(sample(), is_usual);
    headed = header && is_usual(*header);
    regular = rows > 0 && usual == rows;
    if (width == 1 && dialect.delimiter != no_delimiter) return;
    score = is_spaced() ? 0 : 0.001;  // for a table of words
    for (const auto& row : sample()) score += characters_in_values(row, dialect.delimiter);
    score *= (headed ? 2 : 1) * (1 + usual / std::max(rows, 1.0));
  }
  bool has_values() const { return score > 0.01; }

  double score = 0;
  bool regular = false;  ///< every row of data has the usual width
  bool headed = false;   ///< so has the header
};

// Between spaces, a date and a time are two cells only if the header says so.
bool names_a_date(const Reading& reading) {
  const auto is_date = [](auto& name) { return is_listed(fold_name(name), "|date|day|datum|"); };
  return reading.headed && std::ranges::any_of(reading.names, is_date) &&
         reading.header->text.find_first_of(",;|") == std::string::npos;
}

// Nothing if no delimiter is given, and none splits the rows. `whole` has them unsplit.
std::optional<Reading> best_split(const TableSource& source, Dialect dialect, const Layout& whole,
                                  const Format& format) {
  const char given = dialect.delimiter;
  const auto occurs = [&](std::string_view any) {
    return std::ranges::any_of(whole.top, [&](auto& row) { return row.text.find_first_of(any) != any.npos; });
  };
  std::optional<Reading> best;
  for (const auto& [name, delimiter] : delimiter_names) {
    const bool spaced = delimiter == ' ';
    // Rows that start with a semicolon are not in `whole`, which takes them for comments.
    if (given ? delimiter != given : delimiter != ';' && !occurs(spaced ? " \t" : std::string{delimiter}))
      continue;
    // Spaces would split a tab-separated file too, but lose its empty cells.
    if (spaced && best && best->dialect.delimiter == '\t' && best->score > 1 &&
        (best->regular || best->headed) && best->names.size() == (best->headed ? best->width : 0))
      continue;
    for (const bool join_times : {true, false}) {
      dialect.delimiter = delimiter;
      dialect.join_times = join_times;
      Reading reading(source, dialect, format);
      const bool better = best ? reading.score > best->score : given || reading.score > 0;
      if (better && (join_times || names_a_date(reading))) best = std::move(reading);
      if (!spaced || !occurs(":")) break;
    }
  }
  return best;
}

// Whether the rows that were split read as well whole: "12,5", "1 234" or "31 Jan 2024".
bool reads_whole(const Reading& split, const Format& format) {
  int lead = 0;  // of those that do
  for (const auto& row : split.sample()) {
    const WrittenNumber number = parse_written_number(row.text);
    const bool is_whole = row.cells.size() == 1 || (number.with_point && format.mark != ',') ||
                          (number.with_comma && format.mark != '.') ||
                          parse_written_time(value_part(row.text));
    if (!is_whole && row.values > 1) return false;
    if (row.values > 0) lead += is_whole ? 1 : -1;
  }
  return lead > 0;
}

// Whether the header of the one column is a header or a row of the split table.
bool splits_header(const Reading& split, const Reading& whole) {
  const auto row = std::ranges::find(split.top, whole.header ? whole.header->line : 0, &SampleRow::line);
  return row != split.top.end() && row->cells.size() == split.width &&
         (row->line >= split.dialect.first_line || !split.is_spaced());
}

Layout layout_of_text(const TableSource& source, Dialect dialect, const Format& format) {
  Reading whole(source, dialect, format);
  dialect.delimiter = format.separator;
  // Excel may name the delimiter in the first line. A tab has been trimmed off.
  const std::string first = whole.top.empty() ? "" : std::string(without_quotes(whole.top[0].text)) + '\t';
  if (first.starts_with("sep=") && !delimiter_name(first[4]).empty()) {
    dialect.first_line = whole.top[0].line + 1;
    if (!dialect.delimiter) dialect.delimiter = first[4];
  }
  auto split = best_split(source, dialect, whole, format);
  if (!split) return whole;
  if (dialect.delimiter || !whole.has_values()) return *split;
  if (!split->has_values()) return whole;
  if (!reads_whole(*split, format) || (split->headed && split->regular) || splits_header(*split, whole))
    return *split;

  const char delimiter = split->dialect.delimiter;
  const bool named = whole.header && whole.header->line + 1 == whole.sample()[0].line;
  if ((whole.columns[0] == CellKind::time && delimiter == ' ') || delimiter == format.mark ||
      (named && whole.names[0].find(' ') == std::string::npos))
    return whole;
  whole.other_delimiter = delimiter;
  if (named || format.mark || !split->regular) return whole;
  split->split_question = fmt::format(
      ": {} may be one number or several; set decimal=point or decimal=comma for one, or else delimiter={}",
      show_cell(whole.sample()[0].text), delimiter_name(delimiter));
  return *split;
}

}  // namespace

Layout find_layout(const TableSource& source, const Format& format) {
  const bool fixed = source.has_fixed_cells();
  Dialect dialect{fixed ? ',' : no_delimiter, format.skip + std::uint64_t{1}, format.time_format};
  Layout layout = fixed ? Reading(source, dialect, format) : layout_of_text(source, dialect, format);
  // "#12,5" is a comment, unless there are no other rows.
  dialect.hash_ids = layout.sample().empty() && !fixed;
  if (dialect.hash_ids) layout = layout_of_text(source, dialect, format);
  if (layout.top.empty()) refuse_input("{} has no rows", source.name);
  if (source.records) layout.names = source.records->keys;
  for (const auto& row : layout.sample())
    if (fixed) layout.columns.resize(std::max(layout.columns.size(), row.cells.size()), CellKind::word);
  return layout;
}

}  // namespace sojourn::detail
