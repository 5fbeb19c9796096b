// The flags of `sojourn run`, and what they ask for.
#pragma once

#include <string>

#include "sojourn/cli/shell/flags.hpp"
#include "sojourn/study/study.hpp"

namespace sojourn::detail {

struct RunOptions {
  Study study;
  bool seed_from_clock = false;
  bool mpi = false;
  bool events = false;
  bool describe = false;
  std::string format;
  std::string config, output, report, replications, observations, timeline;  ///< Paths; empty for none.
  std::string window;  ///< As typed, since its times may be in the model's unit.
};

/// Those of a study, and those that say where its results go. Each sets a part of `options`.
std::vector<Flag> run_flags(RunOptions& options);

/// Every word is taken as a parameter. Throws InputError.
RunOptions read_run_options(const Words& typed);

}  // namespace sojourn::detail
