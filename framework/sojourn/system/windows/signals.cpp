// The handlers of Ctrl-C and of crashes on Windows.
#include <csignal>

#include "sojourn/system/crash_report.hpp"
#include "sojourn/system/process.hpp"
#include "sojourn/system/stop_signals.hpp"
#include "sojourn/system/windows/win32.hpp"

namespace sojourn::detail::system {
namespace {

PHANDLER_ROUTINE stop_handler = nullptr;
LPTOP_LEVEL_EXCEPTION_FILTER earlier_filter = nullptr;
void (*earlier_abort)(int) = nullptr;

std::string_view cause_of(DWORD exception) {
  switch (exception) {
    case EXCEPTION_ACCESS_VIOLATION: return "a segmentation fault (a bad pointer)";
    case EXCEPTION_STACK_OVERFLOW: return "a stack overflow";
    case EXCEPTION_INT_DIVIDE_BY_ZERO:
    case EXCEPTION_INT_OVERFLOW: return "an arithmetic fault (such as an integer division by zero)";
    case EXCEPTION_ILLEGAL_INSTRUCTION: return "an illegal instruction";
    default: return "a fault that Windows reported";
  }
}

}  // namespace

void StopSignals::install() {
  stop_handler = [](DWORD event) -> BOOL {
    const bool from_user = event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT;
    hear(from_user);
    // When the console is closed, the program ends as soon as this returns, or in five seconds.
    if (!from_user) ::Sleep(INFINITE);
    return TRUE;
  };
  ::SetConsoleCtrlHandler(stop_handler, TRUE);
}

void StopSignals::restore() { ::SetConsoleCtrlHandler(stop_handler, FALSE); }

void CrashReports::install() {
  earlier_filter = ::SetUnhandledExceptionFilter([](EXCEPTION_POINTERS* fault) -> LONG {
    // GCC's own exceptions, whose codes end in "GCC", pass through here on their way to std::terminate.
    if ((fault->ExceptionRecord->ExceptionCode & 0xffffff) == 0x474343 && earlier_filter)
      return earlier_filter(fault);
    report(cause_of(fault->ExceptionRecord->ExceptionCode));
    return EXCEPTION_EXECUTE_HANDLER;
  });
  static void (*const on_abort)(int) = [](int) {
    std::signal(SIGABRT,
                on_abort);  // It was removed just before this call, and another thread may abort too.
    report("an abort (a failed assertion, a call of abort() or an uncaught exception)");
    end_process(3);  // the status that abort() gives
  };
  earlier_abort = std::signal(SIGABRT, on_abort);
}

void CrashReports::restore() {
  ::SetUnhandledExceptionFilter(earlier_filter);
  std::signal(SIGABRT, earlier_abort);
}

void stop_in_debugger() {
  if (IsDebuggerPresent()) DebugBreak();
}

void LastWords::reserve_stack() {
  ULONG size = 1 << 16;
  ::SetThreadStackGuarantee(&size);
}

void LastWords::release_stack() {}

}  // namespace sojourn::detail::system
