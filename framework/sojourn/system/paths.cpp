// The questions about names that the standard library can answer.
#include "sojourn/system/paths.hpp"

#include <filesystem>

namespace sojourn::detail::system {
namespace {

std::string identity_unless_shareable(const std::optional<FileStatus>& file) {
  using enum FileStatus::Kind;
  return file && (file->kind == regular || file->kind == folder) ? file->identity : "";
}

}  // namespace

std::string file_identity(const std::string& path) try {
  if (path.empty()) return "";
  if (const auto file = status_of(path)) return identity_unless_shareable(file);
  const std::string target = follow_links(path);
  const auto folder = status_of(folder_of(target));
  return folder ? folder->identity + "/" + std::filesystem::path(target).filename().string() : "";
} catch (const Failure&) {
  return "";  // Opening the file will fail too, and say why.
}

std::string file_identity(Standard stream) { return identity_unless_shareable(status_of(stream)); }

std::string follow_links(const std::string& path) {
  constexpr int most_links = 40;  // as in Linux
  std::filesystem::path place = path;
  std::error_code error;
  for (int links = 0; std::filesystem::is_symlink(place, error); ++links) {
    if (links == most_links) throw Failure(std::errc::too_many_symbolic_link_levels);
    place = place.parent_path() / std::filesystem::read_symlink(place, error);
    if (error) throw Failure(error);
  }
  return place.string();
}

std::string folder_of(const std::string& path) {
  const std::string folder = std::filesystem::path(path).parent_path().string();
  return folder.empty() ? "." : folder;
}

void remove_file(const std::string& path) noexcept {
  std::error_code ignored;
  std::filesystem::remove(path, ignored);
}

void sync_folder(const std::string& folder) try {
  File(folder, File::Mode::read).sync();
} catch (const Failure&) {
  return;  // Windows and some file systems refuse, and a folder may be writable but not readable.
}

std::string program_path() {
  std::error_code ignored;
  return std::filesystem::canonical(program_image(), ignored).string();
}

}  // namespace sojourn::detail::system
