// Refuses flags that are out of range, or do not fit together.
#include <fmt/format.h>

#include <cmath>

#include "sojourn/study/plan.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {

static void require(bool sound, const std::string& why) {
  if (!sound) throw InputError(why);
}

void check_plan(const Plan& plan) {
  const std::uint64_t scenarios = plan.searches() ? 1 : plan.grid.size();
  const Study& study = plan.study;
  require(study.confidence >= 0.5 && study.confidence < 1,
          fmt::format("--confidence {}: must be at least 0.5 and below 1, such as 0.95", study.confidence));
  require(study.reps > 0, "--reps 0: must be at least 1");
  require(plan.goals.empty() || study.max_reps >= std::max<std::uint64_t>(study.reps, 2),
          fmt::format("--max-reps {}: must be at least 2, and at least --reps", study.max_reps));
  require(study.reps <= most_replications / scenarios,
          fmt::format("--reps {}: a study may have at most {} replications over its {}", study.reps,
                      most_replications, counted(scenarios, "scenario")));
  require(study.replication <= UINT64_MAX / 2, "--replication: too large");
  require(study.threads <= most_threads, fmt::format("--threads: at most {}", most_threads));
  require(!study.compare || !plan.searches(),
          "--compare is for a sweep; a search lists the points that it cannot tell from the best");
  require(!study.compare || scenarios > 1,
          "--compare needs two scenarios or more; add --vary or --scenarios");
  require(!study.antithetic || !study.antithetic_pairs,
          "--antithetic and --antithetic-pairs exclude each other");
  check_stream_options(plan.streams);

  const Time every = plan.measures.every, cycle = plan.measures.cycle;
  require(every > 0 || !study.cumulative, "--cumulative needs --every, the length of a period");
  require(every > 0 || cycle == 0, "--cycle needs --every, the length of a period");
  require(cycle == 0 || !study.cumulative, "--cycle and --cumulative exclude each other");
  require(
      cycle == 0 || std::abs(std::remainder(cycle, every)) <= 1e-9 * cycle,
      fmt::format("--cycle {}: must be a whole number of periods of --every {}", study.cycle, study.every));
  require(study.batches == 0 || study.batch_size == 0, "--batches and --batch-size exclude each other");

  if (!plan.searches())
    return require(study.subject_to.empty() && study.budget == Study().budget && study.indifference == 0,
                   "--subject-to, --budget and --indifference need --minimize or --maximize");
  require(study.minimize.empty() || study.maximize.empty(), "--minimize and --maximize exclude each other");
  require(!plan.grid.axes().empty(),
          "--minimize and --maximize search the values of --vary, such as --vary servers=1:10, or the rows "
          "of --scenarios");
  require(plan.goals.empty(),
          "--precision is for a sweep; in a search, --reps sets the replications of the best");
  require(study.budget >= 20 && study.budget <= most_replications, "--budget: must be from 20 to 10000000");
  require(study.reps <= study.budget / 2, "--reps: the best may take at most half of a search's --budget");
  require(study.indifference >= 0 && std::isfinite(study.indifference), "--indifference: must be above 0");
}

}  // namespace sojourn::detail
