// Numbers, names and users' text for this layer's messages.
#include "sojourn/random/spelling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace sojourn::detail {

std::string spell(double x) { return fmt::format("{}", x + 0.0); }  // adding 0 turns -0 into 0

std::string spell_call(std::string_view name, std::initializer_list<double> arguments) {
  std::string list;
  for (const double x : arguments) list.append(list.empty() ? "" : ",").append(spell(x));
  return fmt::format("{}({})", name, list);
}

std::string spell_count(unsigned long long n) {
  return n < 1000 ? std::to_string(n) : fmt::format("{},{:03}", spell_count(n / 1000), n % 1000);
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::string shown;
  for (const unsigned char c : text.substr(0, longest)) {
    if (c < 127) shown += c < ' ' ? ' ' : static_cast<char>(c);
    if (c >= 127 && !shown.ends_with('?')) shown += '?';
  }
  return fmt::format("'{}{}'", shown, text.size() > longest ? "..." : "");
}

std::string nearest_hint(std::string_view word, const std::vector<std::string_view>& names) {
  if (word.size() > 40) return "";
  std::string hint;
  std::size_t best = word.size() < 4 ? 2 : 3;
  for (const std::string_view name : names) {
    std::vector<std::size_t> edits(name.size() + 1);  // one row of Levenshtein's table
    std::iota(edits.begin(), edits.end(), 0);
    for (const char c : word) {
      std::size_t diagonal = edits[0]++;
      for (std::size_t j = 1; j <= name.size(); ++j) {
        const std::size_t cost =
            std::min({edits[j] + 1, edits[j - 1] + 1, diagonal + (c == name[j - 1] ? 0 : 1)});
        diagonal = std::exchange(edits[j], cost);
      }
    }
    const std::size_t distance = word.size() >= 3 && name.starts_with(word) ? 1 : edits.back();
    if (distance < best) {
      best = distance;
      hint = fmt::format("; did you mean {}?", name);
    }
  }
  return hint;
}

}  // namespace sojourn::detail
