// The characters that look like plain ones.
#include "sojourn/text/typography.hpp"

#include <algorithm>
#include <utility>

#include "sojourn/text/utf8.hpp"

namespace sojourn::detail {

char plain_character(char32_t code) {
  constexpr std::pair<char, std::u32string_view> lookalikes[] = {
      {' ', U"\t\r\n\u00A0\u2002\u2003\u2007\u2009\u200A\u200B\u202F\u3000\uFEFF"},
      {'-', U"\u2010\u2011\u2012\u2013\u2014\u2212"},
      {'*', U"\u00B7\u00D7\u2217\u22C5"},
      {'/', U"\u00F7\u2044\u2215"},
      {'[', U"\u3010\u3014"},
      {']', U"\u3011\u3015"},
      {'"', U"\u201C\u201D\u201E"},
      {'\'', U"\u2018\u2019"}};
  if (code >= ' ' && code < 127) return static_cast<char>(code);
  for (const auto& [plain, others] : lookalikes)
    if (others.find(code) != others.npos) return plain;
  const bool full_width = code >= 0xFF01 && code <= 0xFF5E;
  return full_width ? static_cast<char>(code - 0xFF01 + '!') : '\0';
}

std::string with_plain_signs(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const auto [code, size] = first_character(text);
    const std::string_view bytes = text.substr(0, std::max<std::size_t>(size, 1));
    if (const char sign = size > 1 ? plain_character(code) : '\0')
      plain += sign;
    else
      plain += bytes;
    text.remove_prefix(bytes.size());
  }
  return plain;
}

std::string_view without_curly_quotes(std::string_view text) {
  const auto is_quote = [](std::string_view part) {
    const char32_t code = first_character(part).code;
    return code >= 0x2018 && code <= 0x201F;
  };
  constexpr std::size_t size = 3;  // of each of those quotes
  const bool quoted = text.size() >= 2 * size && is_quote(text) && is_quote(text.substr(text.size() - size));
  return quoted ? text.substr(size, text.size() - 2 * size) : text;
}

std::optional<std::string> without_thousands(std::string_view text, char separator) {
  if (text.size() < 5 || text.size() % 4 == 0 || text.front() == '0') return std::nullopt;
  std::string digits;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool between = (text.size() - i) % 4 == 0;
    if (between ? text[i] != separator : text[i] < '0' || text[i] > '9') return std::nullopt;
    if (!between) digits += text[i];
  }
  return digits;
}

}  // namespace sojourn::detail
