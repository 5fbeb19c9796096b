// Reads gauges, and thins their series while keeping the peaks.
#include "sojourn/replication/series_recorder.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sojourn/components/time_average.hpp"

namespace sojourn::detail {
namespace {

constexpr std::uint64_t events_read_one_by_one = 20'000;
constexpr std::size_t most_stretches = 800;

}  // namespace

void ThinnedSeries::merge(const Stretch& stretch, double end) {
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

void ThinnedSeries::append(const Stretch& stretch, double end) {
  merge(stretch, end);
  if (stretches_.size() < most_stretches) return;
  width_ = 2 * end / most_stretches;
  const auto old = std::exchange(stretches_, {});
  for (std::size_t i = 0; i < old.size(); ++i) merge(old[i], i + 1 < old.size() ? old[i + 1].time : end);
}

// A value that was held for no time is no peak.
void ThinnedSeries::end_line(double time) {
  if (!(time > since_)) return;
  const double last = value_ + slope_ * (time - since_);
  append({since_, std::min(value_, last), value_ + (last - value_) / 2, std::max(value_, last), slope_},
         time);
  value_ = last;
  since_ = time;
}

void ThinnedSeries::set(double time, double value, double slope) {
  const double moved = slope_ * (time - since_);
  const double rounding = slope_ == 0 ? 0 : 1e-9 * (std::abs(value_) + std::abs(moved));
  if (slope == slope_ && std::abs(value - (value_ + moved)) <= rounding) return;
  end_line(time);
  value_ = value;
  slope_ = slope;
}

void ThinnedSeries::add(double end, double low, double mean, double high) {
  if (!(end > since_)) return;
  const bool same =
      low == high && !stretches_.empty() && stretches_.back().low == low && stretches_.back().high == high;
  if (!same) append({since_, low, mean, high}, end);
  since_ = end;
}

std::vector<Stretch> ThinnedSeries::finish(double time) {
  end_line(time);
  stretches_.push_back({time, value_, value_, value_});
  return std::move(stretches_);
}

double GaugeReader::area() const {
  return gauge_.average ? gauge_.average->area() : gauge_.area(*gauge_.component);
}

void GaugeReader::read_now(double now) {
  series_.set(now, gauge_(), gauge_.average ? gauge_.average->rate() : 0);
}

void GaugeReader::mark(double now) {
  series_.end_line(now);
  area_ = area();
  if (gauge_.average) gauge_.average->take_extremes();
}

void GaugeReader::read_since(double then, bool reset, double now) {
  const double before = std::exchange(area_, area());
  double mean = (area_ - (reset ? 0 : before)) / (now - then);
  if (std::abs(mean - std::round(mean)) < 1e-7 && !gauge_.average) mean = std::round(mean);
  if (gauge_.name.ends_with(".capacity")) mean = gauge_();  // The mean across a change never occurred.
  const auto [low, high] = gauge_.average ? gauge_.average->take_extremes() : std::pair{mean, mean};
  if (now > then && low <= high) series_.add(now, low, std::clamp(mean, low, high), high);
}

// A capacity, and the units that are down, are drawn with the units in use, and so take no chart of their
// own.
SeriesRecorder::SeriesRecorder(const Simulation& sim) : sim_(sim), look_due_(events_read_one_by_one) {
  std::size_t charts = 0;
  for (Gauge& gauge : sim.gauges()) {
    charts += !gauge.name.ends_with(".capacity") && !gauge.name.ends_with(".down");
    if (charts > most_series || readers_.size() == 3 * most_series) break;
    const bool bound = gauge.name.ends_with(".capacity") && gauge.announced && !gauge.area;
    if (!bound) readers_.emplace_back(std::move(gauge)).read_now(sim.now());
  }
}

void SeriesRecorder::sample() {
  if (every_event_) {
    for (GaugeReader& reader : readers_)
      if (exact_ || !reader.keeps_totals()) reader.read_now(sim_.now());
  }
  if (sim_.events() < look_due_) return;
  look();
  look_due_ = sim_.events() + sim_.events() / most_stretches;
  if (!std::exchange(exact_, false)) return;
  for (GaugeReader& reader : readers_)
    if (reader.keeps_totals()) reader.mark(sim_.now());
  every_event_ = !std::ranges::all_of(readers_, &GaugeReader::keeps_totals);
}

void SeriesRecorder::look() {
  const bool reset = std::exchange(statistics_since_, sim_.statistics_since()) != sim_.statistics_since();
  const double then = std::max(std::exchange(looked_, sim_.now()), statistics_since_);
  for (GaugeReader& reader : readers_)
    if (!exact_ && reader.keeps_totals()) reader.read_since(then, reset, sim_.now());
}

std::vector<Series> SeriesRecorder::finish() {
  look();
  std::vector<Series> series;
  series.reserve(readers_.size());
  for (GaugeReader& reader : readers_) series.push_back(reader.finish(sim_.now()));
  return series;
}

}  // namespace sojourn::detail
