// Paired differences, judged together by Holm's method, and the contenders of a sweep.
#include "sojourn/analysis/compare.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "sojourn/analysis/soundness.hpp"

namespace sojourn::detail {
namespace {

Difference difference_of(const Interval& later, const Interval& first, double confidence) {
  PointEstimate estimate = later.source;
  estimate.add(first.source, -1);
  if (std::isnan(estimate.value)) return {{.mean = later.mean - first.mean}};
  Difference difference{make_interval(estimate, estimate.interval(confidence))};
  withhold(difference, doubt_of_residuals(estimate));
  return difference;
}

Difference difference_of(const Estimate& later, const Estimate& first, double confidence) {
  Difference difference = difference_of(static_cast<const Interval&>(later), first, confidence);
  PointEstimate inputs = later.of_inputs;
  inputs.add(first.of_inputs, -1);
  if (inputs.residuals.empty() || std::isnan(difference.half_width)) return difference;
  // What the data leaves open does not shrink with more runs, so it counts as slack.
  const auto count = static_cast<double>(inputs.residuals.size());
  const double open = student_t(confidence, count - 1) * inputs.standard_error() * std::sqrt(count);
  difference.source.slack += std::hypot(open, difference.half_width) - difference.half_width;
  return {make_interval(difference.source, difference.source.interval(confidence))};
}

// Gives each value its difference from that of the same name, with an interval only if both sides have one.
template <class Value>
void subtract(std::vector<Value>& later, const auto& first, double confidence) {
  std::map<std::string_view, const Value*> twins;
  for (const Value& value : first) twins[value.name] = &value;
  for (Value& value : later) {
    const Value* twin = twins[value.name];
    value.difference = twin ? difference_of(value, *twin, confidence) : Difference();
    if (twin && std::isnan(value.half_width) != std::isnan(twin->half_width))
      value.difference = Difference{{.mean = value.mean - twin->mean}};
  }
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
          const Difference excess = difference_of(*swept[i], *rival, level);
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
  const Scenario& first = results.scenarios.front();
  // Warm-ups that were chosen apart give scenarios different periods, so they are matched by their ends.
  std::map<double, std::span<const Scenario::Period::Value>> periods;
  for (const Scenario::Period& period : first.periods) periods[period.to] = period.metrics;

  std::vector<Difference*> tested;
  std::vector<double> p_values;
  for (Scenario& later : std::span(results.scenarios).subspan(1)) {
    for (Scenario::Period& period : later.periods)
      subtract(period.metrics, periods[period.to], results.confidence);
    subtract(later.metrics, first.metrics, results.confidence);
    for (Estimate& metric : later.metrics) {
      // What common random numbers keep equal is no test, and does not count as one.
      if (metric.detail || !(std::abs(metric.difference->mean) + metric.difference->half_width > 0)) continue;
      tested.push_back(&*metric.difference);
      p_values.push_back(metric.difference->source.p_value());
    }
  }
  const auto rejected = holm_rejections(p_values, 1 - results.confidence);
  for (std::size_t i = 0; i < tested.size(); ++i) tested[i]->significant = rejected[i];
}

}  // namespace sojourn::detail
