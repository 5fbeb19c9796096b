// Runs one piece of a study's work.
#pragma once

#include "sojourn/replication/run_setup.hpp"

namespace sojourn::detail {

/// Never throws: a failure is an outcome. That shares `labels`, which a thread keeps from one piece of work
/// to the next, if they fit, and otherwise replaces them.
Outcome replicate(const RunOrder& order, MetricLabels& labels);

}  // namespace sojourn::detail
