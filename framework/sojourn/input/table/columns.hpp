// Finds a table's columns by name or number, and tells what their headings and first rows show.
#pragma once

#include <map>
#include <set>

#include "sojourn/input/layout/layout.hpp"

namespace sojourn::detail {

/// What the first rows and the heading of a column show about its meaning.
struct SampledColumn {
  /// The layout must outlive it.
  SampledColumn(const Layout& layout, std::size_t column);

  /// Whether there are at least `least` values, which rise and never fall.
  bool only_rises(std::size_t least) const {
    return values.size() >= least && std::ranges::is_sorted(values) && values.front() < values.back();
  }
  /// Whether its numbers go up and down with no trend, as the times between arrivals do.
  bool looks_like_gaps() const;

  Cells cells;                                    ///< one for each row, ready to be parsed
  std::vector<std::optional<WrittenTime>> times;  ///< the same, as times
  std::optional<WrittenTime> first_time;
  CellKind kind;  ///< what most cells hold, if empty ones are left aside
  /// The numbers, or else the times in seconds, for judging the column and for nothing exact: where a cell
  /// has two readings, this is the more common one. Cells of another kind are left out.
  std::vector<double> values;
  std::size_t most_digits = 0;  ///< of a cell that has nothing else
  bool holds_dates;             ///< or timestamps. Dates that are only digits, such as 990301, count.
  bool counts_rows;             ///< Three or more whole numbers go up by 1, with few exceptions.
  bool has_id_heading = false;  ///< one that is given to row numbers or identifiers
  const TimeUnit* unit;         ///< in the heading, or in the row of units under it; or null
};

/// The first column whose heading, without spaces, its unit and a last "time", is in the list "|one|two|".
std::optional<std::size_t> column_headed(const Layout& layout, std::string_view list);

/// It remembers which columns are in use. Its samples point into it, so it stays where it is made.
class Columns {
 public:
  Columns(const InputFile& file, const TableFormat& settings) : format(settings), source(file, format) {}
  Columns(const Columns&) = delete;
  Columns& operator=(const Columns&) = delete;

  const SampledColumn& sampled(std::size_t column) const {
    return sampled_.try_emplace(column, layout, column).first->second;
  }
  /// For messages: `column 2 "Length"`, and `its columns are "Start", "Length"`.
  std::string label(std::size_t column) const;
  std::string listing() const;

  bool has(std::string_view name) const { return !matches(name).empty() || row_that_names(name); }
  /// Marks the column as in use. `hint` ends the message if there is no such column.
  std::size_t find(std::string_view name, std::string_view hint = {});
  std::size_t use(std::size_t column) { return *in_use.insert(column).first; }
  /// The columns that are not in use, without those of plain words, which can hold no values.
  std::vector<std::size_t> others() const;
  /// Uses the only one of those. If there are several, it refuses with `advice`.
  std::size_t only(std::string_view advice);

  /// Throws "FILE: why".
  template <class... Parts>
  [[noreturn]] void refuse(fmt::format_string<Parts...> why, Parts&&... parts) const {
    refuse_input("{}: {}", source.name, fmt::format(why, std::forward<Parts>(parts)...));
  }
  /// Throws the error that lists the columns, and ends with `advice`.
  [[noreturn]] void ask(std::string_view advice) const;
  /// Throws if the header or the delimiter is still in doubt.
  void check_settled() const;
  /// Throws unless the text is UTF-8. Columns that are not in use may hold any bytes.
  void check_encoding(std::string_view text) const;

  const Format format;
  const TableSource source;
  /// A name that is asked for can show that the header or the delimiter is another, and so change this.
  Layout layout = find_layout(source, format);
  std::set<std::size_t> in_use;

 private:
  std::vector<std::size_t> matches(std::string_view name) const;
  const SampleRow* row_that_names(std::string_view name) const;

  mutable std::map<std::size_t, SampledColumn> sampled_;
};

}  // namespace sojourn::detail
