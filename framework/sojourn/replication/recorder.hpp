// What attaches to a run to measure more than its final report gives.
//
// A recorder never hears of single events. It names the time, or the count of events, at which it wants to
// look next, and then takes a report. So it costs nothing for each event, and changes no result.
#pragma once

#include <cmath>
#include <cstdint>
#include <memory>

#include "sojourn/model/instance.hpp"
#include "sojourn/replication/run_setup.hpp"

namespace sojourn::detail {

/// The time over which a run's statistics are taken.
struct Span {
  Time from = 0, to = forever;

  bool operator==(const Span&) const = default;
};

/// A recorder is made when the warm-up is over, and made afresh if the model resets the statistics itself.
struct RecorderStart {
  const RunSetup& setup;
  const Work& work;
  Instance& instance;
  Span expected;         ///< What the run is thought to measure.
  std::uint64_t events;  ///< So far.
};

class Recorder {
 public:
  virtual ~Recorder() = default;

  /// It looks just before that time, so what happens at the time itself counts afterwards.
  virtual Time time_due() const { return forever; }
  virtual std::uint64_t events_due() const { return UINT64_MAX; }
  virtual void look(Time time, std::uint64_t events) = 0;

  /// The outcome has its span, and the metrics of `report`.
  virtual void finish(const Report& report, Outcome& outcome) = 0;
};

/// Each gives null unless the run needs it. Recorders has the list of them.
std::unique_ptr<Recorder> record_pieces(const RecorderStart& start);
std::unique_ptr<Recorder> record_controls(const RecorderStart& start);
std::unique_ptr<Recorder> record_periods(const RecorderStart& start);
std::unique_ptr<Recorder> record_time_batches(const RecorderStart& start);
std::unique_ptr<Recorder> record_count_batches(const RecorderStart& start);
std::unique_ptr<Recorder> choose_warmup(const RecorderStart& start);

/// When to look at the end of a piece, which is counted from 0; never for the last. As with the warm-up and
/// the run, what happens at a piece's very end is within it.
inline Time end_of_piece(const Work& work, std::size_t piece) {
  if (piece + 1 == work.rows()) return forever;
  return std::nextafter(std::nextafter(work.warmup + static_cast<double>(piece + 1) * work.piece, forever),
                        forever);
}

inline std::uint32_t position_in(const Report& report, const Metric& metric) {
  return static_cast<std::uint32_t>(&metric - report.metrics().data());
}

/// A metric's total and weight. A plain number has the weight 1, or 0 if there is none.
inline Batch parts_of(const Metric& metric) {
  if (metric.kind == Metric::Kind::ratio || metric.kind == Metric::Kind::share)
    return std::isnan(metric.total + metric.weight) ? Batch{} : Batch{metric.total, metric.weight};
  return std::isnan(metric.value) ? Batch{} : Batch{metric.value, 1};
}

}  // namespace sojourn::detail
