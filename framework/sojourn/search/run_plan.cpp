// Runs a sweep, or the stages of a search: find candidates, select among them, and let fresh replications
// veto the winner.
#include "sojourn/search/run_plan.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sojourn/search/description.hpp"
#include "sojourn/search/pattern_search.hpp"
#include "sojourn/search/run_study.hpp"

namespace sojourn::detail {
namespace {

// What the fresh replications get, unless a constraint needs more.
std::uint64_t usual_fresh_runs(const Study& study) {
  return study.reps > 1 ? study.reps : std::clamp<std::uint64_t>(study.budget / 20, 5, 200);
}

// In the long run, a study takes two rounds at least, the second twice as long, and of 16 runs or more.
std::uint64_t work_of_fresh_run(const PointSampler& sampler) { return sampler.pace ? 3 : 1; }
std::uint64_t least_fresh_work(const PointSampler& sampler) { return sampler.pace ? 3 * 16 : 2; }

Points find_candidates(PointSampler& sampler, std::uint64_t limit) {
  const std::uint64_t size = sampler.plan.grid.size();
  if (size > std::clamp<std::uint64_t>(limit / (8 * sampler.first_count), 2, 1000))
    return pattern_search(sampler, limit * 3 / 5);
  Points candidates(size);
  std::iota(candidates.begin(), candidates.end(), 0);
  return candidates;
}

// Lays out the leader's fresh replications, and charges them to the budget. Their numbers are new, also to
// any winner that was vetoed before.
FirstRound plan_fresh_runs(PointSampler& sampler, const Selection& selection) {
  const Study& study = sampler.plan.study;
  const SampledPoint& leader = sampler.at(selection.leader);
  const std::uint64_t usual = usual_fresh_runs(study), each = work_of_fresh_run(sampler);
  std::uint64_t left = study.budget - std::min(sampler.used, study.budget), work = usual;
  // They should be able to show the constraints by themselves, and leave some budget for another winner.
  if (study.reps > 1) {
    work *= each;
  } else if (selection.feasible && !study.subject_to.empty()) {
    work = std::max(usual, static_cast<std::uint64_t>(std::fmin(2 * work_to_decide(leader), left)));
    left -= std::min(usual, left / 2);
  }
  work = std::max(std::min(work, left), least_fresh_work(sampler));
  // Their second round is as long as the leader's runs, if they can afford it and the user left that open.
  int doublings = study.reps > 1 ? 0 : std::max(leader.doublings - 1, 0);
  while (least_fresh_work(sampler) << doublings > work) --doublings;
  FirstRound first{.runs = work / (each << doublings), .pace = sampler.pace};
  if (first.pace) first.pace->first_level += doublings;
  if (!selection.vetoed.empty() || (!first.pace && first.runs > usual))
    first.run = (first.pace ? 5 * most_runs_in_round : most_replications) + sampler.used;
  sampler.used += first.runs * each << doublings;
  return first;
}

// Whether the fresh replications let the leader stand. If not, the selection is told.
bool bears_out(const Score& fresh, PointSampler& sampler, Selection& selection) {
  const Study& study = sampler.plan.study;
  Evidence& own = sampler.at(selection.leader).score.cost;
  const std::string incurable = fresh.overall().incurable;
  if (!incurable.empty()) own = {own.estimate, Evidence::Grade::unsettled, true, true, incurable};
  bool against = !incurable.empty(), broken = false;
  for (const Evidence& excess : fresh.excess) {
    against |= excess.mean() > 0;
    broken |= excess.grade == Evidence::Grade::sound && excess.estimate.interval(0.999).low > 0;
  }
  // The winner's own runs flatter it, but not by so much. That is no reason to withhold the best so far.
  const double luck =
      4 * std::hypot(fresh.cost.error(), own.error()) + fresh.cost.estimate.slack + own.estimate.slack;
  if (fresh.cost.grade == Evidence::Grade::sound && fresh.cost.plus(own, -1).mean() > luck) {
    selection.out_of_budget |= sampler.used + usual_fresh_runs(study) > study.budget;
    against |= !selection.out_of_budget;
  }
  if (against) selection.veto(broken);
  return !against;
}

void run_search(StudyRunner& runner, Recording recording) {
  const Study& study = runner.plan.study;
  PointSampler sampler(runner, usual_fresh_runs(study));
  Results& results = runner.completion.results;
  if (!sampler.start()) return;
  const std::uint64_t each =
      std::max({least_fresh_work(sampler), usual_fresh_runs(study), study.reps * work_of_fresh_run(sampler)});
  if (2 * each > study.budget)
    throw InputError("--budget: in the long run, this search needs at least " + std::to_string(2 * each));
  const std::uint64_t kept = study.subject_to.empty() ? each : std::min(2 * each, study.budget * 2 / 3);
  Selection selection(sampler, study.budget - kept, find_candidates(sampler, study.budget - kept));

  FirstRound first;
  std::optional<Score> standing;
  do {
    selection.run();
    if (sampler.cut_short()) break;
    if (const std::string& refusal = sampler.at(selection.leader).refusal; !refusal.empty())
      throw InputError("no point that was tried can be used: " + refusal);
    first = plan_fresh_runs(sampler, selection);
    recording.first_scenario = selection.leader;
    runner.run_scenarios(1, {.first_scenario = selection.leader}, first);
    if (runner.cut_short() || !selection.feasible) break;
    const auto metric = [&](const std::string& name) { return evidence_of(results.scenarios.front(), name); };
    const Score fresh = sampler.problem.score(runner.plan.scenario(selection.leader).parameters, metric);
    if (bears_out(fresh, sampler, selection)) standing = fresh;
  } while (!standing && sampler.used + least_fresh_work(sampler) <= study.budget);

  // Files and pictures are of the last fresh replications alone, so those run again.
  if (!runner.cut_short() &&
      recording.need({.scenario = recording.first_scenario, .first = true, .shown = true}))
    runner.run_scenarios(1, recording, first);
  describe_search(results, sampler, selection, standing, first);
}

}  // namespace

Completion run_plan(const Plan& plan, const Recording& recording, const StudyMonitor& monitor,
                    const Cluster* cluster) {
  StudyRunner runner(plan, monitor, cluster);
  plan.searches() ? run_search(runner, recording) : runner.run_scenarios(plan.grid.size(), recording);
  return std::move(runner.completion);
}

Results run_study(const ModelType& model, const Study& study) {
  Completion completion = run_plan(Plan(model, study, std::string(model.name)));
  if (!completion.failure.empty()) throw Error(completion.failure);
  return std::move(completion.results);
}

}  // namespace sojourn::detail
