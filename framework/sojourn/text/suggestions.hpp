// Finds the name that a user meant.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sojourn::detail {

/// The name that is a slip of the keyboard away from `word`, or that `word` abbreviates; null if none is.
const std::string* nearest_name(std::string_view word, const std::vector<std::string>& names);

/// "did you mean X?" if a name is close to `word`, or else "choose from X, Y, Z".
std::string suggestion(std::string_view word, const std::vector<std::string>& names);

/// The place of `word` among the choices. Throws InputError, with a suggestion, if it is none of them.
std::size_t choice_among(std::string_view word, const std::vector<std::string>& choices);

/// The `name` of each.
template <class Item>
std::vector<std::string> names_of(const std::vector<Item>& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const Item& item : items) names.emplace_back(item.name);
  return names;
}

}  // namespace sojourn::detail
