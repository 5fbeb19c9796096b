// What can be learned of a distribution, or changed in it, by looking at the parts that it is made of.
#pragma once

#include <vector>

#include "sojourn/random/discrete.hpp"

namespace sojourn::detail {

/// The order from which the moments of `d` are infinite, or infinity if all are finite. At 2 or less there is
/// no variance, and at 3 or less no skewness. Of a user's own type, only the mean and variance are known.
double tail_index(const Distribution& d);

/// Whether a draw of `d` depends on those before it, so that formulas for independent draws do not hold.
bool has_dependence(const Distribution& d);

/// Whether draws of `d` are independent, and its mean and variance are known to the last digits.
bool has_exact_moments(const Distribution& d);

/// Whether `d`, or a part of it, can go far beyond all that a thousand draws would show.
bool has_long_tail(const Distribution& d);

/// About how many numbers one variate may take from its stream, on average.
double draws_needed(const Distribution& d);

/// Each Empirical in `d`, in the order of its text.
std::vector<Empirical> empirical_parts(const Distribution& d);

/// `d` with each Empirical replaced by a bootstrap resample of its observations. Throws InputError if that
/// leaves a `truncate` with nothing to keep.
Distribution resampled(const Distribution& d, Stream& stream);

}  // namespace sojourn::detail
