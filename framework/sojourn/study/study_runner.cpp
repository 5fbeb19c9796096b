// Stands between the lists of work and the workers, with the journal at hand.
#include "sojourn/study/study_runner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

#include "sojourn/analysis/compare.hpp"
#include "sojourn/system/cores.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn::detail {

StudyRunner::StudyRunner(const Plan& planned, const StudyMonitor& monitor, const Cluster* cluster)
    : plan(planned), monitor_(monitor) {
  completion.results = {.model = std::string(plan.model.name),
                        .about = std::string(plan.model.about),
                        .engine = to_string(plan.study.engine),
                        .seed = plan.study.seed,
                        .confidence = plan.study.confidence,
                        .command = plan.command(),
                        .time_unit = std::string(plan.model.time_unit),
                        .cycle = plan.measures.cycle,
                        .cumulative = plan.study.cumulative,
                        .theory_of_long_run = !plan.model.terminating};
  if (!plan.searches()) {
    for (const GridAxis& axis : plan.grid.axes()) completion.results.varied.push_back(axis.name());
    completion.results.tabled = plan.grid.table().columns;
  }
  if (cluster) leader_.emplace(*cluster, plan);
  if (!plan.study.journal.empty()) {
    journal_.emplace(plan.study.journal, plan.identity(), plan.study.same_model);
    for (const auto& [path, fingerprint] : journal_->inputs()) note_input(path);
    if (const std::size_t count = journal_->replications(); count > 0 && monitor.note)
      monitor.note(fmt::format("reusing {} from {}", counted(count, "replication"), plan.study.journal));
  }
  for (const std::uint64_t point : plan.checked) {
    // The identity has the files that parameters name.
    for (const InputFile& file : plan.scenario(point).parameters.files()) inputs_.insert(file.path());
    for (const std::string& path : plan.scenario(point).files) note_input(path);
  }
}

void StudyRunner::note_input(const std::string& path) {
  if (!inputs_.insert(path).second) return;
  if (monitor_.reads) monitor_.reads(path);
  if (journal_) journal_->keep_input(path);
}

std::optional<Work> StudyRunner::next(bool local) {
  constexpr std::uint64_t most_ahead = 4096;  // Outcomes that come before their turn wait in memory.
  for (std::size_t place = first_open_; place < end_; ++place) {
    for (Lane& lane = lanes_[place];
         place < end_ && lane.given < std::min(lane.list.size, lane.entered + most_ahead);) {
      const Work work = lane.list.at(lane.given);
      if (!local && recording_.need(work)) break;
      out_[work.key()] = {place, lane.given++};
      std::optional<Outcome> kept =
          journal_ && !recording_.need(work) ? journal_->recall(work) : std::nullopt;
      if (!kept) return work;
      pass_on(std::move(*kept));
    }
  }
  return std::nullopt;
}

void StudyRunner::accept(Outcome outcome) {
  completion.events += outcome.events;
  for (const std::string& path : outcome.files) note_input(path);
  if (outcome.status == Outcome::Status::finished) {
    // What a scout finds, and whether a run uses up its events, depends on flags that a journal leaves free.
    if (journal_ && outcome.work.kind != Work::Kind::scout && outcome.ending != Outcome::Ending::none)
      journal_->keep(outcome);
    if (outcome.work.first && (!shortest_ || outcome.events < shortest_->events)) shortest_ = outcome;
  }
  pass_on(std::move(outcome));
}

void StudyRunner::pass_on(Outcome outcome) {
  for (const StreamUse& use : outcome.uses) streams_.insert(use.name);
  const auto [place, position] = out_.extract(outcome.work.key()).mapped();
  Lane& lane = lanes_[place];
  if (outcome.status != Outcome::Status::cut_short)
    lane.early.emplace(position, std::move(outcome));
  else if (lane.list.size == 1)
    lane.list.enter(outcome);
  for (; place < end_ && lane.early.contains(lane.entered); ++lane.entered) {
    Outcome due = std::move(lane.early.extract(lane.entered).mapped());
    if (lane.list.enter(due)) continue;
    failure_ = std::move(due);
    end_ = place;
    return;
  }
  advance(lane);
}

void StudyRunner::advance(Lane& lane) {
  while (lane.entered == lane.list.size && lane.list.then) lane = {lane.list.then()};
  while (first_open_ < end_ && lanes_[first_open_].complete()) ++first_open_;
}

// Nobody knows how many rounds there will be, so of several lanes, one that is in rounds counts only once it
// is complete.
Progress StudyRunner::progress(double in_hand) const {
  double done = 0;
  for (const Lane& lane : lanes_) {
    if (lane.complete())
      ++done;
    else if (lane.list.round == 0 || lanes_.size() == 1)
      done += (lane.entered + lane.early.size() + std::exchange(in_hand, 0)) / lane.list.size;
  }
  return {std::lerp(share_.low, share_.high, std::min(done / lanes_.size(), 1.0)),
          lanes_.size() == 1 ? lanes_.front().list.round : 0};
}

void StudyRunner::run(const std::vector<WorkList>& lists, Bounds share, const Recording& recording) {
  if (cut_short()) return;
  recording_ = recording;
  share_ = share;
  lanes_.clear();
  for (const WorkList& list : lists) lanes_.push_back({list});
  first_open_ = 0;
  end_ = lanes_.size();
  for (Lane& lane : lanes_) advance(lane);
  static const unsigned cores = system::available_cores();
  const unsigned threads = leader_ || recording.observations ? 1 : plan.study.threads;
  try {
    completion.results.partial =
        !run_workers(plan, monitor_, threads > 0 ? threads : cores, *this, recording) || failure_;
  } catch (const JournalError& error) {
    completion.results.partial = true;
    completion.failure = error.what();
  }
  if (!failure_) return;
  if (failure_->status == Outcome::Status::refused) throw InputError(failure_->error);
  if (failure_->status == Outcome::Status::unwritten) throw Error(failure_->error);
  const WorkText text(plan, failure_->work);
  completion.failure = text.name() + " failed: " + failure_->error;
  completion.replay = text.replay();
}

// A model that keeps state outside its members gives other results when a replication runs a second time.
void StudyRunner::check_repeatable(const Outcome& outcome) {
  std::set<std::string_view> differing;
  const auto compare = [&](const Outcome& again) {
    for (std::size_t i = 0; i < outcome.parts.size() && again.status != Outcome::Status::cut_short; ++i)
      if (i >= again.parts.size() || outcome.parts[i].total != again.parts[i].total ||
          outcome.parts[i].weight != again.parts[i].weight)
        differing.insert((*outcome.labels)[i].name);
    return true;
  };
  std::optional<Journal> journal = std::exchange(journal_, std::nullopt);  // It must really run.
  run({{1, [&](std::uint64_t) { return outcome.work; }, compare}}, {1, 1});
  journal_ = std::move(journal);
  if (differing.empty()) return;
  const std::string text = WorkText(plan, outcome.work).name() +
                           " gave other results when it ran again; keep all state in the model's members, "
                           "not in globals or statics, and draw only from its streams";
  for (Scenario& scenario : completion.results.scenarios) {
    scenario.findings.push_back({Finding::Kind::model, {}, text});
    scenario.periods.clear();
    for (Estimate& metric : scenario.metrics)
      if (differing.contains(metric.name)) withhold(metric, Doubt::unrepeatable);
  }
}

void StudyRunner::run_scenarios(std::size_t count, const Recording& recording, const FirstRound& first) {
  // Rounds must be alike to be paired, while given runs are so anyway.
  const auto has_end = [&](std::uint64_t point) { return plan.scenario(point).setup.has_end; };
  const bool together =
      plan.study.compare && !(plan.goals.empty() && std::ranges::all_of(plan.checked, has_end));
  std::deque<Inquiry> inquiries;
  std::vector<WorkList> lists;
  for (std::size_t i = 0, each = together ? count : 1; i < count; i += each)
    lists.push_back(
        inquiries.emplace_back(plan, recording.first_scenario + i, each, recording, first).start());
  shortest_.reset();
  run(lists, {0, 1}, recording);
  if (journal_ && completion.failure.empty()) journal_->sync();

  // Nothing after a failure is shown.
  Results& results = completion.results;
  results.scenarios.clear();
  for (std::size_t i = 0; i <= end_ && i < inquiries.size(); ++i)
    for (Scenario& scenario : inquiries[i].take_results()) results.scenarios.push_back(std::move(scenario));

  const auto check_stream = [&](const char* flag, const std::string& name) {
    if (!cut_short() && !streams_.contains(name))
      throw InputError(fmt::format("{}: the model has no stream {}; {}", flag, name,
                                   suggestion(name, {streams_.begin(), streams_.end()})));
  };
  for (const auto& stream : plan.study.stream_indices) check_stream("--stream", stream.name);
  for (const auto& stream : plan.study.stream_seeds) check_stream("--stream-seed", stream.name);
  if (shortest_ && shortest_->events < completion.events / 20) check_repeatable(Outcome(*shortest_));
  if (plan.study.compare && !results.scenarios.empty() &&
      results.scenarios.front().label == plan.grid.label(0))
    compare_with_first(results);
  mark_contenders(results);
}

}  // namespace sojourn::detail
