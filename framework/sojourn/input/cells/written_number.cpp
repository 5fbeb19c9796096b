// Reads a number under both conventions: a decimal point, and a decimal comma.
#include "sojourn/input/cells/written_number.hpp"

#include "sojourn/input/cells/cell_text.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/typography.hpp"
#include "sojourn/text/utf8.hpp"

namespace sojourn::detail {
namespace {

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits(text.begin(), std::ranges::find_if_not(text, is_ascii_digit));
  text.remove_prefix(digits.size());
  return digits;
}

// Groups are of three digits, or, as in India, of two before a last one of three.
std::optional<double> number_with(char mark, std::string_view text) {
  const double sign = text.starts_with('-') ? -1 : 1;
  text.remove_prefix(sign < 0 || text.starts_with('+'));
  std::string plain(take_digits(text));
  if (plain.empty() && !text.starts_with(mark)) return std::nullopt;
  if (text.find_first_of(".,' ") == 0 && text[0] != mark) {
    if (plain.size() > 3 || plain[0] == '0') return std::nullopt;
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
  const auto value = read_number(plain += text);
  return value ? std::optional(sign * *value + 0.0) : std::nullopt;  // Adding 0 turns -0 into 0.
}

}  // namespace

WrittenNumber parse_written_number(std::string_view text) {
  if (const auto whole = is_digits(text) ? read_number(text) : std::nullopt) return {whole, whole};
  if (is_ascii(text)) return {number_with('.', text), number_with(',', text)};
  const std::string plain =
      with_plain_signs(text);  // A minus sign, a space or a digit may be a typographer's.
  return {number_with('.', plain), number_with(',', plain)};
}

std::string with_proven_point(std::string number) {
  const std::size_t point = number.find('.');
  if (point != number.npos && point + 4 == number.size() && is_digits(number.substr(point + 1)))
    number += '0';
  return number;
}

}  // namespace sojourn::detail
