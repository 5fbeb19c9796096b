// Makes a run, and advances it in stretches.
#include "sojourn/replication/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "sojourn/error.hpp"
#include "sojourn/random/parts.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t most_pooled_tallies = 200;

// For a model that says nothing of its end, although its scout ended.
constexpr std::uint64_t most_events_without_end = 1'000'000'000;

// Begins this replication's rows of `--observations`, if it has any.
Observations* begin_observations(const RunOrder& run) {
  if (!run.recording.observes(run.work)) return nullptr;
  Assignments keys = run.setup.row_keys;
  if (run.setup.rows_numbered || run.work.piece > 0)
    keys.emplace_back("replication", std::to_string(replication_number(run.setup, run.work)));
  run.recording.observations->begin(keys);
  return run.recording.observations;
}

SimulationOptions run_options(const RunOrder& run, DrawLog& log) {
  SimulationOptions options = run.setup.options;
  options.replication = replication_number(run.setup, run.work);
  options.antithetic |= run.mirrored;
  options.log = &log;
  return options;
}

std::unique_ptr<Parameters> resampled_parameters(const RunOrder& run) {
  if (run.work.kind != Work::Kind::resample) return nullptr;
  auto copy = std::make_unique<Parameters>(run.setup.parameters);
  for (const auto& [name, law] : copy->distributions()) {
    // The same data gets the same resample, in every parameter and scenario that uses it.
    Streams streams({.seed = run.setup.options.seed, .replication = run.work.resample});
    *law = resampled(*law, streams.get("resample of " + law->text()));
  }
  return copy;
}

}  // namespace

Run::Run(const RunOrder& order)
    : RunOrder(order),
      Timer(true),
      resampled_(resampled_parameters(order)),
      instance(setup.model, resampled_ ? *resampled_ : setup.parameters, run_options(order, draws_),
               begin_observations(order)),
      most_events_(work.kind == Work::Kind::scout ? setup.scout_events / 16
                   : work.piece > 0               ? setup.most_events
                                                  : most_events_without_end) {
  instance.wishes.choice = setup.measures.choice;
  if (work.kind == Work::Kind::replication) instance.wishes.pooled_tallies = most_pooled_tallies;
}

void Run::simulate() {
  try {
    if (watcher_) watcher_->attach(instance);
    instance.start(work.warmup);
    begin_pictures();
    if (warm_up()) {
      begin_measures();
      advance_to(until_);
    }
  } catch (...) {
    if (watcher_) watcher_->finish();  // What led up to a failure is worth the most.
    throw;
  }
  if (watcher_) watcher_->finish();
  if (sim.stopped() || sim.idle()) outcome_.ending = Outcome::Ending::by_itself;
  if (sim.events() == 0)
    warn(Finding::Kind::model,
         "the run had no events; start() should spawn a process, as in sim.spawn(\"name\", f())");
}

void Run::begin_pictures() {
  const bool flow = setup.measures.flow && work.kind == Work::Kind::replication && !mirrored;
  std::optional<Span> replay;
  if (recording.draws(work)) replay = {recording.replay_from, recording.replay_to};
  if (flow || replay) recorders_.push_back(record_flow(sim, flow, replay));
  if (replay) recorders_.push_back(record_gauges(sim));
  if (replay) recorders_.push_back(record_running_means(*this));
  pictures_ = recorders_.size();
  instance.before_reset = [this] { std::ranges::for_each(recorders_, &Recorder::before_reset); };
}

void Run::begin_measures() {
  const Measures& measures = setup.measures;
  measured_since_ = sim.statistics_since();
  const bool span_known =
      expected.from == measured_since_ && expected.to > expected.from && expected.to < forever;
  recorders_.resize(pictures_);
  if (work.piece > 0 && measured_since_ == work.warmup) recorders_.push_back(record_pieces(*this));
  if (work.controls) recorders_.push_back(record_controls(*this));
  if (measures.every > 0 && work.kind == Work::Kind::replication) recorders_.push_back(record_periods(*this));
  if (measures.batches > 0 && work.first && span_known) recorders_.push_back(record_time_batches(*this));
  if (measures.batch_size > 0 && work.first) recorders_.push_back(record_count_batches(*this));
  if (work.kind == Work::Kind::pilot) recorders_.push_back(choose_warmup(*this));
  set_timer();
}

// `due` is the member that tells when, by time or by events. Only a recorder that measures may notice a
// reset, or pictures would change a result.
void Run::call_recorders(auto due, auto now) {
  for (std::size_t i = 0; i < recorders_.size(); ++i) {
    if (std::invoke(due, recorders_[i]) > now) continue;
    if (i >= pictures_ && measured_since_ != sim.statistics_since()) return begin_measures();
    recorders_[i]->look();
  }
}

void Run::set_timer() {
  rings_for_ = forever;
  for (const auto& recorder : recorders_) rings_for_ = std::min(rings_for_, recorder->time_due);
  cancel();
  if (rings_for_ < forever)
    set(sim, std::max(sim.now(), std::nextafter(rings_for_, 0.0)), {.priority = 1000});
}

void Run::expire() {
  instance.scheduler().discount_event();
  call_recorders(&Recorder::time_due, rings_for_);
  set_timer();
}

bool Run::warm_up() {
  if (work.warmup == 0) return true;
  const bool reached = advance_to(work.warmup);
  if (!reached)
    warn(Finding::Kind::partial, "the warm-up was not over, so these results are of the warm-up itself");
  else if (sim.stopped() || sim.idle())
    warn(Finding::Kind::model,
         fmt::format("the run was over before warmup={}, so nothing was measured", work.warmup));
  return reached && !sim.stopped();
}

bool Run::advance_to(Time limit) {
  for (;;) {
    std::uint64_t due = watcher_ ? sim.events() + 1 : progress_due_;
    for (const auto& recorder : recorders_) due = std::min(due, recorder->events_due);
    const bool more = instance.advance(due - std::min(due, sim.events()), limit);
    if (watcher_) watcher_->sample();
    call_recorders(&Recorder::events_due, sim.events());
    if (!more) return true;
    if (sim.events() >= progress_due_ && !check_in()) return false;
  }
}

// How often this is called depends on the machine, but it is always called at the limit on events.
bool Run::check_in() {
  const auto shows_an_end = [&] {
    return setup.has_end || sim.scheduler().facts.ends || input_log_.notes().has_trace ||
           instance.progress() > 0;
  };
  const bool scout = work.kind == Work::Kind::scout;
  // A model that tells its progress, and has made none, needs no longer look.
  if (scout && sim.events() == most_events_ && instance.progress() != 0) most_events_ = setup.scout_events;
  if (sim.events() == most_events_ && (scout || work.piece > 0)) outcome_.ending = Outcome::Ending::none;
  if (scout && shows_an_end()) outcome_.ending = Outcome::Ending::by_itself;
  if (outcome_.ending != Outcome::Ending::on_time) return false;
  if (sim.events() == most_events_ && !shows_an_end())
    throw InputError(fmt::format(
        "{} ended by itself in one run, but in another it has not after {} events, at time {:.6g}; give "
        "until=TIME, or until=inf if it does end",
        setup.model.name, count_text(most_events_), sim.now()));
  double done = std::fmax(until_ < forever ? sim.now() / until_ : no_value, instance.progress());
  if (setup.antithetic_pairs && work.measures()) done = (mirrored + done) / 2;
  const std::uint64_t events = on_progress(sim.now(), done);
  progress_due_ = sim.events() + std::max<std::uint64_t>(events, 16);
  if (sim.events() < most_events_) progress_due_ = std::min(progress_due_, most_events_);
  if (events == 0) outcome_.status = Outcome::Status::cut_short;
  return events > 0;
}

}  // namespace sojourn::detail
