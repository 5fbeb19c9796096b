// How far values lie from a distribution, and whether chance can account for it.
#pragma once

#include "sojourn/fitting/likelihood.hpp"

namespace sojourn::detail::fitting {

struct Distances {
  double ks;  ///< Kolmogorov-Smirnov: the widest gap between the two distribution functions
  double ad;  ///< Anderson-Darling: n times the mean squared gap, with more weight in the tails
};

/// Each value stands for the range of this `width` about it, which is 0 for exact values.
Distances distances(const SortedValues& values, const Distribution& d, double width);

/// The least p-value that `bootstrap_p` gives.
inline constexpr double least_p = 1.0 / 200;

/// The chance of an Anderson-Darling distance of `ad` or more, if `n` values were drawn from `fit` and the
/// family were fitted to them anew. The same arguments always give the same result.
double bootstrap_p(const Family& family, const Fitted& fit, Measurement measurement, double n, double ad);

}  // namespace sojourn::detail::fitting
