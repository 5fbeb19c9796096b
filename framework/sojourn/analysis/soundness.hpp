// The checks that decide whether an interval can be trusted.
//
// scripts/calibrate measures how well they do. Confirm a change of any threshold on seeds that played no part
// in choosing it.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "sojourn/analysis/estimators.hpp"

namespace sojourn::detail {

/// Whether a few of these decide their variance.
bool has_few_deciders(std::span<const double> residuals);

/// Whether most of these saw nothing of what a metric counts.
bool is_rare(std::span<const Batch> parts, bool share);

/// Judges runs whose number the user chose. It leaves the estimate, if there is one.
Doubt doubt_of_given_runs(const Round& round, const Measurement& measurement);

/// The same for a period or a difference, of which only the groups or the residuals are known.
Doubt doubt_of_groups(std::span<const Batch> groups, bool share);
Doubt doubt_of_residuals(const PointEstimate& estimate);

/// Judges a round whose size the program chose, by that round alone.
Doubt doubt_of_round(const Round& round, const Measurement& measurement);

/// How much the later half of each run's pieces exceeds the earlier half, in standard errors.
double rise_within_runs(std::span<const Batch> pieces);

/// Gives each measurement its doubt. A round that looks sound is more often one that missed the long queues,
/// so it is never the answer itself: when it passes, the next one is. This takes the names of the metrics
/// that had passed before the round, and gives those that have now.
std::set<std::string> judge_round(const Round& round, std::vector<Measurement>& measurements,
                                  std::set<std::string> passed);

/// Takes from the interval what the doubt does not allow. An estimate also gets the doubt in words.
void withhold(Interval& interval, const Doubt& doubt);
void withhold(Estimate& estimate, const Doubt& doubt);

Withheld in_words(const Doubt& doubt);

}  // namespace sojourn::detail
