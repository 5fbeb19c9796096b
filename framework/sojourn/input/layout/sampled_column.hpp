// What the first rows and the heading of a column show about its meaning.
#pragma once

#include "sojourn/input/layout/layout.hpp"

namespace sojourn::detail {

struct SampledColumn {
  /// The layout must outlive it.
  SampledColumn(const Layout& layout, std::size_t column);

  /// Whether there are at least `least` values, which rise and never fall.
  bool only_rises(std::size_t least) const {
    return values.size() >= least && std::ranges::is_sorted(values) && values.front() < values.back();
  }
  /// Whether its numbers go up and down with no trend, as the times between arrivals do.
  bool looks_like_gaps() const;

  std::vector<std::string_view> cells;            ///< one for each row, ready to be parsed
  std::vector<std::optional<WrittenTime>> times;  ///< the same, as times
  std::optional<WrittenTime> first_time;
  CellKind kind = CellKind::empty;  ///< what most cells hold, if empty ones are left aside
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

}  // namespace sojourn::detail
