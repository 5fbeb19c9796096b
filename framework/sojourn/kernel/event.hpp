// Event and Signal: how one process tells others that something has happened.
#pragma once

#include "sojourn/error.hpp"
#include "sojourn/kernel/await.hpp"
#include "sojourn/kernel/loans.hpp"

namespace sojourn {
namespace detail {

/// Commits those now on the list, in order. It no longer touches the list once it has begun.
template <class W, class F>
void commit_each(WaitList<W>& list, F prepare) {
  WaitList<W> waiting;
  waiting.swap(list);
  while (!waiting.empty()) {
    prepare(waiting.front());
    waiting.front().commit();
  }
}

inline Loans* running_loans() { return Scheduler::running ? Scheduler::running->loans.get() : nullptr; }
/// Throws Error if the running process was lent this Event or Signal, and it has been destroyed since.
inline void check_event(const void* event) {
  if (const Loans* loans = running_loans()) loans->check_use(event);
}
inline void end_event(Extent event, bool fired) noexcept {
  if (Loans* loans = running_loans()) loans->end_around(event, fired);
}
[[noreturn]] void refuse_second_trigger(SourceLine where);

/// The name of an Event or a Signal. Few have one, so it takes only a pointer.
using EventName = std::unique_ptr<const std::string>;

}  // namespace detail

/// Happens once, with a value. It is a plain object, and may be destroyed as soon as it has been triggered.
template <class T = void>
class Event {
  using Value = detail::Stored<T>;

  class [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] Await final : public Wait {
   public:
    static constexpr bool takes = false;
    explicit Await(Event& event) : event_(&event) {}

    bool try_now() {
      if (event_->triggered()) receive();
      return event_->triggered();
    }
    void enlist() { event_->waiting_.push_back(*this); }
    T take() {
      if (!value_)
        detail::Access::fiber(*this).scheduler->fail("the event's value can only be moved, and is gone");
      if constexpr (!std::is_void_v<T>) return std::move(*value_);
    }
    std::string describe() const override {
      return is_linked() && event_->name_ ? *event_->name_ : "an event";
    }

    void receive() {
      if constexpr (std::is_copy_constructible_v<Value>) {
        value_.emplace(*event_->value_);
      } else if (!std::exchange(event_->moved_, true)) {
        value_.emplace(std::move(*event_->value_));
      }
    }

   private:
    Event* event_;
    std::optional<Value> value_;
  };

 public:
  Event() = default;
  /// Logs and lists of processes call it by this name.
  explicit Event(std::string name) : name_(new std::string(std::move(name))) {}
  Event(const Event&) = delete;
  Event& operator=(const Event&) = delete;
  ~Event() { detail::end_event({this, sizeof *this}, value_.has_value()); }

  /// Wakes everyone who waits, in order. Throws Error if it has been triggered before.
  void trigger(Value value, SourceLine where = SourceLine::here()) {
    if (triggered()) detail::refuse_second_trigger(where);
    value_.emplace(std::move(value));
    detail::commit_each(waiting_, [](Await& waiter) { waiter.receive(); });
  }
  /// The same for an event with no value.
  void trigger(SourceLine where = SourceLine::here())
    requires std::is_void_v<T>
  {
    trigger(Value{}, where);
  }
  /// Whether it has happened.
  bool triggered() const {
    detail::check_event(this);
    return value_.has_value();
  }

  /// Gives a copy of the value, at once if the event has happened. A value that cannot be copied goes to the
  /// first who waits, and any other gets an Error.
  Await wait() { return Await(*this); }

 private:
  std::optional<Value> value_;
  bool moved_ = false;
  WaitList<Await> waiting_;
  detail::EventName name_;
};

/// Can happen again and again. It has no memory: a notice with nobody waiting has no effect.
class Signal {
  class [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] Await final : public Wait {
   public:
    static constexpr bool takes = false;
    explicit Await(Signal& signal) : signal_(&signal) {}
    Await(Await&&) = default;
    ~Await() {
      if (!committed() || !is_linked()) return;
      unlink();
      if (scheduler_->now == notified_) signal_->notify_one();
    }

    bool try_now() {
      detail::check_event(signal_);
      return false;
    }
    void enlist() { signal_->waiting_.push_back(*this); }
    void take() { unlink(); }
    std::string describe() const override {
      return is_linked() && signal_->name_ ? *signal_->name_ : "a signal";
    }
    Stance stance() const override { return Stance::idle; }

   private:
    friend class Signal;
    Signal* signal_;
    const detail::Scheduler* scheduler_ = nullptr;
    Time notified_ = 0;
  };

 public:
  Signal() = default;
  /// Logs and lists of processes call it by this name.
  explicit Signal(std::string name) : name_(new std::string(std::move(name))) {}
  Signal(const Signal&) = delete;
  Signal& operator=(const Signal&) = delete;
  ~Signal() { detail::end_event({this, sizeof *this}, false); }

  /// Wakes the process that has waited longest. If that is cancelled before it runs, the next is woken in its
  /// place. False if none waits.
  bool notify_one() {
    detail::check_event(this);
    if (waiting_.empty()) return false;
    Await& first = waiting_.front();
    first.scheduler_ = detail::Access::fiber(first).scheduler;
    first.notified_ = first.scheduler_->now;
    first.commit();
    woken_.push_back(first);
    return true;
  }
  /// Wakes all who wait now, in order.
  void notify_all() {
    detail::check_event(this);
    detail::commit_each(waiting_, [](Await& /*waiter*/) {});
  }

  /// Waits for the next notice.
  Await wait() { return Await(*this); }

 private:
  WaitList<Await> waiting_;
  WaitList<Await> woken_;  // By notify_one, and yet to run.
  detail::EventName name_;
};

}  // namespace sojourn
