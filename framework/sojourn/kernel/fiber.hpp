// The state of one line of control: a process, or a task that runs as a branch of a race.
//
// A process may call subroutines, each a coroutine with a frame of its own. The fiber is what those frames
// share: which of them to resume, what it waits for, its stream and its handles. It is also the Alarm that
// resumes it, and it lives in its outermost frame, so a process costs one pooled allocation and a hold none.
//
// What is rare (an interrupt, a cancellation, an observer) sets a bit in `attention`. So a wait makes one
// test for all of them.
#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <string>

#include "sojourn/kernel/calendar/alarm.hpp"

namespace sojourn {
class Handle;
class Interrupt;
class Stream;
class Wait;

namespace detail {
class Promise;
class Scheduler;
struct Access;

/// Scheduler::begin makes it.
struct Fiber : Alarm {
  /// Bits of `attention`. While any is set, each wait takes its slow path.
  enum : std::uint8_t {
    has_interrupts = 1,  ///< some are queued
    broken_off = 2,      ///< its wait was withdrawn, and throws the first of them
    doomed = 4,          ///< it is cancelled or has lost its race, and must not wait again
    watched = 8,         ///< the simulation has an observer
    finished = 16,       ///< it is a branch whose task has returned or thrown
    failed = 32          ///< an Error has ended the run, and it must not go on if it catches that
  };
  /// What few fibers need: their interrupts, loans, and those who wait for their end, who are woken as it
  /// goes.
  struct Extra;

  std::uint8_t attention;
  bool holding = false;  ///< it waits for its own alarm, and `wait` is null
  int line;              ///< of its latest wait, with `file`
  const char* file;
  Scheduler* scheduler;
  Promise* leaf;  ///< the innermost subroutine, which is the one to resume
  Stream* stream;
  const std::string* label;
  Wait* wait = nullptr;
  Fiber* parent;  ///< of a branch
  std::uint64_t id;
  Fiber* older;  ///< in the list of live processes, with `newer`
  Fiber* newer;
  Handle* handles = nullptr;
  Extra* extra = nullptr;

  /// What logs and errors call it. The string lasts as long as the simulation.
  const std::string& name() const { return *label; }
  Handle handle();
  Fiber& process() { return parent ? parent->process() : *this; }
  Extra& extras();

  /// The slow path at the start of a wait. False if the wait must not be made; throws a queued interrupt.
  [[gnu::cold]] bool may_wait();
  std::unique_ptr<Interrupt> take_interrupt();
  [[noreturn]] void throw_interrupt();
  bool interrupt(std::unique_ptr<Interrupt> interrupt);

  /// Stops it for good. Its wait leaves its queue, and has yet to be settled. No user code runs.
  void freeze() noexcept;
  void cancel();
  /// Destroys the frames, and with them the fiber, which must be frozen or finished.
  void destroy() noexcept;
  /// Hands its handles to the nearest ancestor that lives on, or clears them.
  void drop_handles() noexcept;
  /// Tells the handles, the observer and those who wait that the process has returned.
  void announce_end() noexcept;
  /// Ends the run with an exception that has left the fiber.
  void fail_with(std::exception_ptr failure) noexcept;
};

}  // namespace detail
}  // namespace sojourn
