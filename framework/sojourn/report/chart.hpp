// A chart and its series. html/assets/charts.js says what the styles and the axes mean.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sojourn/analysis/results.hpp"
#include "sojourn/report/json_value.hpp"

namespace sojourn::detail {

/// One curve, or one set of points or bars.
struct ChartSeries {
  std::string label;  ///< empty: not in the key
  const char* style = "line";
  int color = 0;  ///< a place in the palette; -1 gives exact values the color of the text
  std::vector<double> x, y;
  std::vector<double> low, high;  ///< the intervals, or the range that each step stands for; may be empty

  void add(double at, double value) {
    x.push_back(at);
    y.push_back(value);
  }

  void add(double at, const Interval& estimate) {
    add(at, estimate.mean);
    low.push_back(estimate.low);
    high.push_back(estimate.high);
  }

  /// The least and the greatest of the values and their intervals, over these points; NaN if there are none.
  Interval range(std::size_t first = 0, std::size_t end = SIZE_MAX) const;

  /// Whether any point has a value.
  bool visible() const { return !std::isnan(range().low); }

  /// Whether a chart would show more than a flat line.
  bool varies() const;

  /// Merges neighbors until at most `most` points, 2 or more, are left. Each then has their mean over x, and
  /// their whole range, so that no peak is lost. Gives whether any were merged.
  bool thin(std::size_t most);
};

/// One with nothing visible is left out.
struct Chart {
  std::string title, note;
  Json x, y;
  std::vector<ChartSeries> series;
  Json more = {};         ///< any further members
  bool constant = false;  ///< What it would show never changes, so it is only named.

  /// With at most so many points in each series. Null if there is nothing to draw.
  Json encode(std::size_t most_points);
};

}  // namespace sojourn::detail
