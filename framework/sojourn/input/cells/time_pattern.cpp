// Reads a time by its pattern, with Howard Hinnant's date library.
#if defined(__GNUC__) && !defined(__clang__)
// GCC doubts a variable of date.h, once it is inlined.
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <date/date.h>

#include <chrono>
#include <cstdio>
#include <sstream>

#include "sojourn/input/cells/written_time.hpp"
#include "sojourn/text/lists.hpp"

namespace sojourn::detail {

std::optional<WrittenTime> parse_time_as(std::string_view text, const std::string& pattern) {
  std::istringstream in{std::string(text)};
  in.imbue(std::locale::classic());
  date::fields<std::chrono::nanoseconds> read;
  std::string zone;
  constexpr auto no_offset = std::chrono::minutes::min();
  auto offset = no_offset;
  if (!date::from_stream(in, pattern.c_str(), read, &zone, &offset) || in.peek() != EOF) return std::nullopt;
  if (is_listed(zone, "|UTC|GMT|Z|") && offset == no_offset) offset = {};

  WrittenTime time{.dated = read.ymd.ok(), .timed = read.has_tod, .order = 'y'};
  // The same name stands for several zones, and a date with no year may or may not have passed a leap day.
  if ((!zone.empty() && offset == no_offset) || (!time.dated && (read.ymd.month().ok() || !time.timed)))
    return std::nullopt;
  time.fields = {static_cast<int>(read.ymd.year()), static_cast<int>(static_cast<unsigned>(read.ymd.month())),
                 static_cast<int>(static_cast<unsigned>(read.ymd.day()))};
  const auto whole = date::floor<std::chrono::seconds>(read.tod.to_duration());
  time.clock = {static_cast<double>(whole.count()), static_cast<double>(read.tod.subseconds().count())};
  time.meridiem = pattern.find("%p") != pattern.npos;
  if (offset != no_offset) time.zone = 60 * offset.count();
  return time;
}

}  // namespace sojourn::detail
