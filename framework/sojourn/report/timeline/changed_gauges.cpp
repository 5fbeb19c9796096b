// Lists the gauges of new components, and reads those that may have changed.
#include "sojourn/report/timeline/changed_gauges.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sojourn/components/time_average.hpp"

namespace sojourn::detail {

void ChangedGauges::read() {
  const std::size_t known = entries_.size();
  due_.insert(due_.end(), silent_.begin(), silent_.end());
  for (; components_ < sim_.component_count(); ++components_) {
    for (Gauge& gauge : sim_.component(components_).gauges()) {
      (gauge.announced ? announcing_[gauge.component] : silent_).push_back(entries_.size());
      due_.push_back(entries_.size());
      entries_.push_back({std::move(gauge), 0, false});
    }
  }
  for (const Component* component : std::exchange(touched_, {})) {
    if (const auto found = announcing_.find(component); found != announcing_.end())
      due_.insert(due_.end(), found->second.begin(), found->second.end());
  }
  std::ranges::sort(due_);
  due_.erase(std::unique(due_.begin(), due_.end()), due_.end());

  for (const std::size_t i : std::exchange(due_, {})) {
    Entry& entry = entries_[i];
    const double value = entry.gauge();
    // A level on a slope changes with no announcement. If it then jumps, the slope's end is told of first.
    const double moved = entry.rate * (sim_.now() - std::exchange(entry.time, sim_.now()));
    if (moved != 0 && std::abs(entry.value + moved - value) > 1e-9 * (std::abs(value) + std::abs(moved)))
      listener_(entry.gauge.name, entry.value += moved);
    entry.rate = entry.gauge.average ? entry.gauge.average->rate() : 0;
    if (entry.rate != 0) due_.push_back(i);
    // Most resources never go down, and need no track to say so.
    const bool wanted = i >= known && !entry.gauge.name.ends_with(".down");
    if (std::exchange(entry.value, value) == value && !wanted) continue;
    entry.shown = true;
    listener_(entry.gauge.name, value);
  }
}

void ChangedGauges::repeat() const {
  for (const Entry& entry : entries_) {
    if (entry.shown) listener_(entry.gauge.name, entry.value);
  }
}

}  // namespace sojourn::detail
