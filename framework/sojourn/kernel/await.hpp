// What `co_await` does with a wait.
//
// Promise::await_transform hands each operand to AwaiterFor, which a hold, a Task and a Wait each specialize.
// For a Wait the steps are: try to meet it at once; if that fails, enlist it and suspend; and when the
// process is resumed, take its result, or throw the interrupt that broke it off.
#pragma once

#include "sojourn/kernel/task.hpp"
#include "sojourn/kernel/wait.hpp"

namespace sojourn::detail {

/// Withdraws a wait that could not be enlisted.
void abandon(Fiber& fiber, Wait& wait);
/// The slow path after a wait is enlisted: for observers, and for what its own branches did to the process.
[[gnu::cold]] void review(Fiber& fiber, Wait& wait);

/// Tries the wait, or else enlists it. True if the fiber need not suspend.
template <class W>
[[gnu::always_inline]] inline bool start_wait(Fiber& fiber, W& wait) {
  Access::bind(wait, fiber, nullptr);
  try {
    if (Access::try_now(wait)) {
      fiber.scheduler->count_immediate();
      return true;
    }
    fiber.wait = &wait;
    Access::arm(wait);
    wait.enlist();
  } catch (...) {
    abandon(fiber, wait);
    throw;
  }
  if (fiber.attention) [[unlikely]]
    review(fiber, wait);
  return false;
}

/// It only refers to the wait, since GCC 12 would copy an awaiter that is reached through a reference.
template <class W>
struct WaitAwaiter {
  W& wait;
  Fiber& fiber;

  [[gnu::always_inline]] bool await_ready() {
    if (fiber.attention) [[unlikely]]
      return start_slowly(fiber, wait);
    return start_wait(fiber, wait);
  }
  // This path never rejoins the other, so there the compiler still knows what the wait was made with.
  [[gnu::noinline, gnu::cold]] static bool start_slowly(Fiber& fiber, W& wait) {
    return fiber.may_wait() && start_wait(fiber, wait);
  }
  void await_suspend(std::coroutine_handle<> /*self*/) const noexcept {}
  [[gnu::always_inline]] decltype(auto) await_resume() {
    fiber.wait = nullptr;
    if (fiber.attention & Fiber::broken_off) [[unlikely]] {
      Access::discard(wait);
      fiber.throw_interrupt();
    }
    return wait.take();
  }
};

/// What `co_await` gives for a wait of this type.
template <class W>
using ResultOf = decltype(std::declval<W&>().take());

/// For a result of which `resumes_late` holds: the fiber must not go on pointing to the wait.
template <class W>
struct LateAwaiter : WaitAwaiter<W> {
  LateAwaiter(W& awaited, Fiber& by) : WaitAwaiter<W>{awaited, by} {}
  ~LateAwaiter() { this->fiber.wait = nullptr; }
};

template <std::derived_from<Wait> W>
struct AwaiterFor<W> {
  static_assert(Waitable<W>, "sojourn: a wait is movable, and has public try_now(), enlist() and take()");
  using Awaiter = std::conditional_t<resumes_late<ResultOf<W>>, LateAwaiter<W>, WaitAwaiter<W>>;
  static Awaiter make(W& wait, Promise& promise) { return {wait, *promise.fiber}; }
};

/// take(), with std::monostate for void.
template <class W>
Stored<ResultOf<W>> take_stored(W& wait) {
  if constexpr (std::is_void_v<ResultOf<W>>) {
    wait.take();
    return {};
  } else {
    return wait.take();
  }
}

}  // namespace sojourn::detail
