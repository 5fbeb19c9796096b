// Turns a round's columns into estimates, each in the way that its kind of metric needs.
#pragma once

#include <vector>

#include "sojourn/analysis/results.hpp"
#include "sojourn/analysis/round.hpp"

namespace sojourn::detail {

/// An estimate before it has been judged, with all that judging it needs.
struct Measurement {
  Interval interval;
  /// The ratio that it stands on: the metric itself, or for a quantile the share above it.
  std::vector<Batch> groups = {}, pieces = {};
  bool bounded = false;  ///< That ratio is a share, which no long tail can move far.
  bool possible = true;  ///< False if the runs did not keep what the estimate needs.
  double gain = 1;       ///< How many times smaller control variates have made the interval's variance.
};

/// One for each column.
std::vector<Measurement> measure(const Round& round, double confidence);
Measurement measure(const Round& round, const Column& column, double confidence);

Interval make_interval(PointEstimate estimate, Bounds bounds);
inline Interval make_interval(const PointEstimate& estimate, double confidence) {
  return make_interval(estimate, estimate.interval(confidence));
}

/// The interval of a metric that is the ratio of these groups.
Interval ratio_interval(const MetricLabel& label, std::span<const Batch> groups, double confidence);

}  // namespace sojourn::detail
