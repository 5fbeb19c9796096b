// The handlers of crashes on Windows.
#include <windows.h>

#include <csignal>

#include "sojourn/system/crash_report.hpp"

namespace sojourn::detail::system {
namespace {

int signal_for(DWORD exception) {
  if (exception == EXCEPTION_ACCESS_VIOLATION || exception == EXCEPTION_STACK_OVERFLOW) return SIGSEGV;
  if (exception == EXCEPTION_INT_DIVIDE_BY_ZERO || exception == EXCEPTION_INT_OVERFLOW) return SIGFPE;
  return exception == EXCEPTION_ILLEGAL_INSTRUCTION ? SIGILL : 0;
}

void hear_abort(int signal) {
  std::signal(signal, hear_abort);  // It was removed just before this call, and another thread may abort too.
  report_crash(signal);
  end_process(3);  // the status that abort() gives
}

}  // namespace

void install_crash_handlers() {
  static LPTOP_LEVEL_EXCEPTION_FILTER earlier = ::SetUnhandledExceptionFilter([](EXCEPTION_POINTERS* fault) {
    const DWORD exception = fault->ExceptionRecord->ExceptionCode;
    // GCC's own exceptions, whose codes end in "GCC", pass through here on their way to std::terminate.
    if ((exception & 0xffffff) == 0x474343 && earlier) return earlier(fault);
    report_crash(signal_for(exception));
    return LONG{EXCEPTION_EXECUTE_HANDLER};
  });
  std::signal(SIGABRT, hear_abort);
}

void reserve_stack() {
  ULONG size = 1 << 16;
  ::SetThreadStackGuarantee(&size);
}

void stop_in_debugger() {
  if (::IsDebuggerPresent()) ::DebugBreak();
}

}  // namespace sojourn::detail::system
