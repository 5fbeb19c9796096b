// A user's file as a parameter value, which every replication can read afresh.
#pragma once

#include <memory>
#include <string>

namespace sojourn {

namespace detail {
class Bytes;
}  // namespace detail

/// Names a file, standard input ("-") or text in memory. Cheap to copy, and safe on any thread. Nothing is
/// opened until it is read. Standard input and pipes are copied once to a temporary file, which every
/// `InputFile` of that path then reads.
class InputFile {
 public:
  /// No file.
  InputFile() = default;
  /// The file at `path`: "-" is standard input, and "" is no file.
  explicit InputFile(std::string path) : path_(std::move(path)) {}
  /// Text that is read as a file would be, such as a model's default trace.
  static InputFile from_text(std::string text);

  /// Whether this is no file and no text.
  bool empty() const { return path_.empty() && !text_; }
  /// The path as it was given; empty for text.
  const std::string& path() const { return path_; }
  /// What messages call it: the path, "standard input" or "built-in data".
  std::string name() const;
  /// The size and a 64-bit hash of the content, to notice a changed file; empty for no file. Reads it all.
  /// Throws `InputError` if it cannot be read.
  std::string fingerprint() const;
  /// Whether the two have one path, or are copies of one text.
  bool operator==(const InputFile&) const = default;

 private:
  friend class detail::Bytes;
  std::string path_;
  std::shared_ptr<detail::Bytes> text_;
};

}  // namespace sojourn
