// Frames records, and finds them again.
#include "sojourn/study/journal/records.hpp"

#include <algorithm>
#include <boost/crc.hpp>

namespace sojourn::detail {

constexpr std::uint64_t frame_size = 8, most_record_size = (1U << 30) - 1;

// After damage, any byte may start a record. The limit keeps each guess cheap.
constexpr std::uint64_t most_guessed_size = 1 << 20;

std::string framed(JournalRecord::Kind kind, std::string_view content) {
  if (content.size() > most_record_size) throw system::Failure(std::errc::file_too_large);
  std::uint32_t frame[2] = {static_cast<std::uint32_t>(kind) << 30 |
                            static_cast<std::uint32_t>(content.size())};
  boost::crc_32_type crc;
  crc.process_bytes(frame, sizeof frame[0]);
  crc.process_bytes(content.data(), content.size());
  frame[1] = crc.checksum();
  return std::string(reinterpret_cast<const char*>(frame), sizeof frame).append(content);
}

std::string_view RecordReader::bytes_at(std::uint64_t offset, std::uint64_t count) {
  count = std::min(count, size_ - offset);
  if (offset < window_start_ || offset + count > window_start_ + window_.size()) {
    window_.resize(std::min(std::max(count, 2 * most_guessed_size), size_ - offset));
    window_.resize(file_.read_at(offset, window_.data(), window_.size()));
    window_start_ = offset;
  }
  return std::string_view(window_).substr(offset - window_start_, count);
}

std::optional<JournalRecord> RecordReader::record_at(std::uint64_t offset, std::uint64_t most) {
  std::uint32_t word = 0;
  bytes_at(offset, sizeof word).copy(reinterpret_cast<char*>(&word), sizeof word);
  const auto kind = static_cast<JournalRecord::Kind>(word >> 30);
  const std::uint64_t size = word & most_record_size, end = offset + frame_size + size;
  if (end > size_ || size > most) return std::nullopt;
  const std::string_view bytes = bytes_at(offset, frame_size + size);
  if (framed(kind, bytes.substr(frame_size)) != bytes) return std::nullopt;
  return JournalRecord{kind, bytes.substr(frame_size), offset, end};
}

std::optional<JournalRecord> RecordReader::next_record(std::uint64_t offset) {
  std::optional<JournalRecord> record = record_at(offset);
  while (!record && offset < size_) record = record_at(++offset, most_guessed_size);
  return record;
}

}  // namespace sojourn::detail
