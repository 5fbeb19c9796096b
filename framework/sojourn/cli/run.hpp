// The steps of `sojourn run`: run.cpp reads the arguments, config.cpp adds those of a file, and present.cpp
// runs the study, whose results go through outputs.hpp.
#pragma once

#include "sojourn/cli/commands.hpp"
#include "sojourn/report/timeline/watch.hpp"
#include "sojourn/study/study.hpp"

namespace sojourn::detail {

struct RunOptions {
  /// Those of a study, and those that say where its results go.
  std::vector<Flag> flags();
  /// Every word is taken as a parameter. Throws InputError.
  static RunOptions read(const Words& typed);

  Study study;
  bool seed_from_clock = false, mpi = false, describe = false;
  std::string format = "table";
  std::string config, output, report, replications, observations, timeline;  ///< Paths; empty for none.
  WatchOptions watch;
};

/// The file of `--config`: "version 2", perhaps "model NAME", then one argument a line.
struct Config {
  std::string model;  ///< Empty if the file names none.
  Words arguments;
  bool version_1 = false;
};

/// Leaves out what `overrides` sets anew, so that those can be appended. Throws InputError, with the line.
Config read_config(const std::string& path, const Arguments& overrides);

/// In version 1, a bundled model that was given no end had a length of its own. This gives the study that
/// one, so that the file still asks what it asked.
void migrate_version_1(std::string_view bundled_model, Study& study);

/// `program` is how a shell starts the model. Gives the exit status, or throws.
int run_and_present(const ModelType& model, RunOptions options, const std::string& program);

}  // namespace sojourn::detail
