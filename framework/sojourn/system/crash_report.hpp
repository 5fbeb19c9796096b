// Says what a thread was doing when it ended the program.
//
// A thread that runs users' code holds a `LastWords`. If it then crashes or calls exit(), its words go to
// standard error, and the program's status is not 0. Until `report_crashes` is called, which only a command
// line does, no handler is installed and `LastWords` does nothing.
#pragma once

#include <fmt/format.h>

#include <functional>
#include <iterator>
#include <string_view>

#include "sojourn/system/process.hpp"

namespace sojourn::detail::system {

/// Installs the handlers, for good. A crash goes on to the earlier handler and then takes its usual course,
/// so debuggers, sanitizers and core dumps still work. A call of exit() gives status 1, if any thread has
/// last words at the time.
void report_crashes();

/// Made and destroyed on the thread that it speaks for.
class LastWords {
 public:
  /// Writes whole lines, with `say`. `cause` reads as in "replication 3 ended the program by CAUSE": "an
  /// illegal instruction", or "a call of exit()". It runs in a signal handler, on the thread that failed, so
  /// it may only read what was prepared before, and must not allocate or lock.
  using Writer = std::function<void(std::string_view cause)>;

  explicit LastWords(Writer writer);
  LastWords(const LastWords&) = delete;
  LastWords& operator=(const LastWords&) = delete;
  ~LastWords();

  /// Formats on the stack, and writes to standard error.
  template <class... Values>
  static void say(fmt::format_string<const Values&...> text, const Values&... values) {
    fmt::basic_memory_buffer<char, 1 << 14> line;
    fmt::format_to(std::back_inserter(line), text, values...);
    write_error({line.data(), line.size()});
  }

 private:
  Writer writer_;
  const Writer* outer_;
};

/// Each system has its own handlers, which call `report_crash` with the number of a signal, and its own way
/// to leave them some of this thread's stack after an overflow.
void install_crash_handlers();
void reserve_stack();
void report_crash(int signal) noexcept;

/// Stops the program if a debugger is running it, and otherwise does nothing.
void stop_in_debugger();

}  // namespace sojourn::detail::system
