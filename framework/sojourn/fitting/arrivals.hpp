// What the arrivals of a log show: their rate in each period of a cycle such as the day, and whether they
// look like a Poisson process.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace sojourn::detail::fitting {

struct ArrivalRates {
  double every = 0, cycle = 0;  ///< The cycle is 0 if there is none.
  double start = 0;             ///< when the first period begins; with a cycle, the first of the first cycle
  std::vector<double> rates;    ///< the arrivals in each period, averaged over the cycles that cover it
  std::vector<double> cycles;   ///< how many cycles cover each period; 0 where the log does not reach

  /// The share of its period that the log covers at each end, if that is plainly not all of it and no other
  /// cycle could stand in for it. That rate is then too low. Otherwise these are 1.
  double first_share = 1, last_share = 1;
  std::int64_t empty_cycles = 0;  ///< that have no arrivals, where some were to be expected

  /// How many times more a period's count varies from cycle to cycle than a Poisson count would, and whether
  /// that is beyond chance and large enough to matter.
  double dispersion = 1;
  bool overdispersed = false;
};

/// The number of the period that holds `time`. A time that only rounding keeps from a period's start is in
/// it.
double period_of(double time, double every);

/// `times` must rise, and there must be some. Periods and cycles are counted from time 0. Without a cycle,
/// the rates start at the period that holds `from`. Throws InputError unless the cycle is a whole number of
/// periods, or if there would be more than 100,000 rates or 10 million periods.
ArrivalRates arrival_rates(const std::vector<double>& times, double every, double cycle, double from);

/// The rate may change slowly, or from one period to the next.
struct PoissonCheck {
  /// Empty if there are too few arrivals to tell, or their times are too coarsely rounded.
  std::optional<bool> poisson;
  double cv = 0;         ///< The gaps' standard deviation over their mean.
  double local_cv = 0;   ///< The same once changes of rate are taken out. It is 1 for a Poisson process.
  double ks = 0, p = 1;  ///< The Kolmogorov-Smirnov test of those gaps against the exponential.
};

/// `times` must rise. `every` is the length of the periods, counted from time 0, or 0 if there are none.
PoissonCheck check_poisson(const std::vector<double>& times, double every);

}  // namespace sojourn::detail::fitting
