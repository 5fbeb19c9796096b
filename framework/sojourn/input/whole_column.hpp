// Reads a whole column into memory, for `empirical` and for fitting.
#pragma once

#include "sojourn/input/trace.hpp"
#include "sojourn/text/time_units.hpp"

namespace sojourn::detail {

struct ColumnRequest {
  std::string column;
  TraceOptions options;  ///< the format, and perhaps `start` and `overnight`
  bool any_sign = false;
  std::string censored = {};  ///< conditions, as in `where`
};

struct ColumnValues {
  std::vector<double> values;
  std::vector<bool> censored;  ///< whether each one's row meets those conditions; empty if there are none
  const TimeUnit* converted_from = nullptr;  ///< even if that changed nothing
  const TimeUnit* unit = nullptr;            ///< of the values; null if it is not known
};

/// As `read_column` does. Throws `InputError`.
ColumnValues read_values(const InputFile& file, const ColumnRequest& request);
/// The same, with the settings after the column.
ColumnValues read_whole_column(const InputFile& file, std::string_view column);

}  // namespace sojourn::detail
