// The life of a task that runs as a branch of a race.
#include "sojourn/kernel/races/branch.hpp"

namespace sojourn::detail {

bool Branch::start(Call& call) {
  Fiber& parent = Access::fiber(*this);
  Fiber& fiber = call.callee->own;
  call_ = &call;
  parent.scheduler->begin(fiber, *call.callee, *parent.stream, parent.name(), &parent,
                          {parent.file, parent.line});
  Access::arm(*this);
  starting_ = true;
  parent.scheduler->start_branch(fiber);
  starting_ = false;
  return call.callee->own.attention & Fiber::finished;
}

void finish_branch(Fiber& branch, Call& call) noexcept {
  auto& wait = static_cast<Branch&>(*call.branch);
  if (branch.attention & Fiber::doomed) {
    // It lost while it was running, so no one will look for its exception. An interrupt no longer matters.
    try {
      if (call.failure) std::rethrow_exception(std::exchange(call.failure, nullptr));
    } catch (const Interrupt&) {
      return;
    } catch (...) {
      branch.scheduler->abort(std::current_exception());
    }
    return;
  }
  branch.attention |= Fiber::finished;
  if (!wait.starting_) Access::commit_first(wait);
  // A handle that outlives the task's locals belongs to what it has handed on, such as a lease.
  while (branch.handles && (branch.attention & Fiber::has_interrupts))
    branch.parent->interrupt(branch.take_interrupt());
}

void Branch::discard_tasks() noexcept {
  if (!call_ || !call_->callee) return;
  Fiber& fiber = call_->callee->own;
  fiber.scheduler->unschedule(fiber);  // if it was retired
  call_->callee = nullptr;
  fiber.destroy();
}

void Branch::retire_tasks() {
  if (!call_->callee) return;
  Fiber& fiber = call_->callee->own;
  fiber.scheduler->unschedule(fiber);
  fiber.action = Alarm::Action::destroy;
  fiber.scheduler->wake_first(fiber);
}

void Branch::withdraw() noexcept {
  if (call_) call_->callee->own.freeze();
}

void Branch::withdrawn() {
  if (call_ && call_->callee->own.wait) Access::settle(*call_->callee->own.wait);
}

void Branch::list_parts(std::vector<const Wait*>& parts) const {
  const Wait* inner = call_->callee->own.wait;
  if (inner && Access::armed(*inner)) return Access::list_parts(*inner, parts);
  parts.push_back(this);
}

// It speaks for a task that is not in a wait: it holds, or is about to go on.
std::string Branch::describe() const {
  const Fiber& fiber = call_->callee->own;
  return "a task (" + to_string({fiber.file, fiber.line}) + ")";
}

Wait::Stance Branch::stance() const {
  const Fiber& fiber = call_->callee->own;
  if (fiber.wait && Access::armed(*fiber.wait)) return fiber.wait->stance();
  return fiber.queue == Alarm::Queue::none ? Stance::idle : Stance::timed;
}

}  // namespace sojourn::detail
