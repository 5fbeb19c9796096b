// The queue that resources, pools, stores and containers each hold.
//
// Whatever waits at one of those is a Demand: for units, for items, for an amount or for room. The queue
// keeps demands by priority and then by arrival. It does not know what they ask for. After each change its
// component asks for the first that passes a test, and gives that its result. A demand that fails holds up
// those behind it, unless it says that they may pass.
#pragma once

#include "sojourn/components/queue/checks.hpp"
#include "sojourn/components/queue/priority.hpp"
#include "sojourn/components/queue/ranked_list.hpp"
#include "sojourn/kernel/hold.hpp"

namespace sojourn {

/// What else a get from a store or a container can be told.
struct GetOptions {
  detail::PriorityNumber priority = 0;  ///< Any number or enum; lower goes first.
};

namespace detail {

/// The latest time that differs from this one only by the rounding of some thousands of additions.
inline double within_rounding_of(double time) { return time + time * 1e-12; }

class Demand : public Wait, public Ranked {
 public:
  bool queued = false;
  bool passable = false;  ///< Whether those behind it may be served first.
  Time since = 0;         ///< When it began to wait.

 protected:
  explicit Demand(const Component& at, PriorityNumber priority = 0) : Wait(at), Ranked{{priority.value()}} {}
};

template <class D>
class DemandQueue : public RankedList<D> {
 public:
  /// Gives a new demand its place in the order of arrival.
  [[gnu::always_inline]] void number(D& demand, Time now) {
    demand.rank.ticket = ++tickets_;
    demand.since = now;
  }
  std::int64_t tickets() const { return tickets_; }

  /// One that goes last takes no branch on whether the queue is empty, which cannot be predicted.
  [[gnu::always_inline]] void join(D& demand) {
    demand.queued = true;
    demand.rank < last_ ? this->push(demand) : this->append(demand);
    last_ = this->back().rank;
  }
  [[gnu::always_inline]] void leave(D& demand) {
    demand.queued = false;
    this->remove(demand);
  }

  /// Calls attempt() on each that nobody holds up, until one has taken effect. Gives that, or null.
  [[gnu::always_inline]] D* first_met() const {
    for (D& demand : *this) {
      if (demand.attempt()) return &demand;
      if (!demand.passable) break;
    }
    return nullptr;
  }
  /// Whether a newcomer of that priority has to wait its turn.
  bool holds_up(double priority) const {
    for (const D& demand : *this) {
      if (priority < demand.rank.priority) break;
      if (!demand.passable) return true;
    }
    return false;
  }

 private:
  std::int64_t tickets_ = 0;
  Rank last_;  // No demand in the queue ranks behind this.
};

/// A wait for an amount of work or time, which is a number or is drawn as the wait begins.
template <class Base, class D>
class [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] Drawn final : public Base {
 public:
  template <Duration Given, class... A>
  [[gnu::always_inline]] Drawn(Given&& amount, A&&... arguments)
      : Base(std::forward<A>(arguments)...), amount_(static_cast<D>(std::forward<Given>(amount))) {}

  bool try_now() { return false; }
  [[gnu::always_inline]] void enlist() {
    this->begin(static_cast<double>(Access::fiber(*this).stream->draw(amount_)));
  }

 private:
  D amount_;
};

}  // namespace detail
}  // namespace sojourn
