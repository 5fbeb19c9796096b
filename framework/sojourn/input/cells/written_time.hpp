// Reads dates, clock times and durations as they are written.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace sojourn::detail {

/// A time in two parts, each exact, since one double cannot hold both a date and its nanoseconds.
struct DateTime {
  double seconds = 0, nanoseconds = 0;

  auto operator<=>(const DateTime&) const = default;
  /// The difference in seconds, rounded once.
  double operator-(const DateTime& earlier) const;
};

/// A date, a time, or both.
struct WrittenTime {
  bool dated = false, timed = false;
  std::array<int, 3> fields = {};  ///< of the date, as they stand
  char order = 0;                  ///< 'd', 'm' or 'y' for the field that comes first, if the text shows it
  char separator = 0;              ///< between the fields
  bool short_year = false;         ///< the year has two digits
  DateTime clock;                  ///< since midnight
  bool one_colon = false;          ///< "12:30", which `clock` takes as hours and minutes
  bool meridiem = false;           ///< it says AM or PM
  std::optional<int> zone;         ///< seconds ahead of UTC

  /// Days since 1970, if the date exists when the field `first` comes first.
  std::optional<std::int64_t> day(char first) const;
  /// The order, 'd' or 'm', that the date proves by not existing in the other; or 0.
  char proven_order() const;
};

/// Nothing unless the whole text is one. Whether the date exists is left to `day`.
std::optional<WrittenTime> parse_written_time(std::string_view text);

/// A date of 6 or 8 digits whose field `order` comes first, or one of 8 with hhmm or hhmmss after it. Nothing
/// unless that date exists, and a year of four digits is from 1900 to 2099.
std::optional<WrittenTime> parse_compact_date(std::string_view text, char order);

/// A clock time written 8.55, 8,55, 8h55 or 8.55.30, where a spreadsheet may have made 9.1 of 9.10. Digits
/// alone are hhmm if `width` is 3 or 4, hhmmss if it is more, and otherwise hours.
std::optional<WrittenTime> parse_clock_digits(std::string_view text, std::size_t width);

/// `pattern` is as for strptime. Nothing unless the whole text fits it, and has a whole date or none.
std::optional<WrittenTime> parse_time_as(std::string_view text, const std::string& pattern);

}  // namespace sojourn::detail
