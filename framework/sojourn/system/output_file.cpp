// Writes a draft out of sight and renames it into place, or else writes directly.
#include "sojourn/system/output_file.hpp"

#include <cstdio>
#include <filesystem>
#include <utility>

#include "sojourn/system/paths.hpp"

namespace sojourn::detail {

using system::Failure, system::File, system::FileStatus, system::Standard;

static WriteError write_failure(const std::string& path, const Failure& failure) {
  return WriteError{"cannot write " + (path == "-" ? "to standard output" : path) + ": " + failure.what()};
}

OutputFile::OutputFile(const std::string& path) try : path_(path) {
  if (path.empty()) throw Failure(std::errc::no_such_file_or_directory);
  if (path == "-") file_.emplace(Standard::output);
  const auto old = file_ ? std::nullopt : system::status_of(path);
  // A standard stream may have been sent to this very file, and a rename would cut it loose.
  for (const Standard stream : {Standard::error, Standard::output})
    if (old && old->kind != FileStatus::Kind::device && old == system::status_of(stream))
      file_.emplace(stream);
  if (file_) return;
  if (old) file_.emplace(path, File::Mode::write);  // A rename would replace even a protected file.
  if (old && old->kind != FileStatus::Kind::regular) return;

  target_ = system::follow_links(path);
  draft_ = system::draft_name(system::folder_of(target_));
  file_ = File::nameless(system::folder_of(target_));
  if (!file_) file_.emplace(draft_, File::Mode::create);
  namespace fs = std::filesystem;
  if (std::error_code ignored; old)
    fs::permissions(file_->path(), fs::status(target_, ignored).permissions() & fs::perms::all, ignored);
} catch (const Failure& failure) {
  throw write_failure(path, failure);
}

OutputFile::~OutputFile() {
  file_.reset();  // Windows neither removes nor renames a file that is open.
  system::remove_file(draft_);
}

void OutputFile::write(std::string_view text) try {
  buffer_ += text;
  if (buffer_.size() < 1 << 16) return;
  file_->write(buffer_);
  buffer_.clear();
} catch (const Failure& failure) {
  throw write_failure(path_, failure);
}

void OutputFile::commit() try {
  file_->write(std::exchange(buffer_, ""));
  if (target_.empty()) return;
  file_->sync();
  if (file_->path() != draft_) file_->link(draft_);
  file_.reset();
  std::error_code error;
  std::filesystem::rename(draft_, target_, error);
  if (error) throw Failure(error);
  system::sync_folder(system::folder_of(target_));
} catch (const Failure& failure) {
  throw write_failure(path_, failure);
}

void print(std::string_view text) {
  std::fflush(stdout);  // What a model printed comes first.
  if (!File(Standard::output).try_write(text)) throw Error(write_failure("-", Failure::last()).what());
}

}  // namespace sojourn::detail
