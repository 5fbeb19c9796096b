// What a search is asked: the objective and the constraints, and how a point does by them.
#pragma once

#include "sojourn/search/evidence.hpp"
#include "sojourn/study/plan.hpp"

namespace sojourn::detail {

using MetricSource = std::function<Evidence(const std::string&)>;

/// The value of a numeric parameter, or of an item of a list.
std::optional<double> parameter_number(const Parameters& parameters, const std::string& name);

/// Orders points by their means; less is better. One that meets the constraints comes before one that does
/// not, and of those that do not, the nearer comes first (Deb, 2000).
struct PointRank {
  double exact_excess = 0;  ///< As in Score; infinite for a point that is refused.
  double broken = 0;        ///< The sum of the excesses, each as a share of its constraint's size.
  double cost = 0;
  double tightest = 0;  ///< The greatest such share. Of equal costs, room to spare is nearer to a saving.

  auto operator<=>(const PointRank&) const = default;
};

struct Score {
  /// Treats the scores of points with the same random numbers as vectors.
  Score plus(const Score& other, double factor) const;
  /// A constraint counts as met only with a standard error to spare, as a point that is right on a
  /// limit can never be shown to meet it.
  PointRank rank() const;
  bool looks_feasible() const;
  /// The cost and the excesses added up. Only its grade and its flags mean anything, and whether it is NaN.
  Evidence overall() const;

  Evidence cost;                 ///< The objective, negated if it is to be maximized.
  std::vector<Evidence> excess;  ///< For each constraint, by how much it is broken. Below 0 is room to spare.
  std::vector<Evidence> lefts;   ///< For each constraint, its left side.
  double exact_excess = 0;       ///< The sum over the broken constraints that need no replication.
};

struct SearchProblem {
  /// Gives the metrics that it uses, and their parents. Throws InputError if a name is unknown.
  std::vector<std::string> bind(const std::vector<MetricLabel>& metrics, const Parameters& parameters);
  Score score(const Parameters& parameters, const MetricSource& metric) const;

  double sign;  ///< The cost is the objective times this.
  Expression objective;
  std::vector<Constraint> constraints;
};

}  // namespace sojourn::detail
