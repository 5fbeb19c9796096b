// A file that appears whole or not at all.
#pragma once

#include "sojourn/system/file.hpp"

namespace sojourn::detail {

/// An output cannot be written, which is no fault of the run that was writing it.
class WriteError : public Error {
 public:
  using Error::Error;
};

/// Collects text in a draft beside `path`, or beside the file that this symbolic link leads to, and puts it
/// in place on `commit`. Without a commit, whatever stood there stays, and nothing else is left behind. Where
/// files cannot be nameless, the draft's name ends in .part. A device, a pipe or "-" (standard output) is
/// written directly. Every failure throws WriteError.
class OutputFile {
 public:
  /// Fails at once if the file cannot be made, so open it before long work.
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view text);  ///< Buffered.
  /// The last call. It waits until both the file and its name are on the disk.
  void commit();

 private:
  std::string path_, buffer_;
  std::string target_, draft_;  // where a draft will go, and its name until then
  std::optional<system::File> file_;
};

/// Writes to standard output, unbuffered. Throws Error if it cannot.
void print(std::string_view text);

}  // namespace sojourn::detail
