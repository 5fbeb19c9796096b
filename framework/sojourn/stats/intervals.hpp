// Confidence intervals and the other inferences that a study draws.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "sojourn/stats/moments.hpp"

namespace sojourn::detail {

/// The t such that Student's distribution has `confidence` between -t and t.
double student_t(double confidence, double degrees);

/// The chance of a Student variate at least as far from 0 as `t`.
double student_p(double t, double degrees);

/// Independent values, such as one from each replication.
class Sample {
 public:
  void add(double x) {
    if (count() == 0) moments_ = Moments(x);
    moments_.add(x);
  }

  std::uint64_t count() const { return static_cast<std::uint64_t>(moments_.weight()); }

  /// Exact if the values are all the same, and NaN if there are none.
  double mean() const { return moments_.min() == moments_.max() ? moments_.min() : moments_.mean(); }

  /// These are NaN for fewer than two values.
  double standard_error() const { return moments_.sd(1) / std::sqrt(moments_.weight()); }
  double half_width(double confidence) const;

 private:
  Moments moments_;
};

/// Which of these tests to reject so that the chance of any false rejection is at most `alpha`.
/// S. Holm, "A simple sequentially rejective multiple test procedure", 1979.
std::vector<bool> holm_rejections(const std::vector<double>& p_values, double alpha);

/// A stretch of a run, whose mean is total / weight: waits over jobs, or area over time.
struct Batch {
  double total = 0;
  double weight = 0;
};

inline constexpr std::size_t batch_count = 20;
inline constexpr std::size_t fewest_slices = 4 * batch_count;

struct BatchMeans {
  double error;       ///< NaN if the run is too short.
  const char* doubt;  ///< Why it is; or empty.
};

/// The standard error of a run's mean, from its slices joined into `batch_count` batches, and widened as far
/// as neighboring slices are correlated. NaN if the run is
/// too short: it has too few slices, a batch is empty, most batches saw only zeros, or neighboring slices
/// are so alike that the batches cannot pass for independent.
BatchMeans batch_means(const std::vector<Batch>& slices);

/// How many leading slices MSER-5 discards: the multiple of 5, within the first half, that leaves the least
/// standard error. K. P. White, M. Cobb and S. Spratt, "A comparison of five steady-state truncation
/// heuristics for simulation", 2000.
std::size_t mser5_truncation(const std::vector<Batch>& slices);

}  // namespace sojourn::detail
