// Runs a study for a person at a terminal, or for a batch job: progress, signals, results and the exit
// status.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sojourn/analysis/findings.hpp"
#include "sojourn/cli/outputs.hpp"
#include "sojourn/search/run_plan.hpp"
#include "sojourn/system/crash_report.hpp"
#include "sojourn/system/process.hpp"
#include "sojourn/system/stop_signals.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

std::string duration_words(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", std::ceil(seconds));
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

// The progress bar, and a note that is said only if the study takes three seconds.
struct Console {
  ~Console() { clear(); }

  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  void clear() {
    if (std::exchange(drawn, false)) system::write_error("\r\033[K");
  }

  void note(const std::string& text) {
    clear();
    say("note", text);
  }

  void tick(const Progress& progress) {
    if (done_at_start < 0) done_at_start = progress.done;
    if (!if_slow.empty() && seconds() > 3) note(std::exchange(if_slow, ""));
    if (!has_bar || seconds() <= 1) return;
    std::string line =
        fmt::format("running for {}, at simulated time {:.6g}", duration_words(seconds()), progress.now);
    if (!std::isnan(progress.done)) {
      line = fmt::format("[{:-<30}] {:3.0f}%", std::string(static_cast<int>(30 * progress.done), '#'),
                         std::floor(100 * progress.done));
      if (progress.round > 0)
        line += fmt::format(" of round {}", progress.round);
      else if (const double gained = progress.done - done_at_start; gained > 0)
        line += "  " + duration_words(seconds() * (1 - progress.done) / gained) + " left";
    }
    if (const unsigned width = system::terminal_width(system::Standard::error); width > 1)
      line = line.substr(0, width - 1);
    system::write_error("\r" + line + "\033[K");
    drawn = true;
  }

  bool has_bar;
  std::string if_slow;
  bool drawn = false;
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  double done_at_start = -1;  // what a journal spared says nothing of the speed
};

// A model may first mention a stream at any time, so only the end of the study can prove a name wrong.
std::string stream_doubt(const Plan& plan) {
  Words named = names_of(plan.study.stream_indices);
  for (const auto& stream : plan.study.stream_seeds) named.push_back(stream.name);
  std::set<std::string> declared;
  for (const std::uint64_t point : plan.checked)
    declared.insert(plan.scenario(point).streams.begin(), plan.scenario(point).streams.end());
  for (const auto& name : named)
    if (!declared.empty() && !declared.contains(name))
      return fmt::format("{} declares no stream {}, and the study will be refused if no run uses one; {}",
                         plan.model.name, name, suggestion(name, {declared.begin(), declared.end()}));
  return "";
}

void say_speed(std::uint64_t events, double time, bool optimized) {
  const char* slow = " (the model was compiled without optimization; -O2 makes it 5 to 15 times as fast)";
  say("", fmt::format("{} in {:.3f} s: {:.0f} events a second{}", counted(events, "event"), time,
                      events / time, optimized ? "" : slow));
}

void say_stuck(const WorkText& work) {
  say("error",
      work.name() + " did not stop when interrupted: it is stuck within one event, or waits for input");
  if (!work.command.empty()) say("replay it alone with", work.replay());
}

// Why the study has not given what the user asked for; empty if it has.
std::string shortcoming(const Plan& plan, const Completion& completion) {
  const Results& results = completion.results;
  if (!completion.failure.empty()) return completion.failure;
  const std::string cure = plan.study.journal.empty() ? "" : "; the same command reuses what was finished";
  if (results.partial && results.scenarios.empty() && !results.search)
    return "interrupted; no replication was finished" + cure;
  if (results.partial) return "interrupted; the results are partial" + cure;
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

int lead_study(const RunOptions& options, const Plan& plan, const Cluster* cluster,
               system::StopSignals& signals) {
  Outputs outputs(options, plan);
  if (options.seed_from_clock) say("note", fmt::format("the clock gave --seed {}", plan.study.seed));
  Console console{!options.watch.speaks() && system::is_terminal(system::Standard::error),
                  stream_doubt(plan)};
  std::vector<WorkText> stuck;
  const StudyMonitor monitor{.interrupted = &system::StopSignals::heard(),
                             .tick = [&](const Progress& progress) { console.tick(progress); },
                             .note = [&](const std::string& text) { console.note(text); },
                             .reads = [&](const std::string& path) { outputs.check_not_written(path); },
                             .stuck = [&](const WorkText& work) { stuck.push_back(work); }};
  try {
    const Completion completion = run_plan(plan, outputs.recording(), monitor, cluster);
    const Results& results = completion.results;
    console.clear();
    if (!results.partial && completion.events > 0 && options.format != "packed")
      say_speed(completion.events, console.seconds(), plan.model.optimized);
    Words errors = outputs.write(results, [&] { signals.note_progress(); });
    if (!outputs.table_beside_errors()) {
      for (const Finding& finding : joined_findings(results)) say("warning", finding.text);
      if (results.search && !results.best && results.search->clear)
        say("warning", "no feasible point was found");
    }
    if (std::string lack = shortcoming(plan, completion); !lack.empty()) errors.push_back(std::move(lack));
    for (const auto& error : errors) say("error", error);
    if (!completion.replay.empty()) say("replay it alone with", completion.replay);
    if (stuck.empty()) return errors.empty() ? 0 : 1;
  } catch (const std::exception& error) {
    if (stuck.empty()) throw;
    say("error", error.what());
  }
  for (const WorkText& work : stuck) say_stuck(work);
  system::end_process(1);
}

}  // namespace

int run_and_present(const ModelType& model, RunOptions options, const std::string& program) {
  // It outlives the cluster, whose end may wait for a rank that is stuck or dead.
  std::optional<system::StopSignals> signals;
  std::optional<Cluster> cluster;
  if (options.mpi) options.study.seed = cluster.emplace().share(options.study.seed);
  std::optional<Plan> plan;
  if (!cluster || cluster->rank() == 0) plan.emplace(model, options.study, program);
  signals.emplace(std::chrono::seconds(3));
  system::report_crashes();
  if (plan) return lead_study(options, *plan, cluster ? &*cluster : nullptr, *signals);
  follow(*cluster, model, options.study, program,
         {.interrupted = &system::StopSignals::heard(), .stuck = say_stuck});
  return 0;
}

}  // namespace sojourn::detail
