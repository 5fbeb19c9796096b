// Reads the bytes of a file, of text in memory, or of a pipe that several readers share.
#include "sojourn/input/input_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <map>
#include <mutex>
#include <system_error>

#include "sojourn/error.hpp"

namespace sojourn {
namespace detail {
namespace {

constexpr std::size_t copy_block = 1 << 16;

std::string last_system_error() { return std::generic_category().message(errno); }

[[noreturn]] void cannot_read(const InputFile& file) {
  throw InputError(fmt::format("cannot read {}: {}", file.name(), last_system_error()));
}

int open_to_read(const InputFile& file) {
  const int descriptor = ::open(file.path().c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) cannot_read(file);
  return descriptor;
}

}  // namespace

/// What a pipe has given so far. It is read only as far as some reader needs, so that bad input is refused
/// before its end. Spools last as long as the program.
class Spool {
 public:
  /// The spool of a file that can be read only once; null for any other.
  static Spool* of(const InputFile& file) {
    static std::mutex guard;
    static std::map<std::string, Spool> spools;
    struct stat status{};
    const std::lock_guard lock(guard);
    if (const auto known = spools.find(file.path()); known != spools.end()) return &known->second;
    if (file.path() != "-") {
      if (::stat(file.path().c_str(), &status) != 0) cannot_read(file);
      if (S_ISREG(status.st_mode) || S_ISDIR(status.st_mode)) return nullptr;
    }
    return &spools.try_emplace(file.path(), file).first->second;
  }

  explicit Spool(const InputFile& file)
      : source_(file.path() == "-" ? STDIN_FILENO : open_to_read(file)), copy_(open_scratch_file()) {}

  /// The descriptor of the copy, once it holds `size` bytes or all that there are.
  int filled_to(std::uint64_t size, const InputFile& file) {
    const std::lock_guard lock(guard_);
    std::string block;
    while (size_ < size && !ended_) {
      if (damaged_) throw Error(fmt::format("cannot keep a temporary copy of {}", file.name()));
      block.resize(copy_block);
      const ssize_t got = ::read(source_, block.data(), block.size());
      if (got < 0 && errno == EINTR) continue;
      if (got < 0) cannot_read(file);
      damaged_ = true;  // Stays so if the block is lost, lest another reader go on without it.
      append_to_scratch(copy_, block.data(), got);
      damaged_ = false;
      size_ += got;
      ended_ = got == 0;
    }
    return copy_;
  }

 private:
  std::mutex guard_;
  int source_, copy_;
  std::uint64_t size_ = 0;
  bool ended_ = false, damaged_ = false;
};

int open_scratch_file() {
  const char* chosen = std::getenv("TMPDIR");
  const std::string folder = chosen && *chosen ? chosen : "/tmp";
  std::string path = folder + "/sojourn-XXXXXX";
  const int descriptor = ::mkostemp(path.data(), O_CLOEXEC);
  if (descriptor < 0)
    throw Error(
        fmt::format("cannot make a temporary file in {}: {}; set TMPDIR", folder, last_system_error()));
  ::unlink(path.c_str());
  return descriptor;
}

void append_to_scratch(int descriptor, const void* bytes, std::size_t size) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t wrote = ::write(descriptor, static_cast<const char*>(bytes) + done, size - done);
    if (wrote < 0 && errno == EINTR) continue;
    if (wrote < 0)
      throw Error(fmt::format("cannot write a temporary file: {}; set TMPDIR", last_system_error()));
    done += wrote;
  }
}

ByteReader::ByteReader(InputFile file) : file_(std::move(file)) {
  if (file_.empty()) throw InputError("no file is named");
  if (file_.text_) return;
  spool_ = Spool::of(file_);
  if (!spool_) descriptor_ = open_to_read(file_);
}

ByteReader::~ByteReader() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

std::size_t ByteReader::read(char* into, std::size_t size) {
  std::size_t done = 0;
  if (file_.text_) {
    done = file_.text_->copy(into, size, offset_);
  } else {
    const int from = spool_ ? spool_->filled_to(offset_ + size, file_) : descriptor_;
    while (done < size) {
      const ssize_t got = ::pread(from, into + done, size - done, static_cast<off_t>(offset_ + done));
      if (got < 0 && errno == EINTR) continue;
      if (got < 0) cannot_read(file_);
      if (got == 0) break;
      done += got;
    }
  }
  offset_ += done;
  return done;
}

}  // namespace detail

InputFile InputFile::from_text(std::string text) {
  InputFile file;
  file.text_ = std::make_shared<const std::string>(std::move(text));
  return file;
}

std::string InputFile::name() const {
  return text_ ? "built-in data" : path_ == "-" ? "standard input" : path_;
}

// The hash is Fowler, Noll and Vo's FNV-1a.
std::string InputFile::fingerprint() const {
  if (empty()) return {};
  detail::ByteReader bytes(*this);
  std::string block(detail::copy_block, '\0');
  std::uint64_t hash = 0xcbf29ce484222325, size = 0;
  while (const std::size_t got = bytes.read(block.data(), block.size())) {
    for (std::size_t i = 0; i < got; ++i)
      hash = (hash ^ static_cast<unsigned char>(block[i])) * 0x100000001b3;
    size += got;
  }
  return fmt::format("{}:{:016x}", size, hash);
}

}  // namespace sojourn
