// The parts of a file that are alike on every system.
#include "sojourn/system/file.hpp"

#include <fmt/format.h>

#include <atomic>
#include <cstdlib>
#include <filesystem>

#include "sojourn/system/paths.hpp"
#include "sojourn/system/process.hpp"

namespace sojourn::detail::system {

File File::scratch() {
  static std::atomic<std::uint64_t> count = 0;  // Windows keeps a name taken until its file is closed.
  const char* chosen = std::getenv("TMPDIR");
  std::error_code error;
  const auto folder = chosen && *chosen ? chosen : std::filesystem::temp_directory_path(error);
  File file;
  take_free_name((folder / fmt::format("sojourn-{}", ++count)).string(),
                 [&](const std::string& name) { file = File(name, Mode::secret); });
  std::filesystem::remove(file.path_, error);
  return file;
}

std::size_t File::read_at(std::uint64_t offset, char* into, std::size_t size) const {
  std::size_t done = 0;
  for (std::size_t got = 1; got > 0 && done < size; done += got)
    got = read(into + done, size - done, offset + done);
  return done;
}

void File::write_at(Offset offset, std::string_view bytes) const {
  for (std::size_t done = 0; done < bytes.size();)
    done += write_some(bytes.substr(done), offset ? *offset + done : offset);
}

bool File::try_lock() {
  if (const auto taken = lock_natively()) return *taken;
  lock_file_ = follow_links(path_) + ".lock";
  const auto remove = [name = lock_file_](void*) {
    std::error_code ignored;
    std::filesystem::remove(name, ignored);
  };
  try {
    const File made(lock_file_, Mode::create);
    unlock_ = {this, remove};
  } catch (const Failure& failure) {
    if (!failure.is(std::errc::file_exists)) throw;
  }
  return unlock_ != nullptr;
}

// A name that is taken is passed over, not reused: in another container, a live process may have our number.
std::string take_free_name(const std::string& stem, const std::function<void(const std::string&)>& make) {
  constexpr std::size_t longest_stem = 200;  // Most file systems allow names of 255 bytes.
  std::filesystem::path start = stem;
  if (start.filename().string().size() > longest_stem) start.replace_filename("sojourn");
  for (std::uint64_t number = process_id();; ++number) {
    try {
      std::string name = fmt::format("{}.{}.part", start.string(), number);
      make(name);
      return name;
    } catch (const Failure& failure) {
      if (!failure.is(std::errc::file_exists)) throw;
    }
  }
}

void write_error(std::string_view text) noexcept try {
  File(Standard::error).write(text);
} catch (const Failure&) {
  return;
}

}  // namespace sojourn::detail::system
