// Writes a scenario's results, with its question and its method in words.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sojourn/analysis/input_error.hpp"
#include "sojourn/random/audit/overlap.hpp"
#include "sojourn/random/parts.hpp"
#include "sojourn/study/scenario_runs.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/time_units.hpp"

namespace sojourn::detail {
namespace {

// Such as "the 200 values behind service".
std::vector<std::string> sample_words(const Parameters& parameters) {
  std::vector<std::string> samples;
  for (const auto& [name, distribution] : parameters.distributions())
    for (const Empirical& part : empirical_parts(distribution))
      if (std::string words = fmt::format("the {} behind {}", counted(part.size(), "value"), name);
          std::ranges::count(samples, words) == 0)
        samples.push_back(std::move(words));
  return samples;
}

}  // namespace

bool ScenarioRuns::has_sample() const { return !sample_words(planned.parameters).empty(); }

Question ScenarioRuns::question() const {
  const auto time = [&](Time t) { return "time " + time_in_words(t, plan_.model.time_unit); };
  const Time until = planned.parameters.until();
  std::string text = fmt::format("What does {} give ", plan_.model.name);
  if (pace)
    text += "in the long run";
  else
    text += fmt::format("from {} to {}", warmup > 0 ? time(warmup) : "its start",
                        until < forever ? time(until) : "its end");
  if (const auto samples = sample_words(planned.parameters); !samples.empty())
    text += resamples.empty() ? ", taking " + joined(samples, " and ") +
                                    " as exact (--input-error allows for their being a sample)"
                              : ", allowing for " + joined(samples, " and ") + " being a sample";
  return {pace ? Question::Kind::long_run : Question::Kind::horizon, text + "?"};
}

std::string ScenarioRuns::gain_in_words() const {
  const auto& [round, measurements, doubts] = latest_.judged;
  std::vector<std::pair<double, std::string_view>> gains;
  for (std::size_t i = 0; i < doubts.size(); ++i)
    if (measurements[i].gain != 1 && !doubts[i] && matters(round.columns()[i].label))
      gains.emplace_back(measurements[i].gain, round.columns()[i].label.name);
  if (gains.empty()) return "";
  std::ranges::sort(gains);
  const auto& [gain, name] = gains[(gains.size() - 1) / 2];
  return fmt::format("; control variates made them worth {}{:.{}f} times as many for {}",
                     gains.size() == 1 ? "" : "typically ", gain, gain < 9.95 ? 1 : 0,
                     gains.size() == 1 ? std::string(name) : counted(gains.size(), "metric"));
}

std::string ScenarioRuns::method(const Scenario& scenario) const {
  const Study& study = plan_.study;
  const Round& round = latest_.judged.round;
  const auto time = [&](Time t) { return time_in_words(t, plan_.model.time_unit); };
  std::string runs = counted(round.runs(), study.antithetic_pairs ? "antithetic pair" : "replication");
  if (pace && !round.long_run()) return "none, as no round could be finished";
  if (pace)
    runs += fmt::format(" of length {} after a warm-up of {} or more", time(pieces_in_run * round.piece),
                        time(scenario.warmup));
  if (latest_.number > 0) runs += fmt::format(", in round {}", latest_.number);
  if (round.runs() > 1) return "from " + runs + gain_in_words();
  if (!round.random) return "none, as the run drew no random numbers";
  if (study.antithetic_pairs) return "none from one antithetic pair; add --reps";
  if (study.batches > 0) return fmt::format("{} batch means of one run, of equal time", study.batches);
  if (study.batch_size > 0)
    return "batch means of one run, of " + counted(study.batch_size, "observation") + " each";
  return "none from one run; add --reps 20, or --precision";
}

void ScenarioRuns::add_findings(Scenario& scenario) const {
  using enum Finding::Kind;
  std::vector<Finding>& findings = scenario.findings;
  for (const std::string& text : planned.parameters.input_notes().warnings)
    findings.push_back({input, {}, text});
  if (plan_.study.input_error && !has_sample())
    findings.push_back(
        {input,
         {},
         "--input-error has nothing to resample, as no parameter is an empirical(...) distribution"});
  for (std::string& text : overlap_warnings(plan_.stream_options(), latest_.notes.uses()))
    findings.push_back({overlap, {}, std::move(text)});
  for (const std::string& pattern : plan_.choice.patterns())
    if (std::ranges::none_of(scenario.metrics, [&](const Estimate& m) {
          return matches(pattern, m.name) || matches(pattern + ".rate", m.name);
        }))
      findings.push_back({model, pattern, "--metrics: no run reported " + pattern, -3});
  for (const Goal& goal : plan_.goals) {
    const auto metric = std::ranges::find(scenario.metrics, goal.metric, &Estimate::name);
    if (metric != scenario.metrics.end() &&
        metric->half_width > goal.half_width * (goal.relative ? std::abs(metric->mean) : 1))
      findings.push_back({precision, goal.metric,
                          fmt::format("--precision {} was not reached; {}", goal.text,
                                      shortfall().work <= 1 ? "quantiles are known to about 1% at best"
                                      : pace                ? "raise --max-events"
                                                            : "raise --max-events or --max-reps")});
  }
}

Scenario ScenarioRuns::summarize() {
  const Round& round = latest_.judged.round;
  const double confidence = plan_.study.confidence;
  Scenario scenario{.label = plan_.grid.label(point),
                    .params = planned.parameters.list(),
                    .question = question(),
                    .reps = round.runs(),
                    .warmup = pace ? pace->least_warmup + 2 * round.piece : warmup,
                    .exact = planned.exact,
                    .findings = planned.exact.findings,
                    .inputs = planned.parameters.input_notes().summaries,
                    .name = plan_.grid.row(point) ? plan_.grid.row(point)->name : ""};
  add_estimates(scenario, latest_.judged);
  add_periods(scenario, latest_.judged, planned.setup.measures, planned.parameters.until(), confidence);
  for (Scenario::Period& period : scenario.periods)
    for (Interval& value : period.metrics)
      if (!plan_.study.compare) value.source = {};
  latest_.notes.add_to(scenario, plan_.study.flow);
  if (pictures) scenario.first_run.over_time = std::move(*pictures);
  std::erase_if(scenario.metrics, [&](const Estimate& metric) { return !is_chosen(metric.name); });
  std::erase_if(scenario.exact.values, [&](const auto& exact) { return !is_chosen(exact.first); });
  for (Scenario::Period& period : scenario.periods)
    std::erase_if(period.metrics, [&](const auto& value) { return !is_chosen(value.name); });
  use_batch_means(scenario, confidence);
  check_theory(scenario, pace.has_value() != plan_.model.terminating);
  add_findings(scenario);
  add_input_error(scenario, resamples, confidence);
  scenario.method = method(scenario);
  latest_ = Stage();
  before_ = Stage();
  return scenario;
}

}  // namespace sojourn::detail
