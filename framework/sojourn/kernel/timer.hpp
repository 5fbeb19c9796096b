// A call at a later time, for components that act by themselves.
#pragma once

#include "sojourn/kernel/scheduler.hpp"

namespace sojourn {

/// Derive from it and write expire(). It is cancelled when destroyed.
class Timer : private detail::Alarm {
 public:
  /// Calls expire() at `time`, in place of any earlier setting. Throws Error if the time is in the past.
  void set(Simulation& sim, Time time, EventOrder order = {}, SourceLine where = SourceLine::here());
  /// Takes it off the calendar, if it is on it.
  void cancel() noexcept {
    if (!pending()) return;
    scheduler_->unschedule(*this);
    if (background_) scheduler_->background.erase(this);
  }
  /// Whether it is set.
  bool pending() const { return queue != Queue::none; }

 protected:
  /// A background timer keeps a run going only while needed() says so.
  explicit Timer(bool background = false) : Alarm(Action::expire), background_(background) {}
  /// A copy is not set.
  Timer(const Timer& other) noexcept : Timer(other.background_) {}
  Timer& operator=(const Timer&) = delete;
  ~Timer() { cancel(); }

  /// When it will ring; `forever` if it is not set, or was set for the instant at which it was set.
  Time scheduled_time() const { return queue == Queue::calendar ? time : forever; }

  /// Runs outside any process. It may commit waits and set timers, this one too.
  virtual void expire() = 0;
  /// For a background timer: whether its ringing could still change anything.
  virtual bool needed() const { return false; }

 private:
  friend class detail::Loans;
  friend class detail::Scheduler;
  friend struct detail::Access;

  static Timer& of(detail::Alarm& alarm) { return static_cast<Timer&>(alarm); }
  void ring() {
    if (background_) {
      scheduler_->background.erase(this);
      ++scheduler_->background_events;
    }
    expire();
  }

  bool background_;
  detail::Scheduler* scheduler_ = nullptr;
};

}  // namespace sojourn
