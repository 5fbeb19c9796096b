// The protocol that every wait follows, so that races, interrupts and cancellation work on all of them.
//
// A wait is a small object that stands for one request, such as for a unit or an item. When it is awaited, it
// first tries to be met at once. If it cannot be, it joins a list at its component, and its process suspends.
// It then ends in one of two ways. Either the component commits it, and the process resumes with its result;
// or it is withdrawn, because it lost a race or its process was interrupted or cancelled.
//
// Withdrawal has two steps. First all the losers leave their lists, and only then do their components serve
// whoever the losers were holding up. So no loser is served because a rival has left, and nothing is lost.
#pragma once

#include <boost/intrusive/list.hpp>
#include <concepts>
#include <string>
#include <vector>

#include "sojourn/kernel/component.hpp"
#include "sojourn/kernel/handle.hpp"
#include "sojourn/kernel/timer.hpp"

namespace sojourn {
namespace detail {

class Partners;

/// What the framework's own waits tell evictions and the deadlock check.
struct WaitFacts {
  Time ends = forever;                 ///< When it is set to end by itself.
  Time since = 0;                      ///< When it began, if that is known.
  Fiber* task = nullptr;               ///< The task that it runs, as a branch of a race.
  const Wait* whole = nullptr;         ///< The acquire_all of which it is a part.
  const Partners* partners = nullptr;  ///< At a store or a container, those who lately did the opposite.
  std::uint64_t awaited = 0;           ///< The process whose end it waits for.
  bool customer = true;                ///< Whether the mean waits lack it, if the run ends first.
};

[[gnu::cold]] void refuse_unused(const Component& at) noexcept;

}  // namespace detail

/// The base of a wait. A derived class adds three functions:
///
///     bool try_now();  // If the wait can be met at once, do it and say so. Otherwise change nothing.
///     void enlist();   // Join a WaitList, or set a Timer.
///     T take();        // The result of co_await, which may be void.
///
/// To serve a wait later, its component gives it its result and then calls commit(). A wait that is
/// withdrawn instead (it lost a race, or its process was interrupted or cancelled) leaves its list by itself.
/// A wait is a movable value that does nothing until it is awaited, and is awaited at most once.
class Wait
    : public boost::intrusive::list_base_hook<boost::intrusive::link_mode<boost::intrusive::auto_unlink>> {
 public:
  /// Takes the wait off its list, withdraws its rivals in a race, and schedules its process at this instant.
  /// It may call back into your component. Update your own counts and lists before you call it, and read the
  /// lists afresh after it.
  [[gnu::always_inline]] void commit() { conclude(false); }

  /// The process that waits. Valid from try_now() until the wait ends.
  Handle process() const { return fiber_->handle(); }

  /// What it waits for, as blocked() and the logs put it: "2 units of cpu".
  virtual std::string describe() const { return at_ ? at_->name() : "a wait"; }

  /// What it means if a run ends during this wait.
  enum class Stance {
    queued,  ///< a customer is left unserved
    idle,    ///< nothing: a server has no work
    timed    ///< nothing: time alone would end it
  };
  /// Its stance, which is `queued` unless overridden.
  virtual Stance stance() const { return Stance::queued; }

  /// False in a wait that takes nothing from others, which all_of then accepts.
  static constexpr bool takes = true;

 protected:
  /// A wait that belongs to no component.
  Wait() = default;
  /// A wait on a component, which must belong to the simulation of the process that awaits it.
  explicit Wait(const Component& at) : at_(&at) {}
  /// Only a wait that has not been awaited may be moved.
  Wait(Wait&& other) noexcept : at_(other.at_), used_(true) { other.used_ = true; }
  /// Ends the run if a process has made it at a component, and has neither awaited it nor passed it on.
  ~Wait() {
    if (!used_ && at_) [[unlikely]]
      detail::refuse_unused(*at_);
  }

  /// Undoes whatever enlist() did beside joining a list. It must not commit other waits.
  virtual void withdraw() noexcept {}
  /// Follows withdraw(), once all rivals have left too: serve those whom this wait was holding up.
  /// It is never called from inside another withdrawn() of the same component, but after that has returned.
  virtual void withdrawn() {}

  /// Whether it has been met. In a destructor, this shows a result that the process never came to take.
  bool committed() const { return state_ == State::committed; }

 private:
  friend struct detail::Access;
  enum class State : std::uint8_t { fresh, armed, left, spent, committed };

  [[gnu::always_inline]] void conclude(bool first) {
    state_ = State::committed;
    unlink();
    if (group_) return group_->branch_committed(*this, first);
    if (first) return fiber_->scheduler->wake_first(*fiber_);
    fiber_->scheduler->wake(*fiber_);
  }
  // For the kernel's own waits that are made of others.
  virtual void branch_committed(Wait& /*branch*/, bool /*first*/) {}
  virtual void list_parts(std::vector<const Wait*>& parts) const { parts.push_back(this); }
  // For those that start tasks, which say so with `starts_tasks`. Access has their meanings.
  virtual void discard_tasks() noexcept {}
  virtual void retire_tasks() {}
  virtual bool task_has_thrown() { return false; }
  virtual void inspect(detail::WaitFacts& /*facts*/) const {}

  const Component* at_ = nullptr;
  detail::Fiber* fiber_;
  Wait* group_;
  State state_ = State::fresh;
  bool used_ = false;
};

/// Waits in a row, linked through themselves: a boost::intrusive::list whose size() is O(n).
template <class W = Wait>
using WaitList = boost::intrusive::list<W, boost::intrusive::constant_time_size<false>>;

/// A class that follows the protocol of Wait.
template <class W>
concept Waitable = std::derived_from<W, Wait> && std::move_constructible<W> && requires(W& wait) {
  { wait.try_now() } -> std::same_as<bool>;
  wait.enlist();
  wait.take();
};

namespace detail {

/// What an enlisted wait is waiting for, with every branch of a race.
std::string describe(const Wait& wait);

/// !list.empty(), which would also test for a list that was never constructed.
template <class W>
bool any(const WaitList<W>& list) {
  return list.begin() != list.end();
}

/// The waits of one component whose withdrawn() is still to be called.
struct WithdrawnWaits : WaitList<> {
  explicit WithdrawnWaits(WithdrawnWaits*& slot) : owner(slot) { owner = this; }
  ~WithdrawnWaits() { owner = nullptr; }
  WithdrawnWaits*& owner;
};

/// The kernel's way in to what waits, components and timers keep from users.
struct Access {
  static Scheduler& scheduler(const Component& component) { return *component.scheduler_; }
  [[noreturn]] static void fail(const Component& component, std::string_view message, SourceLine where) {
    component.fail(message, where);
  }
  /// Tells the observer, if there is one, what a process did to a component. `number` is Happening::lease.
  [[gnu::always_inline]] static void notice(const Component& component, Happening::Kind kind,
                                            const Fiber* fiber, std::uint64_t number = 0) {
    if (component.scheduler_->observer) [[unlikely]]
      tell_observer(component, kind, fiber, number);
  }
  [[gnu::cold]] static void tell_observer(const Component& component, Happening::Kind kind,
                                          const Fiber* fiber, std::uint64_t number);
  /// Tells the observer, if there is one, of a change that no happening shows.
  [[gnu::always_inline]] static void changed(const Component& component,
                                             Change::Kind kind = Change::Kind::other,
                                             std::uint64_t process = 0) {
    if (Observer* observer = component.scheduler_->observer) [[unlikely]]
      observer->notice_change({kind, &component, process});
  }
  static void list_contention(const Component& at, Contention& contention) { at.list_contention(contention); }
  static ComponentFacts facts(const Component& component) { return component.component_facts(); }
  static void audit(const Component& component) { component.audit_component(); }
  static void require_measured(const Component& component) { component.require_measured(); }
  static WaitFacts facts(const Wait& wait) {
    WaitFacts facts;
    wait.inspect(facts);
    return facts;
  }
  static Fiber& fiber(const Wait& wait) { return *wait.fiber_; }
  static Fiber* fiber_or_null(const Wait& wait) { return wait.fiber_; }
  static bool in_group(const Wait& wait) { return wait.group_ != nullptr; }
  static Fiber* fiber(const Handle& handle) { return handle.fiber_; }
  /// For a handle that refers to no process yet.
  static void attach(Handle& handle, Fiber& fiber) { handle.attach(&fiber); }
  static const Component* component(const Wait& wait) { return wait.at_; }
  static bool armed(const Wait& wait) { return wait.state_ == Wait::State::armed; }
  static bool committed(const Wait& wait) { return wait.committed(); }
  static void list_parts(const Wait& wait, std::vector<const Wait*>& parts) { wait.list_parts(parts); }
  /// Destroys the frames of the tasks that it has started.
  static void discard(Wait& wait) noexcept { wait.discard_tasks(); }
  /// Has those frames, which may be running, destroyed as part of the present event. Their results stay.
  static void retire(Wait& wait) { wait.retire_tasks(); }
  static bool has_thrown(Wait& wait) { return wait.task_has_thrown(); }

  [[gnu::always_inline]] static void bind(Wait& wait, Fiber& fiber, Wait* group) {
    if (wait.state_ != Wait::State::fresh || (wait.at_ && wait.at_->scheduler_ != fiber.scheduler))
        [[unlikely]]
      refuse(wait.state_ == Wait::State::fresh ? wait.at_ : nullptr, fiber);
    wait.used_ = true;
    wait.fiber_ = &fiber;
    wait.group_ = group;
  }
  /// For a wait that is only tried, perhaps outside any process.
  static void bind_unawaited(Wait& wait, Fiber* fiber) {
    wait.used_ = true;
    wait.fiber_ = fiber;
  }
  [[noreturn]] static void refuse(const Component* foreign, const Fiber& fiber);

  template <class W>
  [[gnu::always_inline]] static bool try_now(W& wait) {
    if (!wait.try_now()) return false;
    static_cast<Wait&>(wait).state_ = Wait::State::committed;
    return true;
  }
  static void arm(Wait& wait) { wait.state_ = Wait::State::armed; }
  /// Commits, and lets the process go on within the present event, as it would after a plain hold.
  static void commit_first(Wait& wait) { wait.conclude(true); }

  /// Withdrawal has two steps, so that no branch of a race is served because a rival has left its queue.
  static void leave(Wait& wait) noexcept {
    if (wait.state_ != Wait::State::armed) return;
    wait.state_ = Wait::State::left;
    wait.unlink();
    wait.withdraw();
  }
  static void settle(Wait& wait) {
    if (wait.state_ != Wait::State::left) return;
    wait.state_ = Wait::State::spent;
    if (wait.at_) return settle_in_turn(wait);
    wait.withdrawn();
  }
  /// To serve one waiter withdraws its rivals, whose component may be the one that is serving. They take
  /// turns, or the stack would grow by one call for each waiter.
  static void settle_in_turn(Wait& wait) {
    WithdrawnWaits*& running = wait.at_->withdrawn_;
    if (running) return running->push_back(wait);
    WithdrawnWaits later(running);
    wait.withdrawn();
    while (any(later)) {
      Wait& next = later.front();
      next.unlink();
      next.withdrawn();
    }
  }

  /// Sets a timer that is not set, to a time that has been checked.
  static void set(Timer& timer, Scheduler& scheduler, Time time, int priority) {
    timer.scheduler_ = &scheduler;
    scheduler.schedule(timer, time, priority);
    if (timer.background_ && timer.pending()) scheduler.background.insert(&timer);
  }
};

/// The wait of Handle::finished.
class [[nodiscard]] Finished final : public Wait {
 public:
  static constexpr bool takes = false;
  explicit Finished(const Handle& target) : target_(target) {}

  bool try_now() const { return !target_.alive(); }
  void enlist();
  void take() {}
  std::string describe() const override;

 private:
  void inspect(WaitFacts& facts) const override { facts.awaited = target_.id(); }
  Handle target_;
};

}  // namespace detail

inline detail::Finished Handle::finished() const { return detail::Finished(*this); }

}  // namespace sojourn
