// Steps through UTF-8 text, with Boost.Locale.
#pragma once

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <string_view>

namespace sojourn::detail {

/// The first character of a text, and the bytes that it takes. The size is 0 if it is not well-formed UTF-8.
struct Character {
  char32_t code;
  std::size_t size;
};

inline Character first_character(std::string_view text) {
  const char* next = text.data();
  const auto code = boost::locale::utf::utf_traits<char>::decode(next, text.data() + text.size());
  if (code > 0x10FFFF) return {0xFFFD, 0};
  return {code, static_cast<std::size_t>(next - text.data())};
}

inline bool is_ascii(std::string_view text) {
  unsigned char bits = 0;
  for (const char c : text) bits |= c;  // With no early exit, this is vectorized.
  return bits < 0x80;
}

inline bool is_well_formed(std::string_view text) {
  while (const std::size_t size = first_character(text).size) text.remove_prefix(size);
  return text.empty();
}

/// How many characters a well-formed text has.
inline std::size_t characters_in(std::string_view text) {
  return std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; });
}

}  // namespace sojourn::detail
