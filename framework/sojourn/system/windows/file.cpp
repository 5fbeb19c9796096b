// Files and their names on Windows.
#include <fmt/format.h>

#include <algorithm>

#include "sojourn/system/paths.hpp"
#include "sojourn/system/windows/win32.hpp"

namespace sojourn::detail::system {
namespace {

// Lets others read, write, rename and remove a file that we have open, as POSIX does.
constexpr DWORD share_all = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

// With the cause that POSIX would give, if there is one.
[[noreturn]] void throw_failure(DWORD error = ::GetLastError()) {
  if (error == ERROR_NO_DATA || error == ERROR_PIPE_NOT_CONNECTED) throw Failure(std::errc::broken_pipe);
  const std::error_code code(static_cast<int>(error), std::system_category());
  const std::error_condition cause = code.default_error_condition();
  throw cause.category() == std::generic_category() ? Failure(static_cast<std::errc>(cause.value()))
                                                    : Failure(code);
}

HANDLE native(std::intptr_t handle) { return reinterpret_cast<HANDLE>(handle); }

OVERLAPPED place_at(std::uint64_t offset) {
  OVERLAPPED place{};
  place.Offset = static_cast<DWORD>(offset);
  place.OffsetHigh = static_cast<DWORD>(offset >> 32);
  return place;
}

DWORD one_transfer(std::size_t size) { return std::min<std::size_t>(size, 1 << 30); }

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

// A new file takes its permissions from its folder, and each user has a private one for temporary files.
File::File(const std::string& path, Mode mode) : path_(path) {
  const DWORD access = (mode != Mode::write ? GENERIC_READ : 0) | (mode != Mode::read ? GENERIC_WRITE : 0);
  const bool is_new = mode == Mode::create || mode == Mode::secret;
  const DWORD making = is_new ? CREATE_NEW : mode == Mode::update ? OPEN_ALWAYS : OPEN_EXISTING;
  const HANDLE file =
      ::CreateFileW(widen(path).c_str(), access, share_all, nullptr, making, FILE_ATTRIBUTE_NORMAL, nullptr);
  if (file == INVALID_HANDLE_VALUE) {
    const DWORD error = ::GetLastError();
    if (const auto status = status_of(path); status && status->kind == FileStatus::Kind::folder)
      throw Failure(is_new ? std::errc::file_exists : std::errc::is_a_directory);
    throw_failure(error);
  }
  handle_ = reinterpret_cast<std::intptr_t>(file);
  close_ = {file, ::CloseHandle};
}

File::File(Standard stream) : handle_(reinterpret_cast<std::intptr_t>(standard_handle(stream))) {}

std::optional<File> File::nameless(const std::string&) { return std::nullopt; }

void File::link(const std::string&) const { throw Failure(std::errc::function_not_supported); }

std::size_t File::read(char* into, std::size_t size, Offset offset) const {
  OVERLAPPED place = place_at(offset.value_or(0));
  DWORD got = 0;
  if (::ReadFile(native(handle_), into, one_transfer(size), &got, offset ? &place : nullptr)) return got;
  const DWORD error = ::GetLastError();
  if (error != ERROR_HANDLE_EOF && error != ERROR_BROKEN_PIPE) throw_failure(error);
  return 0;
}

std::size_t File::write_some(std::string_view bytes, Offset offset) const {
  OVERLAPPED place = place_at(offset.value_or(0));
  DWORD done = 0;
  if (!::WriteFile(native(handle_), bytes.data(), one_transfer(bytes.size()), &done,
                   offset ? &place : nullptr))
    throw_failure();
  return done;
}

std::uint64_t File::size() const {
  LARGE_INTEGER size{};
  if (::GetFileType(native(handle_)) == FILE_TYPE_DISK && !::GetFileSizeEx(native(handle_), &size))
    throw_failure();
  return size.QuadPart;
}

void File::truncate(std::uint64_t size) const {
  FILE_END_OF_FILE_INFO end{};
  end.EndOfFile.QuadPart = size;
  if (!::SetFileInformationByHandle(native(handle_), FileEndOfFileInfo, &end, sizeof end)) throw_failure();
}

void File::sync() const {
  if (!::FlushFileBuffers(native(handle_))) throw_failure();
}

// Windows keeps others from reading what is locked, so the lock is on a byte that no file reaches.
std::optional<bool> File::lock_natively() const {
  OVERLAPPED place = place_at(std::uint64_t{1} << 62);
  if (::LockFileEx(native(handle_), LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &place))
    return true;
  return ::GetLastError() == ERROR_LOCK_VIOLATION ? std::optional(false) : std::nullopt;
}

std::optional<FileStatus> status_of(const std::string& path) {
  // To open a named pipe would use up one of its connections.
  if (path.starts_with(R"(\\.\pipe\)")) return FileStatus{FileStatus::Kind::stream, path};
  const HANDLE handle = ::CreateFileW(widen(path).c_str(), FILE_READ_ATTRIBUTES, share_all, nullptr,
                                      OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, nullptr);
  if (handle == INVALID_HANDLE_VALUE) {
    const DWORD error = ::GetLastError();
    if (error != ERROR_FILE_NOT_FOUND && error != ERROR_PATH_NOT_FOUND) throw_failure(error);
    return std::nullopt;
  }
  auto status = described(handle);
  ::CloseHandle(handle);
  return status;
}

std::optional<FileStatus> status_of(Standard stream) { return described(standard_handle(stream)); }

std::string program_image() {
  std::wstring path(32768, L'\0');  // the longest that a path can be
  path.resize(::GetModuleFileNameW(nullptr, path.data(), path.size()));
  return narrow(path);
}

bool is_on_path(const std::string& program) {
  return ::SearchPathW(::_wgetenv(L"PATH"), widen(program).c_str(), L".exe", 0, nullptr, nullptr) > 0;
}

}  // namespace sojourn::detail::system
