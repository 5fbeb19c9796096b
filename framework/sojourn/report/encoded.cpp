// Writes numbers, strings and objects as JSON.
#include "sojourn/report/encoded.hpp"

#include <fmt/core.h>

#include <cmath>

namespace sojourn::detail {
namespace {

// The bytes in the character that `text` starts with, or 0 if it is not well-formed UTF-8 (RFC 3629).
std::size_t character_size(std::string_view text) {
  const auto byte = [&](std::size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0; };
  const int lead = byte(0);
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const int lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  const int highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  if (byte(1) < lowest || byte(1) > highest) return 0;
  const std::size_t size = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  for (std::size_t i = 2; i < size; ++i) {
    if ((byte(i) & 0xC0) != 0x80) return 0;
  }
  return size;
}

}  // namespace

Encoded::Encoded(double number) {
  if (std::isfinite(number)) text_ = fmt::format("{}", number);
}

Encoded::Encoded(std::string_view text, std::size_t most) : text_("\"") {
  while (!text.empty() && text_.size() <= most) {
    const std::size_t size = character_size(text);
    const auto first = static_cast<unsigned char>(text.front());
    if (size == 0) {
      text_ += "\\ufffd";
    } else if (first < 0x20 || first == '<') {
      text_ += fmt::format("\\u{:04x}", first);
    } else {
      if (first == '"' || first == '\\') text_ += '\\';
      text_ += text.substr(0, size);
    }
    text.remove_prefix(size == 0 ? 1 : size);
  }
  text_ += text.empty() ? "\"" : "\\u2026\"";
}

Encoded Encoded::object(Fields fields) {
  Encoded result;
  result.text_ = "{";
  for (const auto& [key, value] : fields) {
    if (value.text_ == "null") continue;
    result.append(key);
    result.text_ += ':';
    result.text_ += value.text_;
  }
  result.text_ += '}';
  return result;
}

void Encoded::append(const Encoded& item) {
  if (text_.size() > 1) text_ += ',';
  text_ += item.text_;
}

}  // namespace sojourn::detail
