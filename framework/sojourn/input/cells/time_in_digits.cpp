// Reads dates and clock times that look like plain numbers, such as 19990301 and 08.55.
#include "sojourn/input/cells/cell_text.hpp"
#include "sojourn/input/cells/written_time.hpp"

namespace sojourn::detail {

std::optional<WrittenTime> parse_compact_date(std::string_view text, char order) {
  const std::size_t size = text.size();
  if (!is_digits(text) || (size != 6 && size != 8 && size != 12 && size != 14)) return std::nullopt;
  WrittenTime time;
  if (size > 8) {
    const auto clock = parse_clock_digits(text.substr(8), size - 8);
    if (!clock) return std::nullopt;
    time.clock = clock->clock;
    time.timed = true;
  }
  time.dated = true;
  time.order = order;
  time.short_year = size == 6;
  const int year_field = order == 'y' ? 0 : 2;
  for (int field = 0; field < 3; ++field)
    for (int digits = field == year_field && !time.short_year ? 4 : 2; digits > 0;
         --digits, text.remove_prefix(1))
      time.fields[field] = 10 * time.fields[field] + (text[0] - '0');
  const int year = time.fields[year_field];
  if (!time.day(order) || (!time.short_year && (year < 1900 || year > 2099))) return std::nullopt;
  return time;
}

std::optional<WrittenTime> parse_clock_digits(std::string_view text, std::size_t width) {
  std::string clock(text);
  if (is_digits(text) && width > 2) {
    const std::size_t full = width > 4 ? 6 : 4;
    if (clock.size() > full) return std::nullopt;
    clock.insert(0, full - clock.size(), '0');
    if (full == 6) clock.insert(4, 1, ':');
    clock.insert(2, 1, ':');
  } else {
    if (text.empty() || text.find_first_not_of("0123456789.,h") != text.npos) return std::nullopt;
    for (char& c : clock) c = is_ascii_digit(c) ? c : ':';
    if (is_digits(clock)) clock += ':';
    if (const std::size_t end = clock.find(':') + 3; clock.size() < end) clock.resize(end, '0');
  }
  auto time = parse_written_time(clock);
  if (!time || time->dated || time->clock.seconds > 86400) return std::nullopt;
  time->one_colon = false;
  return time;
}

}  // namespace sojourn::detail
