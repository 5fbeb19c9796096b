// The summary of a search, its winner, and what stands in the way of a verdict.
#include "sojourn/search/description.hpp"

#include <fmt/format.h>

#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

SearchPoint describe_point(PointSampler& sampler, const Selection& selection, std::uint64_t number,
                           const Score& score) {
  const SearchProblem& problem = sampler.problem;
  const double confidence = sampler.plan.study.confidence;
  const Evidence difference = sampler.at(number).cost_over(sampler.at(selection.leader));
  SearchPoint point{.label = sampler.plan.grid.label(number),
                    .params = sampler.plan.grid.values(number),
                    .replications = sampler.at(number).count(),
                    .objective = score.cost.times(problem.sign).interval(confidence),
                    .difference = difference.times(problem.sign).interval(selection.level_of(number))};
  for (std::size_t i = 0; i < score.lefts.size(); ++i) {
    point.constraints.push_back(score.lefts[i].interval(confidence));
    point.limits.push_back(score.lefts[i].mean() - problem.constraints[i].sign * score.excess[i].mean());
  }
  if (selection.feasibility.contains(number)) point.feasibility = selection.feasibility.at(number);
  if (problem.constraints.empty()) point.feasibility = SearchPoint::Feasibility::feasible;
  return point;
}

std::string obstacle(PointSampler& sampler, const Selection& selection, bool stands) {
  const std::string spent = "the budget allows no more; raise --budget";
  if (sampler.cut_short()) return "it was cut short";
  if (selection.feasible && !stands) return "fresh replications vetoed each winner, and " + spent;
  const Points rivals = selection.rivals();
  if (rivals.empty()) return selection.out_of_budget ? "there is more to try, and " + spent : "";
  const SampledPoint& rival = sampler.at(rivals.front());
  std::string name = sampler.plan.grid.label(rival.number);
  if (rivals.size() > 1) name += fmt::format(", one of {} in doubt,", counted(rivals.size(), "point"));
  const Evidence overall = rival.score.overall();
  if (!overall.incurable.empty()) return fmt::format("{} gets no interval: {}", name, overall.incurable);
  if (!sampler.can_go_on(rival))
    return name + " does not settle in the longest runs allowed; raise --max-events, or give until=T";
  if (!overall.settled()) return fmt::format("{} has not settled in the long run, and {}", name, spent);
  if (selection.feasibility.at(rival.number) == SearchPoint::Feasibility::feasible)
    return fmt::format("{} may be better, and {} or --indifference", name, spent);
  return fmt::format("{} may or may not meet the constraints, and {}", name, spent);
}

}  // namespace

void describe_search(Results& results, PointSampler& sampler, const Selection& selection,
                     const std::optional<Score>& fresh, const FirstRound& first) {
  const Plan& plan = sampler.plan;
  SearchSummary summary{.objective = plan.study.minimize + plan.study.maximize,
                        .maximize = plan.study.minimize.empty(),
                        .constraints = plan.study.subject_to,
                        .points = plan.grid.size(),
                        .replications = sampler.used,
                        .budget = plan.study.budget,
                        .indifference = selection.indifference,
                        .exhaustive = selection.feasibility.size() == plan.grid.size(),
                        .obstacle = obstacle(sampler, selection, fresh.has_value()),
                        .leader = plan.grid.label(selection.leader),
                        .vetoed = selection.vetoed};
  summary.clear = summary.obstacle.empty();
  const GridPosition best = plan.grid.position(selection.leader);
  summary.neighbors.resize(best.size());
  for (const auto& [number, point] : sampler.points) {
    summary.points_tried += point.count() > 0;
    for (std::size_t axis = 0; axis < best.size() && point.count() > 0 && point.refusal.empty(); ++axis) {
      GridPosition position = plan.grid.position(number);
      position[axis] = best[axis];
      if (position == best)
        summary.neighbors[axis].push_back(describe_point(sampler, selection, number, point.score));
    }
  }
  results.search = summary;
  if (!fresh || results.partial) return;

  SearchWinner& winner =
      results.best.emplace(SearchWinner{describe_point(sampler, selection, selection.leader, *fresh)});
  winner.replications = sampler.used;
  if (summary.clear) winner.verdict = SearchWinner::Verdict::confirmed;
  for (const std::uint64_t number : selection.contenders())
    winner.contenders.push_back(describe_point(sampler, selection, number, sampler.at(number).score));
  Study alone = plan.study;
  if (!first.pace)
    std::tie(alone.reps, alone.replication) = std::pair(first.runs, alone.replication + first.run);
  winner.command = plan.scenario_command(alone, selection.leader);
}

}  // namespace sojourn::detail
