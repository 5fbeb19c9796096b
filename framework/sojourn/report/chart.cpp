// Thins and encodes the series of a chart.
#include "sojourn/report/chart.hpp"

#include <algorithm>
#include <cmath>

namespace sojourn::detail {

std::pair<double, double> ChartSeries::range(std::size_t first, std::size_t end) const {
  double least = no_value, most = no_value;
  for (const std::vector<double>* values : {&y, &low, &high}) {
    for (std::size_t i = first; i < std::min(end, values->size()); ++i) {
      least = std::fmin(least, (*values)[i]);
      most = std::fmax(most, (*values)[i]);
    }
  }
  return {least, most};
}

bool ChartSeries::varies() const {
  const auto [least, most] = range();
  return most - least > 1e-9 * std::abs(most);
}

bool ChartSeries::thin(std::size_t most) {
  if (y.size() <= most) return false;
  const std::size_t last = y.size() - 1, step = (last + most - 2) / (most - 1);
  ChartSeries merged{label, style, color};
  for (std::size_t first = 0; first < last; first += step) {
    const std::size_t end = std::min(first + step, last);
    const auto [least, greatest] = range(first, end);
    Batch sum;
    for (std::size_t i = first; i < end; ++i)
      if (const double width = std::abs(x[i + 1] - x[i]); !std::isnan(y[i]))
        sum += Batch{y[i] * width, width};
    merged.add(x[first], {least < greatest ? sum.mean() : least, least, greatest});
  }
  merged.add(x[last], {y[last], range(last).first, range(last).second});
  *this = std::move(merged);
  return true;
}

Json ChartSeries::encode() const {
  return {{"label", label}, {"style", style}, {"color", json_if(color >= 0, color)},
          {"x", x},         {"y", y},         {"low", low},
          {"high", high},   {"names", names}};
}

}  // namespace sojourn::detail
