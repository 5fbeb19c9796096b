// Watches over a running study, and says how it ended.
#include "sojourn/cli/run/present.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "sojourn/analysis/findings.hpp"
#include "sojourn/cli/run/outputs.hpp"
#include "sojourn/cli/shell/console.hpp"
#include "sojourn/search/run_plan.hpp"
#include "sojourn/system/crash_report.hpp"
#include "sojourn/system/process.hpp"
#include "sojourn/system/stop_signals.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn::detail {
namespace {

// A model may first mention a stream at any time, so only the end of the study can prove a name wrong.
std::string stream_doubt(const Plan& plan) {
  std::set<std::string> named, declared;
  for (const auto& stream : plan.study.stream_indices) named.insert(stream.name);
  for (const auto& stream : plan.study.stream_seeds) named.insert(stream.name);
  for (const std::uint64_t point : plan.checked)
    declared.insert(plan.scenarios[point].streams.begin(), plan.scenarios[point].streams.end());
  for (const auto& name : named)
    if (!declared.empty() && !declared.contains(name))
      return fmt::format(
          "{} declares no stream {}, and the study is refused at its end if no run uses one; {}",
          plan.model.name, name, suggestion(name, {declared.begin(), declared.end()}));
  return "";
}

void say_stuck(const WorkText& work) {
  say("error",
      work.name + " did not stop when interrupted: it is stuck within one event, or waits for input");
  if (!work.replay.empty()) say("replay it alone with", work.replay);
}

// What the user asked for by name, and got no answer to.
std::string unanswered(const Plan& plan, const Results& results) {
  if (results.search && !results.best && !results.search->clear)
    return "the search has no answer: " + results.search->obstacle;
  for (const Scenario& scenario : results.scenarios)
    for (const Estimate& metric : scenario.metrics)
      if (metric.withheld && metric.theory != 0 &&
          std::ranges::count(plan.goals, metric.name, &Goal::metric) > 0)
        return fmt::format("--precision: {} has no answer{}{}: {}", metric.name,
                           scenario.label.empty() ? "" : " at ", scenario.label, metric.withheld->text);
  return "";
}

// The last lines on standard error. Gives the exit status.
int say_outcome(const Plan& plan, const Completion& completion, std::vector<std::string> errors,
                bool findings_shown) {
  const Results& results = completion.results;
  if (!findings_shown)
    for (const Finding& finding : joined_findings(results)) say("warning", finding.text);
  if (results.search && !results.best && results.search->clear && !findings_shown)
    say("warning", "no feasible point was found");
  if (!completion.failure.empty())
    errors.push_back(completion.failure);
  else if (results.partial)
    errors.push_back(
        fmt::format("interrupted; {}{}",
                    results.scenarios.empty() && !results.search ? "no replication was finished"
                                                                 : "the results are partial",
                    plan.study.journal.empty() ? "" : "; the same command reuses the finished replications"));
  else if (std::string lack = unanswered(plan, results); !lack.empty())
    errors.push_back(std::move(lack));
  for (const auto& error : errors) say("error", error);
  if (!completion.replay.empty()) say("replay it alone with", completion.replay);
  return errors.empty() ? 0 : 1;
}

int lead_study(const RunOptions& options, const Plan& plan, const Cluster* cluster,
               system::StopSignals& signals) {
  Outputs outputs(options, plan);
  if (options.seed_from_clock) say("note", fmt::format("the clock gave --seed {}", plan.study.seed));
  Console console(!options.events, stream_doubt(plan));
  std::vector<WorkText> stuck;
  const StudyMonitor monitor{.interrupted = &system::StopSignals::heard(),
                             .tick = [&](const Progress& progress) { console.tick(progress); },
                             .note = [&](const std::string& note) { console.clear(), say("note", note); },
                             .reads = [&](const std::string& path) { check_not_written(options, path); },
                             .stuck = [&](const WorkText& work) { stuck.push_back(work); }};
  int status = 1;
  try {
    const Completion completion = run_plan(plan, outputs.recording(), monitor, cluster);
    console.clear();
    if (!completion.results.partial && options.format != "packed")
      console.say_speed(completion.events, plan.model.optimized);
    auto errors = outputs.write(completion.results, [&] { signals.note_progress(); });
    status = say_outcome(plan, completion, std::move(errors), outputs.table_beside_errors());
  } catch (const std::exception& error) {
    if (stuck.empty()) throw;
    say("error", error.what());
  }
  if (stuck.empty()) return status;
  for (const WorkText& work : stuck) say_stuck(work);
  system::end_process(1);
}

}  // namespace

int run_and_present(const ModelType& model, RunOptions options, const std::string& program) {
  // These outlive the cluster, whose end may wait for a rank that is stuck or dead.
  std::optional<system::StopSignals> signals;
  std::optional<system::CrashReports> crash_reports;
  std::optional<Cluster> cluster;
  if (options.mpi) options.study.seed = cluster.emplace().share(options.study.seed);
  std::optional<Plan> plan;
  if (!cluster || cluster->rank() == 0) plan.emplace(model, options.study, program);
  signals.emplace(std::chrono::seconds(3));
  crash_reports.emplace();
  if (plan) return lead_study(options, *plan, cluster ? &*cluster : nullptr, *signals);
  follow(*cluster, model, options.study, program,
         {.interrupted = &system::StopSignals::heard(), .stuck = say_stuck});
  return 0;
}

}  // namespace sojourn::detail
