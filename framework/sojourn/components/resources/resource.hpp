// Servers, machines, beds: identical units that processes queue for. allocator.hpp has the idea.
#pragma once

#include "sojourn/components/resources/resource_core.hpp"
#include "sojourn/components/unlimited.hpp"

namespace sojourn {

/// Requests are served by priority, then in the queue's order. Nobody passes the head of the queue.
/// It reports NAME.utilization, NAME.in_queue and NAME.delay.
class Resource : public detail::Maintained<detail::ResourceCore> {
 public:
  /// Throws Error unless the capacity is a whole number from 0 to 2e9, `unlimited` or infinite.
  explicit Resource(double capacity = 1, Preemption preemption = Preemption::none,
                    QueueOrder order = QueueOrder::fifo)
      : Maintained(preemption, order) {
    books_.resize(capacity, {});
  }
  /// The same, with no pre-emption.
  Resource(double capacity, QueueOrder order) : Resource(capacity, Preemption::none, order) {}
  /// A resource that follows the table from the start.
  explicit Resource(ShiftTable shifts, Preemption preemption = Preemption::none,
                    QueueOrder order = QueueOrder::fifo)
      : Resource(0, preemption, order) {
    follow(std::move(shifts));
  }

  /// With pre-emption, a drop evicts the least urgent holders, the latest first; without, they finish. It may
  /// be `unlimited` or infinite, and a fraction is dropped.
  void set_capacity(double capacity, SourceLine where = SourceLine::here()) {
    books_.resize(std::trunc(capacity), where);
  }
};

}  // namespace sojourn
