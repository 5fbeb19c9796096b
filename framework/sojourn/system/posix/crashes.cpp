// The handler of crashes on POSIX systems.
#include <csignal>
#include <vector>

#include "sojourn/system/crash_report.hpp"

namespace sojourn::detail::system {

void install_crash_handlers() {
  static struct sigaction earlier[NSIG];
  struct sigaction action{};
  action.sa_sigaction = [](int signal, siginfo_t* info, void* /*context*/) {
    report_crash(signal);
    // The earlier handler gets the signal next. A faulty instruction raises it again by itself.
    ::sigaction(signal, &earlier[signal], nullptr);
    if (info->si_code <= 0 || signal == SIGTRAP) std::raise(signal);
  };
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  for (const int signal : {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL, SIGTRAP})
    ::sigaction(signal, &action, &earlier[signal]);
}

void reserve_stack() {
  stack_t stack{};
  if (::sigaltstack(nullptr, &stack) != 0 || !(stack.ss_flags & SS_DISABLE)) return;  // It has one already.
  thread_local std::vector<char> room(1 << 17);
  stack.ss_sp = room.data();
  stack.ss_size = room.size();
  stack.ss_flags = 0;
  ::sigaltstack(&stack, nullptr);
}

// A debugger hears even of a signal that the program ignores.
void stop_in_debugger() {
  struct sigaction ignore{}, earlier{};
  ignore.sa_handler = SIG_IGN;
  ::sigaction(SIGTRAP, &ignore, &earlier);
  std::raise(SIGTRAP);
  ::sigaction(SIGTRAP, &earlier, nullptr);
}

}  // namespace sojourn::detail::system
