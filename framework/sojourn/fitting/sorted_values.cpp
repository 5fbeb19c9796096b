// Sorts, groups and summarizes values.
#include "sojourn/fitting/sorted_values.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

namespace sojourn::detail::fitting {

double grid_step(const std::vector<double>& values) {
  const auto [least, most] = std::ranges::minmax(values);
  for (const double parts : {1.0, 10.0, 60.0, 100.0, 1e3, 3600.0, 1e4, 86400.0, 1e5, 1e6}) {
    if (std::max(-least, most) * parts > 1e13) break;
    const double slack =
        1e-4 * std::min(1.0, (most - least) * parts);  // A difference of two times is inexact.
    std::int64_t divisor = 0;
    const bool fits = std::ranges::all_of(values, [&](double x) {
      const double whole = std::round(x * parts);
      if (divisor != 1) divisor = std::gcd(divisor, static_cast<std::int64_t>(whole));
      return std::abs(x * parts - whole) <= slack;
    });
    if (fits && divisor > 0) return static_cast<double>(divisor) / parts;
  }
  return 0;
}

SortedValues::SortedValues(std::vector<Point> rising) : points(std::move(rising)) {
  for (const Point& point : points) n += point.count;
  mean = average([](double x) { return x; });
  sd = std::sqrt(average([&](double x) { return (x - mean) * (x - mean); }));
}

SortedValues SortedValues::of(std::vector<double> values, double step) {
  std::ranges::sort(values);
  std::vector<Point> points;
  for (const double x : values) {
    const double value = step > 0 ? std::round(x / step) * step + 0.0 : x;  // Adding 0 turns -0 into 0.
    if (points.empty() || points.back().value != value) points.push_back({value, 0});
    ++points.back().count;
  }
  return SortedValues(std::move(points));
}

double SortedValues::quantile(double share) const {
  double below = 0;
  for (const auto& [value, count] : points) {
    below += count;
    if (below >= share * n) return value;
  }
  return max();
}

bool SortedValues::has_many_ties() const {
  // Rounding to a step h moves a test of fit by about h / sd, and chance moves it by about 1 / sqrt(n). Two
  // normal values are tied with probability 0.28 h / sd. Ties at the least value matter more, since a density
  // with a spike there could claim any likelihood.
  double pairs = 0;
  for (const Point& point : points) pairs += point.count * (point.count - 1);
  return pairs / (n * (n - 1)) * std::sqrt(n) > 0.28 || points.front().count >= 5;
}

std::vector<PointGroup> SortedValues::groups(double wanted) const {
  const double largest = static_cast<double>(points.size()) <= wanted ? 0 : n / wanted;
  const double growth = std::max(0.125, 10 / wanted);  // of a group, as a share of the values beyond it
  std::vector<PointGroup> groups;
  double below = 0;
  for (const auto& [value, count] : points) {
    const double room = std::min(largest, growth * std::min(below, n - below));
    if (groups.empty() || groups.back().count + count > room) groups.push_back({value, value, value, 0});
    PointGroup& group = groups.back();
    group.most = value;
    group.count += count;
    group.mean += (value - group.mean) * count / group.count;
    below += count;
  }
  return groups;
}

SortedValues SortedValues::thinned() const {
  std::vector<Point> means;
  for (const PointGroup& group : groups(std::max(200.0, 3 * std::sqrt(n))))
    means.push_back({group.mean, group.count});
  return SortedValues(std::move(means));
}

}  // namespace sojourn::detail::fitting
