// Hears requests to stop: Ctrl-C, and on POSIX systems also SIGTERM, SIGHUP and SIGXCPU.
#pragma once

#include <atomic>
#include <chrono>
#include <future>

namespace sojourn::detail::system {

/// While it exists, a request to stop only sets `heard()`, so that the program can save its work. The program
/// is ended, with a line on standard error and status 1, if the object still exists after `patience`, or if
/// Ctrl-C or SIGTERM comes again. Repeats within half a second count as one request, since shells and
/// schedulers often pass one signal on twice. There is at most one such object at a time.
class StopSignals {
 public:
  explicit StopSignals(std::chrono::milliseconds patience = std::chrono::seconds(5));
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;
  ~StopSignals();

  static const std::atomic<bool>& heard();

  /// Counts `patience` from now. Call it after each step of saving, so that only a step that hangs is cut
  /// off.
  void note_progress() { progressed_ = Clock::now(); }

 private:
  using Clock = std::chrono::steady_clock;

  void watch(const std::future<void>& closed, std::chrono::milliseconds patience);

  std::promise<void> closing_;
  std::atomic<Clock::time_point> progressed_{Clock::time_point()};
  std::future<void> watcher_;  // Its destructor waits for the thread.
};

}  // namespace sojourn::detail::system
