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
    if (background_) leave_background();
  }
  bool pending() const { return queue != Queue::none; }

 protected:
  /// A background timer keeps a run going only while needed() says so.
  explicit Timer(bool background = false) : background_(background) {
    queue = Queue::none;
    action = Action::expire;
  }
  /// A copy is not set.
  Timer(const Timer& other) noexcept : Timer(other.background_) {}
  Timer& operator=(const Timer&) = delete;
  ~Timer() { cancel(); }

  /// Runs outside any process. It may commit waits and set timers, this one too.
  virtual void expire() = 0;
  virtual bool needed() const { return false; }

 private:
  friend class detail::Scheduler;
  friend struct detail::Access;

  static Timer& of(detail::Alarm& alarm) { return static_cast<Timer&>(alarm); }
  void ring() {
    if (background_) {
      leave_background();
      ++scheduler_->background_events;
    }
    expire();
  }
  void leave_background() noexcept { std::erase(scheduler_->background, this); }

  bool background_;
  detail::Scheduler* scheduler_ = nullptr;
};

}  // namespace sojourn
