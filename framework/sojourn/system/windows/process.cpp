// The process and its cores on Windows.
#include "sojourn/system/process.hpp"

#include <bit>
#include <cstdlib>

#include "sojourn/system/cores.hpp"
#include "sojourn/system/windows/win32.hpp"

namespace sojourn::detail::system {
namespace {

UINT earlier_code_page = 0;

// The code page belongs to the console, which outlives us.
void restore_code_page() {
  if (earlier_code_page != 0) ::SetConsoleOutputCP(earlier_code_page);
}

}  // namespace

// Windows has no signal for a closed pipe, and gives no file the place of a closed stream.
void prepare_process() {
  if (earlier_code_page == 0) earlier_code_page = ::GetConsoleOutputCP();
  ::SetConsoleOutputCP(CP_UTF8);
  std::atexit(restore_code_page);
  // The progress bar clears its line with an escape sequence.
  const HANDLE console = standard_handle(Standard::error);
  if (DWORD mode = 0; ::GetConsoleMode(console, &mode))
    ::SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

// The arguments of `main` have lost all characters outside the user's code page, so the command line is read
// again. Any others were made by the caller, and are taken to be UTF-8.
std::vector<std::string> arguments(int argc, const char* const* argv) {
  std::vector<std::string> words(argv, argv + argc);
  if (argc != __argc || words != std::vector<std::string>(__argv, __argv + __argc)) return words;
  int count = 0;
  wchar_t** const wide = ::CommandLineToArgvW(::GetCommandLineW(), &count);
  for (int i = 0; count == argc && i < count; ++i) words[i] = narrow(wide[i]);
  ::LocalFree(wide);
  return words;
}

std::uint64_t process_id() { return ::GetCurrentProcessId(); }

void end_process(int status) {
  restore_code_page();
  ::TerminateProcess(::GetCurrentProcess(), status);
  std::_Exit(status);
}

// Nothing tells whether a write would block, so another thread makes it, and is not waited for long.
void write_error_briefly(std::string_view text) noexcept {
  const auto write = [](void* given) -> DWORD {
    write_error(*static_cast<std::string_view*>(given));
    return 0;
  };
  const HANDLE thread = ::CreateThread(nullptr, 0, write, &text, 0, nullptr);
  if (!thread) return write_error(text);
  if (::WaitForSingleObject(thread, 500) != WAIT_OBJECT_0) ::SuspendThread(thread);
  ::CloseHandle(thread);
}

bool is_terminal(Standard stream) {
  DWORD mode = 0;
  return ::GetConsoleMode(standard_handle(stream), &mode);
}

unsigned terminal_width(Standard stream) {
  CONSOLE_SCREEN_BUFFER_INFO screen{};
  if (!::GetConsoleScreenBufferInfo(standard_handle(stream), &screen)) return 0;
  return screen.srWindow.Right - screen.srWindow.Left + 1;
}

// Windows has wide names, which need no locale.
void in_utf8_locale(const std::function<void()>& call) { call(); }

unsigned bound_cores() {
  DWORD_PTR ours = 0, all = 0;
  if (!::GetProcessAffinityMask(::GetCurrentProcess(), &ours, &all) || ours == all) return 0;
  return std::popcount(ours);
}

}  // namespace sojourn::detail::system
