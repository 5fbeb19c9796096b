// What some runs show of a metric, or of a sum of metrics, and how far a search may rely on it.
#pragma once

#include <string>

#include "sojourn/analysis/estimators.hpp"

namespace sojourn::detail {

struct Evidence {
  enum class Grade {
    sound,     ///< A study would print its interval.
    rough,     ///< The runs saw too little for that. The estimate's slack makes it a wide bound.
    unsettled  ///< The runs are too short for the long run.
  };

  double mean() const { return estimate.value; }
  double error() const { return estimate.standard_error(); }
  bool settled() const { return grade != Grade::unsettled; }
  /// Only the mean, unless it is sound.
  Interval interval(double confidence) const {
    return grade == Grade::sound ? make_interval(estimate, estimate.interval(confidence)) : Interval{mean()};
  }
  Evidence plus(const Evidence& other, double factor) const;
  Evidence times(double factor) const { return Evidence{{0}}.plus(*this, factor); }

  PointEstimate estimate = {};
  Grade grade = Grade::sound;
  /// Longer runs may give far less, or far more. Otherwise even unsettled runs can rule a point out.
  bool may_fall = false, may_rise = false;
  std::string incurable = {};  ///< Why no further runs would give an interval; or empty.
};

/// By the estimator and the checks of any study. The mean is NaN if the metric has no value.
Evidence evidence_of(const Round& round, const std::vector<Measurement>& measurements,
                     const std::string& metric);
Evidence evidence_of(const Scenario& scenario, const std::string& metric);

}  // namespace sojourn::detail
