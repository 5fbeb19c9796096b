// Notes the totals of a run's means at checkpoints, and makes of them its running means, its warm-up, or its
// batches of equal time.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "sojourn/components/tally.hpp"
#include "sojourn/replication/run.hpp"
#include "sojourn/stats/truncation.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

void keep_every_second(auto& items) {
  for (std::size_t i = 1; i < items.size(); i += 2) items[i / 2] = items[i];
  items.resize(items.size() / 2);
}

class Checkpoints : public Recorder {
 protected:
  struct Track {
    std::vector<Batch> totals;  // up to each checkpoint
    Batch carried;              // over a reset of the statistics

    std::vector<Batch> slices() const {
      std::vector<Batch> between(totals.size());
      std::adjacent_difference(totals.begin(), totals.end(), between.begin());
      return between;
    }
  };

  // With a `gap`, it takes one every so many events. Whenever there are `most`, which is an even number,
  // every second one goes and the gap doubles.
  Checkpoints(Run& run, std::size_t most_metrics, std::uint64_t gap = 0, std::size_t most = 0)
      : run_(run), most_metrics_(most_metrics), most_(most), gap_(gap) {
    if (gap > 0) events_due = run.sim.events() + gap;
  }

  void look() override {
    const Report report = run_.instance.glance();
    // A report takes time for each metric.
    if (report.metrics().size() > (times_.empty() ? 100 : 2000))
      gap_ = std::max<std::uint64_t>(gap_, report.metrics().size());
    take(report, run_.sim.now());
    if (times_.size() == most_) {
      keep_every_second(times_);
      for (auto& [name, track] : tracks_) keep_every_second(track.totals);
      gap_ *= 2;
    }
    events_due = run_.sim.events() + gap_;
  }

  void take(const Report& report, Time time) {
    for (const Metric& metric : report.metrics()) {
      Track* followed = follow(metric);
      if (!followed) continue;
      const Batch now{followed->carried.total + metric.total, followed->carried.weight + metric.weight};
      if (metric.zero_if_absent && !times_.empty() && followed->totals.back().weight == 0)
        for (std::size_t i = 0; i < times_.size(); ++i)
          followed->totals[i].weight = std::max(0.0, now.weight - (time - times_[i]));
      followed->totals.push_back(now);
    }
    times_.push_back(time);
    for (auto& [name, track] : tracks_)
      track.totals.resize(times_.size(), track.totals.empty() ? Batch{} : track.totals.back());
  }

  // Null for a detail, for what is no ratio, and for one too many.
  Track* follow(const Metric& metric) {
    if (metric.detail || std::isnan(metric.weight)) return nullptr;
    if (const auto found = tracks_.find(metric.name); found != tracks_.end()) return &found->second;
    if (tracks_.size() == most_metrics_) return nullptr;
    return &(tracks_[metric.name] = {std::vector<Batch>(times_.size())});
  }

  Run& run_;
  std::size_t most_metrics_, most_;
  std::uint64_t gap_;
  std::vector<Time> times_;
  std::map<std::string, Track> tracks_;
};

// Each mean from time 0, through the warm-up.
struct RunningMeans final : Checkpoints {
  explicit RunningMeans(Run& run) : Checkpoints(run, most_series, 2, 512) {}

  void before_reset() override {
    for (const Report report = run_.instance.glance(); const Metric& metric : report.metrics())
      if (Track* followed = follow(metric)) followed->carried = {metric.total, metric.weight};
  }

  void finish(const Report& report, Outcome& outcome) override {
    take(run_.instance.glance(), run_.sim.now());
    for (const Metric& metric : report.metrics()) {
      const bool unseen = metric.of_model && !run_.setup.model.report_any_time;
      if (metric.detail || unseen || !tracks_.contains(metric.name)) continue;
      RunningMean& mean = outcome.first_run.over_time.running_means.emplace_back(RunningMean{metric.name});
      const std::vector<Batch>& totals = tracks_[metric.name].totals;
      for (std::size_t i = 0; i < totals.size(); ++i) {
        if (!(totals[i].weight > 0)) continue;
        mean.times.push_back(times_[i]);
        mean.values.push_back(totals[i].mean());
      }
    }
  }
};

// For `warmup=auto`: the latest truncation that MSER-5 makes of any mean.
struct WarmupPilot final : Checkpoints {
  explicit WarmupPilot(Run& run) : Checkpoints(run, 100, 4, 2560) {}

  void finish(const Report& /*report*/, Outcome& outcome) override {
    std::size_t latest = 0;
    for (const auto& [name, track] : tracks_) latest = std::max(latest, mser5_truncation(track.slices()));
    // Few digits, so that typing the printed choice gives the same run.
    outcome.from = latest == 0 ? 0 : *read_number(fmt::format("{:.5e}", times_[latest - 1]));
  }
};

// For `--batches`. The span must be known beforehand, so a run that ends by itself is run twice.
struct TimeBatches final : Checkpoints {
  explicit TimeBatches(Run& run) : Checkpoints(run, 5'000'000 / run.setup.measures.batches) {
    check_batch_count(count);
    time_due = next_end();
  }

  Time next_end() const {
    const auto [from, to] = run_.expected;
    const std::size_t next = times_.size() + 1;
    return next < count ? from + (to - from) * static_cast<double>(next) / static_cast<double>(count)
                        : forever;
  }

  void look() override {
    take(run_.instance.report(true), time_due);
    time_due = next_end();
  }

  void finish(const Report& report, Outcome& outcome) override {
    if (Span{outcome.from, outcome.to} != run_.expected || time_due < forever) return;
    take(report, outcome.to);
    for (const Metric& metric : report.metrics()) {
      if (!tracks_.contains(metric.name)) continue;
      std::vector<double> means;
      for (const Batch& batch : tracks_[metric.name].slices()) means.push_back(batch.mean());
      outcome.first_run.batch_means.push_back({position_in(report, metric), std::move(means)});
    }
  }

  const std::uint64_t count = run_.setup.measures.batches;
};

}  // namespace

std::unique_ptr<Recorder> record_running_means(Run& run) { return std::make_unique<RunningMeans>(run); }
std::unique_ptr<Recorder> choose_warmup(Run& run) { return std::make_unique<WarmupPilot>(run); }
std::unique_ptr<Recorder> record_time_batches(Run& run) { return std::make_unique<TimeBatches>(run); }

}  // namespace sojourn::detail
