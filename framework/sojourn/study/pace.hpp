// The lengths of the runs that answer a question about the long run.
//
// A run has a warm-up of two to three pieces, and then measures eight. The length of a piece is a power of
// two, in cycles if the model follows a table; the exponent is its level. The level alone decides a run's
// random numbers, so rounds are independent, and scenarios that reach the same level have common random
// numbers.
#pragma once

#include "sojourn/replication/run_setup.hpp"

namespace sojourn::detail {

/// No round has more runs than this.
inline constexpr std::uint64_t most_runs_in_round = 1'000'000;

struct Pace {
  /// From the outcome of a scout that found no end. Throws InputError if a flag needs an end.
  static Pace of(const Outcome& scout, const RunSetup& setup);

  /// Makes it suit another scenario too.
  void join(const Pace& other);

  Time piece(int level) const;
  Work work(std::uint64_t scenario, int level, std::uint64_t run) const;

  int first_level = 0;
  Time cycle = 0;  ///< 0 for none.
  Time least_warmup = 0;
};

}  // namespace sojourn::detail
