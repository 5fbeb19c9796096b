// Finds a file's delimiter: the one under which most of the text reads as numbers and times.
#include "sojourn/input/cells/written_number.hpp"
#include "sojourn/input/layout/layout.hpp"

namespace sojourn::detail {
namespace {

/// What the first lines show before they are split.
struct Opening {
  std::uint64_t first_line;
  char declared = 0;  ///< by Excel's "sep=;"
  bool hash_ids = false;
  std::string text;
};

Opening read_opening(const TableSource& source, int skip) {
  Opening opening{static_cast<std::uint64_t>(skip) + 1};
  std::size_t hashed = 0, other = 0, numeric = 0;
  for (LineReader lines = source.lines();
       hashed + other < sampled_rows && opening.text.size() < 4 * max_line_bytes && lines.next();) {
    std::string_view line = lines.text();
    if (lines.number() < opening.first_line || line.empty()) continue;
    if (line.starts_with("\"sep=")) line.remove_prefix(1);
    if (opening.text.empty() && line.starts_with("sep=") && line.find_first_of("\t;,| ") == 4) {
      opening.declared = line[4];
      opening.first_line = lines.number() + 1;
    } else if ((line[0] != '#' && line[0] != ';') || (line.size() > 1 && line[1] != ' ')) {
      ++(line[0] == '#' && is_ascii_digit(line[1]) ? hashed : other);
      numeric += !trim_cell(line).empty() && is_ascii_digit(trim_cell(line)[0]);
      opening.text += line;
    }
  }
  opening.hash_ids = hashed > 0 && hashed >= other && numeric == 0;
  return opening;
}

/// The layout under one delimiter, and how well that reads.
struct Reading : Layout {
  double score = 0;
  bool regular = false;  ///< every row of data has the usual width
  bool headed = false;   ///< so has the header
};

// Many logs have a comma before the milliseconds of a time, and then a space.
bool has_comma_in_time(std::string_view text) {
  const std::size_t comma = text.find(',');
  return comma >= 3 && comma < text.size() && comma + 4 < text.size() && text[comma - 3] == ':' &&
         is_digits(text.substr(comma + 1, 3)) && is_listed(text.substr(comma + 4, 1), "| |]|\t|");
}

Reading read_as(const TableSource& source, Dialect dialect, std::uint64_t first_line, const Format& format) {
  dialect.time_pattern = format.time_format;
  Reading reading{{source, dialect, first_line}};
  if (reading.top.empty()) return reading;
  find_header(reading, source.records ? "no" : format.header);  // The keys of JSON are its header.
  const auto is_usual = [&](const SampleRow& row) { return row.cells.size() == reading.width; };
  const auto header = std::ranges::find(reading.top, reading.header_line, &SampleRow::line);
  reading.headed = header != reading.top.end() && is_usual(*header);
  const double rows = reading.sample().size(), usual = std::ranges::count_if(reading.sample(), is_usual);
  double covered = 0;
  for (const auto& row : reading.sample()) {
    if (dialect.delimiter == ',' && has_comma_in_time(row.text)) continue;
    double in_values = 0;
    bool other_delimiter = false;
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      if (is_value(row.kinds[i])) in_values += static_cast<double>(row.cells[i].size());
      other_delimiter |= !is_value(row.kinds[i]) && row.cells[i].find_first_of(",;|") != std::string::npos &&
                         std::ranges::any_of(row.cells[i], is_ascii_digit);
    }
    // Spaces part the words of any table, so they count for little beside another delimiter.
    covered += dialect.delimiter == ' ' && other_delimiter ? in_values / 16 : in_values;
  }
  reading.regular = rows > 0 && usual == rows;
  const double of_words = dialect.delimiter == ' ' ? 0 : 0.001;
  if (reading.width > 1 || dialect.delimiter == no_delimiter)
    reading.score = (covered + of_words) * (reading.headed ? 2 : 1) * (1 + usual / std::max(rows, 1.0));
  return reading;
}

// Between spaces, a date and a time are two cells only if the header says so.
bool names_a_date(const Reading& reading) {
  const auto& names = reading.names;
  const auto is_date = [](auto& name) { return is_listed(fold_name(name), "|date|day|datum|"); };
  const auto is_split = [](auto& name) { return name.find_first_of(",;|") == std::string::npos; };
  return reading.headed && std::ranges::any_of(names, is_date) && std::ranges::all_of(names, is_split);
}

std::optional<Reading> best_split(const TableSource& source, const Opening& opening, char given,
                                  const Format& format, std::string& error) {
  std::optional<Reading> best;
  for (const auto& [name, delimiter] : delimiter_names) {
    const bool spaced = delimiter == ' ';
    if (given ? delimiter != given
              : opening.text.find_first_of(spaced ? " \t" : std::string(1, delimiter)) == name.npos)
      continue;
    // Spaces would split a tab-separated file too, but lose its empty cells.
    if (spaced && best && best->dialect.delimiter == '\t' && best->score > 1 &&
        (best->regular || best->headed) && best->names.size() == (best->headed ? best->width : 0))
      continue;
    for (const bool join_times : {true, false}) {
      Reading reading =
          read_as(source, {delimiter, join_times, opening.hash_ids}, opening.first_line, format);
      if (error.empty()) error = reading.damage;
      const bool better = reading.score > (best ? best->score : 0) || (given && !best);
      if (better && (join_times || names_a_date(reading))) best = std::move(reading);
      if (!spaced || opening.text.find(':') == name.npos) break;
    }
  }
  return best;
}

// Whether the rows that were split read as well whole: "12,5", "1 234" or "31 Jan 2024".
bool reads_whole(const Reading& split, const Format& format) {
  std::size_t whole = 0, rows = 0;
  for (const auto& row : split.sample()) {
    if (row.values == 0) continue;
    const WrittenNumber number = parse_written_number(row.text);
    const bool is_whole = row.cells.size() == 1 || (number.with_point && format.mark != ',') ||
                          (number.with_comma && format.mark != '.') ||
                          kind_of_cell(row.text) == CellKind::time;
    if (!is_whole && row.values > 1) return false;
    whole += is_whole;
    ++rows;
  }
  return 2 * whole > rows;
}

// Whether that line is the header or a row of the split table, rather than the name of one column.
bool splits_line(const Reading& split, std::uint64_t line) {
  const auto row = std::ranges::find(split.top, line, &SampleRow::line);
  return row != split.top.end() && row->cells.size() == split.width &&
         (line >= split.first_line || !split.is_spaced());
}

void note_other_reading(Layout& layout, const Reading& split, const Format& format) {
  const auto first = layout.sample().begin();
  if (layout.sample().empty() || (layout.columns[0] == CellKind::time && split.is_spaced())) return;
  const bool named = layout.header_line > 0 && layout.header_line + 1 == first->line;
  const bool comma_is_mark = format.mark == ',' && split.dialect.delimiter == ',';
  if (comma_is_mark || (named && layout.names[0].find(' ') == std::string::npos)) return;
  layout.split_by = split.dialect.delimiter;
  layout.split_width = split.width;
  if (split.regular && !named && !format.mark)
    layout.split_question = fmt::format(
        ": {} may be one number or {} columns; set decimal=point or decimal=comma for one number, or "
        "delimiter={} for columns",
        show_cell(first->text), layout.split_width, delimiter_name(layout.split_by));
}

Reading read_text(const TableSource& source, const Format& format) {
  const Opening opening = read_opening(source, format.skip);
  const char given = format.separator ? format.separator : opening.declared;
  std::string error;
  auto split = best_split(source, opening, given, format, error);
  const bool has_values = split && split->score > 0.01;
  const bool may_be_whole = has_values && reads_whole(*split, format);
  if (given && !split->top.empty() && (has_values || split->damage.empty())) return std::move(*split);
  if (!given && has_values && (!may_be_whole || (split->headed && split->regular))) return std::move(*split);

  Reading whole = read_as(source, {no_delimiter, true, opening.hash_ids}, opening.first_line, format);
  if (error.empty()) error = whole.damage;
  if (!error.empty() && (given || whole.score < 0.01)) throw InputError(error);
  if (given || whole.top.empty()) refuse_input("{} has no rows", source.name);
  if (split && (whole.score < 0.01 || (has_values && splits_line(*split, whole.header_line))))
    return std::move(*split);
  if (may_be_whole) note_other_reading(whole, *split, format);
  return whole;
}

}  // namespace

Layout find_layout(const TableSource& source, const Format& format) {
  if (!source.has_fixed_cells()) return read_text(source, format);
  Layout layout = read_as(source, {','}, static_cast<std::uint64_t>(format.skip) + 1, format);
  if (layout.top.empty())
    throw InputError(layout.damage.empty() ? source.name + " has no rows" : layout.damage);
  if (source.records) layout.names = source.records->keys;
  for (const auto& row : layout.sample())
    layout.columns.resize(std::max(layout.columns.size(), row.cells.size()), CellKind::word);
  return layout;
}

}  // namespace sojourn::detail
