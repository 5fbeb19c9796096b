// Fits every family to a user's values, and ranks the fits.
#pragma once

#include "sojourn/fitting/goodness.hpp"

namespace sojourn::detail::fitting {

/// How to take whole numbers. Continuous values were rounded to the nearest step, or else down.
enum class ValueKind { automatic, counts, continuous, rounded_down };

struct Fit {
  Family family;
  Fitted fitted;
  std::string text;  ///< as a parameter takes it
  double aic = 0;
  Distances distances{};  ///< These two are set by `test_fits`.
  double p = 0;
};

struct Ranking : Sample {
  std::vector<Fit> fits = {};  ///< by AIC, best first; none if all the values are the same
  std::vector<Fit> left_out =
      {};  ///< those that lead a simpler fit by too little to justify their parameters
};

/// Fits the values, each multiplied by `scale`. Throws InputError if there are fewer than 5, if they are too
/// large or too small to square, or if `kind` is counts and they are not whole. `censored` says of each value
/// whether it was cut short, or is empty.
Ranking rank_fits(std::vector<double> values, ValueKind kind = ValueKind::automatic, double scale = 1,
                  const std::vector<bool>& censored = {});

/// Gives each of the fits its distances and its p-value.
void test_fits(Ranking& ranking);

/// The best fit that the test does not reject at the level of 1%; null if there is none.
const Fit* best_fit(const Ranking& ranking);

}  // namespace sojourn::detail::fitting
