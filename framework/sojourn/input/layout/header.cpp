// Tells titles, the header and the first row of data apart, so that a bad first row is never taken for a
// header.
#include <set>

#include "sojourn/input/cells/written_number.hpp"
#include "sojourn/input/layout/layout.hpp"
#include "sojourn/text/typography.hpp"
#include "sojourn/text/utf8.hpp"

namespace sojourn::detail {
namespace {

// A value gone wrong, such as "12x", "$12", "NaN" or "#REF!", rather than a name.
bool is_spoiled_value(std::string_view written) {
  const std::string cell = fold_name(written);
  return cell.find_first_of("0123456789+-.#") == 0 ||
         (std::ranges::none_of(cell, is_ascii_letter) && (is_ascii(cell) || has_digit(cell))) ||
         is_listed(cell, "|nan|na|n/a|n.a.|null|none|nil|nat|missing|unknown|inf|infinity|error|\\n|");
}

bool has_usual_name(const SampleRow& row) {
  const std::string names = fold_name(row.text);
  constexpr const char* stems[] = {"arriv", "servic", "depart", "demand", "duration", "timestamp"};
  return std::ranges::any_of(stems, [&](const char* stem) { return names.find(stem) != names.npos; });
}

// The row under a header that gives units, or rules it off.
bool is_units_row(const SampleRow& row) {
  std::size_t dashes = 0;  // They stand for no unit, but a whole row of them may be one of missing values.
  const auto is_unit = [&](const std::string& written) {
    const std::string cell = fold_name(with_plain_signs(written));
    dashes += cell == "-";
    return (cell.find_first_of("([") == 0 && !has_digit(cell)) ||
           (cell.size() > 2 && cell.find_first_not_of("-=+: ") == cell.npos) ||
           is_listed(cell, "||-|units|count|items|pcs|$|€|£|%|h:mm:ss|hh:mm:ss|") ||
           (time_unit_called(cell) && !is_listed(cell, "|week|day|hour|minute|second|d|w|"));
  };
  return std::ranges::all_of(row.cells, is_unit) && dashes < row.cells.size();
}

// In aligned columns, names with one space in them have more between them.
std::vector<std::string> aligned_names(std::string_view text) {
  std::vector<std::string> names;
  for (; !text.empty(); text = trim_cell(text.substr(names.back().size())))
    names.emplace_back(text.substr(0, std::min(text.find('\t'), text.find("  "))));
  return names;
}

class HeaderFinder {
 public:
  using Row = std::vector<SampleRow>::const_iterator;

  explicit HeaderFinder(Layout& layout) : layout_(layout) {
    for (std::size_t i = 0; i < width_; ++i)
      if (is_value(layout.columns[i])) valued_.push_back(i);
  }

  void find(std::string_view setting) {
    if (setting == "no") return;
    if (setting == "yes") return with_header(top_, top_);
    const Row data = std::find_if(top_, end_, [&](auto& row) { return is_sound_data(row); });
    if (valued_.empty() || data == end_) return by_width_alone();

    Row below = data;
    while (below > top_ && !may_be_header(below[-1])) --below;
    if (below == top_)
      return without_header(std::find_if(top_, data, [&](auto& row) { return is_like_data(row); }));
    const Row header = below - 1;
    if (header > top_ && may_be_header(header[-1]) && is_units_row(*header) && !is_units_row(header[-1]))
      return with_header(header - 1, header);
    if (!has_usual_name(*header)) {
      if (may_be_remark(*header)) ask_if_header(*header);
      if (has_rival(header)) ask_if_bad(*header, header->line - 1);
      note_table_above(header);
    }
    with_header(header, below < data && is_units_row(*below) ? below : header);
  }

 private:
  bool is_sound_data(const SampleRow& row) const {
    const auto fits = [&](std::size_t i) {
      return i < row.kinds.size() && row.kinds[i] == layout_.columns[i];
    };
    return std::ranges::all_of(valued_, fits) || (row.values >= 2 && is_value(row.kinds[0]));
  }

  /// Whether the row has values, or only spoiled ones, where the data has values.
  bool is_like_data(const SampleRow& row) const {
    std::size_t values = 0, spoiled = 0, words = 0;
    for (const std::size_t i : valued_)
      if (i < row.kinds.size() && row.kinds[i] != CellKind::empty)
        ++(is_value(row.kinds[i]) ? values : is_spoiled_value(row.cells[i]) ? spoiled : words);
    return words == 0 ? values + spoiled > 0 : values > 0 && !(words > values && has_usual_name(row));
  }

  bool may_be_header(const SampleRow& row) const {
    if (is_like_data(row)) return false;
    const std::size_t width = row.cells.size();
    if (spaced_ && width > width_) return aligned_names(row.text).size() == width_;
    if (spaced_) return width > valued_.back() || (width > 1 && has_usual_name(row));
    if (width < width_) return row.filled > 1;
    return 2 * std::ranges::count_if(valued_, [&](auto i) { return !row.cells[i].empty(); }) >=
           std::ssize(valued_);
  }

  // "about 190" may be a name, or a value with a remark.
  bool may_be_remark(const SampleRow& row) const {
    const std::size_t column = valued_[0];
    Cells words;
    if (valued_.size() == 1 && column < row.cells.size()) Dialect{' '}.split(row.cells[column], words);
    return std::ranges::any_of(words,
                               [&](auto word) { return Dialect().kind(word) == layout_.columns[column]; });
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

  // A row of words under another may be the header under a title, or a bad row under the header.
  bool has_rival(Row header) const {
    for (Row row = header; row > top_; --row) {
      const SampleRow& above = row[-1];
      const bool adjacent = above.last_line + 1 == row->line;
      if (!adjacent && !(width_ > 1 && !spaced_ && has_usual_name(above) && above.filled == width_)) break;
      const bool distinct = std::set(above.cells.begin(), above.cells.end()).size() >= above.filled;
      if (is_like_data(above) ? is_value(above.kinds[0]) && above.cells.size() == width_
                              : may_be_header(above) && above.filled >= header->filled && distinct)
        return true;
    }
    return false;
  }

  void ask_if_header(const SampleRow& row) {
    layout_.header_question =
        fmt::format(", line {}: if this is the header, set header=yes skip={}; if it is a row, header=no",
                    row.line, row.line - 1);
  }

  void ask_if_bad(const SampleRow& row, std::uint64_t skip) {
    layout_.header_question =
        fmt::format(", line {}: if this is a bad row, mend it; if not, set skip={}", row.line, skip);
  }

  // Three rows that are alike and have values are more than a title.
  void note_table_above(Row header) {
    for (Row first = top_, end; first < header; first = end) {
      end = std::find_if(first, header, [&](auto& row) { return row.kinds != first->kinds; });
      if (end - first < 3 || first->values == 0) continue;
      layout_.header_question = fmt::format(
          " holds more than one table; set skip={} last_line={} for the first, or skip={} for the last",
          (first > top_ ? first - 1 : first)->line - 1, end[-1].last_line, header->line - 1);
      return;
    }
  }

  void with_header(Row header, Row last) {
    layout_.header = *header;
    layout_.names = header->cells;
    if (spaced_ && header->cells.size() > width_ && aligned_names(header->text).size() == width_)
      layout_.names = aligned_names(header->text);
    layout_.columns.resize(layout_.names.size(), CellKind::word);
    if (last != header) layout_.units = last->cells;
    layout_.dialect.first_line = last->last_line + 1;
  }

  void without_header(Row first) {
    if (may_be_numbered_header(*first)) ask_if_header(*first);
    if (first > top_) {
      const SampleRow& title = first[-1];
      layout_.dialect.first_line = title.last_line + 1;
      if (title.last_line + 1 == first->line && title.cells.size() == width_) ask_if_bad(title, title.line);
    }
    // NumPy and gnuplot put the header in a comment, and some tables call their first column "#".
    const std::string_view comment = first->comment_above;
    for (const std::size_t mark : {0, 1}) {
      Cells names;
      if (comment.find_first_of("#;%") == 0) layout_.dialect.split(comment.substr(mark), names);
      const auto is_name = [](auto cell) { return Dialect().kind(cell) == CellKind::word; };
      if (comment.size() > 1 && names.size() == width_ && std::ranges::all_of(names, is_name))
        layout_.names.assign(names.begin(), names.end());
    }
  }

  // With no sound row of values to go by, the first row of full width is the header, unless it is like data.
  void by_width_alone() {
    const Row row =
        std::find_if(top_, end_, [&](auto& r) { return r.cells.size() == width_ || r.values > 0; });
    if (row->values == 0 && !std::ranges::all_of(row->cells, is_spoiled_value)) with_header(row, row);
  }

  Layout& layout_;
  const Row top_ = layout_.top.begin(), end_ = layout_.top.end();
  const std::size_t width_ = layout_.width;
  const bool spaced_ = layout_.is_spaced();
  std::vector<std::size_t> valued_;  ///< the columns of numbers or times
};

}  // namespace

void find_header(Layout& layout, std::string_view setting) { HeaderFinder(layout).find(setting); }

}  // namespace sojourn::detail
