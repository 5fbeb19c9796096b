// Turns each operand of a race into a Wait. A task gets a fiber of its own.
#pragma once

#include "sojourn/kernel/hold.hpp"
#include "sojourn/kernel/shortcut.hpp"

namespace sojourn::detail {

/// Runs a task beside its process, with the same name and stream.
class Branch : public Wait {
 public:
  static constexpr bool takes = false;
  static constexpr bool starts_tasks = true;

  void enlist() {}

 protected:
  ~Branch() = default;

  /// Runs the task up to its first wait. True if it has finished.
  bool start(Call& call);
  void discard_tasks() noexcept final;
  void retire_tasks() override;

  Call* call_ = nullptr;

 private:
  friend void finish_branch(Fiber& branch, Call& call) noexcept;
  bool task_has_thrown() override { return call_ && call_->failure; }
  void withdraw() noexcept override;
  void withdrawn() override;
  void list_parts(std::vector<const Wait*>& parts) const override;
  std::string describe() const override;
  Stance stance() const override;
  void inspect(WaitFacts& facts) const override { facts.task = &call_->callee->own; }

  bool starting_ = false;
};

template <class T>
class TaskBranch final : public Branch {
 public:
  explicit TaskBranch(Task<T> task) : task_(std::move(task)) {}
  TaskBranch(TaskBranch&& other) noexcept : task_(std::move(other.task_)) {}
  ~TaskBranch() { discard_tasks(); }

  bool try_now() {
    if (call_) return false;
    Promise& promise = *std::exchange(startable(task_, *Access::fiber(*this).scheduler), nullptr);
    own_call_.attach(promise, promise.own);
    own_call_.branch = this;
    return start(own_call_);
  }
  T take() {
    discard_tasks();
    return own_call_.take(Access::fiber(*this));
  }

 private:
  void retire_tasks() override {
    if (call_) return Branch::retire_tasks();
    [[maybe_unused]] const Task<T> never_started = std::move(task_);
  }

  Task<T> task_;
  CallFor<T> own_call_;
};

template <Waitable W>
W&& as_wait(W&& wait) {
  return std::forward<W>(wait);
}
template <class T>
TaskBranch<T> as_wait(Task<T>&& task) {
  return TaskBranch<T>(std::move(task));
}
/// What is no Wait by itself may race as a task.
template <class A>
  requires requires(A operand) { operand.as_task(); }
auto as_wait(A&& operand) {
  return as_wait(std::forward<A>(operand).as_task());
}
template <class D>
Delay<D> as_wait(Hold<D> hold) {
  return {hold.scheduler, std::forward<D>(hold.span), hold.priority};
}

template <class A>
struct BranchType {
  static_assert(
      requires { as_wait(std::declval<A>()); },
      "sojourn: a race takes waits and Tasks, such as sim.hold(delay), resource.acquire(), event.wait() "
      "or handle.finished(). Pass a named one with std::move.");
  using type = std::remove_cvref_t<decltype(as_wait(std::declval<A>()))>;
};
/// The Wait that stands for an operand of type A&&.
template <class A>
using BranchOf = typename BranchType<A>::type;

}  // namespace sojourn::detail
