// Trims, compares and quotes the text of cells.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "sojourn/text/lists.hpp"
#include "sojourn/text/quoting.hpp"

namespace sojourn::detail {

inline bool is_ascii_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_ascii_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
inline bool is_visible_ascii(char c) { return static_cast<signed char>(c) > ' '; }

/// The length of the space of any width, or byte-order mark, that starts `text`; 0 if there is none.
std::size_t leading_space(std::string_view text);

/// Without outer spaces and control characters.
std::string_view trim_spaces(std::string_view text);
/// The same, and quick for the many cells that have none.
inline std::string_view trim_cell(std::string_view text) {
  return !text.empty() && is_visible_ascii(text[0]) && is_visible_ascii(text.back()) ? text
                                                                                     : trim_spaces(text);
}

/// The part of a trimmed cell that may hold a value: without a trailing comment, single quotes or brackets.
std::string_view value_part(std::string_view cell);

/// Without the single or double quotes that stand round all of it.
std::string_view without_quotes(std::string_view text);

/// In Unicode's form NFKC_Casefold, with each run of spaces as one, for comparing names.
std::string fold_name(std::string_view name);

/// Folded, and without the spaces, hyphens and underscores between its words.
std::string squeeze_name(std::string_view name);

/// Where the name stands among these. The exact name comes before the same name in another case, or with its
/// words parted another way.
std::vector<std::size_t> places_of(std::string_view name, const std::vector<std::string>& names);

/// In quotes for a message: short, on one line, and with no control characters.
inline std::string show_cell(std::string_view text) { return excerpt(text, '"'); }

/// The first twelve in that form, with commas between, and a count of the rest.
std::string show_cells(const std::vector<std::string>& texts);

inline bool has_digit(std::string_view text) { return std::ranges::any_of(text, is_ascii_digit); }

/// Whether the text is one or more digits and nothing else.
inline bool is_digits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_ascii_digit);
}

}  // namespace sojourn::detail
