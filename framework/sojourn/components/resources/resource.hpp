// Servers, machines, beds: identical units that processes queue for. allocator.hpp has the idea.
//
// Most functions of a Resource are in its bases, which it shares with a ResourcePool and with a pool's unit.
#pragma once

#include <algorithm>
#include <cmath>

#include "sojourn/components/resources/downtime.hpp"
#include "sojourn/components/resources/waiter_list.hpp"
#include "sojourn/components/timetable.hpp"
#include "sojourn/components/unlimited.hpp"

namespace sojourn {
namespace detail {

/// A component whose units are counted in a Supply. Its times throw Error unless it is measured.
template <class Books>
class Metered : public Component {
 public:
  /// The units on shift, with those that are down. The largest int if there is no limit.
  int capacity() const { return books_.capacity.value; }
  /// The units that are held.
  int in_use() const { return books_.in_use.value; }
  /// Unit-time in use, since the latest reset.
  double busy_time() const { return books().in_use.area(now()); }
  /// Unit-time on offer: on shift and not down. Work that runs on after a drop in capacity counts in it.
  double capacity_time() const { return std::max(books_.offered.area(now()), busy_time()); }
  /// Unit-time down or on a break, whether on shift or not.
  double down_time() const { return books().down.area(now()); }
  /// busy_time() over capacity_time(); NaN if the capacity is unlimited at any time.
  double utilization() const {
    return busy_time() / (books_.has_been_unlimited ? std::nan("") : capacity_time());
  }

 protected:
  template <class... A>
  explicit Metered(A&&... arguments) : books_(*this, std::forward<A>(arguments)...) {}
  /// Throws Error unless it is measured.
  const Books& books() const { return if_measured(*this, if_measured(books_.owner.self, books_)); }

  Books books_;
};

/// Gives a Metered shifts, failures and breaks.
template <class Base>
class Maintained : public Base {
 public:
  /// Sets the capacity from the table from now on, ahead of all else at each change. Shifts keep a run going
  /// only while a coming one could serve or evict someone.
  void follow(ShiftTable shifts) { follow(std::move(shifts), this->books_.owner.preemption); }
  /// The same, with a rule for the end of a shift that is apart from the constructor's rule for priorities.
  void follow(ShiftTable shifts, Preemption at_end_of_shift) {
    this->books_.follow(std::move(shifts), at_end_of_shift);
  }

  /// A failure. One unit goes out of service at once, an idle one if there is one, until the Lease that this
  /// gives ends. Work on it pauses, and the holder of a lease that is not at `work` gets Preempted.
  Outage take_down() { return {this->books_, Happening::Purpose::down}; }
  /// A break. Waits, ahead of the queue, for a unit to come free, which is out of service until the Lease
  /// ends.
  Outage take_break() { return {this->books_, Happening::Purpose::rest}; }
  /// Waits until its units have been in use for `work` more, a duration or a distribution. Once a lease has
  /// called `work`, only its work counts. Throws Error if it is negative or NaN.
  template <Duration D>
  Drawn<WearWait, Kept<D>> worked(D&& work) {
    return {std::forward<D>(work), this->books_};
  }

 protected:
  using Base::Base;
};

class ResourceCore : public Metered<Allocator> {
 public:
  /// Waits for the units, and gives a Lease. It waits even for more than the capacity, which may rise.
  /// If the units are later taken away, the process gets Preempted. Throws Error unless units is at least 1.
  Acquire acquire(Request request = {}) { return {books_, request}; }
  /// Acquires, holds for `work` (a duration, or a distribution to draw from on arrival) and releases. If it
  /// is evicted it queues again in its old place, and resumes or restarts by itself.
  template <Duration D>
  Drawn<Service, Kept<D>> use(D&& work, Request request = {}) {
    return {std::forward<D>(work), books_, request};
  }
  /// As acquire, but the lease is empty if it would have to wait. It also works outside a process.
  [[nodiscard]] Lease try_acquire(Request request = {});
  /// Gives a new priority to the requests that the process has waiting here, which keep their arrival times,
  /// and to the units that it holds. False if it has neither.
  bool set_priority(const Handle& process, PriorityNumber priority) {
    return books_.set_priority(process, priority.value());
  }
  /// The handles of the processes that wait now, in the order of the queue: a range with size(), front(),
  /// back() and [], which converts to a std::vector.
  WaiterList waiters() const { return WaiterList(books_.owner); }
  /// The requests that wait.
  int waiting() const { return static_cast<int>(books_.waiting()); }

  /// The number waiting, over time.
  const TimeAverage& queue() const { return books_.length; }
  /// The time from each request to its first grant.
  const Tally& delay() const { return if_measured(*this, books_.delay); }

  void reset_statistics() override;
  void report(Report& report) const override;
  std::vector<Gauge> gauges() const override;
  /// The processes that hold its units, or have taken them out of service.
  std::vector<std::uint64_t> holders() const override;

 protected:
  ResourceCore(Preemption preemption, QueueOrder order) : Metered(preemption, order) {}

 private:
  void list_contention(Contention& contention) const override;
  ComponentFacts component_facts() const override { return {.kind = ComponentFacts::Kind::server}; }
  double time_on_shift() const { return books_.capacity.area(now()); }
  int down() const { return books_.down.value; }
};

}  // namespace detail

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
