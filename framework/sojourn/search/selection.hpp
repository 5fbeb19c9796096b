// Chooses the best of a set of candidates, and gives further replications only to those that may still win.
//
// Costs are compared by the procedure KN++ (Kim and Nelson, 2006): a candidate is out once its mean, paired
// with another's, is worse by more than a margin that closes as replications grow. Only the leader puts
// others out, once it is known to be feasible (Andradottir and Kim, 2010). A constraint is known to hold, or
// to be broken, once its interval lies on one side, at a level that allows for the many looks at it.
#pragma once

#include <set>

#include "sojourn/search/point_sampler.hpp"

namespace sojourn::detail {

/// About how much work it takes for a point's intervals to show whether it is feasible.
double work_to_decide(const SampledPoint& point);

class Selection {
 public:
  using Feasibility = SearchPoint::Feasibility;

  /// It uses the budget up to a total of `limit`. Unless the candidates are the whole grid, the neighbors of
  /// the leader join them, so that no single step from it is known to be better.
  Selection(PointSampler& sampler, std::uint64_t limit, const Points& candidates);

  /// Goes on until no candidate is in doubt, or none that is can be given more.
  void run();

  /// Fresh replications have spoken against the leader. Unless they prove it `infeasible`, it counts again
  /// once it has had twice the work.
  void veto(bool infeasible);

  /// Those that are not out, other than a leader that is feasible; best first.
  Points rivals() const;
  /// Those that cannot be told from the leader, best first.
  Points contenders() const;
  /// The confidence of the interval for a point's difference from the leader. It allows for the number of
  /// candidates, and for the many looks at one that is not out, as the decisions on it did.
  double level_of(std::uint64_t point) const;

  std::uint64_t leader;   ///< The best; or, if none is shown to be feasible, the one that came closest.
  bool feasible = false;  ///< Whether the leader is shown to be.
  bool out_of_budget = false;
  double indifference = 0;
  std::map<std::uint64_t, Feasibility> feasibility;  ///< Of every candidate.
  std::vector<std::string> vetoed;                   ///< Their labels, in order.

 private:
  const SampledPoint& at(std::uint64_t point) const { return sampler_.at(point); }
  const Evidence& cost(std::uint64_t point) const { return at(point).score.cost; }
  double risk_for_each() const;
  bool admit(const Points& points);
  bool has_moved();
  Feasibility feasibility_of(const SampledPoint& point) const;
  void retract(std::uint64_t shown, Feasibility now);
  std::uint64_t left() const { return limit_ - std::min(limit_, sampler_.used); }
  void judge();
  void choose_leader();
  bool is_beaten(std::uint64_t point) const;
  Points in_doubt() const;
  std::optional<std::uint64_t> most_promising(const Points& points) const;
  bool sample_more(Points points);

  PointSampler& sampler_;
  const Study& study_ = sampler_.plan.study;
  std::uint64_t limit_;
  bool exact_ = sampler_.problem.objective.exact();  // the cost needs no replication
  std::set<std::uint64_t> alive_;                    // the candidates that are not out
  Points centers_;                                   // those whose neighbors were admitted, in order
  std::map<std::uint64_t, std::uint64_t> owed_;      // the work that each vetoed point must have had
};

}  // namespace sojourn::detail
