// The process on POSIX systems.
#include "sojourn/system/process.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#include <clocale>
#include <csignal>

namespace sojourn::detail::system {

void prepare_process() {
  // A new descriptor takes the lowest free number. It is opened the wrong way round, so that using it fails.
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (::fcntl(descriptor, F_GETFD) < 0)
      ::open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);

  // Unlike SIG_IGN, a handler that does nothing is not inherited by the programs that a model starts.
  for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, [](int) {});
}

std::vector<std::string> arguments(int argc, const char* const* argv) { return {argv, argv + argc}; }

void end_process(int status) { ::_exit(status); }

bool is_terminal(Standard stream) { return ::isatty(static_cast<int>(stream)) != 0; }

unsigned terminal_width(Standard stream) {
  winsize size{};
  return ::ioctl(static_cast<int>(stream), TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

void in_utf8_locale(const std::function<void()>& call) {
  static const locale_t utf8 = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  const locale_t earlier = ::uselocale(utf8);
  call();
  ::uselocale(earlier);
}

}  // namespace sojourn::detail::system
