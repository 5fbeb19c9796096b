// The queue that resources, pools, stores and containers each hold.
//
// Whatever waits at one of those is a Demand: for units, for items, for an amount or for room. The queue
// keeps demands by priority and then by arrival. It does not know what they ask for. After each change its
// component asks for the first that passes a test, and gives that its result. A demand that fails holds up
// those behind it, unless it says that they may pass.
#pragma once

#include <type_traits>

#include "sojourn/components/queue/checks.hpp"
#include "sojourn/components/queue/ranked_list.hpp"
#include "sojourn/kernel/hold.hpp"

namespace sojourn {
namespace detail {

/// Any number or enum. It is a class because braces would refuse to narrow an int variable to a double.
class PriorityNumber {
 public:
  template <class N>
    requires std::is_enum_v<N> || std::is_convertible_v<const N&, int>
  constexpr PriorityNumber(const N& number) : value_(static_cast<double>(number)) {}

  constexpr double value() const { return value_; }

 private:
  double value_;
};

/// The latest time that differs from this one only by the rounding of some thousands of additions.
inline double within_rounding_of(double time) { return time + time * 1e-12; }

class Demand : public Wait, public Ranked {
 public:
  Time since = 0;  ///< When it began to wait.
  bool queued = false;
  bool passable = false;  ///< Whether those behind it may be served first.

 protected:
  explicit Demand(const Component& at, PriorityNumber priority = 0)
      : Wait(at), Ranked{.rank = {priority.value()}} {}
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

  /// `newest` says that it is the latest to be numbered, in a queue with no keys. That spares the test
  /// whether the queue is empty, which cannot be predicted.
  [[gnu::always_inline]] void join(D& demand, bool newest = false) {
    demand.queued = true;
    newest&& demand.rank.priority >= last_priority_ ? this->append(demand) : this->push(demand);
    last_priority_ = this->back().rank.priority;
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
  double last_priority_ = -forever;  // No demand in the queue has a higher number.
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

/// What else a get from a store or a container can be told.
struct GetOptions {
  detail::PriorityNumber priority = 0;  ///< Any number or enum; lower goes first.
};

}  // namespace sojourn
