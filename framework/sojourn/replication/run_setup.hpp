// A plain description of how to run one scenario, which is all that a run knows of its study.
#pragma once

#include <cstdint>
#include <functional>

#include "sojourn/metrics/metric_choice.hpp"
#include "sojourn/model/observations.hpp"
#include "sojourn/model/parameters.hpp"
#include "sojourn/replication/outcome.hpp"

namespace sojourn::detail {

/// What is measured beside the metrics of the whole run. Each member is the flag of that name; 0 for none.
struct Measures {
  Time every = 0, cycle = 0;
  bool cumulative = false;
  std::uint64_t batches = 0, batch_size = 0;
  bool flow = false;
  const MetricChoice* choice = nullptr;
  /// What a dated trace's clock reads at time 0. Periods are counted, and named, by that clock.
  Time clock = 0;
};

struct RunSetup {
  const ModelType& model;
  Parameters& parameters;
  SimulationOptions options;  ///< Of the study's first replication.
  Measures measures = {};
  bool antithetic_pairs = false;
  bool watch_streams = false;              ///< The uses of every run are wanted.
  bool has_end = false;                    ///< The model or the user has said that it ends, however late.
  std::uint64_t most_events = UINT64_MAX;  ///< Of one run of the long run.
  std::uint64_t scout_events = 0;          ///< A model that goes on for this many is taken to have no end.
  Assignments row_keys = {};               ///< Open each row of `--observations`.
  bool rows_numbered = false;              ///< So does the number of the replication.
};

/// The number of the work's random numbers, as `--replication` takes it. Were the pilot one of the study's
/// runs, the warm-up would be chosen to cut off that run's own high start, and its mean would come out too
/// low.
inline std::uint64_t replication_number(const RunSetup& setup, const Work& work) {
  return work.kind == Work::Kind::pilot ? 1'000'000'007 : setup.options.replication + work.index;
}

/// Looks on at a run, as a timeline does. It must not change the run.
class Watcher {
 public:
  virtual ~Watcher() = default;
  virtual void attach(Instance& instance) = 0;
  virtual void sample() = 0;  ///< After every event.
  virtual void finish() = 0;  ///< However the run ended, while the simulation still exists.
};

/// What is wanted of a study beyond its results. Only the process that holds the files can give it.
struct Recording {
  bool series = false;
  Watcher* watcher = nullptr;                   ///< For one run.
  Observations* observations = nullptr;         ///< For every run, so they must go one by one.
  std::uint64_t first_scenario = 0;             ///< The point of the grid at which the results begin.
  double replay_from = 0, replay_to = forever;  ///< The window that a report page replays.

  bool draws(const Work& work) const {
    return series && work.shown && work.first && work.scenario - first_scenario < most_scenarios_with_series;
  }
  bool watches(const Work& work) const {
    return watcher && work.shown && work.first && work.scenario == first_scenario;
  }
  bool observes(const Work& work) const { return observations && work.shown; }
  bool need(const Work& work) const { return draws(work) || watches(work) || observes(work); }
};

/// Hears the clock, and how much of the run is done (NaN if nobody knows), first after a few events. Gives
/// the number of events to run before it is called again, or 0 to cut the run short.
using ProgressCallback = std::function<std::uint64_t(Time now, double done)>;

struct RunOrder {
  const RunSetup& setup;
  const Work& work;
  Recording recording;
  const ProgressCallback& on_progress;
  bool mirrored = false;  ///< The second of an antithetic pair, which draws 1 - u for u.
  Span expected = {work.warmup, setup.parameters.until()};  ///< What it will measure, for `--batches`.
};

}  // namespace sojourn::detail
