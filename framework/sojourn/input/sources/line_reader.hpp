// Reads a file as lines of UTF-8, whatever its line ends.
#pragma once

#include "sojourn/input/sources/bytes.hpp"

namespace sojourn::detail {

/// The longest line, or row that spans lines, in bytes.
inline constexpr std::size_t max_line_bytes = 1 << 20;

/// As many as a spreadsheet has.
inline constexpr std::size_t max_columns = 16384;

/// The rows at the top of a file from which its layout is found.
inline constexpr std::size_t sampled_rows = 200;

/// The text, decoded as its byte-order mark says, or else from `encoding`. With neither, it is the text
/// itself, unchecked. Throws `InputError` if ICU has no such encoding.
std::shared_ptr<Bytes> in_utf8(const std::shared_ptr<Bytes>& text, const std::string& encoding);

/// A copy is cheap, and goes on by itself from the same line.
class LineReader {
 public:
  /// The text ends after line `last`, unless that is 0. Throws `InputError` if it is no text.
  explicit LineReader(std::shared_ptr<Bytes> bytes, std::uint64_t last = 0);

  /// Moves to the next line; false at the end. Throws `InputError` if it is too long.
  bool next();
  /// Without its line end. Valid until `next()`.
  std::string_view text() const { return line_; }
  /// From 1.
  std::uint64_t number() const { return number_; }
  /// Whether all that has been read so far is ASCII, and so needs no check of its encoding.
  bool is_plain() const { return plain_; }
  /// Throws "FILE, line N: why".
  [[noreturn]] void refuse(std::uint64_t line, std::string_view why) const {
    refuse_input("{}, line {}: {}", bytes_->name, line, why);
  }

 private:
  bool fill();

  std::shared_ptr<Bytes> bytes_;
  std::shared_ptr<const std::string> block_;
  std::string_view line_, rest_;  ///< of the block, which ends at `offset_`
  std::uint64_t offset_ = 0, number_ = 0, last_;
  bool plain_ = true;
};

}  // namespace sojourn::detail
