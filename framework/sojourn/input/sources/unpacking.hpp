// Unpacks compressed files and zip archives. One that is damaged, cut short or grows too far throws
// `InputError`.
#pragma once

#include "sojourn/input/cells/cell_text.hpp"
#include "sojourn/input/sources/bytes.hpp"

namespace sojourn::detail {

/// Passes on the content of a file in gzip, xz, zstd or bzip2; false for any other.
bool decompress(Bytes& packed, const ByteSink& sink);

struct Zip {
  explicit Zip(Bytes& packed);

  /// In any letter case.
  bool has(std::string_view path) const { return !places_of(path, paths).empty(); }
  void unpack(std::size_t index, const ByteSink& sink) const;

  Bytes& packed;
  std::vector<std::string> paths;  ///< of its files, and of its folders, which end in "/"
};

/// The same sink, but it takes only 128 MiB more than 250 times the size of `packed`.
ByteSink with_growth_limit(Bytes& packed, const ByteSink& sink);

/// Throws the error for a file that starts as `what` does, but cannot be unpacked.
[[noreturn]] void refuse_damaged(const Bytes& packed, std::string_view what, std::string_view cause);

}  // namespace sojourn::detail
