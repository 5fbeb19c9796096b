// The clock and the event loop.
//
// All that will happen is an Alarm: a process to resume, a timer to expire, or a cancelled process to
// destroy. The loop takes the first alarm, moves the clock to its time and acts on it. Every coroutine is
// resumed from this loop and suspends back to it, so the stack never grows.
//
// Two kinds of event pass the calendar by, and both keep their place in the order. A wake-up at the present
// instant joins the ready queue, which is first come, first served, and whose head is merged with the
// calendar's by key. And a hold that would be the next event anyway moves the clock without suspending.
#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <new>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sojourn/kernel/calendar/calendar.hpp"
#include "sojourn/kernel/calendar/rounding.hpp"
#include "sojourn/kernel/fiber.hpp"
#include "sojourn/kernel/observer.hpp"
#include "sojourn/text/model_unit.hpp"

namespace sojourn {
class Component;
class Simulation;
class Timer;

/// The order of events that tie in time and priority. In any order, `hold(0)` lets what is due run first.
enum class TieOrder {
  first,  ///< the one that was scheduled first
  last,   ///< the one that was scheduled last
  random  ///< any, by numbers that no stream gives
};

namespace detail {
class Loans;
struct Steering;

/// What a run shows of its own shape, with no code in the model. Tables and arrival limits fill it in.
struct RunFacts {
  Time cycle = 0;    ///< After which the repeating tables all repeat; 0 if there are none.
  Time settles = 0;  ///< From when the other tables stay as they are.
  bool ends = false;
};

class Scheduler {
 public:
  Scheduler(Simulation& owner, CalendarKind kind, std::uint64_t max_events_per_instant);
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;
  ~Scheduler();

  /// The one whose model's code this thread is in, if any.
  static constinit inline thread_local Scheduler* running = nullptr;

  /// Lives while the model's code may run: in the event loop, and while the model is made or started. An
  /// attempt to run the simulation meanwhile fails with `refusal`. `stack` becomes `passing_stack`.
  class Entered {
   public:
    Entered(Scheduler& scheduler, std::uintptr_t stack, const char* refusal);
    Entered(const Entered&) = delete;
    ~Entered();

   private:
    Scheduler &scheduler_, *outer_;
    ModelUnit unit_;
  };

  Time now = 0;
  Fiber* current = nullptr;
  Promise* next_frame = nullptr;  ///< set by a coroutine that hands over to its callee or caller
  Observer* observer = nullptr;
  Simulation& simulation;
  std::set<Timer*> background;  ///< scheduled timers that may not keep a run going
  std::uint64_t background_events = 0;
  /// Where the latest exception that was not ours left a process, as `locate` gives it.
  std::string failed_at;
  /// Those that may take units from a holder, for the deadlock check.
  std::vector<const Component*> evicting;
  bool destroying = false;   ///< set while the frames of a cancelled fiber are destroyed
  bool ending = false;       ///< set while the end of the run destroys the processes
  std::uint64_t leases = 0;  ///< numbers them for the observer
  /// The machine's stack beyond this address is gone before any process next runs. It is 0 if not known.
  std::uintptr_t passing_stack = 0;
  std::unique_ptr<Loans> loans;  ///< null until there is one
  Steering* steering = nullptr;  ///< set while decisions are made outside the model
  std::string_view time_unit = ModelUnit::current();
  mutable RunFacts facts;
  TieOrder ties = TieOrder::first;
  std::uint64_t tie_seed = 0;

  /// The time must not be in the past. An infinite one schedules nothing.
  [[gnu::always_inline]] void schedule(Alarm& alarm, Time time, int priority) {
    if (priority == 0 && !(time > now)) [[unlikely]]
      return wake(alarm);
    alarm.key = next_key(priority);
    calendar_.push(alarm, time);
  }
  void wake(Alarm& alarm) {
    alarm.key = next_key(0);
    link_ready(*ready_.previous, alarm, ready_);
  }
  /// Runs it next, as part of the present event.
  void wake_first(Alarm& alarm) {
    alarm.key = 0;
    link_ready(ready_, alarm, *ready_.next);
  }
  void unschedule(Alarm& alarm) {
    if (alarm.queue == Alarm::Queue::calendar) return calendar_.remove(alarm);
    if (alarm.queue == Alarm::Queue::ready) unlink_ready(alarm);
  }

  /// Lets the running fiber hold until a time that is not before now. True if that would be the next event
  /// anyway: the clock has then moved, and the fiber goes on without suspending.
  [[gnu::always_inline]] bool hold(Fiber& fiber, Time time) {
    // After a spawn the first test fails, which spares the second, whose outcome cannot be predicted.
    if (!any_ready() && time < calendar_.bound() && time <= skip_until_ && budget_ > 0) {
      --budget_;
      now = time;
      return true;
    }
    fiber.holding = true;
    fiber.key = next_key(0);
    calendar_.push(fiber, time);
    return false;
  }
  /// Any other hold. Throws Error if the time or the priority is not valid.
  void hold_slowly(Fiber& fiber, Time time, int priority);
  void check_time(Time time, int priority, SourceLine where = {}) const;
  /// Whether a delay is positive, and needs no other check.
  bool is_plain(Time delay) const { return !rounding_.needs(delay); }
  /// now + delay. Throws Error if the delay is negative or not a number, or if the clock is too large for the
  /// delays of that line.
  Time after(Time delay, SourceLine where = {}) const {
    if (!is_plain(delay)) [[unlikely]]
      check_delay(delay, where);
    return now + delay;
  }

  /// Counts a wait that was met at once, since a loop of them would hang the run.
  void count_immediate() {
    if (--immediate_left_ == 0) [[unlikely]]
      check_spinning();
  }

  void begin(Fiber& fiber, Promise& root, Stream& stream, const std::string& label, Fiber* parent,
             SourceLine where) {
    new (&fiber) Fiber;
    fiber.attention = observer ? Fiber::watched : 0;
    fiber.line = where.line;
    fiber.file = where.file;
    fiber.scheduler = this;
    fiber.leaf = &root;
    fiber.stream = &stream;
    fiber.label = &label;
    fiber.parent = parent;
    fiber.id = parent ? parent->id : ++spawned_;
  }
  void add_process(Fiber& fiber) {
    fiber.older = newest_;
    fiber.newer = nullptr;
    (newest_ ? newest_->newer : oldest_) = &fiber;
    newest_ = &fiber;
    wake(fiber);
  }
  void remove_process(Fiber& fiber) {
    (fiber.older ? fiber.older->newer : oldest_) = fiber.newer;
    (fiber.newer ? fiber.newer->older : newest_) = fiber.older;
  }
  Fiber* oldest() const { return oldest_; }
  void destroy_processes() noexcept;

  /// Runs a new branch up to its first wait, from inside its parent.
  void start_branch(Fiber& branch);

  bool advance(std::uint64_t events, Time until, SourceLine where);
  /// Leaves the loop once the present turn is over. With `stop`, that is the end of the run.
  void pause();
  void stop();
  void abort(std::exception_ptr failure);
  bool stopped() const { return stopped_; }
  /// For a background timer as it rings: it is no event of the model's, and is not counted.
  void discount_event() {
    ++budget_;
    --background_events;
  }
  bool idle() const;
  /// Nothing on the calendar is earlier than this.
  Time next_event_bound() const { return calendar_.bound(); }
  std::uint64_t events() const { return granted_ - budget_; }

  /// Throws Error, naming the running process, the time, and `where` or else the process's latest wait. In a
  /// process it ends the run even if it is caught.
  [[noreturn]] void fail(std::string_view message, SourceLine where = {}) const;
  /// Ends the run with that Error, from within a process, which goes on only until its next wait.
  void halt(std::string_view message, SourceLine where = {}) const noexcept;
  std::string locate(const Fiber* fiber, SourceLine where) const;
  /// Tells the observer, which must be set.
  [[gnu::cold]] void notice(Happening::Kind kind, const Fiber* fiber, std::string what = {},
                            std::uint64_t lease = 0, const Component* at = nullptr) const;

 private:
  std::uint64_t next_key(int priority) { return key_++ + (tie_break(priority, 0) - tie_break(0, 0)); }
  bool any_ready() const { return ready_.next != &ready_; }
  static void link_ready(Alarm& previous, Alarm& alarm, Alarm& next) {
    alarm.queue = Alarm::Queue::ready;
    alarm.previous = &previous;
    alarm.next = &next;
    previous.next = next.previous = &alarm;
  }
  static void unlink_ready(Alarm& alarm) {
    alarm.queue = Alarm::Queue::none;
    Alarm *const previous = alarm.previous, *const next = alarm.next;
    previous->next = next;
    next->previous = previous;
  }

  template <bool traced>
  bool deliver(std::uint64_t events, Time until);
  template <bool traced>
  [[gnu::always_inline]] inline void act(Alarm& alarm);
  template <bool at_root>
  [[gnu::always_inline]] inline void resume(Fiber& fiber);
  void resume_with_loans(Fiber& fiber);
  Alarm* pop_before(const Alarm& ready);
  void reorder_ties(Time until);
  void check_delay(Time delay, SourceLine where) const;
  [[noreturn]] void refuse_rounding() const;
  [[gnu::cold]] void check_spinning();
  [[noreturn]] void refuse_standstill(const std::string& what) const;
  void check_instant(std::uint64_t delivered, std::uint64_t spawned, Time until);

  Alarm ready_;  // The head of a ring of those that are ready.
  std::uint64_t key_ = tie_break(0, 0);
  // The loop may still deliver `budget_` events, of the `granted_` that it was ever allowed.
  std::uint64_t budget_ = 0, granted_ = 0;
  Time skip_until_ = -forever;
  mutable Rounding rounding_;
  std::uint64_t immediate_left_;
  std::uint64_t spawned_ = 0;
  Fiber* oldest_ = nullptr;
  Fiber* newest_ = nullptr;

  Calendar calendar_;

  std::uint64_t instant_limit_;
  Time instant_ = 0, spinning_at_ = -forever;
  std::uint64_t at_instant_ = 0;
  std::string* last_resumed_ = nullptr;  // their names, while an endless instant is looked into
  const char* refusal_ = nullptr;        // see Entered
  bool paused_ = false, stopped_ = false;
  Time tied_time_ = 0;
  std::uint64_t tied_ = 0;  // how many alarms of that time have been given a random place
  std::exception_ptr failure_;
};

/// The top of the calling function's part of the machine's stack, which grows down.
[[gnu::always_inline]] inline std::uintptr_t stack_top() {
  return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) + 2 * sizeof(void*);
}

/// The process and the time that this thread is at, if it is in a run. It suits a signal handler.
std::string_view describe_running(std::span<char> buffer) noexcept;

/// "name#id", as errors and warnings call a process.
std::string label(const Fiber& fiber);
/// "file:line", with no folders.
std::string to_string(SourceLine where);
/// "name#id (file:line)", with the line of its latest wait.
std::string label_and_line(const Fiber& fiber);
/// "time 2.5", as the end of a hold is described.
std::string time_text(Time time);

}  // namespace detail
}  // namespace sojourn
