// Files and their names on POSIX systems.
#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

#include <cerrno>
#include <cstdlib>
#include <sstream>

#include "sojourn/system/opened_files.hpp"
#include "sojourn/system/paths.hpp"

namespace sojourn::detail::system {
namespace {

// Makes the call and gives its result. It is made again if a signal cut it short, or once a stream that
// another program has set not to block is `ready`.
template <class Call>
auto checked(Call call, pollfd ready = {-1, 0, 0}) {
  for (;;) {
    const auto result = call();
    if (result >= 0) return result;
    const bool waits = errno == EAGAIN && ready.fd >= 0;
    if (!waits && errno != EINTR) throw Failure(static_cast<std::errc>(errno));
    if (waits) ::poll(&ready, 1, -1);
  }
}

FileStatus described(const struct stat& file) {
  using enum FileStatus::Kind;
  const auto kind = S_ISREG(file.st_mode)                              ? regular
                    : S_ISDIR(file.st_mode)                            ? folder
                    : S_ISFIFO(file.st_mode) || S_ISSOCK(file.st_mode) ? stream
                                                                       : device;
  return {kind, fmt::format("{}:{}", file.st_dev, file.st_ino)};
}

}  // namespace

File::File(const std::string& path, Mode mode) : path_(path) {
  const int flags = mode == Mode::read     ? O_RDONLY
                    : mode == Mode::write  ? O_WRONLY
                    : mode == Mode::update ? O_RDWR | O_CREAT
                                           : O_RDWR | O_CREAT | O_EXCL;
  const unsigned access = mode == Mode::secret ? 0600 : 0666;
  handle_ = checked([&] { return open_and_note(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, access); });
  close_ = {nullptr, [handle = handle_](void*) { ::close(handle); }};
}

File::File(Standard stream) : handle_(static_cast<int>(stream)) {}

std::optional<File> File::nameless([[maybe_unused]] const std::string& folder) {
  File file;
#ifdef O_TMPFILE
  if (::access("/proc/self/fd", X_OK) == 0)
    file.handle_ = ::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
#endif
  if (file.handle_ < 0) return std::nullopt;
  file.close_ = {nullptr, [handle = file.handle_](void*) { ::close(handle); }};
  file.path_ = fmt::format("/proc/self/fd/{}", file.handle_);
  return file;
}

void File::link(const std::string& path) const {
  checked([&] { return ::linkat(AT_FDCWD, path_.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW); });
}

std::size_t File::read(char* into, std::size_t size, Offset offset) const {
  return checked([&] { return offset ? ::pread(handle_, into, size, *offset) : ::read(handle_, into, size); },
                 {static_cast<int>(handle_), POLLIN, 0});
}

std::size_t File::write_some(std::string_view bytes, Offset offset) const {
  const char* from = bytes.data();
  const std::size_t size = bytes.size();
  return checked(
      [&] { return offset ? ::pwrite(handle_, from, size, *offset) : ::write(handle_, from, size); },
      {static_cast<int>(handle_), POLLOUT, 0});
}

std::uint64_t File::size() const {
  struct stat status{};
  checked([&] { return ::fstat(handle_, &status); });
  return status.st_size;
}

void File::truncate(std::uint64_t size) const {
  checked([&] { return ::ftruncate(handle_, size); });
}

void File::sync() const {
  checked([&] { return ::fsync(handle_); });
}

std::optional<bool> File::lock_natively() const {
  if (::flock(handle_, LOCK_EX | LOCK_NB) == 0) return true;
  return errno == EWOULDBLOCK || errno == EINTR ? std::optional(false) : std::nullopt;
}

std::optional<FileStatus> status_of(const std::string& path) {
  struct stat file{};
  if (::stat(path.c_str(), &file) == 0) return described(file);
  if (errno != ENOENT) throw Failure(static_cast<std::errc>(errno));
  return std::nullopt;
}

std::optional<FileStatus> status_of(Standard stream) {
  struct stat file{};
  if (::fstat(static_cast<int>(stream), &file) != 0) return std::nullopt;
  return described(file);
}

std::string program_image() {
#ifdef __APPLE__
  char path[4096];
  std::uint32_t size = sizeof path;
  if (::_NSGetExecutablePath(path, &size) == 0) return path;
#endif
  for (const char* name : {"/proc/self/exe", "/proc/curproc/file"})
    if (::access(name, R_OK) == 0) return name;
  return "";
}

bool is_on_path(const std::string& program) {
  const char* path = std::getenv("PATH");
  std::istringstream folders(path ? path : "");
  for (std::string folder; std::getline(folders, folder, ':');)
    if (::access(((folder.empty() ? "." : folder) + "/" + program).c_str(), X_OK) == 0) return true;
  return false;
}

}  // namespace sojourn::detail::system
