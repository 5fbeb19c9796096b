// What POSIX systems do in their own way with files and their names.
#include <fcntl.h>
#include <fmt/format.h>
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

FileStatus described(const struct stat& file) {
  using enum FileStatus::Kind;
  const auto kind = S_ISREG(file.st_mode)                              ? regular
                    : S_ISDIR(file.st_mode)                            ? folder
                    : S_ISFIFO(file.st_mode) || S_ISSOCK(file.st_mode) ? stream
                                                                       : device;
  return {kind, fmt::format("{}:{}", file.st_dev, file.st_ino)};
}

}  // namespace

Failure Failure::last() { return Failure(static_cast<std::errc>(errno)); }

int File::open_natively(const std::string& path, int flags, bool secret) {
  return open_and_note(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, secret ? 0600 : 0666);
}

File::File(Standard stream) : descriptor_(static_cast<int>(stream)) {}

std::optional<File> File::nameless([[maybe_unused]] const std::string& folder) {
#ifdef O_TMPFILE
  if (::access("/proc/self/fd", X_OK) != 0) return std::nullopt;
  const int descriptor = ::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
  if (descriptor >= 0) return File(descriptor, fmt::format("/proc/self/fd/{}", descriptor));
#endif
  return std::nullopt;
}

void File::link(const std::string& path) const {
  if (::linkat(AT_FDCWD, path_.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) != 0)
    throw Failure::last();
}

void File::truncate(std::uint64_t size) const {
  if (::ftruncate(descriptor_, size) != 0) throw Failure::last();
}

void File::sync() const {
  if (::fsync(descriptor_) != 0) throw Failure::last();
}

std::optional<bool> File::lock_natively() const {
  if (::flock(descriptor_, LOCK_EX | LOCK_NB) == 0) return true;
  return errno == EWOULDBLOCK || errno == EINTR ? std::optional(false) : std::nullopt;
}

std::optional<FileStatus> status_of(const std::string& path) {
  struct stat file{};
  if (::stat(path.c_str(), &file) == 0) return described(file);
  if (errno != ENOENT) throw Failure::last();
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
