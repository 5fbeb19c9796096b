// Writes down what a search found.
#pragma once

#include <optional>

#include "sojourn/search/selection.hpp"

namespace sojourn::detail {

/// `fresh` is the score of the fresh replications that let the leader stand, if any did. They began with
/// `first`.
void describe_search(Results& results, PointSampler& sampler, const Selection& selection,
                     const std::optional<Score>& fresh, const FirstRound& first);

}  // namespace sojourn::detail
