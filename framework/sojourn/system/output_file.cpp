// Writes a draft out of sight and renames it into place, or else writes directly.
#include "sojourn/system/output_file.hpp"

#include <fmt/format.h>

#include <cstdio>
#include <filesystem>
#include <utility>

#include "sojourn/system/paths.hpp"

namespace sojourn::detail {

using system::Failure, system::FileStatus, system::Standard;

void OutputFile::refuse(const Failure& failure) const {
  throw WriteError(
      fmt::format("cannot write {}: {}", path_ == "-" ? "to standard output" : path_, failure.what()));
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  try {
    open();
  } catch (const Failure& failure) {
    refuse(failure);
  }
}

OutputFile::~OutputFile() {
  std::error_code ignored;
  if (!draft_.empty()) std::filesystem::remove(draft_, ignored);
}

void OutputFile::open() {
  using system::File;
  if (path_.empty()) throw Failure(std::errc::no_such_file_or_directory);
  if (path_ == "-") file_.emplace(Standard::output);
  const auto old = file_ ? std::nullopt : system::status_of(path_);
  // A standard stream may have been sent to this very file, and a rename would cut it loose.
  for (const Standard stream : {Standard::error, Standard::output})
    if (old && old->kind != FileStatus::Kind::device && old == system::status_of(stream))
      file_.emplace(stream);
  if (file_) return;
  if (old) file_.emplace(path_, File::Mode::write);  // A rename would replace even a protected file.
  if (old && old->kind != FileStatus::Kind::regular) return;

  target_ = system::follow_links(path_);
  file_ = File::nameless(system::folder_of(target_));
  if (!file_)
    draft_ = system::take_free_name(target_, [&](auto& name) { file_.emplace(name, File::Mode::create); });
  namespace fs = std::filesystem;
  std::error_code ignored;
  if (old)
    fs::permissions(file_->path(), fs::status(target_, ignored).permissions() & fs::perms::all, ignored);
}

void OutputFile::write(std::string_view text) try {
  buffer_ += text;
  if (buffer_.size() < 1 << 16) return;
  file_->write(buffer_);
  buffer_.clear();
} catch (const Failure& failure) {
  refuse(failure);
}

void OutputFile::commit() try {
  file_->write(std::exchange(buffer_, ""));
  if (target_.empty()) return;
  file_->sync();
  if (draft_.empty()) draft_ = system::take_free_name(target_, [&](auto& name) { file_->link(name); });
  std::error_code error;
  std::filesystem::rename(draft_, target_, error);
  if (error) throw Failure(error);
  draft_.clear();
  system::sync_folder(system::folder_of(target_));
} catch (const Failure& failure) {
  refuse(failure);
}

void print(std::string_view text) try {
  std::fflush(stdout);  // What a model printed comes first.
  system::File(Standard::output).write(text);
} catch (const Failure& failure) {
  throw Error(fmt::format("cannot write to standard output: {}", failure.what()));
}

}  // namespace sojourn::detail
