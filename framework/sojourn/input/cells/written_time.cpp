// Reads dates, clock times and durations as they are written.
#include "sojourn/input/cells/written_time.hpp"

#include <chrono>
#include <cmath>
#include <span>

#include "sojourn/input/cells/cell_text.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

constexpr std::string_view weekday_names[] = {"monday", "tuesday",  "wednesday", "thursday",
                                              "friday", "saturday", "sunday"};
constexpr std::string_view month_names[] = {"january",   "february", "march",    "april",
                                            "may",       "june",     "july",     "august",
                                            "september", "october",  "november", "december"};

/// Each member takes its part from the front of the text, and says whether it was there.
class TimeScanner {
 public:
  TimeScanner(std::string_view text, WrittenTime& time) : rest_(text), time_(time) {}

  bool scan() {
    const std::string_view whole = rest_;
    time_.dated = date();
    if (!time_.dated) {
      rest_ = whole;
      time_ = {};
    } else if (rest_.empty() || (time_.short_year && rest_.starts_with(':'))) {
      return rest_.empty();  // "Mar 14 09:00:01" has no year.
    } else if (!take("t") && !take(":") && !take("_")) {
      take(",");
      if (!spaces()) return false;
    }
    time_.timed = true;
    return clock() && zone() && rest_.empty();
  }

 private:
  bool take(std::string_view lower) {
    if (rest_.size() < lower.size()) return false;
    for (std::size_t i = 0; i < lower.size(); ++i)
      if ((is_ascii_letter(rest_[i]) ? rest_[i] | 0x20 : rest_[i]) != lower[i]) return false;
    rest_.remove_prefix(lower.size());
    return true;
  }

  bool spaces() {
    const std::size_t before = rest_.size();
    while (const std::size_t n = leading_space(rest_)) rest_.remove_prefix(n);
    return rest_.size() < before;
  }

  /// Takes up to `most` digits, and gives how many.
  int digits(int& value, int most) {
    int count = 0, sum = 0;
    for (; count < most && count < std::ssize(rest_) && is_ascii_digit(rest_[count]); ++count)
      sum = sum * 10 + (rest_[count] - '0');
    rest_.remove_prefix(count);
    value = sum;
    return count;
  }

  /// The place, from 1, of the name that stands here in full or as its first three letters; or 0.
  int name(std::span<const std::string_view> names) {
    if (rest_.empty() || !is_ascii_letter(rest_[0])) return 0;
    for (int i = 0; i < std::ssize(names); ++i)
      if (take(names[i]) || (names[i] == "september" && take("sept")) || take(names[i].substr(0, 3)))
        return i + 1;
    return 0;
  }

  bool gap() {
    const bool mark = take("-") || take("/") || take(".") || take(",");
    return spaces() || mark;
  }

  bool year(int& value) {
    const int count = digits(value, 4);
    time_.short_year = count == 2;
    return count == 2 || count == 4;
  }

  bool date() {
    auto& [first, second, third] = time_.fields;
    if (name(weekday_names) && !gap()) return false;
    first = name(month_names);
    if (first > 0) {
      time_.order = 'm';
      return gap() && digits(second, 2) && gap() && year(third);
    }
    const int lead = digits(first, 4);
    if (lead == 0 || lead == 3 || rest_.empty()) return false;
    if (lead == 4) time_.order = 'y';
    if (lead == 4 && digits(second, 2))  // ISO 8601's basic form, 20240131T0815
      return digits(third, 2) == 2 && (rest_.starts_with('T') || rest_.starts_with('t'));
    const char separator = time_.separator = rest_[0];
    if (!gap()) return false;
    second = name(month_names);
    if (second > 0) {
      if (lead < 4) time_.order = 'd';
      if (!gap()) return false;
    } else if ((separator != '-' && separator != '/' && separator != '.') || !digits(second, 2) ||
               !take({&separator, 1})) {
      return false;
    }
    return lead == 4 ? digits(third, 2) > 0 : year(third);
  }

  bool fraction() {
    if (rest_.size() < 2 || (rest_[0] != '.' && rest_[0] != ',') || !is_ascii_digit(rest_[1])) return false;
    rest_.remove_prefix(1);
    int value = 0;
    for (int count = digits(value, 9); count < 9; ++count) value *= 10;
    time_.clock.nanoseconds = value;
    while (!rest_.empty() && is_ascii_digit(rest_[0])) rest_.remove_prefix(1);
    return true;
  }

  bool clock() {
    int days = 0, hours = 0, minutes = 0, seconds = 0;
    if (!digits(hours, time_.dated ? 2 : 7)) return false;
    if (!time_.dated && (take(" days") || take(" day"))) {  // As Python and pandas write durations.
      days = hours;
      if (!gap() || !digits(hours, 2)) return false;
    }
    int parts = 1;
    for (int* part : {&minutes, &seconds}) {
      const bool basic = time_.dated && !time_.separator && !rest_.empty() && is_ascii_digit(rest_[0]);
      if (!basic && !take(":")) break;
      if (digits(*part, 2) != 2) return false;
      ++parts;
    }
    const bool fractional = (parts == 3 || rest_.starts_with('.')) && fraction();
    const std::string_view before = rest_;
    spaces();
    const bool am = take("am") || take("a.m."), pm = !am && (take("pm") || take("p.m."));
    time_.meridiem = am || pm;
    if (!time_.meridiem) rest_ = before;
    if (minutes > 59 || seconds > 60 || (parts == 1 && !time_.meridiem)) return false;
    if (time_.meridiem && (hours > (am ? 12 : 23) || (pm && hours == 0))) return false;
    if (time_.meridiem) hours = hours % 12 + (pm ? 12 : 0);
    time_.clock.seconds = days * 86400.0 + hours * 3600.0 + minutes * 60 + seconds;
    time_.one_colon = parts == 2 && !time_.dated && !time_.meridiem && days == 0;
    if (fractional && parts < 3) {  // Only seconds have a fraction: 12:30.5 is m:ss.
      if (!time_.one_colon) return false;
      time_.clock.seconds /= 60;
      time_.one_colon = false;
    }
    return !time_.dated || time_.clock.seconds <= 86400;
  }

  bool zone() {
    if (rest_.empty()) return true;
    const bool apart = spaces();
    const bool named = take("z") || take("utc") || take("gmt");
    const int sign = take("+") ? 1 : take("-") ? -1 : 0;
    int hours = 0, minutes = 0;
    if (sign != 0) {
      // After a bare clock time, "-10:00" may be the end of a range, and "-10" apart from any is a number.
      const int count = digits(hours, 2);
      const bool colon = take(":");
      const int more = digits(minutes, 2);
      if (count == 0 || more == 1 || (colon && more == 0) || hours > 18 || minutes > 59) return false;
      if (!named && (count < 2 || (apart && more == 0) || (sign < 0 && !time_.dated))) return false;
      take(" utc");
    }
    time_.zone = sign * (hours * 3600 + minutes * 60);
    return named || sign != 0;
  }

  std::string_view rest_;
  WrittenTime& time_;
};

}  // namespace

double DateTime::operator-(const DateTime& earlier) const {
  const double whole = seconds - earlier.seconds, part = nanoseconds - earlier.nanoseconds;
  if (part == 0) return whole;
  // Up to 104 days, the count of nanoseconds is exact in a double.
  return std::abs(whole) < 9e6 ? (whole * 1e9 + part) / 1e9 : whole + part / 1e9;
}

std::optional<std::int64_t> WrittenTime::day(char first) const {
  int y = fields[first == 'y' ? 0 : 2];
  if (short_year) y += y < 69 ? 2000 : 1900;  // As POSIX strptime does.
  const int m = fields[first == 'm' ? 0 : 1], d = fields[first == 'd' ? 0 : first == 'm' ? 1 : 2];
  if (m > 12 || d > 31) return std::nullopt;
  const auto date = std::chrono::year(y) / m / d;
  if (!date.ok()) return std::nullopt;
  return std::chrono::sys_days(date).time_since_epoch().count();
}

char WrittenTime::proven_order() const {
  if (!dated || order || day('d').has_value() == day('m').has_value()) return 0;
  return day('d') ? 'd' : 'm';
}

std::optional<WrittenTime> parse_written_time(std::string_view text) {
  std::optional<WrittenTime> time(std::in_place);
  if (!TimeScanner(text, *time).scan()) time.reset();
  return time;
}

std::optional<WrittenTime> parse_compact_date(std::string_view text, char order) {
  const std::size_t size = text.size();
  if (!is_digits(text) || (size != 6 && size != 8 && size != 12 && size != 14)) return std::nullopt;
  auto time = size > 8 ? parse_clock_digits(text.substr(8), size - 8) : WrittenTime{};
  if (!time) return std::nullopt;
  time->dated = true;
  time->order = order;
  time->short_year = size == 6;
  const int date = static_cast<int>(*read_unsigned(text.substr(0, 8)));
  const int last = order == 'y' || time->short_year ? 100 : 10000;
  time->fields = {date / last / 100, date / last % 100, date % last};
  const int year = time->fields[order == 'y' ? 0 : 2];
  return time->day(order) && (time->short_year || (year >= 1900 && year <= 2099)) ? time : std::nullopt;
}

std::optional<WrittenTime> parse_clock_digits(std::string_view text, std::size_t width) {
  if (text.empty() || text.find_first_not_of("0123456789.,h") != text.npos) return std::nullopt;
  std::string clock(text);
  if (is_digits(text) && width > 2) {
    const std::size_t full = width > 4 ? 6 : 4;
    if (clock.size() > full) return std::nullopt;
    clock.insert(0, full - clock.size(), '0');
    for (std::size_t at = full - 2; at > 0; at -= 2) clock.insert(at, 1, ':');
  }
  for (char& c : clock) c = is_ascii_digit(c) ? c : ':';
  if (is_digits(clock)) clock += ':';
  clock.resize(std::max(clock.size(), clock.find(':') + 3), '0');
  auto time = parse_written_time(clock);
  if (!time || time->clock.seconds > 86400) return std::nullopt;
  time->one_colon = false;
  return time;
}

}  // namespace sojourn::detail
