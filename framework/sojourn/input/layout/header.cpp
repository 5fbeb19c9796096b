// Tells titles, the header and the first row of data apart, so that a bad first row is never taken for a
// header.
#include <set>

#include "sojourn/input/cells/written_number.hpp"
#include "sojourn/input/layout/layout.hpp"
#include "sojourn/text/typography.hpp"

namespace sojourn::detail {
namespace {

bool is_missing_mark(std::string_view cell) {
  return is_listed(fold_name(cell),
                   "|nan|na|n/a|n.a.|null|none|nil|nat|missing|unknown|inf|infinity|error|\\n|");
}

// A value gone wrong, such as "12x", "$12", "NaN" or "#REF!", rather than a name.
bool is_spoiled_value(std::string_view cell) {
  const bool ascii = std::ranges::all_of(cell, [](unsigned char c) { return c > 0 && c < 0x80; });
  const bool lettered = std::ranges::any_of(cell, is_ascii_letter);
  const bool numbered = std::ranges::any_of(cell, is_ascii_digit);
  const bool full_width_digit = cell.size() > 2 && cell.starts_with("\xEF\xBC") && (cell[2] & 0xF0) == 0x90;
  const bool starts_like_number = std::string_view("0123456789+-.#").find(cell[0]) != cell.npos;
  return starts_like_number || full_width_digit || (!lettered && (ascii || numbered)) ||
         is_missing_mark(cell);
}

bool has_usual_name(const SampleRow& row) {
  return std::ranges::any_of(row.cells, [](const std::string& cell) {
    const std::string name = fold_name(cell);
    for (const char* word : {"arriv", "servic", "depart", "demand", "duration", "timestamp"})
      if (name.find(word) != name.npos) return true;
    return false;
  });
}

// The row under a header that gives units, or rules it off.
bool is_units_row(const SampleRow& row) {
  // Dashes stand for no unit, but a whole row of them may be one of missing values.
  const bool all_dashes =
      std::ranges::all_of(row.cells, [](auto& cell) { return with_plain_signs(cell) == "-"; });
  return std::ranges::all_of(row.cells, [&](const std::string& written) {
    const std::string cell = fold_name(with_plain_signs(written));
    const bool bracketed = cell.size() > 1 && (cell[0] == '(' || cell[0] == '[') &&
                           cell.find_first_of("0123456789") == cell.npos;
    const bool rule = cell.size() > 2 && cell.find_first_not_of("-=+: ") == cell.npos;
    return cell.empty() || bracketed || rule || (cell == "-" && !all_dashes) ||
           is_listed(cell, "|units|count|items|pcs|$|€|£|%|h:mm:ss|hh:mm:ss|") ||
           (time_unit_called(cell) && !is_listed(cell, "|week|day|hour|minute|second|d|w|"));
  });
}

class HeaderFinder {
 public:
  explicit HeaderFinder(Layout& layout) : layout_(layout) {
    for (std::size_t i = 0; i < width_; ++i)
      if (is_value(layout.columns[i])) valued_.push_back(i);
  }

  void find(std::string_view setting) {
    if (setting == "no") return;
    if (setting == "yes") return with_header(0, 0);
    const auto count = static_cast<std::ptrdiff_t>(rows_.size());
    std::ptrdiff_t data = 0;
    while (data < count && !is_sound_data(rows_[data])) ++data;
    if (valued_.empty() || data == count) return by_width_alone();

    std::ptrdiff_t header = data - 1;
    while (header >= 0 && !may_be_header(rows_[header])) --header;
    if (header < 0) return without_header(data);
    const bool under_names = header > 0 && may_be_header(rows_[header - 1]);
    if (under_names && is_units_row(rows_[header]) && !is_units_row(rows_[header - 1]))
      return with_header(header - 1, header);
    if (!has_usual_name(rows_[header])) {
      if (may_be_remark(rows_[header])) ask_if_header(rows_[header]);
      note_rival(header);
      note_table_above(header);
    }
    with_header(header, header + 1 < data && is_units_row(rows_[header + 1]) ? header + 1 : header);
  }

 private:
  bool is_sound_data(const SampleRow& row) const {
    return std::ranges::all_of(
               valued_,
               [&](std::size_t i) { return i < row.kinds.size() && row.kinds[i] == layout_.columns[i]; }) ||
           (row.values >= 2 && is_value(row.kinds[0]));
  }

  /// Whether the row has values, or only spoiled ones, where the data has values.
  bool is_like_data(const SampleRow& row) const {
    std::size_t values = 0, spoiled = 0, words = 0;
    for (const std::size_t i : valued_) {
      if (i >= row.kinds.size() || row.kinds[i] == CellKind::empty) continue;
      ++(is_value(row.kinds[i]) ? values : is_spoiled_value(row.cells[i]) ? spoiled : words);
    }
    return words == 0 ? values + spoiled > 0 : values > 0 && !(words > values && has_usual_name(row));
  }

  bool may_be_header(const SampleRow& row) const {
    if (is_like_data(row)) return false;
    const std::size_t width = row.cells.size();
    if (spaced_ && width > width_) return wide_names(row.text).size() == width_;
    if (spaced_) return width > valued_.back() || (width > 1 && has_usual_name(row));
    const std::size_t named =
        std::ranges::count_if(valued_, [&](std::size_t i) { return i < width && !row.cells[i].empty(); });
    return width >= width_ ? 2 * named >= valued_.size() : row.filled > 1;
  }

  // "about 190" may be a name, or a value with a remark.
  bool may_be_remark(const SampleRow& row) const {
    Cells words;
    if (valued_.size() == 1 && valued_[0] < row.cells.size())
      split_unquoted(row.cells[valued_[0]], {' '}, words);
    return std::ranges::any_of(words,
                               [&](auto word) { return kind_of_cell(word) == layout_.columns[valued_[0]]; });
  }

  // The header of a matrix is a word and then numbers, which head columns of numbers or go up by 1.
  bool may_be_numbered_header(const SampleRow& row) const {
    if (row.values < 2 || is_value(row.kinds[0]) || row.values + 1 < row.cells.size()) return false;
    const auto number = [&](std::size_t i) {
      return parse_written_number(row.cells[i]).likelier().value_or(0);
    };
    bool counts = row.values > 2;
    for (std::size_t i = 2; i < row.cells.size(); ++i) counts &= number(i) == number(i - 1) + 1;
    return counts || is_value(layout_.columns[0]);
  }

  void ask_if_header(const SampleRow& row) {
    layout_.header_question = fmt::format(
        ", line {}: this may be the header or a row; set header=yes skip={} for a header, or header=no for a "
        "row",
        row.line, row.line - 1);
  }

  // In aligned columns, names with one space in them have more between them.
  static std::vector<std::string> wide_names(std::string_view text) {
    std::vector<std::string> names;
    while (!text.empty()) {
      std::size_t end = 0;
      while (end < text.size() && text[end] != '\t' && !text.substr(end).starts_with("  ")) ++end;
      names.emplace_back(text.substr(0, end));
      text = trim_cell(text.substr(end));
    }
    return names;
  }

  // A row of words under another may be the header under a title, or a bad row under the header.
  void note_rival(std::ptrdiff_t header) {
    const SampleRow& row = rows_[header];
    for (std::ptrdiff_t i = header - 1; i >= 0; --i) {
      const SampleRow& above = rows_[i];
      const bool adjacent = above.last_line + 1 == rows_[i + 1].line;
      if (!adjacent && !(width_ > 1 && !spaced_ && has_usual_name(above) && above.filled == width_)) return;
      const bool distinct = std::set(above.cells.begin(), above.cells.end()).size() >= above.filled;
      if (is_like_data(above) ? is_value(above.kinds[0]) && above.cells.size() == width_
                              : may_be_header(above) && above.filled >= row.filled && distinct) {
        layout_.header_question = fmt::format(
            ", line {}: this may be a bad row under line {}, or the header; mend it, or set skip={}",
            row.line, above.line, row.line - 1);
        return;
      }
    }
  }

  // Three rows that are alike and have values are more than a title.
  void note_table_above(std::ptrdiff_t header) {
    for (std::ptrdiff_t first = 0, last = 0; first < header; first = ++last) {
      while (last + 1 < header && rows_[last + 1].kinds == rows_[first].kinds) ++last;
      if (last - first < 2 || rows_[first].values == 0) continue;
      layout_.header_question = fmt::format(
          " holds more than one table; set skip={} last_line={} for the rows from line {}, or skip={} for "
          "those under line {}",
          rows_[std::max<std::ptrdiff_t>(first - 1, 0)].line - 1, rows_[last].last_line, rows_[first].line,
          rows_[header].line - 1, rows_[header].line);
      return;
    }
  }

  void with_header(std::ptrdiff_t header, std::ptrdiff_t last) {
    const SampleRow& row = rows_[header];
    const bool wide = spaced_ && row.cells.size() > width_ && wide_names(row.text).size() == width_;
    layout_.names = wide ? wide_names(row.text) : row.cells;
    layout_.columns.resize(layout_.names.size(), CellKind::word);
    if (last != header) layout_.units = rows_[last].cells;
    layout_.header_line = row.line;
    layout_.first_line = rows_[last].last_line + 1;
  }

  void without_header(std::ptrdiff_t data) {
    std::ptrdiff_t first = 0;
    while (first < data && !is_like_data(rows_[first])) ++first;
    if (may_be_numbered_header(rows_[first])) ask_if_header(rows_[first]);
    if (first > 0 && rows_[first - 1].last_line + 1 == rows_[first].line &&
        rows_[first - 1].cells.size() == width_)
      layout_.header_question = fmt::format(
          ", line {0}: this may be a title or a bad row; mend it, or set skip={0}", rows_[first - 1].line);
    if (first > 0) layout_.first_line = rows_[first - 1].last_line + 1;
    // NumPy and gnuplot put the header in a comment, and some tables call their first column "#".
    const std::string_view comment = rows_[first].comment_above;
    for (const std::size_t mark : {1, 0}) {
      Cells names;
      if (comment.find_first_of("#;%") == 0 && comment.size() > 1)
        split_unquoted(comment.substr(mark), layout_.dialect, names);
      const auto is_name = [](auto cell) { return kind_of_cell(cell) == CellKind::word; };
      if (names.size() != width_ || !std::ranges::all_of(names, is_name)) continue;
      layout_.names.assign(names.begin(), names.end());
      break;
    }
  }

  // With no sound row of values to go by, the first row of full width is the header, unless it is like data.
  void by_width_alone() {
    const auto row =
        std::ranges::find_if(rows_, [&](auto& r) { return r.cells.size() == width_ || r.values > 0; });
    const auto is_name = [](const std::string& cell) { return !cell.empty() && !is_spoiled_value(cell); };
    if (row->values > 0 || std::ranges::none_of(row->cells, is_name)) return;
    with_header(row - rows_.begin(), row - rows_.begin());
  }

  Layout& layout_;
  const std::vector<SampleRow>& rows_ = layout_.top;
  const std::size_t width_ = layout_.width;
  const bool spaced_ = layout_.is_spaced();
  std::vector<std::size_t> valued_;  ///< the columns of numbers or times
};

}  // namespace

void find_header(Layout& layout, std::string_view setting) { HeaderFinder(layout).find(setting); }

}  // namespace sojourn::detail
