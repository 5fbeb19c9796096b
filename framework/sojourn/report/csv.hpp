// Results as CSV.
#pragma once

#include <string>

#include "sojourn/experiment/results.hpp"

namespace sojourn::detail {

/// A row for each metric of each scenario, led by the parameters that vary.
std::string results_csv(const Results& results);

}  // namespace sojourn::detail
