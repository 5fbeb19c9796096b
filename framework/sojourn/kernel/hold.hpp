// Waiting for time to pass.
#pragma once

#include "sojourn/kernel/await.hpp"
#include "sojourn/random/stream.hpp"

namespace sojourn::detail {

/// A number, or a distribution to draw one from.
template <class D>
concept Duration =
    std::is_arithmetic_v<std::remove_cvref_t<D>> ||
    requires(const std::remove_cvref_t<D>& duration, Stream& stream) { duration.sample(stream); };

/// How a wait keeps an argument of type D&&: numbers and temporaries by value, named distributions by
/// reference.
template <class D>
using Kept = std::conditional_t<std::is_arithmetic_v<std::remove_cvref_t<D>>, Time,
                                std::conditional_t<std::is_lvalue_reference_v<D>,
                                                   const std::remove_reference_t<D>&, std::remove_cv_t<D>>>;

/// A time on the clock, as opposed to a duration.
struct Instant {
  Time time;
};

/// When a hold that starts now would end. A distribution is drawn from the fiber's stream.
template <class D>
[[gnu::always_inline]] inline Time end_of(const D& span, Fiber& fiber) {
  if constexpr (std::is_same_v<D, Instant>) {
    return span.time;
  } else {
    return fiber.scheduler->after(static_cast<Time>(fiber.stream->draw(span)));
  }
}

/// What Simulation::hold and hold_until give. It is no Wait, since by itself it needs only the fiber's alarm.
template <class D>
struct [[nodiscard("co_await a hold: by itself it does nothing"), gnu::warn_unused]] Hold {
  Hold(Scheduler& owner, D length, int order)
      : scheduler(&owner), span(std::forward<D>(length)), priority(order) {}

  Scheduler* scheduler;
  D span;
  int priority;
};

inline void check_owner(const Scheduler* of_hold, const Fiber& fiber) {
  if (of_hold != fiber.scheduler) [[unlikely]]
    fiber.scheduler->fail("this hold belongs to another simulation");
}

template <class D>
struct AwaiterFor<Hold<D>> {
  struct Awaiter {
    Fiber* waiting;  ///< Null if the hold is over already. One word keeps the frame small.

    bool await_ready() const noexcept { return !waiting; }
    void await_suspend(std::coroutine_handle<> /*self*/) const noexcept {}
    void await_resume() const {
      if (waiting && (waiting->attention & Fiber::broken_off)) [[unlikely]]
        waiting->throw_interrupt();
    }
  };

  [[gnu::always_inline]] static Awaiter make(const Hold<D>& hold, Promise& promise) {
    Fiber& fiber = *promise.fiber;
    Scheduler& scheduler = *hold.scheduler;
    if (fiber.attention || hold.priority != 0 || &scheduler != fiber.scheduler) [[unlikely]] {
      start_slowly(hold.scheduler, hold.span, hold.priority, fiber);
      return {&fiber};
    }
    if constexpr (std::is_same_v<D, Instant>) {
      if (hold.span.time > scheduler.now) [[likely]]
        return {scheduler.hold(fiber, hold.span.time) ? nullptr : &fiber};
      scheduler.hold_slowly(fiber, hold.span.time, 0);
    } else {
      const auto delay = static_cast<Time>(fiber.stream->draw(hold.span));
      if (scheduler.is_plain(delay)) [[likely]]
        return {scheduler.hold(fiber, scheduler.now + delay) ? nullptr : &fiber};
      scheduler.hold_slowly(fiber, scheduler.after(delay), 0);
    }
    return {&fiber};
  }

  // It takes copies where that is cheap, so that the hold itself needs no room in the frame.
  using Span = std::conditional_t<std::is_trivially_copyable_v<D> && sizeof(D) <= 16, D, const D&>;
  [[gnu::noinline, gnu::cold]] static void start_slowly(const Scheduler* owner, Span span, int priority,
                                                        Fiber& fiber) {
    check_owner(owner, fiber);
    if (fiber.may_wait()) fiber.scheduler->hold_slowly(fiber, end_of(span, fiber), priority);
  }
};

/// A hold as a branch of a race, or the limit of `within`.
template <class D>
class Delay final : public Wait, Timer {
 public:
  static constexpr bool takes = false;

  /// A limit has no scheduler of its own, and runs after everything else at its instant.
  Delay(Scheduler* scheduler, D span, int priority)
      : scheduler_(scheduler), span_(std::forward<D>(span)), priority_(priority) {}

  // A bad number is refused even if another branch is ready; a distribution is drawn only if none is.
  bool try_now() {
    Fiber& fiber = Access::fiber(*this);
    if (scheduler_) {
      check_owner(scheduler_, fiber);
      if (priority_ != 0) scheduler_->check_time(forever, priority_);
    }
    if constexpr (std::is_same_v<D, Instant>) fiber.scheduler->check_time(span_.time, 0);
    if constexpr (std::is_same_v<D, Time>) fiber.scheduler->after(span_);
    return false;
  }
  void enlist() {
    Fiber& fiber = Access::fiber(*this);
    end_ = end_of(span_, fiber);
    Access::set(*this, *fiber.scheduler, end_, priority_);
  }
  void take() {}

  std::string describe() const override { return time_text(end_); }
  Stance stance() const override { return Stance::timed; }

 private:
  void list_parts(std::vector<const Wait*>& parts) const override {
    if (pending()) parts.push_back(this);  // an infinite one is no way out
  }
  void inspect(WaitFacts& facts) const override { facts.ends = scheduled_time(); }
  void expire() override { Access::commit_first(*this); }
  void withdraw() noexcept override { cancel(); }

  Scheduler* scheduler_;
  D span_;
  int priority_;
  Time end_ = 0;
};

}  // namespace sojourn::detail
