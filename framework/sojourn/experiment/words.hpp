// Reads the words that users type for parameters and flags, and writes them back.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sojourn::detail {

std::string_view trimmed(std::string_view text);

/// All of `text` as a number, which may be infinite but not NaN.
std::optional<double> read_number(std::string_view text);

/// All of `text` as a whole number, which may be written as 1e6.
std::optional<std::int64_t> read_whole(std::string_view text);
std::optional<std::uint64_t> read_unsigned(std::string_view text);

/// The trimmed parts between separators that stand outside all brackets.
std::vector<std::string> split_outside_brackets(std::string_view text, char separator);

/// Splits "name=value". Throws InputError, which cites `place` and shows `form`, if it is not like that.
std::pair<std::string, std::string> split_assignment(std::string_view text, std::string_view place,
                                                     std::string_view form);

std::string joined(const std::vector<std::string>& parts, std::string_view separator);

/// "did you mean X?" if a name is close to `word`, or else "choose from X, Y, Z".
std::string suggestion(std::string_view word, const std::vector<std::string>& names);

/// One word for a POSIX shell.
std::string shell_word(std::string_view text);

/// One cell of CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe. A number is
/// written in full, and NaN as nothing.
std::string csv_cell(std::string_view text);
std::string csv_cell(double number);

/// "1 replication", "2 replications".
std::string counted(std::uint64_t count, std::string_view noun);

/// With control characters and bytes that are not UTF-8 replaced, so that it stays on one line and cannot
/// steer a terminal.
std::string printable(std::string_view text);

}  // namespace sojourn::detail
