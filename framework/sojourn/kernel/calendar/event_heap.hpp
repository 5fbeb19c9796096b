// A Fibonacci heap with one node for each event: the plain calendar.
#pragma once

#include <boost/heap/fibonacci_heap.hpp>

#include "sojourn/kernel/calendar/alarm.hpp"
#include "sojourn/kernel/memory/pool.hpp"

namespace sojourn::detail {

/// Fredman and Tarjan, "Fibonacci heaps and their uses", JACM 34(3), 1987.
/// Empty it before it goes: Boost's destructor recurses down chains of nodes, and can overflow the stack.
class EventHeap {
 public:
  /// The first alarm, or null.
  Alarm* peek() const { return heap_.empty() ? nullptr : heap_.top().alarm; }
  void push(Alarm& alarm) { alarm.node = heap_.push({alarm.time, alarm.key, &alarm}).node_; }
  void remove(Alarm& alarm) {
    if (&alarm == peek()) return heap_.pop();
    heap_.erase(Heap::handle_type(static_cast<Node>(alarm.node)));
  }

 private:
  struct Pending {
    Time time;
    std::uint64_t key;
    Alarm* alarm;

    // Boost's heaps put the greatest on top.
    bool operator<(const Pending& other) const {
      return time > other.time || (time == other.time && key > other.key);
    }
  };
  using Heap = boost::heap::fibonacci_heap<Pending, boost::heap::allocator<PoolAllocator<Pending>>>;
  using Node = decltype(Heap::handle_type::node_);

  Heap heap_;
};

}  // namespace sojourn::detail
