// Reads a number under both conventions: a decimal point, and a decimal comma.
#include "sojourn/input/cells/written_number.hpp"

#include <cmath>
#include <string>

#include "sojourn/input/cells/cell_text.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/typography.hpp"

namespace sojourn::detail {
namespace {

std::optional<double> plain_number(std::string_view text) {
  const auto value = read_number(text);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits(text.begin(), std::ranges::find_if_not(text, is_ascii_digit));
  text.remove_prefix(digits.size());
  return digits;
}

// Groups are of three digits, or, as in India, of two before a last one of three.
std::optional<double> grouped_number(std::string_view text, char mark) {
  std::string plain(take_digits(text));
  if (text.find_first_of(".,' ") == 0 && text[0] != mark) {
    if (plain.empty() || plain.size() > 3 || plain[0] == '0') return std::nullopt;
    for (const char separator = text[0]; text.starts_with(separator);) {
      text.remove_prefix(1);
      const std::string_view group = take_digits(text);
      const bool indian = group.size() == 2 && separator == ',' && text.starts_with(',');
      if (group.size() != 3 && !indian) return std::nullopt;
      plain += group;
    }
    if (!text.empty() && text[0] != mark) return std::nullopt;
  }
  if (text.starts_with(mark)) {
    text.remove_prefix(1);
    if (mark == ',' && !is_digits(text.substr(0, 1))) return std::nullopt;
    plain += '.';
  }
  if (text.find_first_of(".,") != text.npos) return std::nullopt;
  return plain_number(plain += text);
}

}  // namespace

WrittenNumber parse_written_number(std::string_view text) {
  const auto is_wide = [](char c) { return (c & 0x80) != 0; };
  if (std::ranges::any_of(text, is_wide))  // A minus sign, a space or a digit may be a typographer's.
    if (const std::string plain = with_plain_signs(text); plain != text) return parse_written_number(plain);
  WrittenNumber number;
  const bool minus = text.starts_with('-');
  text.remove_prefix(minus || text.starts_with('+'));
  if (text.empty() || !(is_ascii_digit(text[0]) || text[0] == '.' || text[0] == ',')) return {};

  if (const auto plain = plain_number(text)) {
    const std::size_t point = text.find('.');
    number.with_point = plain;
    if (point == text.npos) {
      number.with_comma = plain;
    } else if (point + 4 == text.size()) {
      number.with_comma = grouped_number(text, ',');
    }
  } else {
    number = {grouped_number(text, '.'), grouped_number(text, ',')};
  }
  for (auto* reading : {&number.with_point, &number.with_comma})
    if (minus && *reading) **reading = 0 - **reading;  // So that -0 is 0.
  return number;
}

std::string with_proven_point(std::string number) {
  const std::size_t point = number.find('.');
  if (point != number.npos && point + 4 == number.size() && is_digits(number.substr(point + 1)))
    number += '0';
  return number;
}

}  // namespace sojourn::detail
