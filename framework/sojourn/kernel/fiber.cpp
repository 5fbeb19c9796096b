// Interrupting, cancelling and ending a fiber.
#include "sojourn/kernel/fiber.hpp"

#include "sojourn/error.hpp"
#include "sojourn/kernel/await.hpp"
#include "sojourn/kernel/loans.hpp"

namespace sojourn::detail {

namespace {

// Whether a process is running, and its locals are not going because of an exception or a cancellation.
bool runs_normally(const Scheduler* scheduler) {
  return scheduler && scheduler->current && !scheduler->destroying && std::uncaught_exceptions() == 0 &&
         !(scheduler->current->attention & Fiber::doomed);
}

// Ends the fiber's wait, if it is in one that has not committed, so that it throws the first interrupt.
void break_off(Fiber& fiber) {
  Wait* wait = fiber.wait;
  if (!fiber.holding && !(wait && Access::armed(*wait))) return;
  fiber.holding = false;
  fiber.attention |= Fiber::broken_off;
  fiber.scheduler->unschedule(fiber);
  fiber.scheduler->wake(fiber);
  if (!wait) return;
  Access::leave(*wait);
  Access::settle(*wait);
}

}  // namespace

Fiber::Extra& Fiber::extras() {
  if (!extra) extra = new Extra;
  return *extra;
}

bool Fiber::may_wait() {
  if (attention & (doomed | failed)) return false;
  if (attention & has_interrupts) throw_interrupt();
  return true;
}

std::unique_ptr<Interrupt> Fiber::take_interrupt() {
  auto first = std::move(extra->interrupts.front());
  extra->interrupts.pop_front();
  attention &= ~(broken_off | (extra->interrupts.empty() ? has_interrupts : 0));
  return first;
}

void Fiber::throw_interrupt() {
  take_interrupt()->raise();
  std::terminate();
}

bool Fiber::interrupt(std::unique_ptr<Interrupt> interrupt) {
  if (attention & doomed) return false;
  if (attention & finished) return parent->interrupt(std::move(interrupt));
  if (scheduler->observer) scheduler->notice(Happening::Kind::interrupted, this, interrupt->what());
  extras().interrupts.push_back(std::move(interrupt));
  attention |= has_interrupts;
  break_off(*this);
  return true;
}

void Fiber::freeze() noexcept {
  attention |= doomed;
  // Branches that are only just starting cannot be reached through `wait`.
  for (Fiber* inner = scheduler->current; inner && inner->parent; inner = inner->parent) {
    if (inner->parent != this) continue;
    for (Fiber* starting = scheduler->current; starting != this; starting = starting->parent)
      starting->attention |= doomed;
  }
  holding = false;
  scheduler->unschedule(*this);
  if (wait) Access::leave(*wait);
}

void Fiber::cancel() {
  if (parent) return parent->cancel();
  drop_handles();
  freeze();
  if (wait) Access::settle(*wait);
  if (!scheduler->current || &scheduler->current->process() != this) return destroy();
  action = Action::destroy;
  scheduler->wake_first(*this);
}

void Fiber::destroy() noexcept {
  drop_handles();
  if (!parent) {
    if (scheduler->observer) scheduler->notice(Happening::Kind::cancelled, this);
    scheduler->remove_process(*this);
  }
  const std::unique_ptr<Extra> rest(
      extra);  // Those who wait for the end are woken after the frames have gone.
  Scheduler& owner = *scheduler;
  const bool outer = std::exchange(owner.destroying, true);
  // Innermost first, in a loop, since subroutines may be nested deeper than the stack would allow.
  for (Promise* frame = leaf; frame;) {
    Call* call = frame->call;
    Promise* caller = call ? call->caller : nullptr;
    if (call) call->callee = nullptr;
    frame->destroy();
    frame = caller;
  }
  owner.destroying = outer;
}

// A doomed ancestor may have dropped its own already, and be destroying this branch as it goes.
void Fiber::drop_handles() noexcept {
  Fiber* ancestor = parent;
  while (ancestor && (ancestor->attention & doomed)) ancestor = ancestor->parent;
  while (Handle* handle = handles) {
    handle->detach();
    handle->attach(ancestor);
  }
}

void Fiber::announce_end() noexcept {
  drop_handles();
  scheduler->unschedule(*this);  // if it cancelled itself
  if (scheduler->observer) scheduler->notice(Happening::Kind::ended, this);
  delete std::exchange(extra, nullptr);
}

void Fiber::fail_with(std::exception_ptr failure) noexcept {
  try {
    std::rethrow_exception(failure);
  } catch (const Interrupt& interrupt) {
    failure = std::make_exception_ptr(Error(scheduler->locate(this, {}) + "uncaught " + interrupt.what() +
                                            ": catch it around the wait, or use interruptible(wait)"));
  } catch (const Error&) {
    scheduler->failed_at.clear();
  } catch (...) {
    scheduler->failed_at = scheduler->locate(this, {});
  }
  scheduler->abort(std::move(failure));
}

void refuse_unused(const Component& at) noexcept {
  if (runs_normally(Scheduler::running))
    Scheduler::running->halt("a wait for " + at.name() +
                             " was made and never awaited: put co_await before it");
}

void refuse_dropped(std::uint64_t events) noexcept {
  if (!runs_normally(Scheduler::running) || Scheduler::running->events() != events) return;
  Scheduler::running->halt(
      "the result of this wait is not kept, so what it holds goes back at once: write auto lease = "
      "co_await ..., or if (auto lease = co_await ...)");
}

void abandon(Fiber& fiber, Wait& wait) {
  fiber.wait = nullptr;
  Access::leave(wait);
  Access::settle(wait);
}

void review(Fiber& fiber, Wait& wait) {
  if (fiber.attention & Fiber::doomed) return abandon(fiber, wait);
  if (fiber.scheduler->observer && !fiber.parent && Access::armed(wait))
    fiber.scheduler->notice(Happening::Kind::waits, &fiber,
                            fiber.scheduler->observer->reads_waits() ? describe(wait) : std::string());
  if (fiber.attention & Fiber::has_interrupts) break_off(fiber);
}

void Access::refuse(const Component* foreign, const Fiber& fiber) {
  fiber.scheduler->fail(foreign ? foreign->name() + " belongs to another simulation"
                                : "this wait has already been awaited: make a new one each time");
}

void Finished::enlist() {
  Scheduler& scheduler = *Access::fiber(*this).scheduler;
  if (target_.fiber_->scheduler != &scheduler) scheduler.fail(describe() + " belongs to another simulation");
  target_.fiber_->process().extras().awaiting_end.push_back(*this);
}

std::string Finished::describe() const {
  return "the end of " + (target_.alive() ? label(*target_.fiber_) : "a process");
}

}  // namespace sojourn::detail

namespace sojourn {

bool Handle::interrupt_with(std::unique_ptr<Interrupt> interrupt) const {
  return fiber_ && fiber_->interrupt(interrupt ? std::move(interrupt) : std::make_unique<Interrupt>());
}

void Handle::cancel() const {
  if (fiber_) fiber_->cancel();
}

}  // namespace sojourn
