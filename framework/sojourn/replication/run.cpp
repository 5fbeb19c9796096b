// Makes a run, and advances it in stretches.
#include "sojourn/replication/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sojourn/error.hpp"
#include "sojourn/random/parts.hpp"
#include "sojourn/replication/replication.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t most_pooled_tallies = 200;

// For a model that says nothing of its end, although its scout ended.
constexpr std::uint64_t most_events_without_end = 1'000'000'000;

// Begins this replication's rows of `--observations`, if it has any.
Observations* begin_observations(const RunSetup& setup, const Work& work, const Recording& recording) {
  if (!recording.observes(work)) return nullptr;
  Assignments keys = setup.row_keys;
  if (setup.rows_numbered || work.piece > 0)
    keys.emplace_back("replication", std::to_string(replication_number(setup, work)));
  recording.observations->begin(keys);
  return recording.observations;
}

SimulationOptions run_options(const RunSetup& setup, const Work& work, bool mirrored, DrawLog& log) {
  SimulationOptions options = setup.options;
  options.replication = replication_number(setup, work);
  options.antithetic |= mirrored;
  options.log = &log;
  return options;
}

std::unique_ptr<Parameters> resampled_parameters(const RunSetup& setup, const Work& work) {
  if (work.kind != Work::Kind::resample) return nullptr;
  return setup.parameters.transformed([&](const Distribution& d) {
    // The same data gets the same resample, in every parameter and scenario that uses it.
    Streams streams({.seed = setup.options.seed, .replication = work.resample});
    return resampled(d, streams.get("resample of " + d.text()));
  });
}

}  // namespace

Run::Run(const RunSetup& setup, const Work& work, bool mirrored, const Recording& recording,
         const ProgressCallback& on_progress, Span span)
    : setup_(setup),
      resampled_(resampled_parameters(setup, work)),
      mirrored_(mirrored),
      pictured_({.whole_run = setup.measures.flow && work.kind == Work::Kind::replication && !mirrored,
                 .picture = recording.draws(work),
                 .from = recording.replay_from,
                 .to = recording.replay_to}),
      watcher_(recording.watches(work) ? recording.watcher : nullptr),
      on_progress_(on_progress),
      outcome_{.work = work},
      until_(work.piece > 0 ? work.warmup + pieces_in_run * work.piece : setup.parameters.until()),
      most_events_(work.kind == Work::Kind::scout ? setup.scout_events / 16
                   : work.piece > 0               ? setup.most_events
                                                  : most_events_without_end),
      instance_(setup.model, resampled_ ? *resampled_ : setup.parameters,
                run_options(setup, work, mirrored, draws_), begin_observations(setup, work, recording)),
      recorders_({setup, outcome_.work, instance_, span, 0}) {
  instance_.wishes.choice = setup.measures.choice;
  if (work.kind == Work::Kind::replication) instance_.wishes.pooled_tallies = most_pooled_tallies;
}

void Run::simulate() {
  try {
    if (watcher_) watcher_->attach(instance_);
    instance_.start(outcome_.work.warmup);
    if (pictured_.whole_run || pictured_.picture) {
      pictures_.emplace(instance_, pictured_);
      instance_.before_reset = [this] {
        pictures_->sample();
        pictures_->end_warmup();
      };
    }
    if (warm_up()) {
      recorders_.begin();
      advance_to(until_);
    }
  } catch (...) {
    if (watcher_) watcher_->finish();  // What led up to a failure is worth the most.
    throw;
  }
  if (watcher_) watcher_->finish();
  if (sim_.stopped() || sim_.idle()) outcome_.ending = Outcome::Ending::by_itself;
  if (recorders_.events() == 0)
    warn("the run had no events; start() should spawn a process, as in sim.spawn(\"name\", f())");
  if (pictures_) pictures_->finish(outcome_.flow, outcome_.first_run.over_time);
}

bool Run::warm_up() {
  const Time warmup = outcome_.work.warmup;
  if (warmup == 0) return true;
  if (!advance_to(warmup)) {
    outcome_.findings.push_back(
        {Finding::Kind::partial, {}, "the warm-up was not over, so these results are of the warm-up itself"});
    return false;
  }
  if (sim_.stopped() || sim_.idle())
    warn(fmt::format("the run was over before warmup={}, so nothing was measured", warmup));
  return !sim_.stopped();
}

bool Run::advance_to(Time limit) {
  for (;;) {
    const std::uint64_t due = recorders_.due(), other_due = pictures_ ? pictures_->due() : UINT64_MAX;
    const std::uint64_t events = std::min(due - std::min(due, recorders_.events()),
                                          std::min(progress_due_, other_due) - sim_.events());
    const bool more = instance_.advance(watcher_ ? std::min<std::uint64_t>(events, 1) : events, limit);
    if (watcher_) watcher_->sample();
    if (pictures_) pictures_->sample();
    if (!more) return true;
    recorders_.look();
    if (sim_.events() >= progress_due_ && !check_in()) return false;
  }
}

bool Run::shows_an_end() {
  return setup_.has_end || sim_.scheduler().facts.ends || input_log_.notes().has_trace ||
         instance_.progress() > 0;
}

// How often this is called depends on the machine, but it is always called at the limit on events.
bool Run::check_in() {
  const Work& work = outcome_.work;
  const bool scout = work.kind == Work::Kind::scout;
  if (scout && shows_an_end()) {
    outcome_.ending = Outcome::Ending::by_itself;
    return false;
  }
  // A model that tells its progress, and has made none, needs no longer look.
  if (scout && sim_.events() == most_events_ && instance_.progress() != 0) most_events_ = setup_.scout_events;
  if (sim_.events() == most_events_ && (scout || work.piece > 0)) {
    outcome_.ending = Outcome::Ending::none;
    return false;
  }
  if (sim_.events() == most_events_ && !shows_an_end())
    throw InputError(fmt::format(
        "{} ended by itself in one run, but in another it has not after {} events, at time {:.6g}; give "
        "until=TIME, or until=inf if it does end",
        setup_.model.name, count_text(most_events_), sim_.now()));
  double done = std::fmax(until_ < forever ? sim_.now() / until_ : no_value, instance_.progress());
  if (setup_.antithetic_pairs && work.measures()) done = (mirrored_ + done) / 2;
  const std::uint64_t events = on_progress_(sim_.now(), done);
  progress_due_ = sim_.events() + std::max<std::uint64_t>(events, 16);
  if (sim_.events() < most_events_) progress_due_ = std::min(progress_due_, most_events_);
  if (events == 0) outcome_.status = Outcome::Status::cut_short;
  return events > 0;
}

}  // namespace sojourn::detail
