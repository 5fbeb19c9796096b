// Splits text into its parts, and joins them.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sojourn::detail {

/// Without outer spaces, tabs and line ends.
std::string_view trimmed(std::string_view text);

/// The trimmed parts between separators that stand outside all brackets.
std::vector<std::string> split_outside_brackets(std::string_view text, char separator);

/// Splits "name=value". Throws InputError, which cites `place` and shows `form`, if it is not like that.
std::pair<std::string, std::string> split_assignment(std::string_view text, std::string_view place,
                                                     std::string_view form);

/// The name in "name=value", or all of other text.
inline std::string_view name_in(std::string_view text) { return trimmed(text.substr(0, text.find('='))); }

/// Whether `word` is one of the entries of `list`, which is written "|one|two|".
bool is_listed(std::string_view word, std::string_view list);

std::string joined(const std::vector<std::string>& parts, std::string_view separator);

}  // namespace sojourn::detail
