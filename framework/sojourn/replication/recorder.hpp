// What attaches to a run to measure more than its final report gives.
//
// A recorder names the time, or the count of events, at which it wants to look next. So it costs nothing for
// each event, unless it also observes them, and it changes no result.
#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>

#include "sojourn/replication/outcome.hpp"
#include "sojourn/simulation/simulation.hpp"

namespace sojourn::detail {

class Run;

class Recorder {
 public:
  virtual ~Recorder() = default;

  /// Called between events, when it is due. It says when it is due next.
  virtual void look() = 0;
  /// For one that is made before the warm-up: the statistics are about to be reset.
  virtual void before_reset() {}
  /// The outcome has its span, and the metrics of `report`.
  virtual void finish(const Report& report, Outcome& outcome) = 0;

  Time time_due = forever;  ///< It looks just before, so what happens at that very time counts afterwards.
  std::uint64_t events_due = UINT64_MAX;
};

// These are made after the model's start() and before the first event, and serve --flow and a report page.

/// Unless it is for the `whole_run`, it follows only the first events, since that is slow. With a window for
/// the `replay`, it also draws the map. An observer that the simulation has already goes on hearing
/// everything.
std::unique_ptr<Recorder> record_flow(Simulation& sim, bool whole_run, std::optional<Span> replay);
std::unique_ptr<Recorder> record_gauges(const Simulation& sim);
std::unique_ptr<Recorder> record_running_means(Run& run);

// These are made when the warm-up is over, and made afresh if the model resets the statistics itself.

std::unique_ptr<Recorder> record_pieces(Run& run);
std::unique_ptr<Recorder> record_controls(Run& run);
std::unique_ptr<Recorder> record_periods(Run& run);
std::unique_ptr<Recorder> record_time_batches(Run& run);
std::unique_ptr<Recorder> record_count_batches(Run& run);
std::unique_ptr<Recorder> choose_warmup(Run& run);

/// When to look at the end of a piece, which is counted from 0; never for the last. As with the warm-up and
/// the run, what happens at a piece's very end is within it.
inline Time end_of_piece(const Work& work, std::size_t piece) {
  const Time end = work.warmup + static_cast<double>(piece + 1) * work.piece;
  return piece + 1 == work.rows() ? forever : std::nextafter(std::nextafter(end, forever), forever);
}

inline std::uint32_t position_in(const Report& report, const Metric& metric) {
  return static_cast<std::uint32_t>(&metric - report.metrics().data());
}

/// A metric's total and weight. A plain number has the weight 1, or 0 if there is none.
inline Batch parts_of(const Metric& metric) {
  const Batch parts = metric.is_mean() ? Batch{metric.total, metric.weight} : Batch{metric.value, 1};
  return std::isnan(parts.total + parts.weight) ? Batch{} : parts;
}

}  // namespace sojourn::detail
