// The checks that every run makes of its streams.
#pragma once

#include "sojourn/random/streams.hpp"

namespace sojourn::detail {

/// Before a run: audits the seeds that were set by hand. Each warning has the word "correlated".
/// It costs nothing if there are none, and some milliseconds otherwise, so call it once for a study.
std::vector<std::string> seed_warnings(const StreamOptions& options);

/// Whether overlap_warnings could find anything. If not, there is no need to keep the uses.
bool streams_need_watching(const StreamOptions& options);

/// After the replications of one scenario, where `uses[r]` is Streams::uses() of replication r: says which
/// streams ran into numbers that another used ("overlap"), and which seeds set by hand move in step with a
/// planted stream ("correlated").
std::vector<std::string> overlap_warnings(const StreamOptions& options,
                                          const std::vector<std::vector<StreamUse>>& uses);

/// Whether any of those warnings is of an overlap.
bool streams_overlap(const StreamOptions& options, const std::vector<std::vector<StreamUse>>& uses);

}  // namespace sojourn::detail
