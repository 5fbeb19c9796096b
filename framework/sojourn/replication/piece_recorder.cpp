// Cuts a run of the long run into pieces, by which a study tells whether the run is long enough.
#include <algorithm>

#include "sojourn/replication/run.hpp"
#include "sojourn/stats/pooled_quantiles.hpp"

namespace sojourn::detail {
namespace {

class PieceRecorder final : public Recorder {
 public:
  explicit PieceRecorder(Run& run) : run_(run) { time_due = end_of_piece(run.work, 0); }

  void look() override {
    ends_.push_back(run_.instance.report(false));
    if (const MetricChoice* choice = run_.setup.measures.choice) ends_.back().keep(*choice);
    time_due = end_of_piece(run_.work, ends_.size());
  }

  void finish(const Report& report, Outcome& outcome) override {
    if (ends_.size() + 1 != pieces_in_run) return;
    for (const Metric& metric : report.metrics()) {
      const bool count = metric.kind == Metric::Kind::count;
      if (count) outcome.parts[position_in(report, metric)].weight = pieces_in_run * run_.work.piece;
      Batch before;
      for (std::size_t i = 0; i < pieces_in_run; ++i) {
        const Metric* then = i < ends_.size() ? ends_[i].find(metric.name) : &metric;
        Batch now = then ? parts_of(*then) : Batch{};
        if (count || (metric.zero_if_absent && !then))
          now.weight = static_cast<double>(i + 1) * run_.work.piece;
        outcome.pieces.push_back(std::isnan(metric.total) ? now : now - std::exchange(before, now));
      }
    }
    for (auto& [position, counts] : outcome.tallies) {
      for (const Report& end : ends_) {
        const Metric* then = end.find(report.metrics()[position].name);
        counts.insert(counts.end() - 1,
                      then && !then->tally.counts.empty() ? then->tally.counts : pack_counts({}));
      }
    }
    const Scheduler& scheduler = run_.sim.scheduler();
    for (const Fiber* fiber = scheduler.oldest(); fiber; fiber = fiber->newer)
      if (fiber->holding && fiber->queue == Alarm::Queue::calendar)
        outcome.asleep = std::max(outcome.asleep, fiber->time - scheduler.now);
  }

 private:
  Run& run_;
  std::vector<Report> ends_;
};

}  // namespace

std::unique_ptr<Recorder> record_pieces(Run& run) { return std::make_unique<PieceRecorder>(run); }

}  // namespace sojourn::detail
