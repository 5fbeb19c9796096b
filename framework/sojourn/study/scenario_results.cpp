// Writes a scenario's results, with its question and its method in words.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "sojourn/random/audit/overlap.hpp"
#include "sojourn/random/parts.hpp"
#include "sojourn/study/scenario_runs.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/suggestions.hpp"
#include "sojourn/text/time_units.hpp"

namespace sojourn::detail {
namespace {

// Such as "the 200 values behind service".
std::vector<std::string> sample_words(Parameters& parameters) {
  std::vector<std::string> samples;
  for (const auto& [name, distribution] : parameters.distributions())
    for (const Empirical& part : empirical_parts(*distribution))
      if (std::string words = fmt::format("the {} behind {}", counted(part.size(), "value"), name);
          std::ranges::count(samples, words) == 0)
        samples.push_back(std::move(words));
  return samples;
}

Question question_of(const ScenarioRuns& runs) {
  const auto time = [&](Time t) { return "time " + time_in_words(t, runs.plan.model.time_unit); };
  const Time until = runs.planned.parameters.until();
  std::string span = runs.pace
                         ? "in the long run"
                         : fmt::format("from {} to {}", runs.warmup > 0 ? time(runs.warmup) : "its start",
                                       until < forever ? time(until) : "its end");
  if (const std::string samples = joined(sample_words(runs.planned.setup.parameters), " and ");
      !samples.empty())
    span += runs.resamples.empty()
                ? ", taking " + samples + " as exact (--input-error allows for their being a sample)"
                : ", allowing for " + samples + " being a sample";
  return {runs.pace ? Question::Kind::long_run : Question::Kind::horizon,
          fmt::format("What does {} give {}?", runs.plan.model.name, span)};
}

std::string gain_in_words(const ScenarioRuns& runs) {
  std::vector<std::pair<double, std::string>> gains;
  for (const Measurement& measured : runs.latest.measurements)
    if (measured.gain != 1 && !measured.doubt && runs.plan.matters(measured.label()))
      gains.emplace_back(measured.gain, measured.name());
  if (gains.empty()) return "";
  std::ranges::sort(gains);
  const auto& [gain, name] = gains[(gains.size() - 1) / 2];
  return fmt::format("; control variates made them worth {}{:.{}f} times as many for {}",
                     gains.size() == 1 ? "" : "typically ", gain, gain < 9.95 ? 1 : 0,
                     gains.size() == 1 ? name : counted(gains.size(), "metric"));
}

std::string method_of(const ScenarioRuns& runs, Time warmup) {
  const Study& study = runs.plan.study;
  const Round& round = runs.latest.round;
  const auto time = [&](Time t) { return time_in_words(t, runs.plan.model.time_unit); };
  std::string text = counted(round.runs(), study.antithetic_pairs ? "antithetic pair" : "replication");
  if (runs.pace && !round.long_run()) return "none, as no round could be finished";
  if (runs.pace)
    text += fmt::format(" of length {} after a warm-up of {} or more", time(pieces_in_run * round.piece),
                        time(warmup));
  if (runs.latest.number > 0) text += fmt::format(", in round {}", runs.latest.number);
  if (round.runs() > 1) return "from " + text + gain_in_words(runs);
  if (!round.random) return "none, as the run drew no random numbers";
  if (study.antithetic_pairs) return "none from one antithetic pair; add --reps";
  if (study.batches > 0) return fmt::format("{} batch means of one run, of equal time", study.batches);
  if (study.batch_size > 0)
    return "batch means of one run, of " + counted(study.batch_size, "observation") + " each";
  return "none from one run; add --reps 20, or --precision";
}

// A theory that serves several models may set more than this one reports, so only a likely slip is a finding.
void find_slips_in_theory(Scenario& scenario) {
  std::map<std::string, double> unused(scenario.exact.values.begin(), scenario.exact.values.end());
  std::vector<std::string> unset;
  for (const Estimate& metric : scenario.metrics)
    if (unused.erase(metric.name) == 0 && !metric.detail) unset.push_back(metric.name);
  // A numbered name may be that of a member or a percentile that is only given when it is asked for.
  std::erase_if(
      unused, [](const auto& exact) { return exact.first.find_first_of("0123456789") != std::string::npos; });
  if (unused.size() > 20) return;  // Each is set against every name, and so many are no slip.
  for (const auto& [name, value] : unused)
    if (const std::string* meant = nearest_name(name, unset))
      scenario.findings.push_back(
          {Finding::Kind::model, name,
           fmt::format("theory: there is no metric {}; did you mean {}?", name, *meant), -2});
}

void add_study_findings(const ScenarioRuns& runs, Scenario& scenario) {
  using enum Finding::Kind;
  const Plan& plan = runs.plan;
  const auto add = [&](Finding::Kind kind, const std::string& metric, const std::string& text, int rule = 0) {
    scenario.findings.push_back({kind, metric, text, rule});
  };
  for (const std::string& text : runs.planned.parameters.input_notes().warnings) add(input, "", text);
  if (plan.study.input_error && !runs.has_sample())
    add(input, "",
        "--input-error has nothing to resample, as no parameter is an empirical(...) distribution");
  for (const std::string& text : overlap_warnings(plan.streams, runs.latest.notes.uses()))
    add(overlap, "", text);
  for (const std::string& pattern : plan.choice.patterns()) {
    const auto fits = [&](const Estimate& m) {
      return matches(pattern, m.name) || matches(pattern + ".rate", m.name);
    };
    if (std::ranges::none_of(scenario.metrics, fits))
      add(model, pattern, "--metrics: no run reported " + pattern, -3);
  }
  for (const Goal& goal : plan.goals) {
    const auto metric = std::ranges::find(scenario.metrics, goal.metric, &Estimate::name);
    if (metric == scenario.metrics.end() || !(metric->half_width > goal.wanted(metric->mean))) continue;
    const char* cure = runs.pace ? "raise --max-events" : "raise --max-events or --max-reps";
    if (runs.shortfall().work <= 1) cure = "quantiles are known to about 1% at best";
    add(precision, goal.metric, fmt::format("--precision {} was not reached; {}", goal.text, cure));
  }
  for (const std::string& text : plan.seed_warnings) add(correlated, "", text);
}

}  // namespace

bool ScenarioRuns::has_sample() const { return !sample_words(planned.setup.parameters).empty(); }

Scenario ScenarioRuns::summarize() {
  const double confidence = plan.study.confidence;
  Scenario scenario{.label = plan.grid.label(point),
                    .params = planned.parameters.list(),
                    .question = question_of(*this),
                    .reps = latest.round.runs(),
                    .warmup = pace ? pace->least_warmup + 2 * latest.round.piece : warmup,
                    .exact = planned.exact,
                    .findings = planned.exact.findings,
                    .inputs = planned.parameters.input_notes().summaries,
                    .name = plan.grid.row(point) ? plan.grid.row(point)->name : ""};
  scenario.method = method_of(*this, scenario.warmup);
  add_estimates(scenario, latest.round, latest.measurements);
  std::erase_if(scenario.metrics, [&](const Estimate& metric) { return !plan.shows(metric.name); });
  std::erase_if(latest.measurements,
                [&](const Measurement& measured) { return !plan.shows(measured.name()); });
  add_periods(scenario, latest.round, latest.measurements, planned.setup, confidence);
  for (Scenario::Period& period : scenario.periods)
    for (Interval& value : period.metrics)
      if (!plan.study.compare) value.source = {};
  latest.notes.add_to(scenario, plan.study.flow);
  if (pictures) scenario.first_run.over_time = std::move(*pictures);
  use_batch_means(scenario, confidence);
  if (pace.has_value() != plan.model.terminating) check_theory(scenario);
  if (plan.choice.patterns().empty()) find_slips_in_theory(scenario);
  add_study_findings(*this, scenario);
  add_input_error(scenario, resamples, confidence);
  latest = JudgedRound();
  before_ = JudgedRound();
  return scenario;
}

}  // namespace sojourn::detail
