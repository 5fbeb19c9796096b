// What a study can be asked to do.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sojourn/simulation/simulation.hpp"

namespace sojourn {

/// One scenario of a study, as a row of `--scenarios` gives it.
struct NamedScenario {
  std::string name;                      ///< What the results call it.
  std::vector<std::string> params = {};  ///< What sets it apart, such as "servers=2".
};

/// What to run. Each member is the flag of the same name, and text is written as on the command line.
struct Study {
  std::vector<std::string> params;          ///< Values of parameters, such as "servers=2".
  std::vector<std::string> vary;            ///< The grid: "servers=1:4", "service=1.5,exponential(1.5)".
  std::uint64_t reps = 1;                   ///< Of each scenario; in the long run, of each round.
  std::vector<std::string> precision;       ///< "wait=1%", or "wait=0.05" for a half-width.
  std::uint64_t max_reps = 1000000;         ///< Where `precision` gives up.
  bool controls = true;                     ///< Uses control variates where the program chooses the effort.
  double confidence = 0.95;                 ///< Of the intervals.
  bool compare = false;                     ///< Gives paired differences from the first scenario.
  std::uint64_t seed = 123456789;           ///< Fixes every stream.
  Engine engine = Engine::xoshiro;          ///< The generator behind the streams.
  std::vector<StreamIndex> stream_indices;  ///< Streams that are given a number by hand.
  std::vector<StreamSeed> stream_seeds;     ///< Streams that are given a first state by hand.
  bool antithetic = false;                  ///< Draws 1 - u for every u.
  bool antithetic_pairs = false;            ///< Makes each replication the mean of a run and its twin.
  std::uint64_t replication = 0;            ///< The number of the first replication.
  CalendarKind calendar = CalendarKind::sliced;        ///< The results are the same on either kind.
  std::uint64_t max_events_per_instant = 100'000'000;  ///< Past this, a run is in an endless loop.
  unsigned threads = 0;                                ///< 0 for one on each core.
  std::string journal;                  ///< The file that keeps finished replications; empty for none.
  bool terminating = false;             ///< The model ends by itself, however late.
  bool input_error = false;             ///< Also allows for the small sample behind each `empirical`.
  std::string every;                    ///< The length of a period, such as "60" or "1h"; empty for none.
  std::string cycle;                    ///< The length of the cycle that periods are folded onto.
  bool cumulative = false;              ///< Measures from the start to each period's end.
  std::uint64_t batches = 0;            ///< Batch means of this many equal stretches of time.
  std::uint64_t batch_size = 0;         ///< Batch means of this many observations each.
  bool flow = false;                    ///< Learns who goes from which component to which.
  std::string minimize;                 ///< Searches `vary` for the least of this: "60*servers+5*wait".
  std::string maximize;                 ///< The same, for the greatest.
  std::vector<std::string> subject_to;  ///< Limits that the best must meet, such as "delay<=0.7".
  std::uint64_t budget = 10000;         ///< The replications that a search may use.
  double indifference = 0;              ///< A difference too small to matter; 0 for 0.25% of the objective.
  /// Caps the work of a scenario whose effort the program chooses; 0 for about ten seconds of a small model.
  std::uint64_t max_events = 0;
  bool same_model = false;  ///< Another build, of the journal or of a rank, has the same model.
  std::string metrics;  ///< What the study is about: "wait,wait.p99.9,lot_*". Empty for the model's default.
  std::string scenarios;  ///< A file with a row for each scenario, and a column for each parameter.
  std::vector<NamedScenario> named_scenarios;  ///< Such rows with no file. No flag gives them.
};

}  // namespace sojourn
