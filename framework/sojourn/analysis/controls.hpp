// Control variates: takes from an estimate the part of its error that the luck of the draws explains.
//
// Each run keeps sums over its draws whose mean is exactly 0 (replication/control_recorder.cpp). A metric's
// residuals are regressed on them in one round, and that multiple of them is taken from its totals in the
// next. The coefficients then owe nothing to the runs that they correct, so they add no bias, and the
// estimator and its interval stay as they are. S. Lavenberg and P. Welch, "A perspective on the use of
// control variables to increase the efficiency of Monte Carlo simulations", 1981; for the products with queue
// lengths, S. Henderson and P. Glynn, "Approximating martingales for variance reduction in Markov process
// simulation", 2002.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "sojourn/analysis/estimators.hpp"

namespace sojourn::detail {

/// What one round has shown of how to correct the next.
struct Controls {
  struct Correction {
    std::vector<double> coefficients;  ///< One for each of `sums`.
    double gain = 1;                   ///< How many times smaller the variance is likely to be.
  };

  double gain(const std::string& name) const { return metrics.contains(name) ? metrics.at(name).gain : 1; }

  std::vector<std::pair<std::uint64_t, std::size_t>> sums;  ///< Each is a source, and a place in its rows.
  std::map<std::string, Correction> metrics;                ///< Those that are corrected.
};

/// One for each round. Several rounds are scenarios that are compared with the first, so a metric is
/// corrected only if its differences gain too.
std::vector<Controls> fit_controls(std::span<const Round* const> rounds);

/// Corrects the intervals of a round's measurements, and nothing else of them.
void apply_controls(const Controls& controls, const Round& round, std::vector<Measurement>& measurements,
                    double confidence);

}  // namespace sojourn::detail
