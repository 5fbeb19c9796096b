// Arrivals that end at a count or at a closing time.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "sojourn/components/queue/demand_queue.hpp"
#include "sojourn/error.hpp"
#include "sojourn/simulation/simulation.hpp"

namespace sojourn {

class ArrivalLimit;

namespace detail {

/// What ArrivalLimit::next and next_at give. Like a hold it is no Wait, and so costs no more than one.
template <class D>
struct [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] NextArrival {
  NextArrival(ArrivalLimit& of, D when) : limit(&of), span(std::forward<D>(when)) {}

  /// In a race, it runs as a task.
  Task<bool> as_task() { return run(std::move(*this)); }
  static Task<bool> run(NextArrival next) { co_return co_await next; }

  ArrivalLimit* limit;
  D span;
};

}  // namespace detail

/// A plain object, which one source of arrivals asks for each, or which several sources share:
///
///     ArrivalLimit door{sim, {.close = 480}};
///     while (co_await door.next(gap)) sim.spawn("customers", customer());
class ArrivalLimit {
 public:
  /// Arrivals end at whichever of the two comes first.
  struct Limits {
    detail::PriorityNumber count = forever;  ///< The most that may arrive.
    detail::PriorityNumber close = forever;  ///< The last time at which one may arrive.
  };

  /// Throws Error if a limit is negative or NaN.
  ArrivalLimit(Simulation& sim, Limits limits, SourceLine where = SourceLine::here())
      : sim_(sim), count_(limits.count.value()), close_(limits.close.value()) {
    if (!(count_ >= 0 && close_ >= 0))
      sim.scheduler().fail("the count and the closing time of arrivals must be 0 or more", where);
    if (count_ < forever || close_ < forever) sim.scheduler().facts.ends = true;
  }
  ArrivalLimit(const ArrivalLimit&) = delete;
  virtual ~ArrivalLimit() = default;

  /// Waits for a gap, which is a time or a draw from the bound stream, counts an arrival and gives true.
  /// Gives false instead, with no wait, if that arrival would be past a limit; or after the wait, if other
  /// sources have used up the count meanwhile. Throws Error if the gap is negative or NaN, and InputError if
  /// a distribution gives nothing but gaps of 0 and no count would end them.
  template <detail::Duration D>
  detail::NextArrival<detail::Kept<D>> next(D&& gap) {
    return {*this, static_cast<detail::Kept<D>>(std::forward<D>(gap))};
  }
  /// The same for an arrival at a time on the clock, as a trace or a RateTable gives it.
  detail::NextArrival<detail::Instant> next_at(Time time) { return {*this, {time}}; }

  /// How many have arrived.
  double arrived() const { return arrived_; }
  /// Whether the count has been reached.
  bool full() const { return arrived_ + 1 > count_; }
  /// How near the arrivals are to their end, from 0 to 1, for a model's progress().
  double progress() const {
    return std::max(full() ? 1 : arrived_ / count_, sim_.now() >= close_ ? 1 : sim_.now() / close_);
  }

 protected:
  /// Called each time that a wait is about to give false.
  virtual void turned_away() {}
  /// The time of the latest arrival that has come, or that some source is waiting for.
  Time latest_due() const { return latest_due_; }

 private:
  template <class>
  friend struct detail::AwaiterFor;

  // Such a source would fill the memory long before the scheduler's limit on the events of an instant.
  [[gnu::cold, gnu::noinline]] void note_gap_of_zero(const detail::Fiber& source) {
    const std::pair burst(&source, sim_.now());
    burst_size_ = burst == std::exchange(burst_, burst) ? burst_size_ + 1 : 1;
    if (burst_size_ == 100'000 && count_ == forever)
      throw InputError("100,000 interarrival times in a row were 0; gaps of 0 need a limit on the count");
  }

  Simulation& sim_;
  double count_, arrived_ = 0;
  Time close_, latest_due_ = 0;
  std::pair<const detail::Fiber*, Time> burst_ = {};
  std::uint64_t burst_size_ = 0;
};

namespace detail {

template <class D>
struct AwaiterFor<NextArrival<D>> {
  using HoldAwaiter = AwaiterFor<Hold<Instant>>;

  struct Awaiter : HoldAwaiter::Awaiter {
    ArrivalLimit& limit;
    bool coming;

    [[gnu::always_inline]] bool await_resume() {
      HoldAwaiter::Awaiter::await_resume();
      if (!coming || limit.full()) [[unlikely]] {
        limit.turned_away();
        return false;
      }
      ++limit.arrived_;
      return true;
    }
  };

  [[gnu::always_inline]] static Awaiter make(const NextArrival<D>& next, Promise& promise) {
    ArrivalLimit& limit = *next.limit;
    Fiber& fiber = *promise.fiber;
    // A process that has been interrupted or cancelled draws nothing, and leaves the rest to the hold.
    const bool disturbed = fiber.attention & (Fiber::has_interrupts | Fiber::doomed);
    const Time time = disturbed ? fiber.scheduler->now : end_of(next.span, fiber);
    const bool coming = !limit.full() && !(time > limit.close_);
    if (coming && time > limit.latest_due_) limit.latest_due_ = time;
    if constexpr (!std::is_same_v<D, Instant> && !std::is_same_v<D, Time>)
      if (time == fiber.scheduler->now && !disturbed) limit.note_gap_of_zero(fiber);
    if (coming || disturbed) [[likely]]
      return {HoldAwaiter::make(limit.sim_.hold_until(time), promise), limit, coming};
    fiber.scheduler->count_immediate();
    return {{nullptr}, limit, false};
  }
};

}  // namespace detail
}  // namespace sojourn
