// Reads a file as lines of UTF-8, whatever its encoding and line ends.
#pragma once

#include "sojourn/input/sources/bytes.hpp"

struct UConverter;

namespace sojourn::detail {

/// The longest line, or row that spans lines, in bytes of UTF-8.
inline constexpr std::size_t max_line_bytes = 1 << 20;

/// As many as a spreadsheet has.
inline constexpr std::size_t max_columns = 16384;

/// The rows at the top of a file from which its layout is found.
inline constexpr std::size_t sampled_rows = 200;

/// A text is UTF-16 or UTF-32 if it starts as one. Any other is UTF-8, in which a byte that is no part of a
/// character is Windows-1252. What is still no character becomes U+FFFD.
class LineReader {
 public:
  /// The text ends after line `last`, unless that is 0.
  explicit LineReader(std::shared_ptr<Bytes> bytes, std::uint64_t last = 0);
  explicit LineReader(const InputFile& file) : LineReader(Bytes::of(file)) {}

  /// Moves to the next line; false at the end.
  bool next();
  /// Without its line end. Valid until `next()`.
  std::string_view text() const { return line_; }
  /// From 1.
  std::uint64_t number() const { return number_; }
  /// Goes back to line `number`. `lines` is the text from there to the present line, with LF between the
  /// lines.
  void go_back(std::uint64_t number, const std::string& lines);
  /// Throws "FILE, line N: why".
  [[noreturn]] void refuse(std::uint64_t line, std::string_view why) const;

 private:
  bool fill();

  std::shared_ptr<Bytes> bytes_;
  std::shared_ptr<UConverter> from_, to_;
  std::string buffer_;  ///< decoded, with LF for each line end
  std::size_t start_ = 0;
  std::string_view line_;
  std::uint64_t offset_ = 0, number_ = 0, last_;
  bool after_return_ = false;
};

}  // namespace sojourn::detail
