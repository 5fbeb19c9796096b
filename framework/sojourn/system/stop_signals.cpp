// The thread that ends a program which was asked to stop and does not.
#include "sojourn/system/stop_signals.hpp"

#include <algorithm>

#include "sojourn/system/process.hpp"

namespace sojourn::detail::system {
namespace {

std::atomic<bool> stop_heard = false;
std::atomic<unsigned> stop_requests = 0;  // Ctrl-C and SIGTERM only: the others repeat by themselves.

[[noreturn]] void stop_now(std::string_view why) {
  write_error_briefly(why);
  end_process(1);
}

}  // namespace

StopSignals::StopSignals(std::chrono::milliseconds patience) {
  stop_heard = false;
  watcher_ = std::async(std::launch::async, &StopSignals::watch, this, closing_.get_future(), patience);
  install();
}

StopSignals::~StopSignals() {
  restore();
  closing_.set_value();
}

const std::atomic<bool>& StopSignals::heard() { return stop_heard; }

void StopSignals::hear(bool from_user) noexcept {
  stop_requests += from_user;
  stop_heard = true;
}

// It polls, because a signal handler may not wake a thread.
void StopSignals::watch(const std::future<void>& closed, std::chrono::milliseconds patience) {
  using namespace std::chrono_literals;
  Clock::time_point unheard = Clock::now();
  unsigned first_requests = 0;
  while (closed.wait_for(50ms) != std::future_status::ready) {
    const auto now = Clock::now();
    if (!stop_heard) unheard = now;
    if (now - unheard < 500ms) first_requests = stop_requests;
    if (stop_requests != first_requests)
      stop_now("\nerror: interrupted again, before the results were written\n");
    if (now - std::max(unheard, progressed_.load()) > patience)
      stop_now("\nerror: interrupted, but stuck in the model, or waiting to read or write\n");
  }
}

}  // namespace sojourn::detail::system
