// The steps of a selection: judge the candidates, then sample those in doubt.
#include "sojourn/search/selection.hpp"

#include <algorithm>
#include <cmath>

#include "sojourn/search/pattern_search.hpp"

namespace sojourn::detail {

// A constraint is looked at a dozen times or so, at the few points near its limit, and the looks are alike.
constexpr double looks_allowed_for = 25;

// One broken constraint decides it; otherwise all must be shown to hold.
double work_to_decide(const SampledPoint& point) {
  double to_accept = 0, to_reject = forever;
  for (const Evidence& excess : point.score.excess) {
    const double gap = std::abs(excess.mean()), slack = excess.estimate.slack;
    double times = slack == forever ? 3 : std::pow(3 * excess.error() / gap, 2) + slack / gap;
    if (!excess.settled()) times = std::fmax(times, 4);  // Longer runs come first, and may not settle.
    if (excess.mean() > 0) to_reject = std::fmin(to_reject, times);
    if (excess.mean() < 0) to_accept = std::fmax(to_accept, times);
  }
  return static_cast<double>(point.work() + 1) * (point.score.looks_feasible() ? to_accept : to_reject);
}

Selection::Selection(PointSampler& sampler, std::uint64_t limit, const Points& candidates)
    : leader(candidates.front()), sampler_(sampler), limit_(limit) {
  out_of_budget = !admit(candidates);
}

void Selection::run() {
  for (judge(); !out_of_budget; judge()) {
    const Points open = in_doubt();
    if (const auto promising = most_promising(open))
      out_of_budget = !sample_more({*promising});
    else if (has_moved())
      out_of_budget = !admit(points_around(sampler_.plan.grid, leader));
    else if (open.empty())
      return;
    else if (feasible && !exact_)
      out_of_budget = !sample_more(open);
    else  // Only feasibility is in doubt, so the quickest to decide is next.
      out_of_budget =
          !sample_more({std::ranges::min(open, {}, [&](auto n) { return work_to_decide(at(n)); })});
  }
}

void Selection::veto(bool infeasible) {
  owed_[leader] = 2 * at(leader).work();
  vetoed.push_back(sampler_.plan.grid.label(leader));
  retract(leader, infeasible ? Feasibility::infeasible : Feasibility::undecided);
}

// What a point has put out must come back when that point is no longer known to be feasible.
void Selection::retract(std::uint64_t shown, Feasibility now) {
  feasibility.at(shown) = now;
  for (const auto& [point, state] : feasibility) alive_.insert(point);
  centers_.clear();
}

// The chance of a wrong comparison with any one candidate. Constraints take half of the whole.
double Selection::risk_for_each() const {
  const double others = std::max(static_cast<double>(feasibility.size()) - 1, 1.0);
  return (1 - study_.confidence) / (study_.subject_to.empty() ? 1 : 2) / others;
}

// In order, as far as the budget goes.
bool Selection::admit(const Points& points) {
  Points admitted;
  std::uint64_t total = sampler_.used;
  for (const std::uint64_t number : points) {
    const SampledPoint& point = at(number);
    if (feasibility.contains(number) || (exact_ && feasible && cost(number).mean() > cost(leader).mean()))
      continue;
    if (point.usable() && point.count() < sampler_.first_count)
      total += sampler_.first_count - point.count() + std::isnan(point.warmup);
    if (total > limit_ && !feasibility.empty()) break;
    feasibility[number] = Feasibility::undecided;
    alive_.insert(number);
    admitted.push_back(number);
  }
  return sampler_.sample(admitted, sampler_.first_count, limit_) && total <= limit_;
}

// A leader that is better than the last center only by what does not matter leads nowhere new.
bool Selection::has_moved() {
  if (std::ranges::count(centers_, leader) > 0) return false;
  if (!exact_ && !centers_.empty() && alive_.contains(centers_.back()) &&
      feasibility.at(centers_.back()) == Feasibility::feasible &&
      cost(centers_.back()).mean() - cost(leader).mean() < indifference / 2)
    return false;
  centers_.push_back(leader);
  return true;
}

SearchPoint::Feasibility Selection::feasibility_of(const SampledPoint& point) const {
  if (!point.usable()) return Feasibility::infeasible;
  if (point.count() < sampler_.first_count) return Feasibility::undecided;
  bool shown = !owed_.contains(point.number) || point.work() >= owed_.at(point.number);
  for (const Evidence& excess : point.score.excess) {
    const Bounds bounds = excess.estimate.interval(1 - 2 * (1 - study_.confidence) / looks_allowed_for);
    if (bounds.low > 0 && !excess.may_fall) return Feasibility::infeasible;
    shown &= bounds.high <= 0 && excess.settled();
  }
  return shown ? Feasibility::feasible : Feasibility::undecided;
}

void Selection::judge() {
  // Further runs may take back what the first ones showed.
  if (feasible && !at(leader).score.overall().settled()) retract(leader, Feasibility::undecided);
  for (const auto& [point, state] : feasibility)
    if (state == Feasibility::feasible && !(at(point).usable() && at(point).score.looks_feasible()))
      retract(point, Feasibility::undecided);
  for (const std::uint64_t point : alive_)
    if (feasibility[point] == Feasibility::undecided) feasibility[point] = feasibility_of(at(point));
  choose_leader();
  std::erase_if(alive_, [&](std::uint64_t point) {
    return feasibility[point] == Feasibility::infeasible || (feasible && point != leader && is_beaten(point));
  });
}

// The cheapest that is shown to be feasible leads. With none, the safest does, whatever it costs, so that the
// search moves to where the constraints hold.
void Selection::choose_leader() {
  const auto standing = [&](std::uint64_t point) {
    const PointRank& rank = at(point).rank;
    if (alive_.contains(point) && feasibility[point] == Feasibility::feasible && cost(point).settled())
      return std::tuple(false, 0.0, 0.0, rank.cost, rank.tightest);
    return std::tuple(true, rank.exact_excess, rank.broken, rank.tightest, rank.cost);
  };
  for (const auto& [point, state] : feasibility)
    if (standing(point) < standing(leader)) leader = point;
  feasible = !std::get<bool>(standing(leader));
  // No number of runs narrows the error of a quantile's sketch.
  const double sketch = cost(leader).grade == Evidence::Grade::sound ? cost(leader).estimate.slack : 0;
  indifference = study_.indifference;
  if (!exact_ && indifference == 0) indifference = 0.0025 * std::abs(cost(leader).mean()) + 3 * sketch;
}

bool Selection::is_beaten(std::uint64_t point) const {
  const Evidence worse_by = cost(point).plus(cost(leader), -1);
  if (exact_) return worse_by.mean() >= -indifference;
  const auto runs = static_cast<double>(std::min(at(point).count(), at(leader).count()));
  if (runs < static_cast<double>(sampler_.first_count) || cost(point).may_fall) return false;
  const double error = worse_by.error(), slack = worse_by.estimate.slack, risk = risk_for_each();
  // KN++ spends its risk on close rivals, and is slow to drop a point that is plainly worse, but noisy.
  if (worse_by.mean() - slack >= student_t(1 - 2 * risk / looks_allowed_for, runs - 1) * error) return true;
  const double delta = indifference - slack;
  if (!(delta > 0) || !worse_by.settled()) return false;
  const double h_squared = (runs - 1) * (std::pow(2 * risk, -2 / (runs - 1)) - 1);
  return worse_by.mean() >= std::max(h_squared * error * error / (2 * delta) - delta / 2, 0.0);
}

Points Selection::rivals() const {
  Points points(alive_.begin(), alive_.end());
  if (feasible) std::erase(points, leader);
  sampler_.sort(points);
  return points;
}

// The rivals that more work could decide, and the leader if its cost must be told from theirs.
Points Selection::in_doubt() const {
  Points points = rivals();
  std::erase_if(points, [&](std::uint64_t point) { return !sampler_.can_go_on(at(point)); });
  if (feasible && !exact_ && !points.empty()) points.push_back(leader);
  return points;
}

// The cheapest point that looks feasible and better than the leader, and that the budget can afford to show
// so. It would put the most others out, and it is what the search has to offer if the budget ends.
std::optional<std::uint64_t> Selection::most_promising(const Points& points) const {
  const double affordable = static_cast<double>(left()) / (feasible ? 3 : 6);
  std::optional<std::uint64_t> best;
  double to_beat = feasible ? cost(leader).mean() - indifference : forever;
  for (const std::uint64_t number : points) {
    const SampledPoint& point = at(number);
    if (feasibility.at(number) == Feasibility::undecided && point.score.looks_feasible() &&
        point.rank.cost < to_beat && work_to_decide(point) - static_cast<double>(point.work()) <= affordable)
      std::tie(best, to_beat) = std::pair(number, point.rank.cost);
  }
  return best;
}

// Those that have had the least work get half as much again, or what is left; or else longer runs.
bool Selection::sample_more(Points points) {
  SampledPoint& least =
      sampler_.at(std::ranges::min(points, {}, [&](auto point) { return at(point).work(); }));
  // Costs are paired only by runs of one length.
  const int doublings =
      std::max(least.doublings + least.needs_longer_runs(), feasible && !exact_ ? at(leader).doublings : 0);
  if (doublings > least.doublings) {
    const auto count = std::max(sampler_.first_count, std::min(least.work(), left()) >> doublings);
    if (count << doublings > left()) return false;
    sampler_.restart(least, doublings);
    return sampler_.sample({least.number}, count, limit_);
  }
  std::erase_if(points, [&](std::uint64_t point) { return at(point).doublings != least.doublings; });
  for (std::size_t more = (least.count() + 2) / 2; more > 0 && !sampler_.cut_short(); more /= 2)
    if (sampler_.sample(points, least.count() + more, limit_)) return true;
  return false;
}

double Selection::level_of(std::uint64_t point) const {
  return std::max(study_.confidence,
                  1 - 2 * risk_for_each() / (alive_.contains(point) ? looks_allowed_for : 1));
}

// Subset selection (Nelson, Swann, Goldsman and Song, 2001), against the best alone.
Points Selection::contenders() const {
  Points close;
  for (const auto& [point, state] : feasibility) {
    if (point == leader || state == Feasibility::infeasible || !at(point).usable()) continue;
    const Evidence worse_by = at(point).cost_over(at(leader));
    const bool open = alive_.contains(point) && !(worse_by.interval(level_of(point)).low > 0);
    if (open || worse_by.estimate.interval(1 - 2 * risk_for_each()).low <= (exact_ ? indifference : 0))
      close.push_back(point);
  }
  std::ranges::stable_sort(close, {}, [&](std::uint64_t point) { return at(point).rank.cost; });
  return close;
}

}  // namespace sojourn::detail
