// The process and its cores on POSIX systems.
#include "sojourn/system/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <unistd.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#include <algorithm>
#include <climits>
#include <clocale>
#include <csignal>

#include "sojourn/system/cores.hpp"

namespace sojourn::detail::system {

void prepare_process() {
  // A new descriptor takes the lowest free number. It is opened the wrong way round, so that using it fails.
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (::fcntl(descriptor, F_GETFD) < 0)
      ::open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);

  // Unlike SIG_IGN, a handler that does nothing is not inherited by the programs that a model starts.
  struct sigaction action{};
  action.sa_handler = [](int) {};
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGPIPE, SIGXFSZ}) ::sigaction(signal, &action, nullptr);
}

std::vector<std::string> arguments(int argc, const char* const* argv) { return {argv, argv + argc}; }

std::uint64_t process_id() { return ::getpid(); }

void end_process(int status) { ::_exit(status); }

void write_error_briefly(std::string_view text) noexcept {
  pollfd wanted{STDERR_FILENO, POLLOUT, 0};
  while (!text.empty() && ::poll(&wanted, 1, 500) > 0) {
    // A pipe that is ready takes this much without blocking.
    const ssize_t done = ::write(STDERR_FILENO, text.data(), std::min<std::size_t>(text.size(), PIPE_BUF));
    if (done <= 0) return;
    text.remove_prefix(done);
  }
}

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

unsigned bound_cores() {
#ifdef CPU_COUNT
  cpu_set_t cores;
  if (::sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return 0;
}

}  // namespace sojourn::detail::system
