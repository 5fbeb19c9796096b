// Thins and encodes the series of a chart.
#include "sojourn/report/chart.hpp"

#include <algorithm>
#include <cmath>

namespace sojourn::detail {

bool ChartSeries::visible() const {
  return std::ranges::any_of(y, [](double value) { return std::isfinite(value); });
}

bool ChartSeries::varies() const {
  double least = no_value, most = no_value;
  for (const std::vector<double>* values : {&y, &low, &high}) {
    for (const double value : *values) {
      least = std::fmin(least, value);
      most = std::fmax(most, value);
    }
  }
  return most - least > 1e-9 * std::abs(most);
}

void ChartSeries::thin(std::size_t most) {
  const std::size_t size = y.size(), groups = (most - 2) / 2;
  if (size <= most) return;
  std::vector<std::size_t> kept{0};
  for (std::size_t group = 0; group < groups; ++group) {
    std::size_t least = size * group / groups, greatest = least;
    for (std::size_t i = least; i < size * (group + 1) / groups; ++i) {
      if (y[i] < y[least] || std::isnan(y[least])) least = i;
      if (y[i] > y[greatest] || std::isnan(y[greatest])) greatest = i;
    }
    kept.insert(kept.end(), {std::min(least, greatest), std::max(least, greatest)});
  }
  kept.push_back(size - 1);
  kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
  names.clear();
  for (std::vector<double>* values : {&x, &y, &low, &high}) {
    if (values->empty()) continue;
    for (std::size_t i = 0; i < kept.size(); ++i) (*values)[i] = (*values)[kept[i]];
    values->resize(kept.size());
  }
}

Json ChartSeries::encode() const {
  return {{"label", label}, {"style", style}, {"color", json_if(color >= 0, color)},
          {"x", x},         {"y", y},         {"low", low},
          {"high", high},   {"names", names}};
}

}  // namespace sojourn::detail
