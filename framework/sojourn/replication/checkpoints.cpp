// Takes checkpoints, and thins them as a run grows.
#include "sojourn/replication/checkpoints.hpp"

#include <algorithm>
#include <cmath>

namespace sojourn::detail {

static void keep_every_second(auto& items) {
  for (std::size_t i = 1; i < items.size(); i += 2) items[i / 2] = items[i];
  items.resize(items.size() / 2);
}

// Null for a metric that is not followed.
Checkpoints::Track* Checkpoints::track(const Metric& metric) {
  if (metric.detail || std::isnan(metric.weight)) return nullptr;
  if (const auto found = tracks_.find(metric.name); found != tracks_.end()) return &found->second;
  if (tracks_.size() == most_metrics_) return nullptr;
  return &(tracks_[names_.emplace_back(metric.name)] = {std::vector<Batch>(times_.size())});
}

void Checkpoints::take(const Report& report, double time, std::uint64_t events) {
  // A report takes time for each metric.
  if (report.metrics().size() > (times_.empty() ? 100 : 2000))
    gap_ = std::max<std::uint64_t>(gap_, report.metrics().size());
  for (const Metric& metric : report.metrics()) {
    Track* followed = track(metric);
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
  // The end of the run comes between two checkpoints, and is never thinned away.
  if (times_.size() == most_ && events == due_) {
    keep_every_second(times_);
    for (auto& [name, track] : tracks_) keep_every_second(track.totals);
    gap_ *= 2;
  }
  due_ = events + gap_;
}

void Checkpoints::carry_over(const Report& report) {
  for (const Metric& metric : report.metrics())
    if (Track* followed = track(metric)) followed->carried = {metric.total, metric.weight};
}

std::vector<Batch> Checkpoints::totals(const std::string& name) const {
  return tracks_.contains(name) ? tracks_.at(name).totals : std::vector<Batch>();
}

std::vector<Batch> Checkpoints::slices(const std::string& name) const {
  auto slices = totals(name);
  for (std::size_t i = slices.size(); i-- > 1;) slices[i] = slices[i] - slices[i - 1];
  return slices;
}

}  // namespace sojourn::detail
