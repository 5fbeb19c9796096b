// Trims, compares and quotes the text of cells.
#include "sojourn/input/cells/cell_text.hpp"

#include <unicode/unorm2.h>
#include <unicode/ustring.h>

#include "sojourn/text/typography.hpp"
#include "sojourn/text/utf8.hpp"

namespace sojourn::detail {

std::size_t leading_space(std::string_view text) {
  if (text.empty() || is_visible_ascii(text[0])) return 0;
  const auto [code, size] = first_character(text);
  return code <= ' ' || plain_character(code) == ' ' ? size : 0;
}

std::string_view trim_spaces(std::string_view text) {
  while (const std::size_t n = leading_space(text)) text.remove_prefix(n);
  while (!text.empty()) {
    std::size_t last = text.size() - 1;  // where the last character starts
    while (last > 0 && (text[last] & 0xC0) == 0x80) --last;
    if (leading_space(text.substr(last)) != text.size() - last) break;
    text = text.substr(0, last);
  }
  return text;
}

std::string_view value_part(std::string_view cell) {
  if (const auto hash = cell.find('#');
      hash != cell.npos && hash > 0 && static_cast<unsigned char>(cell[hash - 1]) <= ' ')
    cell = trim_cell(cell.substr(0, hash));
  if (cell.size() > 2 && ((cell[0] == '\'' && cell.back() == '\'') || (cell[0] == '[' && cell.back() == ']')))
    cell = cell.substr(1, cell.size() - 2);
  return cell;
}

std::string_view without_quotes(std::string_view text) {
  const bool quoted = text.size() > 1 && (text[0] == '"' || text[0] == '\'') && text.back() == text[0];
  return quoted ? text.substr(1, text.size() - 2) : text;
}

std::string fold_name(std::string_view name) {
  name = trim_cell(name);
  UErrorCode status = U_ZERO_ERROR;
  int32_t size = 0;
  std::u16string wide(name.size(), 0), lower(11 * name.size(), 0);  // A character grows at most 11 times.
  std::string folded(11 * name.size(), 0);
  const auto room = [](const auto& text) { return static_cast<int32_t>(text.size()); };
  u_strFromUTF8WithSub(wide.data(), room(wide), &size, name.data(), static_cast<int32_t>(name.size()), 0xFFFD,
                       nullptr, &status);
  const UNormalizer2* const folding = unorm2_getNFKCCasefoldInstance(&status);
  size = unorm2_normalize(folding, wide.data(), size, lower.data(), room(lower), &status);
  u_strToUTF8(folded.data(), room(folded), &size, lower.data(), size, &status);
  folded.resize(size);
  std::ranges::replace_if(folded, [](unsigned char c) { return c < ' '; }, ' ');
  folded.erase(std::unique(folded.begin(), folded.end(), [](char a, char b) { return a == ' ' && b == ' '; }),
               folded.end());
  return folded;
}

std::string squeeze_name(std::string_view name) {
  std::string squeezed = fold_name(name);
  std::erase_if(squeezed, [](char c) { return c == ' ' || c == '-' || c == '_'; });
  return squeezed;
}

std::vector<std::size_t> places_of(std::string_view name, const std::vector<std::string>& names) {
  std::vector<std::size_t> exact, folded;
  const std::string wanted = squeeze_name(name);
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i] == name && !name.empty()) exact.push_back(i);
    if (!wanted.empty() && squeeze_name(names[i]) == wanted) folded.push_back(i);
  }
  return exact.empty() ? folded : exact;
}

std::string show_cells(const std::vector<std::string>& texts) {
  constexpr std::size_t most = 12;
  std::string list;
  for (std::size_t i = 0; i < std::min(texts.size(), most); ++i)
    list += (i ? ", " : "") + show_cell(texts[i]);
  return texts.size() > most ? list + " and " + std::to_string(texts.size() - most) + " more" : list;
}

}  // namespace sojourn::detail
