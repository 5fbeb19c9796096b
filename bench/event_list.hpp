// The calendar of the hand-written loops.
#pragma once

#include <cstdint>
#include <queue>
#include <vector>

#include "workload.hpp"

namespace bench {

class EventList {
 public:
  struct Event {
    Time time;
    std::uint64_t order;
    int kind;
    std::uint32_t id;

    bool operator<(const Event& other) const {
      return time > other.time || (time == other.time && order > other.order);
    }
  };

  void schedule(Time time, int kind, std::uint32_t id = 0) { heap_.push({time, order_++, kind, id}); }
  bool due(Time until) const { return !heap_.empty() && heap_.top().time <= until; }
  Event next() {
    const Event event = heap_.top();
    heap_.pop();
    return event;
  }
  double delivered() const { return static_cast<double>(order_ - heap_.size()); }

 private:
  std::priority_queue<Event> heap_;
  std::uint64_t order_ = 0;
};

}  // namespace bench
