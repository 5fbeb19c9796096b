// Finds the gauges that an event has changed, without reading all those that announce their changes.
#pragma once

#include <cstddef>
#include <functional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "sojourn/simulation/simulation.hpp"

namespace sojourn::detail {

class ChangedGauges {
 public:
  using Listener = std::function<void(const std::string& name, double value)>;

  ChangedGauges(const Simulation& sim, Listener listener) : sim_(sim), listener_(std::move(listener)) {}

  /// The component has announced a change.
  void touch(const Component* component) { touched_.push_back(component); }
  /// Tells of each gauge that is new, or has changed since the last call.
  void read();
  /// Tells of the latest reading of each gauge.
  void repeat() const;

 private:
  struct Entry {
    Gauge gauge;
    double value;
    bool shown;
    double rate = 0, time = 0;  // as of its latest reading
  };

  const Simulation& sim_;
  Listener listener_;
  std::size_t components_ = 0;  // whose gauges are listed
  std::vector<Entry> entries_;
  std::vector<std::size_t> silent_;  // the entries that must be read every time
  std::unordered_map<const Component*, std::vector<std::size_t>> announcing_;
  std::vector<const Component*> touched_;
  std::vector<std::size_t> due_;
};

}  // namespace sojourn::detail
