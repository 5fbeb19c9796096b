// Estimates for the whole run, for its periods, from its batches and from resampled data, and their check
// against the theory.
#include "sojourn/analysis/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace sojourn::detail {

void add_estimates(Scenario& scenario, Round& round, std::span<const Measurement> measurements) {
  const std::map<std::string_view, double> theory(scenario.exact.values.rbegin(),
                                                  scenario.exact.values.rend());
  std::multimap<std::pair<int, bool>, Estimate>
      rows;  // by the place of a column, and whether it follows that
  for (int i = 0; i < std::ssize(measurements); ++i) {
    const MetricLabel& label = measurements[i].label();
    Estimate estimate{measurements[i].interval, label.name, label.about, label.detail};
    estimate.group = label.group;
    estimate.quantity = label.quantity;
    withhold(estimate, measurements[i].doubt);
    if (theory.contains(label.name)) estimate.theory = theory.at(label.name);
    estimate.values = std::move(round.columns[i].values);
    estimate.values.resize(round.runs(), no_value);
    if (label.zero_if_absent)
      std::ranges::replace_if(estimate.values, [](double x) { return std::isnan(x); }, 0.0);
    // Those who still wait at the end are missing from the mean wait, so they get a row beside it.
    const bool left = !round.long_run() && label.kind == Metric::Kind::left_waiting && estimate.mean > 0;
    estimate.detail &= !left;
    rows.emplace(left && label.parent >= 0 ? std::pair(label.parent, true) : std::pair(i, false),
                 std::move(estimate));
  }
  scenario.metrics.reserve(rows.size());
  for (auto& [place, estimate] : rows) {
    if (place.second && !scenario.metrics.empty()) scenario.metrics.back().about += ", of those served";
    scenario.metrics.push_back(std::move(estimate));
  }
}

static Interval period_interval(const Round& round, const Measurement& whole, std::size_t period, Time every,
                                double confidence) {
  const MetricLabel& label = whole.label();
  const auto& periods = whole.column->periods;
  std::vector<Batch> groups = period < periods.size() ? periods[period] : std::vector<Batch>();
  groups.resize(round.period_groups(period));
  // A run that never had the metric had 0 of it, over as long a period as the others.
  const double length = std::ranges::max(groups, {}, &Batch::weight).weight;
  for (Batch& group : groups) {
    if (label.zero_if_absent) group.weight = length;
    if (round.long_run() && label.kind == Metric::Kind::count) group.weight *= every;
  }
  Interval interval = ratio_interval(round, label, groups, confidence);
  if (round.random && interval.half_width == 0 && interval.mean == 0) withhold(interval, Doubt::none_seen);
  if (round.random && interval.half_width != 0)
    withhold(interval, doubt_of_groups(groups, label.kind == Metric::Kind::share));
  // A period is no sounder than the whole run, unless that only has too few runs to tell.
  if (whole.doubt.rule->cost > Doubt::own_interval && label.kind != Metric::Kind::observations)
    withhold(interval, whole.doubt);
  return interval;
}

void add_periods(Scenario& scenario, const Round& round, std::span<const Measurement> measurements,
                 const RunSetup& setup, double confidence) {
  const Measures& measures = setup.measures;
  const bool folded = measures.cycle > 0;
  const double start = round.from + measures.clock, end = setup.parameters.until() + measures.clock;
  std::size_t count = 0;
  for (const Column& column : round.columns) count = std::max(count, column.periods.size());
  if (folded && count > 0) count = static_cast<std::size_t>(std::round(measures.cycle / measures.every));
  for (std::size_t i = 0; i < count; ++i) {
    const double from = static_cast<double>(round.first_period + i) * measures.every;
    const double to = static_cast<double>(round.first_period + i + 1) * measures.every;
    Scenario::Period& period = scenario.periods.emplace_back();
    period.from = folded ? from : measures.cumulative ? start : std::max(from, start);
    period.to = folded ? to : std::min(to, end);
    for (const Measurement& whole : measurements)
      if (!whole.column->periods.empty())
        period.metrics.push_back(
            {period_interval(round, whole, i, measures.every, confidence), whole.name()});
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
    const double half_width =
        count < 2 ? no_value : student_t(confidence, count - 1) * estimate.standard_error();
    estimate.value = metric.mean;
    static_cast<Interval&>(metric) =
        make_interval(estimate, {metric.mean - half_width, metric.mean + half_width});
    withhold(metric, count < 2                             ? Doubt(Doubt::few_batches)
                     : metric.lag1 * std::sqrt(count) > 3  ? Doubt(Doubt::correlated, metric.lag1)
                     : metric.mean == 0 && half_width == 0 ? Doubt(Doubt::none_seen, count, " batches")
                                                           : Doubt());
  }
}

void check_theory(Scenario& scenario) {
  const auto tests =
      std::ranges::count_if(scenario.metrics, [](const Estimate& m) { return !std::isnan(m.theory); });
  for (const Estimate& metric : scenario.metrics) {
    const double gap = std::abs(metric.mean - metric.theory);
    if (std::isnan(metric.half_width) || !(gap > 1e-3 * std::abs(metric.theory) + 1e-12)) continue;
    const Bounds far = metric.source.interval(1 - 0.0002 / static_cast<double>(tests));
    if (gap > std::fmax(far.high - metric.mean, metric.mean - far.low) && gap > metric.half_width)
      scenario.findings.push_back({Finding::Kind::theory, metric.name,
                                   fmt::format("{} is {:.4g} ± {:.2g}, far from its exact value of {:.4g}; "
                                               "the theory no longer fits the model",
                                               metric.name, metric.mean, metric.half_width, metric.theory)});
  }
}

void add_input_error(Scenario& scenario, std::span<const Round> resamples, double confidence) {
  for (Estimate& metric : scenario.metrics) {
    std::vector<Batch> results;
    for (const Round& round : resamples)
      if (const Column* column = round.find(metric.name))
        if (const double x = ratio_estimate(round.groups_of(*column)).value; std::isfinite(x))
          results.push_back({x, 1});
    if (results.size() < 2 || std::isnan(metric.half_width)) continue;
    // Resample k is the same in every scenario, so its residual pairs as a run's does.
    metric.of_inputs = ratio_estimate(results);

    // A result that must be positive varies by a factor, and far more upward than downward, so it is taken in
    // logs.
    const bool logs = metric.low > 0 && std::ranges::all_of(results, [](Batch b) { return b.total > 0; });
    for (Batch& result : results) result.total = logs ? std::log(result.total) : result.total;
    const auto count = static_cast<double>(results.size());
    const double input =
        student_t(confidence, count - 1) * ratio_estimate(results).standard_error() * std::sqrt(count);
    const auto widened = [&](double end, double sign) {
      return logs ? metric.mean * std::exp(sign * std::hypot(input, std::log(end / metric.mean)))
                  : metric.mean + sign * std::hypot(input, end - metric.mean);
    };
    static_cast<Interval&>(metric) =
        make_interval(metric.source, {widened(metric.low, -1), widened(metric.high, 1)});
  }
}

}  // namespace sojourn::detail
