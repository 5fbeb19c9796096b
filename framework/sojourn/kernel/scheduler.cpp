// Delivers events in order, and notices when time has stopped passing.
#include "sojourn/kernel/scheduler.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "sojourn/error.hpp"
#include "sojourn/kernel/loans.hpp"
#include "sojourn/kernel/promise.hpp"
#include "sojourn/kernel/timer.hpp"
#include "sojourn/kernel/wait.hpp"
#include "sojourn/random/engines/xoshiro.hpp"

namespace sojourn::detail {

Scheduler::Scheduler(Simulation& owner, CalendarKind kind, std::uint64_t max_events_per_instant)
    : simulation(owner),
      immediate_left_(std::max<std::uint64_t>(max_events_per_instant, 1)),
      calendar_(kind),
      instant_limit_(immediate_left_) {
  ready_.previous = ready_.next = &ready_;
}

Scheduler::~Scheduler() {
  loans.reset();
  while (any_ready()) unlink_ready(*ready_.next);
}

Scheduler::Entered::Entered(Scheduler& scheduler, std::uintptr_t stack, const char* refusal)
    : scheduler_(scheduler), outer_(std::exchange(running, &scheduler)), unit_(scheduler.time_unit) {
  scheduler.passing_stack = stack;
  scheduler.refusal_ = refusal;
}

Scheduler::Entered::~Entered() {
  running = outer_;
  scheduler_.passing_stack = 0;
  scheduler_.refusal_ = nullptr;
  scheduler_.skip_until_ = -forever;
  scheduler_.last_resumed_ = nullptr;
}

// Subroutines are resumed from this loop, since GCC turns symmetric transfer into a jump only when
// optimizing.
template <bool at_root>
inline void Scheduler::resume(Fiber& fiber) {
  current = &fiber;
  at_root ? Promise::of(fiber).resume_plainly() : fiber.leaf->resume();
  while (next_frame) [[unlikely]]
    std::exchange(next_frame, nullptr)->resume();
  current = nullptr;
}

[[gnu::noinline]] void Scheduler::resume_with_loans(Fiber& fiber) {
  if (loans->begin_turn(fiber)) resume<false>(fiber);
  loans->end_turn();
}

void Scheduler::start_branch(Fiber& branch) {
  const Time skip_until = std::exchange(skip_until_, -forever);
  resume<false>(branch);
  current = branch.parent;
  skip_until_ = skip_until;
}

template <bool traced>
inline void Scheduler::act(Alarm& alarm) {
  if (!traced && alarm.action == Alarm::Action::resume_root) [[likely]] {
    auto& fiber = static_cast<Fiber&>(alarm);
    fiber.holding = false;
    resume<true>(fiber);
  } else if (alarm.action <= Alarm::Action::resume) {
    auto& fiber = static_cast<Fiber&>(alarm);
    if constexpr (traced) {
      const bool fresh = !fiber.holding && !fiber.wait && !(fiber.attention & Fiber::broken_off);
      current = &fiber;
      if (observer && !fiber.parent)
        notice(fresh ? Happening::Kind::started : Happening::Kind::resumed, &fiber);
      current = nullptr;
      if (last_resumed_ && last_resumed_->find(", " + label_and_line(fiber)) == std::string::npos)
        *last_resumed_ += ", " + label_and_line(fiber);
    }
    fiber.holding = false;
    if (loans && (fiber.extra || fiber.parent)) [[unlikely]]
      return resume_with_loans(fiber);
    resume<false>(fiber);
  } else if (alarm.action == Alarm::Action::expire) {
    Timer::of(alarm).ring();
  } else {
    // A branch's locals go in the name of its process, so that one of them may cancel that.
    auto& fiber = static_cast<Fiber&>(alarm);
    current = fiber.parent;
    fiber.destroy();
    current = nullptr;
  }
}

// Takes the calendar's first alarm, if it is for this instant and goes before that of the ready queue.
Alarm* Scheduler::pop_before(const Alarm& ready) {
  Alarm* first = calendar_.peek();
  if (!first || first->time != now || first->key > ready.key) return nullptr;
  calendar_.remove(*first);
  return first;
}

// Alarms are always scheduled in the order `first`, so that costs nothing. For another order, each gets a new
// key when it comes to the front. New keys are above all old ones of their priority, so the rest of a tie
// comes to the front, and gets new keys, before any of it is delivered.
void Scheduler::reorder_ties(Time until) {
  constexpr std::uint64_t placed = std::uint64_t{1} << 51, yielding = placed >> 1, order = yielding - 1;
  if (budget_ == 0 || (any_ready() && ready_.next->key == 0)) return;
  while (any_ready()) {
    Alarm* const alarm = ready_.next;
    unlink_ready(*alarm);
    if (alarm->action <= Alarm::Action::resume && static_cast<Fiber*>(alarm)->holding)
      alarm->key |= placed | yielding;
    calendar_.push(*alarm, now);
  }
  while (Alarm* first = calendar_.peek()) {
    const Time time = first->time;
    const bool kernels =
        first->key < tie_break(-priority_limit, 0) || first->key >= tie_break(last_priority, 0);
    if (time > until || (first->key & placed) || kernels) return;
    calendar_.remove(*first);
    tied_ = std::exchange(tied_time_, time) == time ? tied_ + 1 : 0;
    const std::uint64_t place =
        ties == TieOrder::last
            ? ~first->key
            : Xoshiro::keyed(tie_seed, std::bit_cast<std::uint64_t>(time), tied_, 0).next();
    first->key = (first->key & ~order) | placed | (place & order);
    calendar_.push(*first, time);
  }
}

// True if it delivered that many events, or was paused. The traced form also serves observers, errors and
// other orders of ties.
template <bool traced>
bool Scheduler::deliver(std::uint64_t events, Time until) {
  granted_ += events - budget_;
  budget_ = events;
  for (;;) {
    if (traced && ties != TieOrder::first) reorder_ties(until);
    Alarm* alarm = ready_.next;
    if (!any_ready()) {
      if (budget_ == 0) return true;
      if (!background.empty() && until == forever && idle()) [[unlikely]]
        return false;
      alarm = calendar_.pop_due(until);
      if (!alarm) return false;
      --budget_;
      now = alarm->time;
    } else if (alarm->key == 0) {
      // This wake-up is the rest of the last event, and is not counted again.
      if (paused_) return true;
      unlink_ready(*alarm);
    } else {
      if (budget_ == 0) return true;
      --budget_;
      if (Alarm* earlier = calendar_.bound() <= now ? pop_before(*alarm) : nullptr) [[unlikely]] {
        alarm = earlier;
      } else {
        unlink_ready(*alarm);
      }
    }
    act<traced>(*alarm);
  }
}

bool Scheduler::advance(std::uint64_t events, Time until, SourceLine where) {
  if (refusal_) fail(refusal_, where);
  check_time(until, 0, where);
  const Entered entered(*this, stack_top(),
                        "the simulation is already running: a process cannot call run or step");
  paused_ = stopped_ = false;
  skip_until_ = observer ? -forever : until;

  // The clock is compared between batches, so the check on endless instants costs nothing for each event.
  const std::uint64_t batch = std::min<std::uint64_t>(instant_limit_ / 8 + 1, 1 << 16);
  bool more = true;
  while (events > 0 && more && !paused_ && !failure_) {
    const std::uint64_t count = std::min(events, batch);
    events -= count;
    const std::uint64_t spawned = spawned_;
    const std::uint64_t before = this->events();
    more = observer || ties != TieOrder::first ? deliver<true>(count, until) : deliver<false>(count, until);
    rounding_.follow(now);
    calendar_.count_events(this->events() - before);
    if (more && !paused_) check_instant(count, spawned_ - spawned, until);
  }
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  // A run that ends before a line has had its 100 delays is judged by whether they were much of it.
  if (rounding_.suspect.count > 0 && rounding_.suspect.count * 10 >= this->events() && idle())
    refuse_rounding();
  if (!more && !paused_ && until < forever) now = until;
  return more && !paused_;
}

// A spawn counts as ten events, or an endless loop of arrivals would fill the memory first. A large group
// that is spawned by one event is no such loop, so a batch counts at most one spawn for each of its events.
void Scheduler::check_instant(std::uint64_t delivered, std::uint64_t spawned, Time until) {
  at_instant_ =
      std::exchange(instant_, now) == now ? at_instant_ + delivered + 10 * std::min(spawned, delivered) : 0;
  if (at_instant_ <= instant_limit_) return;
  std::string names;
  last_resumed_ = &names;
  const bool more = deliver<true>(16, until);
  last_resumed_ = nullptr;
  if (!more || paused_ || now != instant_) return;
  at_instant_ = 0;
  refuse_standstill("events at this instant (a spawn counts as 10)" +
                    (names.empty() ? "" : ", now by" + names.substr(1)));
}

void Scheduler::check_spinning() {
  immediate_left_ = instant_limit_;
  if (std::exchange(spinning_at_, now) == now) refuse_standstill("waits were met at this instant");
}

void Scheduler::pause() {
  granted_ -= std::exchange(budget_, 0);
  paused_ = true;
}

void Scheduler::stop() {
  pause();
  stopped_ = true;
}

void Scheduler::abort(std::exception_ptr failure) {
  if (!failure_) failure_ = std::move(failure);
  stop();
}

[[gnu::noinline]] bool Scheduler::idle() const {
  std::size_t scheduled = calendar_.size();
  for (const Alarm* alarm = ready_.next; alarm != &ready_ && scheduled <= background.size();
       alarm = alarm->next)
    ++scheduled;
  return scheduled == background.size() && std::none_of(background.begin(), background.end(),
                                                        [](const Timer* timer) { return timer->needed(); });
}

void Scheduler::hold_slowly(Fiber& fiber, Time time, int priority) {
  check_time(time, priority);
  fiber.holding = true;
  schedule(fiber, time, priority);
  if (observer && !fiber.parent)
    notice(Happening::Kind::waits, &fiber, observer->reads_waits() ? time_text(time) : std::string());
}

// All leave their queues before any is destroyed, so what the destructors give back wakes nobody.
void Scheduler::destroy_processes() noexcept {
  observer = nullptr;
  ending = true;
  for (Fiber* fiber = oldest_; fiber; fiber = fiber->newer) {
    fiber->drop_handles();
    fiber->freeze();
  }
  while (newest_) {
    newest_->freeze();
    newest_->destroy();
  }
  ending = false;
}

}  // namespace sojourn::detail
