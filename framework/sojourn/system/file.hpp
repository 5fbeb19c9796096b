// An open file, with the same behaviour on every system. Paths are UTF-8 on Windows.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

#include "sojourn/error.hpp"

namespace sojourn::detail::system {

/// The operating system refused. The message is only the cause, such as "No space left on device", so the
/// caller adds what it was doing.
class Failure : public Error {
 public:
  explicit Failure(std::error_code code) : Error(code.message()), code_(code) {}
  explicit Failure(std::errc code) : Failure(std::make_error_code(code)) {}
  /// That of the C library's call which has just failed.
  static Failure last();
  bool is(std::errc cause) const { return code_ == cause; }

 private:
  std::error_code code_;
};

/// The three streams that a program starts with, by their descriptors.
enum class Standard { input, output, error };

/// Every member that can fail throws Failure. The file is closed with its last copy, and child
/// processes do not inherit it.
class File {
 public:
  enum class Mode {
    read,    ///< Reads a file that exists.
    write,   ///< Writes to a file that exists, such as a pipe or a device, and does not empty it.
    update,  ///< Reads and writes, and makes the file if there is none.
    create,  ///< Reads and writes a new file. The cause is `file_exists` if the name is taken.
    secret,  ///< The same, but no other user can read it, and it may be removed while it is open.
  };

  File(const std::string& path, Mode mode);
  /// Shares the stream, and leaves it open afterwards.
  explicit File(Standard stream);

  /// A new file under TMPDIR that only we can read, and that vanishes however the program ends.
  static File scratch();
  /// A new file in `folder` that has no name, and so vanishes however the program ends, unless it is given
  /// one by `link`. There is none if the system cannot make such a file.
  static std::optional<File> nameless(const std::string& folder);
  void link(const std::string& path) const;

  /// Reads the next bytes, as many as are ready, and gives their number. It is 0 only at the end.
  std::size_t read(char* into, std::size_t size) const;
  void write(std::string_view bytes) const;
  /// The same, but it gives false on failure, and so a signal handler may call it.
  bool try_write(std::string_view bytes) const noexcept;

  /// Reads `size` bytes, or all up to the end, and gives their number. Threads that share a file may call
  /// this and `write_at`.
  std::size_t read_at(std::uint64_t offset, char* into, std::size_t size) const;
  void write_at(std::uint64_t offset, std::string_view bytes) const;

  std::uint64_t size() const;
  void truncate(std::uint64_t size) const;
  /// Waits until all that was written is on the disk.
  void sync() const;
  /// A name by which this process can reach the file, even if it is nameless.
  const std::string& path() const { return path_; }

  /// Takes the file's one lock until the file is closed, or gives false if someone else has it.
  bool try_lock();
  /// Empty, unless `try_lock` found a file system without locks. The lock is then a file of this name, which
  /// stays behind if its holder is killed, and which the user must then remove.
  const std::string& lock_file() const { return lock_file_; }

 private:
  /// Takes over the result of `open`.
  File(int descriptor, std::string path);
  static int open_natively(const std::string& path, int flags, bool secret);
  /// Nothing if the file system has no locks.
  std::optional<bool> lock_natively() const;

  int descriptor_;
  std::string path_, lock_file_;
  std::shared_ptr<void> unlock_, close_;  // Their deleters do that.
};

/// A name in `folder` for a file that is being made. It is random, so that no other process has it.
std::string draft_name(const std::string& folder);

}  // namespace sojourn::detail::system
