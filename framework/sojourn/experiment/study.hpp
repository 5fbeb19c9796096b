// Studies from C++: what the command line does, as a function call.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sojourn/experiment/model_type.hpp"
#include "sojourn/experiment/results.hpp"

namespace sojourn {

/// What to run. Each member is the flag of the same name, and text is written as on the command line.
struct Study {
  std::vector<std::string> params;  ///< "servers=2"
  std::vector<std::string> vary;    ///< "servers=1:4", "service=1.5,exponential(1.5)"
  std::uint64_t reps = 1;
  std::vector<std::string> precision;  ///< "wait=1%", or "wait=0.05" for a half-width
  std::uint64_t max_reps = 10000;      ///< Where `precision` gives up.
  double confidence = 0.95;
  bool compare = false;
  std::uint64_t seed = 123456789;
  Engine engine = Engine::xoshiro;
  std::vector<StreamIndex> stream_indices;
  std::vector<StreamSeed> stream_seeds;
  bool antithetic = false;
  bool antithetic_pairs = false;
  std::uint64_t replication = 0;  ///< The number of the first replication.
  CalendarKind calendar = CalendarKind::sliced;
  std::uint64_t max_events_per_instant = 100'000'000;
  unsigned threads = 0;  ///< 0 for one on each core.
  std::string journal;
};

namespace detail {
Results run_study(const ModelType& model, const Study& study);
}

/// Runs a study of the model `M`, and prints nothing. Throws InputError for a bad study or input file, and
/// Error if a replication fails.
template <class M>
Results run_study(const Study& study) {
  return detail::run_study(detail::model_type<M>(), study);
}

}  // namespace sojourn
