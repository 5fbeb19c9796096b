// Lists the flags of a run, and reads their values.
#include "sojourn/cli/run/run_flags.hpp"

#include <algorithm>

#include "sojourn/study/study_flags.hpp"

namespace sojourn::detail {

std::vector<Flag> run_flags(RunOptions& options) {
  std::vector<Flag> flags;
  for (const StudyFlag& flag : study_flags()) {
    flags.push_back({std::string(flag.name), std::string(flag.value), std::string(flag.help),
                     [&](const std::string& text) { flag.read(options.study, text); }});
    if (flag.name == "--calendar") flags.back().choices = {"sliced", "plain"};
    if (flag.name == "--engine") flags.back().choices = engine_choices();
  }
  flags.insert(
      flags.end(),
      {switch_flag("--mpi", options.mpi, "share the work among the ranks that mpirun started"),
       format_flag(options.format, {"table", "json", "csv", "packed"}),
       switch_flag("--describe", options.describe, "run nothing, but list the parameters and flags as JSON"),
       text_flag("--output", "FILE", options.output, "write the results to a file, whole or not at all"),
       text_flag("--report", "FILE.html", options.report, "write a page with charts"),
       text_flag("--replications", "FILE.csv", options.replications, "write a row for each replication"),
       text_flag("--observations", "FILE.csv", options.observations, "write a row for each job or period"),
       text_flag("--timeline", "FILE.json", options.timeline, "write the first replication for Perfetto"),
       switch_flag("--events", options.events, "log the first replication's events on standard error"),
       text_flag("--window", "FROM:TO", options.window,
                 "the simulated time that --timeline, --events and the replay cover"),
       text_flag("--config", "FILE", options.config,
                 "read parameters and flags from a file; those given here win")});
  return flags;
}

RunOptions read_run_options(const Words& typed) {
  RunOptions options;
  const Arguments arguments = parse_flags(run_flags(options), typed);
  Study& study = options.study;
  study.params = arguments.words;
  if (!arguments.has("--max-reps")) study.max_reps = std::max(study.max_reps, study.reps);
  options.seed_from_clock = arguments.has("--seed") && arguments.all("--seed").back() == "clock";
  if (options.output == "-") options.output.clear();
  return options;
}

}  // namespace sojourn::detail
