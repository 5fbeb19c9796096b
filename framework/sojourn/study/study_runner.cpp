// Sets the workers going, with the journal between them and the source of their work.
#include "sojourn/study/study_runner.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sojourn/study/dispatcher.hpp"
#include "sojourn/system/cores.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn::detail {

StudyRunner::StudyRunner(const Plan& planned, const StudyMonitor& monitor, const Cluster* cluster)
    : plan(planned), monitor_(monitor), cores_(system::available_cores()) {
  if (cluster) leader_.emplace(*cluster, plan);
  if (!plan.study.journal.empty()) {
    journal_.emplace(plan.study.journal, plan.identity(), plan.study.same_model);
    for (const std::string& path : journal_->inputs()) note_input(path);
    note(journal_->repair());
    if (const std::size_t count = journal_->replications(); count > 0)
      note(fmt::format("reusing {} from {}", counted(count, "replication"), plan.study.journal));
  }
  for (const std::uint64_t point : plan.checked) {
    const PlannedScenario& scenario = plan.scenario(point);
    for (const InputFile& file : scenario.parameters.files())
      inputs_.insert(file.path());  // The identity has these.
    for (const std::string& path : scenario.files) note_input(path);
  }
}

void StudyRunner::note(const std::string& text) const {
  if (monitor_.note && !text.empty()) monitor_.note(text);
}

void StudyRunner::note_input(const std::string& path) {
  if (!inputs_.insert(path).second) return;
  if (monitor_.reads) monitor_.reads(path);
  if (journal_) journal_->keep_input(path);
}

std::optional<Work> StudyRunner::next(bool local) {
  for (;;) {
    const std::optional<Work> work = source_->next(local);
    std::optional<Outcome> kept =
        work && journal_ && !recording_.need(*work) ? journal_->recall(*work) : std::nullopt;
    if (!kept) return work;
    pass_on(std::move(*kept));
  }
}

void StudyRunner::accept(Outcome outcome) {
  completion.events += outcome.events;
  for (const std::string& path : outcome.files) note_input(path);
  // What a scout finds, and whether a run uses up its events, depends on flags that a journal leaves free.
  if (journal_ && outcome.status == Outcome::Status::finished && outcome.work.kind != Work::Kind::scout &&
      outcome.ending != Outcome::Ending::none)
    journal_->keep(outcome);
  pass_on(std::move(outcome));
}

void StudyRunner::pass_on(Outcome outcome) {
  for (const StreamUse& use : outcome.uses) streams_.insert(use.name);
  source_->accept(std::move(outcome));
}

bool StudyRunner::run(WorkSource& source, const Recording& recording) {
  if (cut_short_) return false;
  source_ = &source;
  recording_ = recording;
  const unsigned threads = leader_ || recording.observations ? 1 : plan.study.threads;
  try {
    cut_short_ = !run_workers(plan, monitor_, threads > 0 ? threads : cores_, *this, recording);
  } catch (const JournalError& error) {
    cut_short_ = true;
    completion.failure = error.what();
  }
  if (!source.failure) return !cut_short_;
  if (source.failure->status == Outcome::Status::refused) throw InputError(source.failure->error);
  if (source.failure->status == Outcome::Status::unwritten) throw Error(source.failure->error);
  const WorkText text(plan, source.failure->work);
  completion.failure = text.name() + " failed: " + source.failure->error;
  completion.replay = text.replay();
  cut_short_ = true;
  return false;
}

// A model that keeps state outside its members gives other results when a replication runs a second time.
void StudyRunner::check_repeatable(const Outcome& outcome, std::vector<Scenario>& scenarios) {
  Outcome again;
  WorkList list({outcome.work}, [&](Outcome repeated) { again = std::move(repeated); });
  list.done_before = list.total = 1e9;  // The progress bar stays full.
  if (!run_workers(plan, monitor_, 1, list)) return;
  completion.events += again.events;

  std::set<std::string_view> differing;
  for (std::size_t i = 0; i < outcome.parts.size(); ++i)
    if (i >= again.parts.size() || outcome.parts[i].total != again.parts[i].total ||
        outcome.parts[i].weight != again.parts[i].weight)
      differing.insert((*outcome.labels)[i].name);
  if (differing.empty()) return;
  for (Scenario& scenario : scenarios) {
    scenario.findings.push_back(
        {Finding::Kind::model,
         {},
         fmt::format("{} gave other results when it ran again; keep all state in the model's members, not in "
                     "globals or statics, and draw only from its streams",
                     WorkText(plan, outcome.work).name())});
    scenario.periods.clear();
    for (Estimate& metric : scenario.metrics) {
      if (!differing.contains(metric.name)) continue;
      withhold(metric, {Doubt::Rule::unrepeatable});
      metric.withheld = in_words({Doubt::Rule::unrepeatable});
    }
  }
}

Results StudyRunner::run_scenarios(std::size_t count, const Recording& recording, const FirstRound& first) {
  Dispatcher dispatcher(plan, count, recording, first);
  run(dispatcher, recording);
  if (journal_) journal_->sync();
  std::vector<Scenario> found = dispatcher.take_results();

  const auto check_stream = [&](const char* flag, const std::string& name) {
    if (!cut_short_ && !streams_.contains(name))
      throw InputError(fmt::format("{}: the model has no stream {}; {}", flag, name,
                                   suggestion(name, {streams_.begin(), streams_.end()})));
  };
  for (const auto& stream : plan.study.stream_indices) check_stream("--stream", stream.name);
  for (const auto& stream : plan.study.stream_seeds) check_stream("--stream-seed", stream.name);
  if (!cut_short_ && dispatcher.shortest && dispatcher.shortest->events < completion.events / 20)
    check_repeatable(*dispatcher.shortest, found);
  return gather_results(plan, std::move(found), cut_short_);
}

}  // namespace sojourn::detail
