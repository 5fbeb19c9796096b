// A file of checksummed records, in which damage costs only the records that it touches.
//
// A record is a 32-bit word, a CRC-32 of that word and the content, and the content. The word's low 30 bits
// are the content's size, and the top two its kind. Records are only ever appended, so a crash can tear none
// but the last.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "sojourn/system/file.hpp"

namespace sojourn::detail {

struct JournalRecord {
  enum class Kind : std::uint32_t { plain = 0, labelled = 2, tagged = 3 };

  Kind kind;
  std::string_view content;  ///< Valid until the next read.
  std::uint64_t start, end;
};

std::string framed(JournalRecord::Kind kind, std::string_view content);

/// Reads what the file had when this was made. Each member may throw system::Failure.
class RecordReader {
 public:
  explicit RecordReader(const system::File& file) : file_(file), size_(file.size()) {}

  /// As many of these bytes as the file has. They are valid until the next read.
  std::string_view bytes_at(std::uint64_t offset, std::uint64_t count);

  /// The record that starts exactly there, if it is sound and no larger than `most`.
  std::optional<JournalRecord> record_at(std::uint64_t offset, std::uint64_t most = UINT64_MAX);

  /// The next sound record from there on.
  std::optional<JournalRecord> next_record(std::uint64_t offset);

 private:
  system::File file_;
  std::uint64_t size_;
  std::string window_;  // the bytes from window_start_ on
  std::uint64_t window_start_ = 0;
};

}  // namespace sojourn::detail
