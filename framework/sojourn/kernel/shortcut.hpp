// Waits that are usually met at once, and then need none of a Wait's upkeep.
#pragma once

#include "sojourn/kernel/await.hpp"

namespace sojourn::detail {

/// The base of what stands in for a wait. A derived class adds:
///
///     bool clear() const;  // Whether nothing is in the way. It may say no when in doubt.
///     T go(Fiber&);        // If so, has the effect and gives the result of the full wait.
///     W full();            // The full wait, for every other case. An rvalue's must outlive it.
struct Shortcut {
  explicit Shortcut(Component& component) : at(&component) {}

  Component* at;
  bool awaited = false;
};

template <std::derived_from<Shortcut> S>
auto as_wait(S&& shortcut) {
  return std::forward<S>(shortcut).full();
}

template <std::derived_from<Shortcut> S>
struct AwaiterFor<S> {
  using Full = decltype(std::declval<S&>().full());
  using Result = ResultOf<Full>;
  /// Whether go() follows clear() at once, which is quicker. It must if the result `resumes_late`.
  static constexpr bool early = std::is_void_v<Result> || std::is_scalar_v<Result>;

  /// The full wait, awaited as it would be by itself.
  struct Fallback {
    Fallback(S& shortcut, Fiber& fiber) : wait(shortcut.full()), awaiter{wait, fiber} {}
    Full wait;
    typename AwaiterFor<Full>::Awaiter awaiter;
  };

  struct Awaiter {
    [[gnu::always_inline]] Awaiter(S& awaited, Fiber& by) : shortcut(awaited), fiber(by) {}

    S& shortcut;
    Fiber& fiber;
    std::optional<Fallback> fallback;
    std::conditional_t<early, Stored<Result>, std::monostate> result;

    [[gnu::always_inline]] bool await_ready() {
      if (std::exchange(shortcut.awaited, true)) [[unlikely]]
        Access::refuse(nullptr, fiber);
      if (fiber.attention || &Access::scheduler(*shortcut.at) != fiber.scheduler || !shortcut.clear())
          [[unlikely]]
        return fall_back();
      fiber.scheduler->count_immediate();
      if constexpr (std::is_void_v<Result>) shortcut.go(fiber);
      if constexpr (std::is_scalar_v<Result>) result = shortcut.go(fiber);
      return true;
    }
    [[gnu::noinline]] bool fall_back() { return fallback.emplace(shortcut, fiber).awaiter.await_ready(); }
    void await_suspend(std::coroutine_handle<> /*self*/) const noexcept {}
    [[gnu::always_inline]] Result await_resume() {
      if (fallback) [[unlikely]]
        return fallback->awaiter.await_resume();
      if constexpr (std::is_scalar_v<Result>) return result;
      if constexpr (!early) return shortcut.go(fiber);
    }
  };

  [[gnu::always_inline]] static Awaiter make(S& shortcut, Promise& promise) {
    return {shortcut, *promise.fiber};
  }
};

}  // namespace sojourn::detail
