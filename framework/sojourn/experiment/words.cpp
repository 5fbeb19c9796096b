// Strict readers of numbers and lists, and suggestions for misspelt names.
#include "sojourn/experiment/words.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <cctype>
#include <charconv>
#include <cmath>

#include "sojourn/error.hpp"

namespace sojourn::detail {
namespace {

template <class T>
std::optional<T> read_all_of(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  T value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

// Edits that turn a into b, where a swap of neighbors is one edit and letter case is free.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(a[i])) == std::tolower(static_cast<unsigned char>(b[j]));
  };
  std::vector d(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      d[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      d[i][j] = std::min({d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + !same(i - 1, j - 1)});
      if (i > 1 && j > 1 && same(i - 1, j - 2) && same(i - 2, j - 1))
        d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
    }
  }
  return d[a.size()][b.size()];
}

// The bytes of the first character; 0 if it is a control character, or not UTF-8.
std::size_t printable_size(std::string_view text) {
  using Utf8 = boost::locale::utf::utf_traits<char>;
  const char* next = text.data();
  const auto code = Utf8::decode(next, text.data() + text.size());
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || code > 0x10FFFF ? 0 : next - text.data();
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  const auto first = text.find_first_not_of(" \t\r\n");
  if (first == text.npos) return {};
  return text.substr(first, text.find_last_not_of(" \t\r\n") - first + 1);
}

std::optional<double> read_number(std::string_view text) {
  const auto number = read_all_of<double>(text);
  return number && !std::isnan(*number) ? number : std::nullopt;
}

std::optional<std::int64_t> read_whole(std::string_view text) {
  if (const auto whole = read_all_of<std::int64_t>(text)) return whole;
  const auto number = read_number(text);
  if (!number || *number != std::floor(*number) || std::abs(*number) > 0x1p53) return std::nullopt;
  return static_cast<std::int64_t>(*number);
}

std::optional<std::uint64_t> read_unsigned(std::string_view text) {
  if (const auto whole = read_all_of<std::uint64_t>(text)) return whole;
  const auto whole = read_whole(text);
  if (!whole || *whole < 0) return std::nullopt;
  return *whole;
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

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const auto& part : parts) text.append(&part == parts.data() ? "" : separator).append(part);
  return text;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& names) {
  word = word.substr(0, 100);
  const std::string* best = nullptr;
  std::size_t least = std::min<std::size_t>(word.size() / 3, 2) + 2;
  for (const auto& name : names) {
    auto distance = edit_distance(word, name);
    if (word.size() >= 4 && name.starts_with(word)) distance = std::min<std::size_t>(distance, 2);
    if (distance < least) least = distance, best = &name;
  }
  if (best) return fmt::format("did you mean {}?", *best);
  if (names.empty()) return "there are none";
  const auto shown = std::min<std::size_t>(names.size(), 40);
  return "choose from " + joined({names.begin(), names.begin() + shown}, ", ") +
         (shown < names.size() ? " ..." : "");
}

std::string shell_word(std::string_view text) {
  const auto plain = [](unsigned char c) {
    return c < 128 && (std::isalnum(c) || std::string_view("%+,-./:=@_").find(c) != std::string_view::npos);
  };
  if (!text.empty() && std::all_of(text.begin(), text.end(), plain)) return std::string(text);
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

std::string csv_cell(std::string_view text) {
  const bool formula =
      trimmed(text).find_first_of("=+-@") == 0 && !std::isfinite(read_number(text).value_or(NAN));
  std::string cell = formula ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return text.find_first_of("\",;\t\r\n") == text.npos ? cell : '"' + cell + '"';
}

std::string csv_cell(double number) { return std::isnan(number) ? "" : fmt::format("{}", number); }

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string printable(std::string_view text) {
  std::string line;
  while (!text.empty()) {
    const std::size_t size = printable_size(text);
    line += size > 0 ? text.substr(0, size) : text[0] == '\n' || text[0] == '\t' ? " " : "?";
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return line;
}

}  // namespace sojourn::detail
