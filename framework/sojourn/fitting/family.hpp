// A family of distributions, as fitting needs to know it.
#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <string>

#include "sojourn/fitting/sorted_values.hpp"
#include "sojourn/random/distribution.hpp"

namespace sojourn::detail::fitting {

/// A family's parameters, in the order of its `roles`.
using Theta = std::array<double, 4>;

/// What a parameter is, which tells a search how to move it.
enum class Role {
  positive,  ///< a shape or a scale
  location,  ///< any number, in the unit of the values
  share,     ///< from 0 to 1
  bottom,    ///< the least value that the distribution can take
  top,       ///< the greatest
  whole      ///< a whole number above 0
};

struct FirstEstimate {
  Theta theta{NAN};
  bool final = true;  ///< Whether it has the greatest likelihood, or is only where a search should start.

  /// False if the family cannot have made the values.
  bool exists() const { return !std::isnan(theta[0]); }
};

/// The logarithm of a density, or for counts of a probability.
using LogDensity = std::function<double(double)>;

struct Family {
  std::string name;
  std::vector<Role> roles;
  /// Takes the values as exact.
  std::function<FirstEstimate(const SortedValues&)> estimate;
  /// Its results may be NaN for parameters that are not valid.
  std::function<LogDensity(const Theta&)> log_density;
  /// Throws InputError for parameters that are not valid.
  std::function<Distribution(const Theta&)> make;
  bool counts = false;
  std::string unshifted = {};  ///< The name of the family that this one shifts, if it does.

  int size() const { return static_cast<int>(roles.size()); }
  /// Of values taken as exact. It is minus infinity, and never NaN, if they are impossible.
  double log_likelihood(const Theta& theta, const SortedValues& values) const {
    const double total = values.n * values.average(log_density(theta));
    return std::isfinite(total) ? total : -unbounded;
  }
};

/// `floor` is 0 for values that are never negative, and otherwise minus infinity. No fit goes below it, since
/// a model would refuse a duration that could be negative.
std::vector<Family> count_families(double floor);
std::vector<Family> duration_families(double floor);
/// Those of durations, those with two ends, and the symmetric ones.
std::vector<Family> continuous_families(double floor);

/// The least and the greatest distance at which a continuous family's bottom or top is sought from the
/// nearest value, `end`, which has `next` beside it and `room` beyond it. Right at the value, a likelihood
/// can grow without limit.
std::pair<double, double> gap_range(const SortedValues& values, double end, double next, double room);

}  // namespace sojourn::detail::fitting
