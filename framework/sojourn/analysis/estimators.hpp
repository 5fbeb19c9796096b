// Turns a round's columns into estimates, each in the way that its kind of metric needs.
#pragma once

#include <span>
#include <vector>

#include "sojourn/analysis/doubt.hpp"
#include "sojourn/analysis/results.hpp"
#include "sojourn/analysis/round.hpp"

namespace sojourn::detail {

/// The estimate of a column, with all that judging it needs. It is void once its round takes another run.
struct Measurement {
  const MetricLabel& label() const { return column->label; }
  const std::string& name() const { return column->label.name; }

  const Column* column;
  Interval interval = {};
  /// The ratio that it stands on: the metric itself, or for a quantile the share above it. There is none if
  /// the runs did not keep their observations.
  std::vector<Batch> groups = {}, pieces = {};
  bool bounded = false;  ///< That ratio is a share, which no long tail can move far.
  Doubt doubt = {};      ///< Once it has been judged.
  double gain = 1;       ///< How many times smaller control variates have made the interval's variance.
};

/// One for each column.
std::vector<Measurement> measure(const Round& round, double confidence);

Interval make_interval(PointEstimate estimate, Bounds bounds);

/// The interval of a metric that is the ratio of these groups of the round.
Interval ratio_interval(const Round& round, const MetricLabel& label, std::span<const Batch> groups,
                        double confidence);

}  // namespace sojourn::detail
