// The part of a coroutine's frame that the kernel owns.
//
// Each frame has room for a Fiber, which only an outermost coroutine uses, and a link to whoever awaits it. A
// call or a return never resumes another coroutine itself: it names the next frame, and the event loop does.
#pragma once

#include <coroutine>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <type_traits>
#include <utility>

#include "sojourn/kernel/keeping.hpp"
#include "sojourn/kernel/memory/borrows.hpp"
#include "sojourn/kernel/memory/pool.hpp"
#include "sojourn/kernel/scheduler.hpp"

namespace sojourn::detail {

/// The link from a subroutine, or a branch of a race, to whoever awaits it.
struct Call {
  Promise* callee = nullptr;  ///< owned; null once destroyed
  Promise* caller = nullptr;  ///< of a subroutine
  union {
    Wait* branch;      ///< of a branch
    const char* file;  ///< of a subroutine's call, with `line`
  };
  int line;
  void* result;  ///< a std::optional of the callee's result
  std::exception_ptr failure;
};

/// Tells the race that a branch has returned or thrown.
void finish_branch(Fiber& branch, Call& call) noexcept;

/// How `co_await` handles an operand of type A. Each kind of operand specializes it.
template <class A>
struct AwaiterFor {
  static_assert(sizeof(A*) == 0,
                "sojourn: co_await takes a wait or a Task, such as sim.hold(delay), resource.acquire(), "
                "store.get(), event.wait() or handle.finished()");
};

class Promise {
 public:
  union {
    Borrows borrows;  ///< until the coroutine starts, if `is_borrower`
    Fiber own;        ///< from then on, if this is the outermost coroutine of a fiber
  };
  static_assert(sizeof(Borrows) <= sizeof(Fiber));
  Fiber* fiber;
  Call* call = nullptr;
  bool is_borrower = false;  ///< whether a parameter refers to something that may not last
  /// What ends with this frame: loans of things in it, and its process's own stream.
  enum : std::uint8_t { loans = 1, own_stream = 2 };
  std::uint8_t keeps = 0;

  Promise() {}  // NOLINT(modernize-use-equals-default): "= default" would have the frame zeroed
  Promise(const Promise&) = delete;
  Promise& operator=(const Promise&) = delete;
  ~Promise() {
    if (keeps) [[unlikely]]
      let_go();
  }

  // These four are in loans.cpp, and all but the last are for a borrower that has not started.
  void remember_borrows();
  /// Throws Error if something that it refers to is known to be gone.
  void check_borrows(const Scheduler& scheduler, SourceLine where = {}) const;
  /// Makes the loans of a process, which gets the result, if there is one, as its `extra`.
  Fiber::Extra* take_loans(Scheduler& scheduler, SourceLine where);
  void let_go() noexcept;

  /// The outermost coroutine of a fiber.
  static Promise& of(Fiber& fiber) { return *reinterpret_cast<Promise*>(&fiber); }

  /// The bytes of its coroutine's frame.
  Extent frame() const { return {const_cast<Promise*>(this)->frame_start(), frame_size_}; }

  // GCC 12 can put a temporary ahead of the two function pointers that start a frame (its bug 106188), and a
  // coroutine_handle then passes them the wrong address. So we keep the frame's true start and call them
  // ourselves. The library and the model may come from different compilers, so each keeps and honors it.
  // Clang's own entry points have a calling convention of their own, and must not be called by hand.
  bool resumes_plainly() const { return frame_offset_ == 0; }
  void resume_plainly() { handle().resume(); }
  void resume() { resumes_plainly() ? resume_plainly() : enter(0); }
  void destroy() noexcept { resumes_plainly() ? handle().destroy() : enter(1); }
  [[gnu::always_inline]] static void* operator new(std::size_t bytes) {
    void* const frame = Pool::allocate(bytes);
    newest_size = static_cast<std::uint32_t>(bytes);
#if !defined(__clang__) && __GNUC__ < 13
    newest_frame = frame;
#endif
    return frame;
  }
  /// Notes where the frame that has just been allocated lies.
  [[gnu::always_inline]] void find_frame() {
    frame_size_ = newest_size;
    frame_offset_ = 0;
#if !defined(__clang__) && __GNUC__ < 13
    frame_offset_ =
        static_cast<std::uint16_t>(static_cast<char*>(handle().address()) - static_cast<char*>(newest_frame));
#endif
  }
  [[gnu::always_inline]] static void operator delete(void* frame, std::size_t bytes) noexcept {
    Pool::free(frame, bytes);
  }

  std::suspend_always initial_suspend() noexcept { return {}; }

  /// A process or a subroutine runs off its end, which frees its frame. A branch waits for its race to do
  /// that.
  struct Final {
    bool frees;
    bool await_ready() const noexcept { return frees; }
    void await_suspend(std::coroutine_handle<> /*self*/) const noexcept {}
    void await_resume() const noexcept {}
  };
  [[gnu::always_inline]] Final final_suspend() noexcept {
    if (!call) {
      if (own.handles || own.extra || own.attention) own.announce_end();
      own.scheduler->remove_process(own);
      own.scheduler->current = nullptr;
      return {true};
    }
    if (call->caller) {
      call->callee = nullptr;
      fiber->scheduler->next_frame = fiber->leaf = call->caller;
      return {true};
    }
    finish_branch(own, *call);
    return {false};
  }

  void unhandled_exception() noexcept {
    if (!call) return own.fail_with(std::current_exception());
    call->failure = std::current_exception();
  }

  // The line comes as two scalars, since GCC would keep a SourceLine in the frame, twice.
  template <class A>
  [[gnu::always_inline]] auto await_transform(A&& operand, const char* file = __builtin_FILE(),
                                              int line = __builtin_LINE()) {
    fiber->file = file;
    fiber->line = line;
    using For = AwaiterFor<std::remove_cvref_t<A>>;
    using Awaiter = decltype(For::make(operand, *this));
    using Result = decltype(std::declval<Awaiter&>().await_resume());
    if constexpr (must_be_kept<Result>) {
      return Keeping<Awaiter, Result>(std::type_identity<For>{}, operand, *this);
    } else {
      return For::make(operand, *this);
    }
  }

 private:
  std::coroutine_handle<> handle() { return std::coroutine_handle<Promise>::from_promise(*this); }
  void* frame_start() { return static_cast<char*>(handle().address()) - frame_offset_; }
  [[gnu::noinline]] void enter(int entry) {
    static_cast<void (**)(void*)>(handle().address())[entry](frame_start());
  }

  static constinit inline thread_local void* newest_frame = nullptr;
  static constinit inline thread_local std::uint32_t newest_size = 0;
  std::uint16_t frame_offset_;
  std::uint32_t frame_size_;
};

/// The frame in which the address lies, among those of a fiber and of its ancestors; or null.
Promise* frame_around(const Fiber* fiber, const void* address);

}  // namespace sojourn::detail
