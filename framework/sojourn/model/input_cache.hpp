// Keeps what has been parsed or read, so that the scenarios and runs of a study do each only once.
#pragma once

#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "sojourn/input/input_log.hpp"
#include "sojourn/model/data_table.hpp"

namespace sojourn::detail {

struct ParsedDistribution {
  Distribution distribution;
  std::vector<InputFile> files;  ///< Those behind its `empirical` parts.
  InputNotes notes;
};

/// Any thread may use it.
class InputCache {
 public:
  /// Throws InputError.
  const ParsedDistribution& distribution(const std::string& text, std::string_view time_unit);

  /// The first one that it was given with the same path and format.
  DataTable shared(const DataTable& table);

 private:
  std::mutex mutex_;
  std::map<std::pair<std::string, std::string>, ParsedDistribution> distributions_;
  std::multimap<std::string, DataTable> tables_;
};

}  // namespace sojourn::detail
