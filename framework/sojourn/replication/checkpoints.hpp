// The totals of a run's means at chosen moments, in bounded memory.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "sojourn/metrics/report.hpp"
#include "sojourn/stats/intervals.hpp"

namespace sojourn::detail {

class Checkpoints {
 public:
  /// Follows up to `metrics` means, every `gap` events at first. Whenever there are `most` checkpoints, which
  /// is an even number, every second one goes and the gap doubles.
  Checkpoints(std::size_t most, std::uint64_t gap, std::size_t metrics)
      : most_(most), most_metrics_(metrics), gap_(gap), due_(gap) {}

  /// The event count at which the next is to be taken.
  std::uint64_t due() const { return due_; }

  /// Notes the metrics that are ratios and not details.
  void take(const Report& report, double time, std::uint64_t events);

  /// The statistics are about to be reset: later totals are to continue from those in `report`.
  void carry_over(const Report& report);

  const std::vector<double>& times() const { return times_; }
  const std::vector<std::string>& names() const { return names_; }

  /// A metric's totals up to each checkpoint, and between each and the one before. Empty if not followed.
  std::vector<Batch> totals(const std::string& name) const;
  std::vector<Batch> slices(const std::string& name) const;

 private:
  struct Track {
    std::vector<Batch> totals;
    Batch carried;
  };
  Track* track(const Metric& metric);

  std::size_t most_, most_metrics_;
  std::uint64_t gap_, due_;
  std::vector<double> times_;
  std::vector<std::string> names_;
  std::map<std::string, Track> tracks_;
};

}  // namespace sojourn::detail
