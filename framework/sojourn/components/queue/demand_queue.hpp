// The queue that resources, pools, stores and containers each hold.
//
// Whatever waits at one of those is a Demand: for units, for items, for an amount or for room. The queue
// keeps demands by priority and then by arrival. It does not know what they ask for. After each change its
// component asks for the first that passes a test, and gives that its result. A demand that fails holds up
// those behind it, unless it says that they may pass.
#pragma once

#include <string_view>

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

/// Ends the run with an Error that names the process and its line. It is for a fault that shows while another
/// process is being served, perhaps in a destructor. With no process, it throws.
void refuse_for(const Fiber* fiber, const Component& at, std::string_view message);
/// Throws Error if the priority is NaN.
void check_priority(const Component& at, double priority);

/// A member function of a component, as a Gauge reads it.
template <class C, auto member>
double read_as(const Component& component) {
  return (static_cast<const C&>(component).*member)();
}

/// What the queue knows of each that waits in it.
struct Queued : Ranked {
  bool queued = false;
  bool passable = false;  ///< Whether those behind it may be served first.
  Time since;             ///< When it joined.
};

class Demand : public Wait, public Queued {
 protected:
  Demand(const Component& at, PriorityNumber priority) : Wait(at) { rank.priority = priority.value(); }
  Demand(Demand&& other) noexcept
      : Wait(static_cast<Wait&&>(other)), Queued{Ranked(other), false, other.passable, 0} {}
  ~Demand() = default;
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

  void join(D& demand) {
    demand.queued = true;
    this->push(demand);
    last_priority_ = this->back().rank.priority;
  }
  /// The same, for the latest to be numbered in a queue with no keys. It takes no branch on whether the queue
  /// is empty, which cannot be predicted.
  [[gnu::always_inline]] void join_newest(D& demand) {
    if (demand.rank.priority < last_priority_) [[unlikely]]
      return join(demand);
    demand.queued = true;
    last_priority_ = demand.rank.priority;
    this->append(demand);
  }
  [[gnu::always_inline]] void leave(D& demand) {
    demand.queued = false;
    this->remove(demand);
  }

  /// The first demand that passes the test and that nobody holds up, or null.
  template <class Test>
  [[gnu::always_inline]] D* first_met(Test test) const {
    for (D& demand : *this) {
      if (test(demand)) return &demand;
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
  double last_priority_ = -forever;  // No demand in the queue has a higher number.
};

/// A wait for an amount of work or time, which is a number or is drawn as the wait begins.
template <class Base, class D>
class [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] Drawn final : public Base {
 public:
  template <class... A>
  Drawn(std::in_place_t /*tag*/, D amount, A&&... arguments)
      : Base(std::forward<A>(arguments)...), amount_(std::forward<D>(amount)) {}

  bool try_now() { return false; }
  [[gnu::always_inline]] void enlist() {
    this->begin(static_cast<double>(Access::fiber(*this).stream->draw(amount_)));
  }

 private:
  D amount_;
};

template <class Base, Duration D, class... A>
[[gnu::always_inline]] inline Drawn<Base, Kept<D>> drawn(D&& amount, A&&... arguments) {
  return {std::in_place, static_cast<Kept<D>>(std::forward<D>(amount)), std::forward<A>(arguments)...};
}

}  // namespace detail
}  // namespace sojourn
