// Questions about the names of files.
#pragma once

#include "sojourn/system/file.hpp"

namespace sojourn::detail::system {

/// What stands at a name, with symbolic links followed.
struct FileStatus {
  enum class Kind { regular, folder, device, stream };  ///< A stream is a pipe or a socket.
  Kind kind;
  std::string identity;  ///< Equal for all names of one file.
  bool operator==(const FileStatus&) const = default;
};

/// None if there is no such file. It may throw Failure if that cannot be told.
std::optional<FileStatus> status_of(const std::string& path);
std::optional<FileStatus> status_of(Standard stream);

/// A key that is equal for two names, or a name and a stream, exactly if they are or would become one file,
/// through whatever links. It is empty for a device or a pipe, which may well be used twice, and for a name
/// that can be no file.
std::string file_identity(const std::string& path);
std::string file_identity(Standard stream);

/// The name that `path` leads to if it is a symbolic link, even if no file is there yet. Throws Failure.
std::string follow_links(const std::string& path);

/// The folder that holds `path`, which is "." for a bare name.
std::string folder_of(const std::string& path);

/// A failure is ignored.
void remove_file(const std::string& path) noexcept;

/// Waits until the folder's list of names is on the disk, where the system allows that.
void sync_folder(const std::string& folder);

/// The file of this program, or nothing if the system does not tell.
std::string program_path();

/// A name by which to read this program's bytes. On Linux it holds even if the file has since been replaced.
std::string program_image();

/// Whether a program of this name is in one of the folders of the variable PATH.
bool is_on_path(const std::string& program);

}  // namespace sojourn::detail::system
