// Enters runs, has them judged, and says what is still lacking.
#include "sojourn/study/scenario_runs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "sojourn/error.hpp"
#include "sojourn/random/audit/overlap.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn::detail {

void ScenarioRuns::keep_scout(const Outcome& scout) {
  latest.round.add(scout);
  latest.notes.add({.uses = scout.uses}, 0);
  for (const Column& column : latest.round.columns)
    latest.measurements.push_back({.column = &column, .doubt = Doubt::unconfirmed});
}

void ScenarioRuns::begin_round() {
  const auto is_open_sum = [](const Measurement& m) {
    return m.label().adds_up() && m.doubt.may_pass_later();
  };
  rounds_for_values_ +=
      !latest.measurements.empty() && std::ranges::none_of(latest.measurements, is_open_sum);
  before_ = std::exchange(latest, JudgedRound{.number = latest.number + in_rounds()});
}

void ScenarioRuns::enter(Outcome outcome) {
  Round& round = latest.round;
  round.add(outcome);
  for (const Goal& goal : plan.goals) {
    if (round.runs() > 1 || before_.round.find(goal.metric) || round.find(goal.metric)) continue;
    std::vector<std::string> names;
    for (const Column& column : round.columns)
      if (!column.label.detail) names.push_back(column.label.name);
    throw InputError(fmt::format("--precision {}: there is no metric {}; {}", goal.text, goal.metric,
                                 suggestion(goal.metric, names)));
  }
  const std::uint64_t number = replication_number(planned.setup, outcome.work);
  latest.notes.add(std::move(outcome), number);
}

void ScenarioRuns::judge_as_given() {
  const bool overlap = latest.round.runs() > 1 && streams_overlap(plan.streams, latest.notes.uses());
  latest.measurements = measure(latest.round, plan.study.confidence);
  for (Measurement& measured : latest.measurements) {
    measured.doubt = doubt_of_given_runs(latest.round, measured);
    if (overlap && !measured.doubt && measured.interval.half_width > 0) measured.doubt = Doubt::overlap;
  }
}

bool ScenarioRuns::judge_round() {
  if (streams_overlap(plan.streams, latest.notes.uses()) && before_.round.runs() > 0) {
    give_up_round(Doubt::streams);
    return false;
  }
  latest.measurements = measure(latest.round, plan.study.confidence);
  latest.passed = detail::judge_round(latest.round, latest.measurements, before_.passed);
  // On a horizon, only the metrics of `--precision` had a say in the number of runs.
  for (Measurement& measured : latest.measurements)
    if (!pace && !plan.is_goal(measured.name())) measured.doubt = doubt_of_given_runs(latest.round, measured);
  apply_controls(before_.controls, latest.round, latest.measurements, plan.study.confidence);
  return true;
}

void ScenarioRuns::give_up_round(const Doubt& why) {
  latest = std::move(before_);
  for (Measurement& measured : latest.measurements)
    if (why && measured.doubt.may_pass_later()) measured.doubt = why;
}

Shortfall ScenarioRuns::shortfall(Shortfall lack) const {
  // A number that grows with the run never passes, so plain values get only a few rounds of their own.
  constexpr int most_rounds_for_values = 3;
  for (const Measurement& measured : latest.measurements) {
    const MetricLabel& label = measured.label();
    const Doubt& doubt = measured.doubt;
    const bool awaited = label.adds_up() || label.kind == Metric::Kind::quantile ||
                         (!label.detail && rounds_for_values_ < most_rounds_for_values);
    if (pace && awaited && plan.shows(label.name) && doubt.may_pass_later()) lack.fresh_round = true;
    for (const Goal& goal : plan.goals) {
      if (goal.metric != label.name) continue;
      const bool known_zero = std::ranges::count(planned.exact.values, std::pair(label.name, 0.0)) > 0;
      // Until a rare event has been seen, a narrow interval only shows that it has yet to happen.
      lack.fresh_round |= doubt.may_pass_later() || (doubt && doubt.leaves_estimate() && !known_zero);
      // No more work narrows a sketch's own error.
      const PointEstimate& source = measured.interval.source;
      if (!doubt.is(Doubt::none, Doubt::unconfirmed) || !(8 * source.standard_error() > source.slack))
        continue;
      const double work = std::pow(measured.interval.half_width / goal.wanted(measured.interval.mean), 2);
      lack.work = std::max(lack.work, work);
      lack.fresh_work = std::max(lack.fresh_work, work * measured.gain / latest.controls.gain(label.name));
    }
  }
  return lack;
}

bool ScenarioRuns::controls_may_pay() const {
  constexpr double least_gain = 1.4;  // The sums take up to a third more time.
  constexpr std::uint64_t fewest_runs_to_tell = 128;
  const auto may_gain = [&](const Measurement& measured) {
    const bool too_soon = (measured.doubt.may_pass_later() && !measured.doubt.is(Doubt::unconfirmed)) ||
                          (!pace && latest.round.runs() < fewest_runs_to_tell);
    return plan.matters(measured.label()) && measured.label().kind != Metric::Kind::quantile &&
           (too_soon || latest.controls.gain(measured.name()) >= least_gain);
  };
  return !latest.round.long_tail && std::ranges::any_of(latest.measurements, may_gain);
}

}  // namespace sojourn::detail
