// The handler of requests to stop, and the thread that ends a program which does not heed them.
#include "sojourn/system/stop_signals.hpp"

#include <algorithm>
#include <csignal>

#include "sojourn/system/process.hpp"

namespace sojourn::detail::system {
namespace {

using namespace std::chrono_literals;

struct StopSignal {
  int number;
  bool from_user;  // The others repeat by themselves, and may have been turned off, as nohup does.
  void (*earlier)(int);
};

#ifdef SIGHUP
StopSignal stop_signals[] = {{SIGINT, true}, {SIGTERM, true}, {SIGHUP, false}, {SIGXCPU, false}};
#else
StopSignal stop_signals[] = {{SIGINT, true}, {SIGBREAK, true}};
#endif

std::atomic<bool> stop_heard = false;
std::atomic<unsigned> stop_requests = 0;  // from the user

void hear_stop(int number) {
  std::signal(number, hear_stop);  // Windows removes a handler when it calls it.
  stop_requests += std::ranges::find(stop_signals, number, &StopSignal::number)->from_user;
  stop_heard = true;
}

// Standard error may be blocked too, so another thread writes, and is not waited for long.
[[noreturn]] void stop_now(std::string_view why) {
  const auto written = std::async(std::launch::async, write_error, why);
  if (written.wait_for(500ms) == std::future_status::ready) written.wait();  // This joins its thread.
  end_process(1);
}

}  // namespace

StopSignals::StopSignals(std::chrono::milliseconds patience) {
  stop_heard = false;
  watcher_ = std::async(std::launch::async, &StopSignals::watch, this, closing_.get_future(), patience);
  for (auto& [number, from_user, earlier] : stop_signals) {
    earlier = std::signal(number, hear_stop);
    if (earlier == SIG_IGN && !from_user) std::signal(number, SIG_IGN);
  }
}

StopSignals::~StopSignals() {
  for (const StopSignal& signal : stop_signals) std::signal(signal.number, signal.earlier);
  closing_.set_value();
}

const std::atomic<bool>& StopSignals::heard() { return stop_heard; }

// It polls, because a signal handler may not wake a thread.
void StopSignals::watch(const std::future<void>& closed, std::chrono::milliseconds patience) {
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
