// Task and Process: the coroutines that a model is written in.
//
// Calling a coroutine only makes its frame, which the Task owns. What happens next depends on who takes the
// frame out of the Task. Simulation::spawn makes it the root of a new fiber. `co_await` makes it a subroutine
// on the caller's fiber. A race gives it a fiber beside its process (races/branch.hpp).
#pragma once

#include <coroutine>
#include <new>
#include <optional>
#include <type_traits>
#include <utility>
#include <variant>

#include "sojourn/kernel/hazards.hpp"
#include "sojourn/kernel/promise.hpp"

namespace sojourn {

template <class T>
class Task;

namespace detail {

/// What stands for a result where a void one has to be stored.
template <class T>
using Stored = std::conditional_t<std::is_void_v<T>, std::monostate, T>;

/// The language forbids a promise to have both ways to return.
template <class T>
struct Returning : Promise {
  template <class U = T>
  void return_value(U&& value) {
    if (call) static_cast<std::optional<T>*>(call->result)->emplace(std::forward<U>(value));
  }
};
template <>
struct Returning<void> : Promise {
  void return_void() {}
};

/// The promise of a coroutine with such parameters. They may be left out if none refers to anything.
template <class T, class... P>
struct TaskPromise : Returning<T> {
  [[gnu::always_inline]] explicit TaskPromise(
      [[maybe_unused]] const std::remove_reference_t<P>&... parameters) {
    if constexpr ((Borrowing<P> || ...)) {
      new (&this->borrows) Borrows{borrow_types<P...>};
      (this->borrows.template note<P>(parameters), ...);
      this->is_borrower = true;
    }
  }
  Task<T> get_return_object() {
    this->find_frame();
    return Task<T>(this);
  }
};

/// The task's pointer to its coroutine, which whoever starts that sets to null. Throws Error if that has been
/// done before, or if something that the coroutine refers to is gone.
template <class T>
Promise*& startable(Task<T>& task, const Scheduler& scheduler, SourceLine where = {}) {
  if (!task.promise_) [[unlikely]]
    scheduler.fail("this Task has already been awaited or spawned: call its function again", where);
  if (task.promise_->is_borrower) [[unlikely]]
    task.promise_->check_borrows(scheduler, where);
  return task.promise_;
}

}  // namespace detail

/// A coroutine that may wait, and returns a T. It does nothing until it is spawned as a process, awaited as a
/// subroutine, or raced. An exception that leaves a subroutine is thrown by the `co_await` that called it.
template <class T = void>
class [[nodiscard("co_await a Task or spawn it: by itself it does nothing"), gnu::warn_unused]] Task {
 public:
  static_assert(!std::is_reference_v<T>,
                "sojourn: a Task returns a value; return a pointer in place of a reference");

  /// Takes over the coroutine.
  Task(Task&& other) noexcept : promise_(std::exchange(other.promise_, nullptr)) {
    if (promise_ && promise_->is_borrower) promise_->remember_borrows();
  }
  /// Swaps the two coroutines.
  Task& operator=(Task&& other) noexcept {
    std::swap(promise_, other.promise_);
    return *this;
  }
  ~Task() {
    if (promise_) promise_->destroy();
  }

 private:
  template <class, class...>
  friend struct detail::TaskPromise;
  friend detail::Promise*& detail::startable<T>(Task&, const detail::Scheduler&, SourceLine);
  explicit Task(detail::Promise* promise) : promise_(promise) {}

  detail::Promise* promise_;
};

/// A task with no result, which is what Simulation::spawn takes.
using Process = Task<void>;

namespace detail {

/// A Call with room for the result.
template <class T>
struct CallFor : Call {
  std::optional<Stored<T>> value;

  void attach(Promise& promise, Fiber& fiber) {
    callee = &promise;
    result = &value;
    promise.call = this;
    promise.fiber = &fiber;
  }
  T take([[maybe_unused]] const Fiber& fiber) {
    if (failure) std::rethrow_exception(std::exchange(failure, nullptr));
    if constexpr (!std::is_void_v<T>) {
      if (!value) [[unlikely]]
        fiber.scheduler->fail("the Task that is awaited here ended without co_return and a value");
      return std::move(*value);
    }
  }
};

template <class T>
struct AwaiterFor<Task<T>> {
  class Awaiter {
   public:
    Awaiter(Promise& callee, Promise& caller) {
      call_.callee = &callee;
      call_.caller = &caller;
      call_.file = caller.fiber->file;
      call_.line = caller.fiber->line;
    }
    Awaiter(const Awaiter&) = delete;
    ~Awaiter() {
      if (call_.callee) call_.callee->destroy();
    }

    bool await_ready() const {
      // The wait before this one, in the same expression, has yet to throw.
      if (resumes_late<T> && (call_.caller->fiber->attention & Fiber::broken_off)) [[unlikely]]
        call_.caller->fiber->throw_interrupt();
      return false;
    }
    void await_suspend(std::coroutine_handle<> /*caller*/) noexcept {
      Fiber& fiber = *call_.caller->fiber;
      call_.attach(*call_.callee, fiber);
      if (fiber.action == Alarm::Action::resume_root) fiber.action = Alarm::Action::resume;
      fiber.scheduler->next_frame = fiber.leaf = call_.callee;
    }
    T await_resume() {
      if constexpr (must_be_kept<T>) {
        // If the result is dropped, the fault is on the caller's line.
        call_.caller->fiber->file = call_.file;
        call_.caller->fiber->line = call_.line;
      }
      return call_.take(*call_.caller->fiber);
    }

   private:
    CallFor<T> call_;
  };

  static Awaiter make(Task<T>& task, Promise& caller) {
    return {*std::exchange(startable(task, *caller.fiber->scheduler), nullptr), caller};
  }
};

/// Compilers differ on whether a lambda's promise is shown the closure. The check is in a function, which is
/// compiled only after the closure's type is complete.
template <class T, class Closure, class... P>
struct LambdaPromise : TaskPromise<T, P...> {
  explicit LambdaPromise(const std::remove_reference_t<P>&... parameters)
      : TaskPromise<T, P...>(parameters...) {}
  explicit LambdaPromise(const Closure& /*closure*/, const std::remove_reference_t<P>&... parameters)
      : LambdaPromise(parameters...) {}

  Task<T> get_return_object() {
    static_assert(
        std::is_empty_v<Closure>,
        "sojourn: a lambda that is a coroutine must not capture, since its captures are gone after its "
        "first wait. Pass them as parameters, [](Simulation& sim, int n) -> Process { ... }(sim, n), "
        "or write a function. (A function whose first parameter is a lambda takes it by value.)");
    return TaskPromise<T, P...>::get_return_object();
  }
};

}  // namespace detail
}  // namespace sojourn

template <class T, class Closure, class... Parameters>
  requires(sojourn::detail::is_closure<std::remove_cv_t<Closure>>())
struct std::coroutine_traits<sojourn::Task<T>, Closure&, Parameters...> {
  using promise_type = sojourn::detail::LambdaPromise<T, std::remove_cv_t<Closure>, Parameters...>;
};

template <class T, class... Parameters>
struct std::coroutine_traits<sojourn::Task<T>, Parameters...> {
  using promise_type =
      std::conditional_t<(sojourn::detail::Borrowing<Parameters> || ...),
                         sojourn::detail::TaskPromise<T, Parameters...>, sojourn::detail::TaskPromise<T>>;
};
