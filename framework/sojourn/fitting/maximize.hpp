// Finds where a function is greatest, without derivatives. The function may give minus infinity, but not NaN.
#pragma once

#include <array>
#include <functional>

namespace sojourn::detail::fitting {

using Position = std::array<double, 4>;

/// Over the first `size` coordinates, from `start`, with first steps of 1. It stops when nearby values differ
/// by less than `tolerance`, or after a fixed number of steps.
Position maximize_from(const std::function<double(const Position&)>& f, const Position& start, int size,
                       double tolerance);

/// Over the whole numbers from `low` to `high`. There may be several peaks, if they are wide.
double maximize_whole(const std::function<double(double)>& f, double low, double high);

}  // namespace sojourn::detail::fitting
