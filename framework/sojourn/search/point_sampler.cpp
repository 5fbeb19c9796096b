// Turns a search's requests into work, and outcomes into scores.
#include "sojourn/search/point_sampler.hpp"

#include <cmath>
#include <set>

#include "sojourn/model/instance.hpp"

namespace sojourn::detail {

Evidence SampledPoint::cost_over(const SampledPoint& other) const {
  const auto then = other.earlier_costs.lower_bound(count());
  return score.cost.plus(then == other.earlier_costs.end() ? other.score.cost : then->second, -1);
}

static std::uint64_t home_point(const Plan& plan) {
  GridPosition position = plan.grid.position(plan.checked.front());
  try {
    Parameters usual(plan.model, plan.fixed);
    const Instance instance(plan.model, usual, {});
    for (std::size_t i = 0; i < position.size(); ++i) {
      const GridAxis& axis = plan.grid.axes()[i];
      const auto parameter = std::ranges::find(usual.list(), axis.name(), &Parameter::name);
      position[i] = axis.nearest(parameter == usual.list().end() ? "" : parameter->text,
                                 parameter_number(usual, axis.name()));
    }
  } catch (const InputError&) {
    for (const auto& [name, text] : plan.fixed)
      if (std::ranges::count(plan.grid.axes(), name, &GridAxis::name) > 0) throw;
    // Otherwise the model needs the values that are varied, and the first that it accepts will do.
  }
  return plan.grid.point(position);
}

// A model may refuse a point only once it runs, so it may take several to find one that shows its metrics.
bool PointSampler::start() {
  home = home_point(plan);
  Points tries{home, plan.checked.front()};
  for (std::uint64_t n = 0; n < 100; ++n) tries.push_back(plan.grid.scattered(n));
  for (const std::uint64_t number : tries) {
    if (!metrics_.empty() || used >= plan.study.budget / 4) break;
    if (!at(number).usable()) continue;
    const RunSetup& setup = plan.scenario(number).setup;
    const auto learn_question = [&](const Outcome& scout) {
      if (scout.ending == Outcome::Ending::none && scout.to > 0) pace = Pace::of(scout, setup);
    };
    if (!setup.has_end) run({{.scenario = number, .kind = Work::Kind::scout}}, learn_question);
    if (!sample({number}, 1, UINT64_MAX)) return false;
  }
  if (metrics_.empty())
    throw InputError(at(plan.checked.front()).refusal + " (the model refused every point that was tried)");
  return true;
}

SampledPoint& PointSampler::at(std::uint64_t number) {
  const auto [place, is_new] = points.try_emplace(number);
  SampledPoint& point = place->second;
  if (!is_new) return point;
  point.number = number;
  point.refusal = plan.refusal(number);
  if (!point.refusal.empty()) return point;
  point.warmup = plan.scenario(number).parameters.warmup();
  if (!metrics_.empty()) restart(point, 0);
  return point;
}

void PointSampler::restart(SampledPoint& point, int doublings) const {
  point.doublings = doublings;
  point.round = Round(metrics_);
  point.earlier_costs.clear();
  rescore(point);
}

void PointSampler::rescore(SampledPoint& point) const {
  const std::vector<Measurement> measurements = measure(point.round, plan.study.confidence);
  const auto metric = [&](const std::string& name) { return evidence_of(point.round, measurements, name); };
  point.score = problem.score(plan.scenario(point.number).parameters, metric);
  if (point.count() >= 3 && std::isnan(point.score.overall().mean()))
    point.refusal = "the objective or a constraint has no value";
  point.earlier_costs[point.count()] = point.score.cost;
  point.rank = point.score.rank();
  if (!point.refusal.empty()) point.rank.exact_excess = forever;
}

bool PointSampler::sample(const Points& numbers, std::size_t count, std::uint64_t limit) {
  std::vector<SampledPoint*> wanting;
  std::vector<Work> pilots, work;
  std::uint64_t cost = 0;
  for (const std::uint64_t number : std::set(numbers.begin(), numbers.end())) {
    SampledPoint& point = at(number);
    if (!point.usable() || point.count() >= count) continue;
    wanting.push_back(&point);
    if (!pace && std::isnan(point.warmup)) pilots.push_back({.scenario = number, .kind = Work::Kind::pilot});
    cost += (count - point.count()) << point.doublings;
  }
  if (cost > 0 && used + cost + pilots.size() > limit) return false;
  run(pilots, [&](const Outcome& pilot) { at(pilot.work.scenario).warmup = pilot.from; });
  for (const SampledPoint* point : wanting)
    for (std::size_t i = point->count(); i < count && point->usable(); ++i)
      work.push_back(
          pace ? pace->work(point->number, pace->first_level + point->doublings, most_runs_in_round + i)
               : Work{.scenario = point->number, .index = first_index_ + i, .warmup = point->warmup});
  run(work, [&](const Outcome& outcome) {
    SampledPoint& point = at(outcome.work.scenario);
    if (metrics_.empty()) {
      metrics_ = problem.bind(outcome.labels ? *outcome.labels : std::vector<MetricLabel>(),
                              plan.scenario(point.number).parameters);
      metrics_.emplace_back();  // A round that is given no name keeps every metric.
      restart(point, 0);
    }
    point.round.add(outcome);
  });
  for (SampledPoint* point : wanting)
    if (!metrics_.empty()) rescore(*point);
  return !cut_short();
}

bool PointSampler::can_go_on(const SampledPoint& point) const {
  // Rounds of 32 fresh replications must fit too, up to twice as long as the longest of these.
  return point.score.overall().incurable.empty() &&
         (!point.needs_longer_runs() || point.round.events <= point.count() * (plan.most_events() / 128));
}

// It charges each outcome to the budget, and hands over those of the points that can still be used.
void PointSampler::run(const std::vector<Work>& work, const std::function<void(const Outcome&)>& take) {
  const auto enter = [&](const Outcome& outcome) {
    using enum Outcome::Status;
    if (outcome.status != finished && outcome.status != refused) return false;
    SampledPoint& point = at(outcome.work.scenario);
    if (outcome.work.kind != Work::Kind::scout) used += std::uint64_t{1} << point.doublings;
    if (outcome.status == refused)
      point.refusal = outcome.error;
    else if (outcome.deadlocked())
      point.refusal = Doubt::deadlock.text;
    else if (outcome.work.piece > 0 && outcome.ending != Outcome::Ending::on_time)
      point.refusal = "a run ended before its time, so the point has no long run";
    if (point.refusal.empty()) take(outcome);
    return true;
  };
  const auto budget = static_cast<double>(plan.study.budget);
  runner_.run({{work.size(), [&](std::uint64_t i) { return work[i]; }, enter}},
              {used / budget, (used + work.size()) / budget});
}

void PointSampler::sort(Points& numbers) {
  std::ranges::sort(numbers, {}, [&](std::uint64_t number) { return std::pair(at(number).rank, number); });
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
}

}  // namespace sojourn::detail
