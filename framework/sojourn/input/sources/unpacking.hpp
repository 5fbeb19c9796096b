// Unpacks compressed files and zip archives. One that is damaged, cut short or grows too far throws
// `InputError`.
#pragma once

#include "sojourn/input/sources/bytes.hpp"

namespace sojourn::detail {

/// Passes on the content of a file in gzip, xz, zstd or bzip2; false for any other.
bool decompress(Bytes& packed, const ByteSink& sink);

struct Zip {
  explicit Zip(Bytes& packed);

  /// The index of the file with this name, in any letter case.
  std::optional<std::size_t> find(std::string_view name) const;
  void unpack(std::size_t index, const ByteSink& sink) const;

  Bytes& packed;
  std::vector<std::string> names;  ///< of its files
};

/// The same sink, but it takes only 128 MiB more than 250 times the size of `packed`.
ByteSink with_growth_limit(Bytes& packed, ByteSink sink);

/// Throws the error for a file that starts as `what` does, but cannot be unpacked.
[[noreturn]] void refuse_damaged(const Bytes& packed, std::string_view what, std::string_view cause);

}  // namespace sojourn::detail
