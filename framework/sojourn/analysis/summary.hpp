// Writes a judged round into a scenario's results.
#pragma once

#include <span>

#include "sojourn/analysis/soundness.hpp"
#include "sojourn/replication/run_setup.hpp"

namespace sojourn::detail {

/// Takes the columns' values. The scenario's exact values must be there.
void add_estimates(Scenario& scenario, Round& round, std::span<const Measurement> measurements);

/// Those of these metrics.
void add_periods(Scenario& scenario, const Round& round, std::span<const Measurement> measurements,
                 const RunSetup& setup, double confidence);

/// Gives each metric that has batch means their correlation, and in a single run, their interval.
void use_batch_means(Scenario& scenario, double confidence);

/// Finds the exact values that the estimates are far from.
void check_theory(Scenario& scenario);

/// Widens each interval of the whole run by the error that comes from the input data being only a sample: the
/// spread of the results on bootstrap resamples of each `empirical` distribution. Every resample must have
/// run the same few replications, so that the data alone sets their results apart. R. R. Barton and L. W.
/// Schruben, "Resampling methods for input modeling", 2001.
void add_input_error(Scenario& scenario, std::span<const Round> resamples, double confidence);

}  // namespace sojourn::detail
