// How this layer writes numbers, names and users' text in messages and text forms.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace sojourn::detail {

/// The shortest text that reads back as x.
std::string spell(double x);

/// `name(a,b,c)`.
std::string spell_call(std::string_view name, std::initializer_list<double> arguments);

/// A count with commas between the thousands.
std::string spell_count(unsigned long long n);

/// Users' text in quotes, cut short and kept to one line. What is not ASCII shows as ?, which also
/// gives away a dash or a space that only looks like the plain one.
std::string excerpt(std::string_view text);

/// "; did you mean X?" if one of the names is a slip of the pen away, and otherwise nothing.
std::string nearest_hint(std::string_view word, const std::vector<std::string_view>& names);

}  // namespace sojourn::detail
