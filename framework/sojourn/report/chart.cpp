// Thins and encodes the series of a chart.
#include "sojourn/report/chart.hpp"

#include <algorithm>
#include <cmath>

namespace sojourn::detail {

Interval ChartSeries::range(std::size_t first, std::size_t end) const {
  double least = no_value, most = no_value;
  for (const std::vector<double>* values : {&y, &low, &high}) {
    for (std::size_t i = first; i < std::min(end, values->size()); ++i) {
      least = std::fmin(least, (*values)[i]);
      most = std::fmax(most, (*values)[i]);
    }
  }
  return {.low = least, .high = most};
}

bool ChartSeries::varies() const { return range().high - range().low > 1e-9 * std::abs(range().high); }

bool ChartSeries::thin(std::size_t most) {
  if (y.size() <= most) return false;
  const std::size_t last = y.size() - 1, step = (last + most - 2) / (most - 1);
  ChartSeries merged{label, style, color};
  for (std::size_t first = 0; first < last; first += step) {
    const std::size_t end = std::min(first + step, last);
    const Interval all = range(first, end);
    Batch sum;
    for (std::size_t i = first; i < end; ++i)
      if (const double width = std::abs(x[i + 1] - x[i]); !std::isnan(y[i]))
        sum += Batch{y[i] * width, width};
    merged.add(x[first], {all.low < all.high ? sum.mean() : all.low, all.low, all.high});
  }
  merged.add(x[last], {y[last], range(last).low, range(last).high});
  *this = std::move(merged);
  return true;
}

Json Chart::encode(std::size_t most_points) {
  std::erase_if(series, [](const ChartSeries& one) { return !one.visible(); });
  if (constant || (series.empty() && !more.contains("shades"))) return {};
  more.update({{"title", title}, {"note", note}, {"x", x}, {"y", y}, {"series", Json::array()}});
  for (ChartSeries& one : series) {
    if (one.thin(most_points)) more["note"] = note + "\nClose points are merged, with their range.";
    Json points{{"x", one.x}, {"y", one.y}, {"low", one.low}, {"high", one.high}};
    points.update({{"label", one.label}, {"style", one.style}, {"color", one.color}});
    more["series"].push_back(std::move(points));
  }
  return more;
}

}  // namespace sojourn::detail
