// What Windows does in its own way with files and their names.
#include <fcntl.h>
#include <fmt/format.h>

#include <cerrno>

#include "sojourn/system/paths.hpp"
#include "sojourn/system/windows/win32.hpp"

namespace sojourn::detail::system {
namespace {

std::optional<FileStatus> described(HANDLE handle) {
  using enum FileStatus::Kind;
  const DWORD type = ::GetFileType(handle);
  if (type == FILE_TYPE_CHAR) return FileStatus{device, ""};
  if (type == FILE_TYPE_PIPE) return FileStatus{stream, fmt::format("{}", handle)};
  BY_HANDLE_FILE_INFORMATION file{};
  if (!::GetFileInformationByHandle(handle, &file)) return std::nullopt;
  return FileStatus{
      file.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? folder : regular,
      fmt::format("{}:{}:{}", file.dwVolumeSerialNumber, file.nFileIndexHigh, file.nFileIndexLow)};
}

}  // namespace

// The C library takes a pipe that is being closed for an invalid argument.
Failure Failure::last() {
  const bool closing = ::GetLastError() == ERROR_NO_DATA || ::GetLastError() == ERROR_PIPE_NOT_CONNECTED;
  return Failure(closing ? std::errc::broken_pipe : static_cast<std::errc>(errno));
}

// A new file takes its permissions from its folder, and each user has a private one for temporary files.
int File::open_natively(const std::string& path, int flags, bool secret) {
  if (const auto status = status_of(path); status && status->kind == FileStatus::Kind::folder)
    throw Failure(std::errc::is_a_directory);
  return ::_wopen(widen(path).c_str(), flags | O_BINARY | O_NOINHERIT | (secret ? O_TEMPORARY : 0), 0600);
}

File::File(Standard stream) : descriptor_(static_cast<int>(stream)) { ::_setmode(descriptor_, O_BINARY); }

std::optional<File> File::nameless(const std::string&) { return std::nullopt; }

void File::link(const std::string&) const { throw Failure(std::errc::function_not_supported); }

void File::truncate(std::uint64_t size) const {
  if (::_chsize_s(descriptor_, size) != 0) throw Failure::last();
}

void File::sync() const {
  if (::_commit(descriptor_) != 0) throw Failure::last();
}

// Windows keeps others from reading what is locked, so the lock is on a byte that no file reaches.
std::optional<bool> File::lock_natively() const {
  if (::LockFile(handle_of(descriptor_), 0, 1 << 30, 1, 0)) return true;
  return ::GetLastError() == ERROR_LOCK_VIOLATION ? std::optional(false) : std::nullopt;
}

// Opening the file says why it cannot be reached.
std::optional<FileStatus> status_of(const std::string& path) {
  // To open a named pipe would use up one of its connections.
  if (path.starts_with(R"(\\.\pipe\)")) return FileStatus{FileStatus::Kind::stream, path};
  const HANDLE handle = ::CreateFileW(widen(path).c_str(), FILE_READ_ATTRIBUTES, 0, nullptr, OPEN_EXISTING,
                                      FILE_FLAG_BACKUP_SEMANTICS, nullptr);
  if (handle == INVALID_HANDLE_VALUE) return std::nullopt;
  auto status = described(handle);
  ::CloseHandle(handle);
  return status;
}

std::optional<FileStatus> status_of(Standard stream) { return described(handle_of(stream)); }

std::string program_image() {
  std::wstring path(32768, L'\0');  // the longest that a path can be
  path.resize(::GetModuleFileNameW(nullptr, path.data(), path.size()));
  return narrow(path);
}

bool is_on_path(const std::string& program) {
  return ::SearchPathW(::_wgetenv(L"PATH"), widen(program).c_str(), L".exe", 0, nullptr, nullptr) > 0;
}

}  // namespace sojourn::detail::system
