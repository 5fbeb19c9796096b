// Reads JSON Lines, in which each line is an object, as a table whose columns are the keys.
#pragma once

#include <map>

#include "sojourn/input/sources/line_reader.hpp"

namespace sojourn::detail {

/// The key `b` of an object under the key `a` is the column "a.b". A list is the cell "[...]", and null is
/// empty.
class JsonRecords {
 public:
  /// Takes the keys of the first 200 objects, in the order in which they first appear.
  explicit JsonRecords(LineReader lines);

  /// Gives a cell for each key. False if the line is not one JSON object.
  bool split(std::string_view line, std::vector<std::string>& cells) const;

  std::vector<std::string> keys;

 private:
  std::map<std::string, std::size_t> places_;
};

}  // namespace sojourn::detail
