// A user's values as fitting sees them: in order, with ties counted, and with the step to which they were
// rounded.
#pragma once

#include <utility>
#include <vector>

namespace sojourn::detail::fitting {

/// A value, and how many times it occurs.
struct Point {
  double value, count;
};

/// Neighboring points taken together.
struct PointGroup {
  double least, most, mean, count;
};

/// The greatest step of which all the values are whole multiples, among those that people round to: decimal
/// places, sixtieths and their multiples. It is 0 if there is none.
double grid_step(const std::vector<double>& values);

struct SortedValues {
  /// The points must rise, and there must be at least one.
  explicit SortedValues(std::vector<Point> rising);
  /// Moves each value to the nearest multiple of `step`, unless that is 0.
  static SortedValues of(std::vector<double> values, double step = 0);

  double min() const { return points.front().value; }
  double max() const { return points.back().value; }
  /// The least value with at least this share of the values at or below it.
  double quantile(double share) const;

  /// The mean of f(value).
  template <class F>
  double average(const F& f) const {
    double total = 0;
    for (const auto& [value, count] : points) total += count * f(value);
    return total / n;
  }

  /// Whether so many values are tied that they must be taken as rounded, and not as exact.
  bool has_many_ties() const;

  /// About `wanted` groups of equal size, and smaller ones towards each end, where a fit depends on single
  /// values. If there are no more points than that, each is a group.
  std::vector<PointGroup> groups(double wanted) const;
  /// The means of a few hundred groups, or a few thousand for a large sample. A search that tries many
  /// parameters runs on these, and ends within a small part of a standard error of where it would have.
  SortedValues thinned() const;
  /// With `change` made to each point. It must keep their order.
  template <class F>
  SortedValues with(const F& change) const {
    std::vector<Point> changed = points;
    for (Point& point : changed) change(point);
    return SortedValues(std::move(changed));
  }
  /// With `shift` taken from each value.
  SortedValues less(double shift) const {
    return with([=](Point& point) { point.value -= shift; });
  }

  std::vector<Point> points;
  double n = 0, mean = 0, sd = 0;  ///< The divisor of the variance is n, as maximum likelihood has it.
};

}  // namespace sojourn::detail::fitting
