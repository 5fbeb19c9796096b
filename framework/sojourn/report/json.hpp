// Results as JSON.
#pragma once

#include <string>

#include "sojourn/experiment/results.hpp"

namespace sojourn::detail {

/// Format 1. Numbers read back to the same bits; one that is not finite is null.
std::string results_json(const Results& results);

}  // namespace sojourn::detail
