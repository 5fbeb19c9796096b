// Statistics of a series of observations.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <string>

#include "sojourn/components/queue/checks.hpp"
#include "sojourn/metrics/report.hpp"
#include "sojourn/stats/sketch.hpp"

namespace sojourn {

/// Reports its mean under its own name, with the details count, sd, min, max, p50, p90, p95 and p99.
/// It also works by itself, outside any simulation. Its memory is bounded.
class Tally : public Component {
 public:
  /// `about` says in plain words what is observed. A `Metric::Quantity::time` is shown with its unit.
  explicit Tally(std::string about = {}, Metric::Quantity quantity = {})
      : Component(true), about_(std::move(about)), quantity_(quantity) {}

  /// Throws Error if x is NaN or infinite.
  [[gnu::always_inline]] void add(double x, SourceLine where = SourceLine::here()) {
    detail::check_value(*this, std::isfinite(x), "an observation is a finite number", x, where);
    add_finite(x);
  }
  /// For components: the same for a number that is known to be finite.
  [[gnu::always_inline]] void add_finite(double x) {
    batch_[batched_] = x;
    if (++batched_ == batch_.size()) [[unlikely]]
      add_batch();
  }

  /// The number of observations since the latest reset.
  std::int64_t count() const {
    return static_cast<std::int64_t>(detail::if_measured(*this, sketch_).moments().weight() + batched_);
  }
  /// Their sum.
  double sum() const { return sketch().moments().sum(); }
  /// Their mean. It is NaN, as are the rest, while there are no observations.
  double mean() const { return sketch().moments().mean(); }
  /// The sample standard deviation, with divisor count() - 1.
  double sd() const { return sketch().moments().sd(1); }
  /// The least.
  double min() const { return sketch().moments().min(); }
  /// The greatest.
  double max() const { return sketch().moments().max(); }
  /// The least x with the share p of observations at or below it. Exact up to 256 observations; then within
  /// 1/128 of its size, and exact still for whole numbers up to 256. Throws Error unless p is in [0, 1].
  double quantile(double p, SourceLine where = SourceLine::here()) const;
  /// How the observations are spread.
  Histogram histogram() const;

  /// Forgets the observations.
  void reset_statistics() override;
  /// Reports under its own name.
  void report(Report& report) const override;
  /// Reports under another name: for a tally that is a member of a component.
  void report_as(Report& report, const std::string& name, std::string_view about,
                 Metric::Quantity quantity = {}) const;

 private:
  void add_batch() const;
  const detail::Sketch& sketch() const;

  // Observations reach the sketch in batches, which keeps its arithmetic off the path of each event.
  // Where a batch ends changes no result, so a reader may end it early.
  mutable std::size_t batched_ = 0;
  std::array<double, 32> batch_;
  mutable detail::Sketch sketch_;
  mutable std::uint64_t batch_size_ = 0;  // Set by a report that wishes for batches.
  mutable std::vector<double> batch_sums_;
  std::string about_;
  Metric::Quantity quantity_;
};

namespace detail {
/// Throws InputError if a metric would have too many batches.
void check_batch_count(std::uint64_t count);
Histogram histogram_of(std::string name, bool time_weighted, const std::vector<Cell>& cells);
}  // namespace detail

}  // namespace sojourn
