// The handlers of stop signals and crashes on POSIX systems.
#include <unistd.h>

#include <algorithm>
#include <csignal>

#include "sojourn/system/crash_report.hpp"
#include "sojourn/system/stop_signals.hpp"

namespace sojourn::detail::system {
namespace {

struct HandledSignal {
  int number;
  std::string_view cause;
  struct sigaction earlier;
};

HandledSignal stop_signals[] = {{SIGINT}, {SIGTERM}, {SIGHUP}, {SIGXCPU}};
HandledSignal crash_signals[] = {
    {SIGSEGV, "a segmentation fault (a bad pointer, or a stack overflow)"},
    {SIGBUS, "a bus error (a bad pointer, or a stack overflow)"},
    {SIGABRT, "an abort (a failed assertion, a call of abort() or an uncaught exception)"},
    {SIGFPE, "an arithmetic fault (such as an integer division by zero)"},
    {SIGILL, "an illegal instruction"},
    {SIGTRAP, "a trap instruction"}};

// Ends the program as the signal would have done without us.
[[noreturn]] void pass_on(const HandledSignal& signal, siginfo_t* info, void* context) {
  const struct sigaction& earlier = signal.earlier;
  std::signal(signal.number, SIG_DFL);
  if (earlier.sa_handler != SIG_DFL && earlier.sa_handler != SIG_IGN) {
    if (earlier.sa_flags & SA_SIGINFO)
      earlier.sa_sigaction(signal.number, info, context);
    else
      earlier.sa_handler(signal.number);
  }
  sigset_t blocked;
  sigemptyset(&blocked);
  sigaddset(&blocked, signal.number);
  ::pthread_sigmask(SIG_UNBLOCK, &blocked, nullptr);
  std::raise(signal.number);
  ::_exit(128 + signal.number);  // The first process of a container cannot kill itself.
}

}  // namespace

void StopSignals::install() {
  struct sigaction action{};
  action.sa_handler = [](int number) { hear(number == SIGINT || number == SIGTERM); };
  action.sa_flags = SA_RESTART;
  for (HandledSignal& signal : stop_signals) {
    ::sigaction(signal.number, nullptr, &signal.earlier);
    const bool under_nohup = signal.number == SIGHUP && signal.earlier.sa_handler == SIG_IGN;
    if (!under_nohup) ::sigaction(signal.number, &action, nullptr);
  }
}

void StopSignals::restore() {
  for (const HandledSignal& signal : stop_signals) ::sigaction(signal.number, &signal.earlier, nullptr);
}

void CrashReports::install() {
  struct sigaction action{};
  action.sa_sigaction = [](int number, siginfo_t* info, void* context) {
    const HandledSignal& signal = *std::ranges::find(crash_signals, number, &HandledSignal::number);
    report(signal.cause);
    pass_on(signal, info, context);
  };
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  for (HandledSignal& signal : crash_signals) ::sigaction(signal.number, &action, &signal.earlier);
}

void CrashReports::restore() {
  for (const HandledSignal& signal : crash_signals) ::sigaction(signal.number, &signal.earlier, nullptr);
}

// A debugger hears even of a signal that the program ignores.
void stop_in_debugger() {
  struct sigaction ignore{}, earlier{};
  ignore.sa_handler = SIG_IGN;
  ::sigaction(SIGTRAP, &ignore, &earlier);
  std::raise(SIGTRAP);
  ::sigaction(SIGTRAP, &earlier, nullptr);
}

void LastWords::reserve_stack() {
  stack_t stack{};
  if (::sigaltstack(nullptr, &stack) != 0 || !(stack.ss_flags & SS_DISABLE)) return;  // It has one already.
  stack.ss_size = 1 << 18;
  stack_.reset(new char[stack.ss_size]);
  stack.ss_sp = stack_.get();
  stack.ss_flags = 0;
  ::sigaltstack(&stack, nullptr);
}

void LastWords::release_stack() {
  stack_t none{};
  none.ss_flags = SS_DISABLE;
  none.ss_size = MINSIGSTKSZ;  // macOS checks the size even here.
  if (stack_) ::sigaltstack(&none, nullptr);
}

}  // namespace sojourn::detail::system
