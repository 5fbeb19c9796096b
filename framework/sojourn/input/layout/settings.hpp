// The values that the settings of a table may take, and their form as text.
#pragma once

#include "sojourn/input/trace.hpp"
#include "sojourn/text/time_units.hpp"

namespace sojourn::detail {

/// In order of preference, where two read a file equally well.
inline constexpr std::pair<std::string_view, char> delimiter_names[] = {
    {"tab", '\t'}, {"semicolon", ';'}, {"comma", ','}, {"bar", '|'}, {"space", ' '}};

/// The name of this delimiter; empty if it is none.
std::string_view delimiter_name(char delimiter);

/// A user's settings, each in its usual spelling, and what they mean. That is 0 or null for "auto".
struct Format : TableFormat {
  /// Throws `InputError` for a setting that has no such choice.
  explicit Format(const TableFormat& given);

  bool confirms(std::string_view word) const { return confirm.find(word) != confirm.npos; }

  char separator = 0, mark = 0;  ///< of columns and of decimals
  char order = 0;                ///< 'd', 'm' or 'y', for what a date starts with
  bool skips_bad_rows;
  /// For a trace's arrivals, and for all else. They differ only if `unit` is written as "s;min".
  const TimeUnit *first_unit, *last_unit;
};

/// The columns and the format, among a model's parameters. Of two values, the later counts.
TraceOptions settings_among(const std::vector<std::pair<std::string, std::string>>& parameters);

/// Takes the settings off the end of "cost decimal=comma where=shop=New York", and gives them. They are those
/// of a `TableFormat`, and `start` and `overnight`.
TraceOptions take_settings(std::string_view& text);

}  // namespace sojourn::detail
