// Finds the member of a family that makes the values most likely.
//
// Exact values have the likelihood of their densities. Rounded values do not: all that is known of each is
// that it lay within half a step, and its likelihood is the probability of that, divided by the step. This
// puts counts, rounded values and exact values on one scale. A value that was cut short has the probability
// of all that are larger.
#pragma once

#include <optional>

#include "sojourn/fitting/family.hpp"

namespace sojourn::detail::fitting {

/// How the values are to be taken.
struct Measurement {
  double floor = 0;      ///< 0 if no value is negative, and otherwise minus infinity
  double step = 0;       ///< of which all the values are multiples; 0 if there is none
  bool rounded = false;  ///< whether each value stands for all those within half a step

  /// The width of the range that a value stands for, for this family.
  double width(const Family& family) const { return family.counts || rounded ? step : 0; }
};

/// Values of which some were cut short: all that is known of those is that they would have been larger.
struct Censoring {
  SortedValues finished, cut;
};

struct Sample {
  SortedValues values;  ///< with any that were cut short
  Measurement measurement;
  std::optional<Censoring> censoring = {};
};

struct Fitted {
  Theta theta;
  Distribution distribution;
  double log_likelihood;
};

/// Nothing if the family cannot have made these values, of which at least two must differ. `nearby` holds
/// parameters that are known to be close, as in a bootstrap; a search then starts there, and ends sooner.
std::optional<Fitted> fit_family(const Family& family, const Sample& sample, const Theta* nearby = nullptr);

}  // namespace sojourn::detail::fitting
