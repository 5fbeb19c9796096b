// Enters runs, has them judged, and says what is still lacking.
#include "sojourn/study/scenario_runs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sojourn/error.hpp"
#include "sojourn/random/audit/overlap.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn::detail {

void ScenarioRuns::keep_scout(const Outcome& scout) {
  latest_.judged.round.add(scout);
  latest_.notes.add({.uses = scout.uses}, 0);
  latest_.judged.measurements.resize(scout.parts.size());
  latest_.judged.doubts.assign(scout.parts.size(), {Doubt::Rule::unconfirmed});
}

void ScenarioRuns::begin_round() {
  const std::vector<Column>& columns = latest_.judged.round.columns();
  bool only_values = !latest_.judged.doubts.empty();
  for (std::size_t i = 0; i < latest_.judged.doubts.size(); ++i)
    only_values &= !columns[i].label.adds_up() || !may_pass_later(latest_.judged.doubts[i]);
  rounds_for_values_ += only_values;
  before_ = std::exchange(latest_,
                          {.judge = judge_, .controls = std::exchange(next_controls, {}), .number = rounds});
}

void ScenarioRuns::enter(Outcome outcome) {
  Round& round = latest_.judged.round;
  round.add(outcome);
  for (const Goal& goal : plan_.goals) {
    if (round.runs() > 1 || before_.judged.round.find(goal.metric) || round.find(goal.metric)) continue;
    std::vector<std::string> names;
    for (const Column& column : round.columns())
      if (!column.label.detail) names.push_back(column.label.name);
    throw InputError(fmt::format("--precision {}: there is no metric {}; {}", goal.text, goal.metric,
                                 suggestion(goal.metric, names)));
  }
  const std::uint64_t number = replication_number(planned.setup, outcome.work);
  latest_.notes.add(std::move(outcome), number);
}

bool ScenarioRuns::is_goal(const std::string& metric) const {
  return std::ranges::count(plan_.goals, metric, &Goal::metric) > 0;
}

// A round also has the parents of the chosen metrics.
bool ScenarioRuns::is_chosen(std::string_view metric) const {
  return plan_.choice.has(metric) ||
         (metric.ends_with(".rate") && plan_.choice.has(metric.substr(0, metric.size() - 5)));
}

bool ScenarioRuns::shares_numbers() const {
  return streams_overlap(plan_.stream_options(), latest_.notes.uses());
}

void ScenarioRuns::judge_as_given() {
  auto& [round, measurements, doubts] = latest_.judged;
  measurements = measure(round, plan_.study.confidence);
  const bool overlap = round.runs() > 1 && shares_numbers();
  doubts.clear();
  for (std::size_t i = 0; i < measurements.size(); ++i) {
    doubts.push_back(doubt_of_given_runs(round, round.columns()[i], measurements[i]));
    if (overlap && !doubts.back() && measurements[i].interval.half_width > 0)
      doubts.back() = {Doubt::Rule::overlap};
  }
}

bool ScenarioRuns::judge_round() {
  if (shares_numbers() && before_.judged.round.runs() > 0) {
    give_up_round({Doubt::Rule::streams});
    return false;
  }
  auto& [round, measurements, doubts] = latest_.judged;
  measurements = measure(round, plan_.study.confidence);
  doubts = (judge_ = latest_.judge).judge(round, measurements);
  // On a horizon, only the metrics of `--precision` had a say in the number of runs.
  for (std::size_t i = 0; i < doubts.size() && !pace; ++i)
    if (const Column& column = round.columns()[i]; !is_goal(column.label.name))
      doubts[i] = doubt_of_given_runs(round, column, measurements[i]);
  apply_controls(latest_.controls, round, measurements, plan_.study.confidence);
  return true;
}

void ScenarioRuns::give_up_round(const Doubt& why) {
  latest_ = std::move(before_);
  for (Doubt& doubt : latest_.judged.doubts)
    if (why && may_pass_later(doubt)) doubt = why;
}

Shortfall ScenarioRuns::shortfall() const {
  // A number that grows with the run never passes, so plain values get only a few rounds of their own.
  constexpr int most_rounds_for_values = 3;
  const auto& [round, measurements, doubts] = latest_.judged;
  Shortfall lack;
  for (std::size_t i = 0; i < doubts.size(); ++i) {
    const MetricLabel& label = round.columns()[i].label;
    const bool awaited = label.adds_up() || label.kind == Metric::Kind::quantile ||
                         (!label.detail && rounds_for_values_ < most_rounds_for_values);
    if (pace && awaited && is_chosen(label.name) && may_pass_later(doubts[i])) lack.fresh_round = true;
    for (const Goal& goal : plan_.goals) {
      if (goal.metric != label.name) continue;
      const Interval& interval = measurements[i].interval;
      const bool known_zero = std::ranges::count(planned.exact.values, std::pair(label.name, 0.0)) > 0;
      // Until a rare event has been seen, a narrow interval only shows that it has yet to happen.
      lack.fresh_round |=
          may_pass_later(doubts[i]) || (doubts[i] && doubts[i].leaves_estimate() && !known_zero);
      if (doubts[i] && doubts[i].rule != Doubt::Rule::unconfirmed) continue;
      // No more work narrows a sketch's own error.
      const double wanted = goal.half_width * (goal.relative ? std::abs(interval.mean) : 1);
      if (!(8 * interval.source.standard_error() > interval.source.slack)) continue;
      const double work = std::pow(interval.half_width / wanted, 2);
      lack.work = std::max(lack.work, work);
      lack.fresh_work =
          std::max(lack.fresh_work, work * measurements[i].gain / next_controls.gain(label.name));
    }
  }
  return lack;
}

bool ScenarioRuns::matters(const MetricLabel& label) const {
  return plan_.goals.empty() ? !label.detail && is_chosen(label.name) : is_goal(label.name);
}

bool ScenarioRuns::controls_may_pay() const {
  constexpr double least_gain = 1.4;  // The sums take up to a third more time.
  constexpr std::uint64_t fewest_runs_to_tell = 128;
  const auto& [round, measurements, doubts] = latest_.judged;
  for (std::size_t i = 0; i < doubts.size() && !round.long_tail; ++i) {
    const MetricLabel& label = round.columns()[i].label;
    const bool too_soon = (may_pass_later(doubts[i]) && doubts[i].rule != Doubt::Rule::unconfirmed) ||
                          (!pace && round.runs() < fewest_runs_to_tell);
    if (matters(label) && label.kind != Metric::Kind::quantile &&
        (too_soon || next_controls.gain(label.name) >= least_gain))
      return true;
  }
  return false;
}

}  // namespace sojourn::detail
