// The one estimator, and its one interval.
//
// An estimate is the sum of the totals over the sum of the weights, across independent groups of runs. Each
// group leaves a residual, which is its part in the estimate's error (W. G. Cochran, "Sampling Techniques",
// 1977, on the ratio estimator). The interval is made from the residuals. Those of a sum or a difference of
// estimates are the sums or differences of theirs, so comparisons and searches need nothing more.
#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

namespace sojourn::detail {

inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// The t such that Student's distribution has `confidence` between -t and t.
double student_t(double confidence, double degrees);

/// A stretch of a run, whose mean is total / weight: waits over jobs, or area over time.
struct Batch {
  double total = 0;
  double weight = 0;

  double mean() const { return weight != 0 ? total / weight : no_value; }
  Batch& operator+=(Batch other) { return *this = {total + other.total, weight + other.weight}; }
  Batch operator-(Batch other) const { return {total - other.total, weight - other.weight}; }
};

double total_weight(std::span<const Batch> batches);

struct Bounds {
  double low = no_value, high = no_value;
};

struct PointEstimate {
  double value = no_value;
  std::vector<double> residuals = {};  ///< One for each group. There are none if the value is exact.
  double slack = 0;                    ///< An error that is not random, such as that of a sketch.

  /// Adds a multiple of an estimate from the same runs, or from runs with the same random numbers.
  void add(const PointEstimate& other, double factor);

  double standard_error() const;
  double skewness() const;  ///< Of the residuals; 0 if they are under three.

  /// It reaches further on the side of the residuals' long tail, unless they are under ten, when their
  /// skewness is mostly noise. R. Willink, "A confidence interval and test for the mean of an asymmetric
  /// distribution", 2005.
  Bounds interval(double confidence) const;

  /// One less the confidence at which that interval just reaches 0.
  double p_value() const;
};

/// Residuals that rounding alone explains are all 0.
PointEstimate ratio_estimate(std::span<const Batch> groups);

/// How many residuals decide their variance: (sum of squares)^2 / (sum of fourth powers).
double effective_count(std::span<const double> residuals);

/// The correlation of each residual with the next, within runs of `per_run`; 0 if they are all 0.
double lag1_correlation(std::span<const double> residuals, std::size_t per_run);

/// Which of these tests to reject so that the chance of any false rejection is at most `alpha`.
/// S. Holm, "A simple sequentially rejective multiple test procedure", 1979.
std::vector<bool> holm_rejections(const std::vector<double>& p_values, double alpha);

}  // namespace sojourn::detail
