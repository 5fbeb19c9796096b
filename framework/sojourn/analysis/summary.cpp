// Estimates for the whole run, for its periods and from its batches, and their check against the theory.
#include "sojourn/analysis/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "sojourn/text/suggestions.hpp"

namespace sojourn::detail {
namespace {

void set_doubt(Estimate& estimate, const Doubt& doubt) {
  withhold(estimate, doubt);
  estimate.withheld = doubt ? std::optional(in_words(doubt)) : std::nullopt;
}

// Those who still wait at the end are missing from the mean wait, so they get a row beside it.
void show_those_left(std::vector<Estimate>& metrics, const std::vector<Column>& columns) {
  std::vector<std::pair<double, Estimate>> placed;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const int parent = columns[i].label.parent;
    const bool shown = columns[i].label.kind == Metric::Kind::left_waiting && metrics[i].mean > 0;
    if (shown && parent >= 0) metrics[parent].about += ", of those served";
    metrics[i].detail &= !shown;
    placed.emplace_back(shown && parent >= 0 ? parent + 0.5 : static_cast<double>(i), Estimate{});
  }
  for (std::size_t i = 0; i < metrics.size(); ++i) placed[i].second = std::move(metrics[i]);
  std::ranges::stable_sort(placed, {}, [](const auto& entry) { return entry.first; });
  for (std::size_t i = 0; i < metrics.size(); ++i) metrics[i] = std::move(placed[i].second);
}

Interval period_interval(const Round& round, const MetricLabel& label, std::vector<Batch> groups,
                         double confidence) {
  // A run that never had the metric had 0 of it, over as long a period as the others.
  const double length = std::ranges::max(groups, {}, &Batch::weight).weight;
  for (Batch& group : groups)
    if (label.zero_if_absent) group.weight = length;
  Interval interval = ratio_interval(label, groups, confidence);
  if (!round.random && round.runs() == 1) interval.source.residuals.clear();
  if (round.random && interval.half_width == 0 && interval.mean == 0)
    withhold(interval, {Doubt::Rule::none_seen});
  if (round.random && interval.half_width != 0)
    withhold(interval, doubt_of_groups(groups, interval.source, label.kind == Metric::Kind::share));
  return interval;
}

}  // namespace

void add_estimates(Scenario& scenario, JudgedRound& judged) {
  Round& round = judged.round;
  const std::map<std::string_view, double> theory(scenario.exact.values.rbegin(),
                                                  scenario.exact.values.rend());
  scenario.metrics.reserve(round.columns().size());
  for (std::size_t i = 0; i < round.columns().size(); ++i) {
    Column& column = round.columns()[i];
    Estimate& estimate = scenario.metrics.emplace_back(Estimate{
        judged.measurements[i].interval, column.label.name, column.label.about, column.label.detail});
    if (!round.random && round.runs() == 1) estimate.source.residuals.clear();
    estimate.group = column.label.group;
    set_doubt(estimate, judged.doubts[i]);
    if (const auto exact = theory.find(estimate.name); exact != theory.end()) estimate.theory = exact->second;
    estimate.values = std::move(column.values);
    estimate.values.resize(round.runs(), no_value);
    if (column.label.zero_if_absent)
      std::ranges::replace_if(estimate.values, [](double x) { return std::isnan(x); }, 0.0);
  }
  if (!round.long_run()) show_those_left(scenario.metrics, round.columns());
}

void add_periods(Scenario& scenario, const JudgedRound& judged, const Measures& measures, Time until,
                 double confidence) {
  const Round& round = judged.round;
  const bool folded = measures.cycle > 0;
  std::size_t count = 0;
  for (const Column& column : round.columns()) count = std::max(count, column.periods.size());
  if (folded && count > 0) count = static_cast<std::size_t>(std::round(measures.cycle / measures.every));
  for (std::size_t i = 0; i < count; ++i) {
    const double from = static_cast<double>(round.first_period + i) * measures.every;
    const double to = static_cast<double>(round.first_period + i + 1) * measures.every;
    Scenario::Period& period = scenario.periods.emplace_back();
    const double start = round.from + measures.clock;
    period.from = folded ? from : measures.cumulative ? start : std::max(from, start);
    period.to = folded ? to : std::min(to, until + measures.clock);
    for (std::size_t c = 0; c < round.columns().size(); ++c) {
      const Column& column = round.columns()[c];
      if (column.periods.empty()) continue;
      std::vector<Batch> groups = i < column.periods.size() ? column.periods[i] : std::vector<Batch>();
      groups.resize(round.period_groups(i));
      for (Batch& group : groups)
        if (round.long_run() && column.label.kind == Metric::Kind::count) group.weight *= measures.every;
      Interval interval = period_interval(round, column.label, std::move(groups), confidence);
      // A period is no sounder than the whole run, unless that only has too few runs to tell.
      const Doubt::Rule rule = judged.doubts[c].rule;
      if (rule >= Doubt::Rule::tail_unseen && column.label.kind != Metric::Kind::observations)
        withhold(interval, {rule});
      period.metrics.push_back({std::move(interval), column.label.name});
    }
  }
}

void use_batch_means(Scenario& scenario, double confidence) {
  for (Estimate& metric : scenario.metrics) {
    if (metric.batch_means.empty()) continue;
    std::vector<Batch> batches;
    for (const double mean : metric.batch_means)
      if (!std::isnan(mean)) batches.push_back({mean, 1});
    const auto count = static_cast<double>(batches.size());
    PointEstimate estimate = ratio_estimate(batches);
    if (estimate.standard_error() > 0) metric.lag1 = lag1_correlation(estimate.residuals, batches.size());
    if (scenario.reps > 1 || !scenario.first_run.random || std::isnan(metric.mean)) continue;
    if (count < 2 || metric.lag1 * std::sqrt(count) > 3) {
      set_doubt(metric, {Doubt::Rule::batches, metric.lag1});
      continue;
    }
    const double half_width = student_t(confidence, count - 1) * estimate.standard_error();
    estimate.value = metric.mean;
    static_cast<Interval&>(metric) =
        make_interval(estimate, {metric.mean - half_width, metric.mean + half_width});
    set_doubt(metric, metric.mean == 0 && half_width == 0 ? Doubt{Doubt::Rule::none_seen, count, "batches"}
                                                          : Doubt{});
  }
}

// A theory that serves several models may set more than this one has, so only a likely slip is a finding.
void check_theory(Scenario& scenario, bool judge) {
  constexpr std::size_t most_looked_up = 20;  // Each is set against the name of every metric.
  std::set<std::string_view> unknown;
  for (const auto& [name, value] : scenario.exact.values) unknown.insert(name);
  std::vector<std::string> unset;
  const std::size_t given = unknown.size();
  for (const Estimate& metric : scenario.metrics)
    if (unknown.erase(metric.name) == 0 && !metric.detail) unset.push_back(metric.name);
  for (std::size_t looked_up = 0; const std::string_view name : unknown)
    if (++looked_up <= most_looked_up && (unknown.size() == given || nearest_name(name, unset)))
      scenario.findings.push_back(
          {Finding::Kind::model, std::string(name),
           fmt::format("theory: there is no metric {}; {}", name, suggestion(name, unset)), -2});

  const double confidence = 1 - 0.0002 / static_cast<double>(std::max<std::size_t>(given, 1));
  for (const Estimate& metric : scenario.metrics) {
    const double gap = std::abs(metric.mean - metric.theory);
    if (!judge || std::isnan(metric.half_width) || !(gap > 1e-3 * std::abs(metric.theory) + 1e-12)) continue;
    const Bounds far = metric.source.interval(confidence);
    if (gap > std::fmax(far.high - metric.mean, metric.mean - far.low) && gap > metric.half_width)
      scenario.findings.push_back({Finding::Kind::theory, metric.name,
                                   fmt::format("{} is {:.4g} ± {:.2g}, far from its exact value of {:.4g}; "
                                               "the theory no longer fits the model",
                                               metric.name, metric.mean, metric.half_width, metric.theory)});
  }
}

}  // namespace sojourn::detail
