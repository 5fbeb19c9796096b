// The parts of a file that the C library of every system has.
#include "sojourn/system/file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <mutex>
#include <random>
#include <thread>
#include <utility>

#include "sojourn/system/paths.hpp"

namespace sojourn::detail::system {
namespace {

std::mutex seeking;

// Reads or writes up to `size` bytes. It tries again if a signal cuts the call short, or if another program
// has set the stream not to block.
template <class Call, class Byte>
std::int64_t transfer(Call call, int descriptor, Byte* bytes, std::size_t size) {
  for (;; std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
    const std::int64_t done = call(descriptor, bytes, std::min<std::size_t>(size, 1 << 30));
    if (done >= 0 || (errno != EINTR && errno != EAGAIN)) return done;
  }
}

std::uint64_t checked(std::int64_t result) { return result >= 0 ? result : throw Failure::last(); }

int open_flags(File::Mode mode) {
  if (mode == File::Mode::read) return O_RDONLY;
  if (mode == File::Mode::write) return O_WRONLY;
  return O_RDWR | O_CREAT | (mode == File::Mode::update ? 0 : O_EXCL);
}

}  // namespace

File::File(const std::string& path, Mode mode)
    : File(checked(open_natively(path, open_flags(mode), mode == Mode::secret)), path) {}

File::File(int descriptor, std::string path)
    : descriptor_(descriptor), path_(std::move(path)), close_(this, [=](void*) { ::close(descriptor); }) {}

File File::scratch() {
  const char* chosen = std::getenv("TMPDIR");
  std::error_code error;
  File file(draft_name(chosen && *chosen ? chosen : std::filesystem::temp_directory_path(error).string()),
            Mode::secret);
  remove_file(file.path_);
  return file;
}

std::size_t File::read(char* into, std::size_t size) const {
  return checked(transfer(::read, descriptor_, into, size));
}

void File::write(std::string_view bytes) const {
  if (!try_write(bytes)) throw Failure::last();
}

bool File::try_write(std::string_view bytes) const noexcept {
  for (std::int64_t done = 0; !bytes.empty(); bytes.remove_prefix(done)) {
    done = transfer(::write, descriptor_, bytes.data(), bytes.size());
    if (done < 0) return false;
  }
  return true;
}

std::size_t File::read_at(std::uint64_t offset, char* into, std::size_t size) const {
  const std::lock_guard lock(seeking);
  checked(::lseek(descriptor_, offset, SEEK_SET));
  std::size_t done = 0;
  for (std::size_t got = 1; got > 0 && done < size; done += got) got = read(into + done, size - done);
  return done;
}

void File::write_at(std::uint64_t offset, std::string_view bytes) const {
  const std::lock_guard lock(seeking);
  checked(::lseek(descriptor_, offset, SEEK_SET));
  write(bytes);
}

std::uint64_t File::size() const {
  struct stat status{};
  checked(::fstat(descriptor_, &status));
  return status.st_size;
}

bool File::try_lock() try {
  if (const auto taken = lock_natively()) return *taken;
  lock_file_ = follow_links(path_) + ".lock";
  const File made(lock_file_, Mode::create);
  unlock_ = {this, [name = lock_file_](void*) { remove_file(name); }};
  return true;
} catch (const Failure& failure) {
  if (!failure.is(std::errc::file_exists)) throw;
  return false;
}

std::string draft_name(const std::string& folder) {
  std::random_device random;
  return (std::filesystem::path(folder) / fmt::format("sojourn-{:x}{:x}.part", random(), random())).string();
}

}  // namespace sojourn::detail::system
