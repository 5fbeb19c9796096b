// Splits and joins text.
#include "sojourn/text/lists.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "sojourn/error.hpp"

namespace sojourn::detail {

std::string_view trimmed(std::string_view text) {
  const auto is_space = [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; };
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string> split_outside_brackets(std::string_view text, char separator) {
  std::vector<std::string> parts;
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t i = 0; i <= text.size(); ++i) {
    if (i == text.size() || (text[i] == separator && depth <= 0)) {
      parts.emplace_back(trimmed(text.substr(start, i - start)));
      start = i + 1;
    } else {
      depth += (text[i] == '(') - (text[i] == ')');
    }
  }
  return parts;
}

std::pair<std::string, std::string> split_assignment(std::string_view text, std::string_view place,
                                                     std::string_view form) {
  const auto equals = text.find('=');
  if (equals == text.npos || trimmed(text.substr(0, equals)).empty())
    throw InputError(fmt::format("{}{}'{}': expected {}", place, place.empty() ? "" : " ", text, form));
  return {std::string(trimmed(text.substr(0, equals))), std::string(trimmed(text.substr(equals + 1)))};
}

bool is_listed(std::string_view word, std::string_view list) {
  return word.find('|') == word.npos && list.find('|' + std::string(word) + '|') != list.npos;
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  return fmt::format("{}", fmt::join(parts, separator));
}

}  // namespace sojourn::detail
