// Paired differences, judged together by Holm's method, and the contenders of a sweep.
#include "sojourn/analysis/compare.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "sojourn/analysis/soundness.hpp"

namespace sojourn::detail {
namespace {

// It has an interval only if both sides do.
Difference difference_of(const Interval& later, const Interval& first, double confidence) {
  PointEstimate estimate = later.source;
  estimate.add(first.source, -1);
  if (std::isnan(estimate.value)) return {{.mean = later.mean - first.mean}};
  Difference difference{make_interval(estimate, confidence)};
  withhold(difference, doubt_of_residuals(estimate));
  return difference;
}

Difference difference_of(const Estimate& later, const Estimate& first, double confidence) {
  Difference difference = difference_of(static_cast<const Interval&>(later), first, confidence);
  PointEstimate inputs = later.of_inputs;
  if (inputs.residuals.empty() && first.of_inputs.residuals.empty()) return difference;
  inputs.add(first.of_inputs, -1);
  // What the data leaves open does not shrink with more runs, so it counts as slack.
  const auto count = static_cast<double>(inputs.residuals.size());
  const double open = student_t(confidence, count - 1) * inputs.standard_error() * std::sqrt(count);
  difference.source.slack += std::hypot(open, difference.half_width) - difference.half_width;
  return std::isnan(difference.half_width) ? difference
                                           : Difference{make_interval(difference.source, confidence)};
}

void compare_periods(Scenario& later, const Scenario& first, double confidence) {
  // Warm-ups that were chosen apart give scenarios different periods, so they are matched by their ends.
  std::map<double, const Scenario::Period*> baseline;
  for (const Scenario::Period& period : first.periods) baseline[period.to] = &period;
  std::map<std::string_view, std::size_t> places;
  if (!first.periods.empty())
    for (const auto& value : first.periods.front().metrics) places.emplace(value.name, places.size());
  for (Scenario::Period& period : later.periods) {
    const auto twin = baseline.find(period.to);
    for (auto& value : period.metrics) {
      value.difference.emplace();
      if (const auto place = places.find(value.name); twin != baseline.end() && place != places.end())
        value.difference = difference_of(value, twin->second->metrics[place->second], confidence);
    }
  }
}

// What was never seen has no interval. Yet it differs from what other runs saw often enough to give one.
Difference excess_of(const Estimate& own, const Estimate& rival, double confidence) {
  const auto unseen = [](const Estimate& one) { return one.withheld && one.withheld->rule == "none-seen"; };
  const auto side = [&](const Estimate& one) {
    return Interval{.source = unseen(one) ? PointEstimate{one.mean} : one.source};
  };
  if (unseen(own) == unseen(rival)) return difference_of(own, rival, confidence);
  return difference_of(side(own), side(rival), confidence);
}

// B. L. Nelson, J. Swann, D. Goldsman and W. Song, "Simple procedures for selecting the best simulated system
// when the number of alternatives is large", 2001, with Bonferroni's bound since the scenarios are dependent.
// Each is set only against the few that look best, which keeps the time linear and can only lengthen the
// list.
void select_subset(std::vector<Estimate*> swept, double confidence, bool Estimate::* mark) {
  constexpr std::size_t most_rivals = 32;
  const double sign = mark == &Estimate::may_be_highest ? -1 : 1;
  std::ranges::stable_sort(swept, {}, [&](const Estimate* estimate) { return sign * estimate->mean; });
  const double level = 1 - 2 * (1 - confidence) / std::max(static_cast<double>(swept.size()) - 1, 1.0);
  for (std::size_t i = 0; i < swept.size(); ++i) {
    swept[i]->*mark =
        std::none_of(swept.begin(), swept.begin() + std::min(i, most_rivals), [&](const Estimate* rival) {
          const Difference excess = excess_of(*swept[i], *rival, level);
          return (sign > 0 ? excess.low : -excess.high) > 0;
        });
  }
}

}  // namespace

void mark_contenders(Results& results) {
  std::map<std::string_view, std::vector<Estimate*>> metrics;
  for (Scenario& scenario : results.scenarios)
    for (Estimate& metric : scenario.metrics)
      if (!metric.detail && !std::isnan(metric.mean)) metrics[metric.name].push_back(&metric);
  for (const auto& [name, swept] : metrics)
    for (const auto mark : {&Estimate::may_be_lowest, &Estimate::may_be_highest})
      if (results.scenarios.size() > 1) select_subset(swept, results.confidence, mark);
}

void compare_with_first(Results& results) {
  results.compared = true;
  std::map<std::string, const Estimate*> baseline;
  for (const Estimate& metric : results.scenarios.front().metrics) baseline[metric.name] = &metric;

  std::vector<Difference*> tested;
  std::vector<double> p_values;
  for (std::size_t s = 1; s < results.scenarios.size(); ++s) {
    compare_periods(results.scenarios[s], results.scenarios.front(), results.confidence);
    for (Estimate& metric : results.scenarios[s].metrics) {
      Difference& difference = metric.difference.emplace();
      if (!baseline.contains(metric.name)) continue;
      difference = difference_of(metric, *baseline[metric.name], results.confidence);
      // What common random numbers keep equal is no test, and does not count as one.
      if (metric.detail || !(std::abs(difference.mean) + difference.half_width > 0)) continue;
      tested.push_back(&difference);
      p_values.push_back(difference.source.p_value());
    }
  }
  const auto rejected = holm_rejections(p_values, 1 - results.confidence);
  for (std::size_t i = 0; i < tested.size(); ++i) tested[i]->significant = rejected[i];
}

}  // namespace sojourn::detail
