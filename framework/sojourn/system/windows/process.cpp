// The process on Windows.
#include "sojourn/system/process.hpp"

#include <cstdlib>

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
  const HANDLE console = handle_of(Standard::error);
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

void end_process(int status) {
  restore_code_page();
  ::TerminateProcess(::GetCurrentProcess(), status);
  std::_Exit(status);
}

bool is_terminal(Standard stream) {
  DWORD mode = 0;
  return ::GetConsoleMode(handle_of(stream), &mode);
}

unsigned terminal_width(Standard stream) {
  CONSOLE_SCREEN_BUFFER_INFO screen{};
  if (!::GetConsoleScreenBufferInfo(handle_of(stream), &screen)) return 0;
  return screen.srWindow.Right - screen.srWindow.Left + 1;
}

// Windows has wide names, which need no locale.
void in_utf8_locale(const std::function<void()>& call) { call(); }

}  // namespace sojourn::detail::system
