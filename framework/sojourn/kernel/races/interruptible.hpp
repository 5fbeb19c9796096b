// A wait that returns an interrupt instead of throwing it.
#pragma once

#include "sojourn/kernel/races/branch.hpp"

namespace sojourn {

/// The result of a wait, or the interrupt that broke it off. It is true if the wait was met.
template <class T>
struct Attempt {
  std::optional<T> result;               ///< empty if the wait was broken off
  std::unique_ptr<Interrupt> interrupt;  ///< null if the wait was met

  /// Whether the wait was met.
  explicit operator bool() const { return !interrupt; }
};

namespace detail {

template <class W>
struct [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] Interruptible {
  explicit Interruptible(W&& inner) : wait(std::move(inner)) {}
  W wait;
};

template <class W>
struct AwaiterFor<Interruptible<W>> {
  struct Awaiter {
    W& wait;
    Fiber& fiber;

    bool await_ready() {
      if (fiber.attention & (Fiber::doomed | Fiber::failed)) return false;
      if (!(fiber.attention & Fiber::has_interrupts)) return start_wait(fiber, wait);
      fiber.attention |= Fiber::broken_off;
      return true;
    }
    void await_suspend(std::coroutine_handle<> /*self*/) const noexcept {}
    Attempt<Stored<ResultOf<W>>> await_resume() {
      fiber.wait = nullptr;
      if (!(fiber.attention & Fiber::broken_off)) return {take_stored(wait), nullptr};
      Access::discard(wait);
      return {std::nullopt, fiber.take_interrupt()};
    }
  };

  static Awaiter make(Interruptible<W>& outer, Promise& promise) { return {outer.wait, *promise.fiber}; }
};

}  // namespace detail

/// Awaits `wait`, and gives an Attempt in place of throwing Interrupt, which costs about a microsecond. It
/// goes around a race, not inside one. A Task that is interrupted here is cancelled.
template <class A>
detail::Interruptible<detail::BranchOf<A>> interruptible(A&& wait) {
  return detail::Interruptible<detail::BranchOf<A>>(detail::as_wait(std::forward<A>(wait)));
}

}  // namespace sojourn
