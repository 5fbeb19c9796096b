// Finds a good region of a grid that is too large to try whole.
//
// It scatters points over the grid, and starts from the best of each region and from the model's defaults.
// With the same few replications at every point, the problem is no longer random, and a pattern search solves
// it: try the points a step away, move if one is better, and otherwise halve the step (Hooke and Jeeves,
// 1961; Kolda, Lewis and Torczon, 2003). That is repeated from its answer with twice the replications, until
// the answer stays put. This is the retrospective approximation of R-SPLINE (Wang, Pasupathy and Schmeiser,
// 2013), with a pattern search in place of its line search.
#pragma once

#include "sojourn/search/point_sampler.hpp"

namespace sojourn::detail {

/// The best points found, best first, and some that are safe to fall back on. It uses replications up to a
/// total of `limit`.
Points pattern_search(PointSampler& sampler, std::uint64_t limit);

/// The points a step away, and on a fine grid some further off, since the next values hardly differ there.
/// Some are listed twice.
Points points_around(const Grid& grid, std::uint64_t point);

}  // namespace sojourn::detail
