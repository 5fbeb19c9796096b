// The checks that decide whether an interval can be trusted.
//
// scripts/calibrate measures how well they do. Confirm a change of any threshold on seeds that played no part
// in choosing it.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "sojourn/analysis/doubt.hpp"
#include "sojourn/analysis/estimators.hpp"

namespace sojourn::detail {

/// Whether a few of these decide their variance.
bool has_few_deciders(std::span<const double> residuals);

/// Whether most of these saw nothing of what a metric counts.
bool is_rare(std::span<const Batch> parts, bool share);

/// Judges runs whose number the user chose. It leaves the estimate, if there is one.
Doubt doubt_of_given_runs(const Round& round, const Column& column, const Measurement& measurement);

/// The same for a period or a difference, of which only the groups or the residuals are known.
Doubt doubt_of_groups(std::span<const Batch> groups, const PointEstimate& estimate, bool share);
Doubt doubt_of_residuals(const PointEstimate& estimate);

/// Judges a round whose size the program chose, by that round alone.
Doubt doubt_of_round(const Round& round, const Column& column, const Measurement& measurement);

/// How much the later half of each run's pieces exceeds the earlier half, in standard errors.
double rise_within_runs(std::span<const Batch> pieces);

/// Judges rounds one after another. A round that looks sound is more often one that missed the long queues,
/// so it is never the answer itself: when it passes, the next one is.
class RoundJudge {
 public:
  /// One for each column. Call it once for each round.
  std::vector<Doubt> judge(const Round& round, const std::vector<Measurement>& measurements);

 private:
  std::set<std::string> passed_;
};

/// Whether longer runs might remove the doubt.
bool may_pass_later(const Doubt& doubt);

}  // namespace sojourn::detail
