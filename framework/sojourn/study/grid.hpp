// The values of `--vary`, the rows of `--scenarios`, and the points that they span. Nothing is listed, as a
// search may have 10^18 points.
#pragma once

#include <optional>

#include "sojourn/model/parameters.hpp"
#include "sojourn/study/study.hpp"

namespace sojourn::detail {

inline constexpr std::uint64_t most_search_points = 1'000'000'000'000'000'000;

inline constexpr std::uint64_t most_scenarios = 10'000;

/// The scenarios that a study is given by name.
struct ScenarioTable {
  struct Row {
    std::string name;  ///< If the user gave none, its values in words.
    Assignments values;
    std::string place;  ///< For errors.
  };

  /// It has no rows if the study names no scenarios. Throws InputError.
  explicit ScenarioTable(const Study& study);

  std::string path;
  std::vector<std::string> columns;  ///< The parameters.
  std::vector<Row> rows;
};

/// "servers=2 beta=0.1"
std::string assignments_text(const Assignments& assignments);

/// The values of one parameter, in the order given.
class GridAxis {
 public:
  /// Reads "a,b,c", "from:to[:step]" or a mixture. Throws InputError.
  GridAxis(std::string name, std::string_view values);
  /// The axis `name`, whose values are the names of the rows.
  explicit GridAxis(const ScenarioTable& table);

  const std::string& name() const { return name_; }
  std::int64_t size() const { return size_; }
  std::string value(std::int64_t position) const;
  /// The position of this text, or else of the value nearest to this number, or else 0.
  std::int64_t nearest(std::string_view text, std::optional<double> number) const;

  /// Whether every value is a number, so that neighbors in the list are likely to behave alike.
  bool numeric() const { return numeric_; }

 private:
  struct Part {
    std::int64_t first;  // the position of its first value
    std::string text;    // empty for a range
    double from = 0, step = 0;
  };

  bool add_range(std::string_view text);

  std::string name_;
  std::vector<Part> parts_;
  std::int64_t size_ = 0;
  bool numeric_ = true;
};

/// A position on each axis.
using GridPosition = std::vector<std::int64_t>;

/// The points are numbered from 0, and the last axis changes fastest. With no axis there is one point. Named
/// scenarios are the first axis.
class Grid {
 public:
  /// Throws InputError if an axis is malformed, is also among the `fixed` of a sweep, or makes too many
  /// points.
  Grid(const Study& study, const Assignments& fixed, bool for_search);

  const std::vector<GridAxis>& axes() const { return axes_; }
  std::uint64_t size() const { return size_; }

  GridPosition position(std::uint64_t point) const;
  std::uint64_t point(const GridPosition& position) const;
  /// The value on each axis.
  Assignments values(std::uint64_t point) const;
  /// The same in words, such as "today, servers=2 beta=0.1".
  std::string label(std::uint64_t point) const;
  /// `fixed`, and then the same, with a named scenario's parameters in place of its name.
  Assignments parameters(std::uint64_t point, Assignments fixed) const;
  /// Null if the study names no scenarios.
  const ScenarioTable::Row* row(std::uint64_t point) const;
  const ScenarioTable& table() const { return table_; }

  /// The nth of a sequence that covers the grid evenly, however much of it is taken: the center, the lowest
  /// and the highest corner, and then Richtmyer's sequence, n times the square root of a prime on each axis.
  std::uint64_t scattered(std::uint64_t n) const;

 private:
  ScenarioTable table_;
  std::vector<GridAxis> axes_;
  std::uint64_t size_ = 1;
};

}  // namespace sojourn::detail
