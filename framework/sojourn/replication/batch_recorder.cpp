// Cuts a run into the batches of `--batch-size`.
#include <algorithm>
#include <cmath>
#include <map>

#include "sojourn/components/tally.hpp"
#include "sojourn/replication/run.hpp"

namespace sojourn::detail {
namespace {

// Each tally cuts its own, from the first report that asks it to. Any other mean of a component is cut here,
// by looking at it after as many events as its batch lacks observations; it gets no batches if that
// overshoots.
class CountBatches final : public Recorder {
 public:
  explicit CountBatches(Run& run) : run_(run), size_(static_cast<double>(run.setup.measures.batch_size)) {
    run.instance.wishes.batch_size = run.setup.measures.batch_size;
    look();
  }

  void finish(const Report& report, Outcome& outcome) override {
    look();
    for (const Metric& metric : report.metrics()) {
      const Track& track = tracks_[metric.name];
      const bool followed = track.exact && (run_.setup.model.report_any_time || !metric.of_model);
      const auto& means =
          metric.tally.batch_means.empty() && followed ? track.means : metric.tally.batch_means;
      if (!means.empty()) outcome.first_run.batch_means.push_back({position_in(report, metric), means});
    }
  }

 private:
  struct Track {
    Batch before;
    std::vector<double> means;
    bool exact = true;
  };

  void look() override {
    const Report report = run_.instance.glance();
    // Looking often at a large report would take far longer than the run.
    constexpr std::size_t most_metrics = 200;
    const bool large = report.metrics().size() > most_metrics;
    double least_lacking = large ? 0x1p60 : std::max(size_, 1024.0);
    for (const Metric& metric : report.metrics()) {
      if (std::isnan(metric.weight)) continue;
      Track& track = tracks_[metric.name];
      const double seen = metric.weight - track.before.weight;
      track.exact &= !large && seen == std::floor(seen) && seen <= size_;
      if (!track.exact) continue;
      if (seen == size_) {
        track.means.push_back((metric.total - track.before.total) / size_);
        track.before = {metric.total, metric.weight};
        check_batch_count(track.means.size());
      }
      least_lacking = std::min(least_lacking, size_ - (metric.weight - track.before.weight));
    }
    events_due = run_.sim.events() + static_cast<std::uint64_t>(least_lacking);
  }

  Run& run_;
  double size_;
  std::map<std::string, Track, std::less<>> tracks_;
};

}  // namespace

std::unique_ptr<Recorder> record_count_batches(Run& run) { return std::make_unique<CountBatches>(run); }

}  // namespace sojourn::detail
