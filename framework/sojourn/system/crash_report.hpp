// Says what a thread was doing when it ended the program.
//
// A thread that runs users' code holds a `LastWords`. A command line holds one `CrashReports`. If the thread
// then crashes or calls exit(), its words go to standard error, and the program's status is not 0. Without a
// `CrashReports` no handler is installed, and `LastWords` does nothing.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string_view>

namespace sojourn::detail::system {

/// Standard error, as a signal handler may use it: nothing is allocated or locked.
class CrashText {
 public:
  CrashText& operator<<(std::string_view text) noexcept;
  CrashText& operator<<(std::uint64_t number) noexcept;
  void flush() noexcept;

 private:
  char buffer_[4096];
  std::size_t size_ = 0;
};

/// Made and destroyed on the thread that it speaks for, after the `CrashReports` was made.
class LastWords {
 public:
  /// Writes whole lines. `cause` reads as in "replication 3 ended the program by CAUSE": "a segmentation
  /// fault (a bad pointer, or a stack overflow)", or "a call of exit()". It runs in a signal handler, on the
  /// thread that failed, so it may only read what was prepared before, and must not allocate or lock.
  using Writer = std::function<void(CrashText& out, std::string_view cause)>;

  explicit LastWords(Writer writer);
  LastWords(const LastWords&) = delete;
  LastWords& operator=(const LastWords&) = delete;
  ~LastWords();

 private:
  friend class CrashReports;

  // Each system has its own way to leave a handler some stack after an overflow.
  void reserve_stack();
  void release_stack();

  Writer writer_;
  const LastWords* outer_;
  std::unique_ptr<char[]> stack_;
};

/// Installs the handlers, and puts the earlier ones back at its end. There is at most one at a time. A crash
/// goes on to the earlier handler and then takes its usual course, so debuggers, sanitizers and core dumps
/// still work. A call of exit() gives status 1, if any thread has last words at the time.
class CrashReports {
 public:
  CrashReports();
  CrashReports(const CrashReports&) = delete;
  CrashReports& operator=(const CrashReports&) = delete;
  ~CrashReports();

 private:
  // Each system has its own `install` and `restore`. Its handlers call `report`.
  static void install();
  static void restore();
  static void report(std::string_view cause) noexcept;
  static void report_exit();
};

/// Stops the program if a debugger is running it, and otherwise does nothing.
void stop_in_debugger();

}  // namespace sojourn::detail::system
