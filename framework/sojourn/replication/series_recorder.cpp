// Follows a run's gauges for a report page, in bounded memory and at almost no cost for each event.
//
// The first events of a run are followed one by one, so a short run is drawn step for step. Later, a page
// could not show single steps anyway. The recorder then looks only some hundreds of times as the run doubles,
// and asks the statistics that a gauge keeps already what its mean and extremes were since the last look.
#include <algorithm>
#include <cmath>
#include <utility>

#include "sojourn/components/time_average.hpp"
#include "sojourn/replication/recorder.hpp"

namespace sojourn::detail {

constexpr std::uint64_t events_read_one_by_one = 20'000;
constexpr std::size_t most_stretches = 800;

/// One gauge over time. It is exact until there are too many changes; after that, neighbors are merged, and
/// each stretch keeps its lowest, mean and highest value.
class GaugeReader {
 public:
  explicit GaugeReader(Gauge gauge) : gauge_(std::move(gauge)) {}

  /// Whether it must be read after every event.
  bool stepwise() const { return !area_; }

  /// The gauge is on a new line from now on, unless it has kept to the last.
  void read_now(double now) {
    const double value = gauge_(), slope = gauge_.average ? gauge_.average->rate() : 0;
    const double moved = slope_ * (now - since_);
    const double rounding = slope_ == 0 ? 0 : 1e-9 * (std::abs(value_) + std::abs(moved));
    if (slope == slope_ && std::abs(value - (value_ + moved)) <= rounding) return;
    end_line(now);
    value_ = value;
    slope_ = slope;
  }

  /// Goes by the gauge's totals, if it keeps any, from the first call on. `then` is the time of the latest
  /// call, or of a `reset` of the statistics.
  void read_totals(double then, bool reset, double now) {
    if (!gauge_.average && !gauge_.area) return;
    const auto before =
        std::exchange(area_, gauge_.average ? gauge_.average->area() : gauge_.area(*gauge_.component));
    double mean = (*area_ - (reset ? 0 : before.value_or(0))) / (now - then);
    if (std::abs(mean - std::round(mean)) < 1e-7 && !gauge_.average) mean = std::round(mean);
    if (gauge_.name.ends_with(".capacity")) mean = gauge_();  // The mean across a change never occurred.
    const auto [low, high] = gauge_.average ? gauge_.average->take_extremes() : std::pair{mean, mean};
    if (!before) return end_line(now);
    if (!(now > std::max(then, since_) && low <= high)) return;
    const bool same =
        low == high && !stretches_.empty() && stretches_.back().low == low && stretches_.back().high == high;
    if (!same) append({since_, low, std::clamp(mean, low, high), high}, now);
    since_ = now;
  }

  Series finish(double now) {
    end_line(now);
    stretches_.push_back({now, value_, value_, value_});
    return {gauge_.name, std::move(stretches_)};
  }

 private:
  // A value that was held for no time is no peak.
  void end_line(double time) {
    if (!(time > since_)) return;
    const double last = value_ + slope_ * (time - since_);
    append({since_, std::min(value_, last), value_ + (last - value_) / 2, std::max(value_, last), slope_},
           time);
    value_ = last;
    since_ = time;
  }

  void append(const Stretch& stretch, double end) {
    merge(stretch, end);
    if (stretches_.size() < most_stretches) return;
    width_ = 2 * end / most_stretches;
    const auto old = std::exchange(stretches_, {});
    for (std::size_t i = 0; i < old.size(); ++i) merge(old[i], i + 1 < old.size() ? old[i + 1].time : end);
  }

  void merge(const Stretch& stretch, double end) {
    // A long quiet spell stands alone, or the range of the burst before it would be drawn across it.
    if (stretches_.empty() || stretch.time >= stretches_.back().time + width_ ||
        end - stretch.time > 4 * width_)
      return stretches_.push_back(stretch);
    Stretch& last = stretches_.back();
    last.low = std::min(last.low, stretch.low);
    last.high = std::max(last.high, stretch.high);
    last.mean += (stretch.mean - last.mean) * (end - stretch.time) / (end - last.time);
    last.slope = 0;
  }

  Gauge gauge_;
  std::optional<double> area_;  // at the latest reading of the totals
  std::vector<Stretch> stretches_;
  double since_ = 0, value_ = 0, slope_ = 0;  // of the line that has not ended
  double width_ = 0;                          // A stretch takes in those that start within this time of it.
};

namespace {

class SeriesRecorder final : public Recorder {
 public:
  // A capacity, and the units that are down, are drawn with the units in use, and so take no chart of their
  // own.
  explicit SeriesRecorder(const Simulation& sim) : sim_(sim) {
    std::size_t charts = 0;
    for (Gauge& gauge : sim.gauges()) {
      charts += !gauge.name.ends_with(".capacity") && !gauge.name.ends_with(".down");
      if (charts > most_series || readers_.size() == 3 * most_series) break;
      const bool bound = gauge.name.ends_with(".capacity") && gauge.announced && !gauge.area;
      if (!bound) readers_.emplace_back(std::move(gauge));
    }
    look();
  }

  void look() override {
    for (GaugeReader& reader : readers_)
      if (reader.stepwise()) reader.read_now(sim_.now());
    if (sim_.events() >= totals_due_) {
      read_totals();
      totals_due_ = sim_.events() + sim_.events() / most_stretches;
    }
    events_due = std::ranges::any_of(readers_, &GaugeReader::stepwise) ? sim_.events() + 1 : totals_due_;
  }

  void before_reset() override { read_totals(); }

  void finish(const Report& /*report*/, Outcome& outcome) override {
    read_totals();
    for (GaugeReader& reader : readers_)
      outcome.first_run.over_time.series.push_back(reader.finish(sim_.now()));
  }

 private:
  void read_totals() {
    if (sim_.events() < events_read_one_by_one) return;
    const bool reset = std::exchange(statistics_since_, sim_.statistics_since()) != sim_.statistics_since();
    const double then = std::max(std::exchange(looked_, sim_.now()), statistics_since_);
    for (GaugeReader& reader : readers_) reader.read_totals(then, reset, sim_.now());
  }

  const Simulation& sim_;
  std::vector<GaugeReader> readers_;
  std::uint64_t totals_due_ = events_read_one_by_one;
  double looked_ = 0, statistics_since_ = 0;
};

}  // namespace

std::unique_ptr<Recorder> record_gauges(const Simulation& sim) {
  return std::make_unique<SeriesRecorder>(sim);
}

}  // namespace sojourn::detail
