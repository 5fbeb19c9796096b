// JSON values, which nlohmann-json holds and writes. It is slow to compile, so no header that other layers
// need may include this one.
#pragma once

#include <functional>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

namespace sojourn::detail {

/// Its objects keep their members in the order in which they were added.
using Json = nlohmann::ordered_json;
using JsonList = std::vector<Json>;

/// On one line, unless there is an indent. Numbers read back to the same bits, and one that is not finite
/// is null. Bytes that are not UTF-8 become U+FFFD.
inline std::string json_text(const Json& value, int indent = -1) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

/// The value, or null unless `present`.
template <class T>
Json json_if(bool present, const T& value) {
  return present ? Json(value) : Json();
}

template <class T>
Json json_or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

/// What `make` gives for each item.
template <class Items, class Make>
auto mapped(const Items& items, Make make) {
  std::vector<std::decay_t<decltype(std::invoke(make, *items.begin()))>> list;
  list.reserve(items.size());
  for (const auto& item : items) list.push_back(std::invoke(make, item));
  return list;
}

}  // namespace sojourn::detail
