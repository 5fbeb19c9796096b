// Looks up a scenario's metrics and parameters by name.
#include "sojourn/analysis/results.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sojourn/error.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn {
namespace {

template <class Item>
const Item& find_named(const std::vector<Item>& items, std::string_view name, const char* noun) {
  if (const auto found = std::ranges::find(items, name, &Item::name); found != items.end()) return *found;
  throw Error(
      fmt::format("there is no {} {}; {}", noun, name, detail::suggestion(name, detail::names_of(items))));
}

}  // namespace

const Estimate& Scenario::metric(std::string_view wanted) const {
  return find_named(metrics, wanted, "metric");
}

const Parameter& Scenario::param(std::string_view wanted) const {
  return find_named(params, wanted, "parameter");
}

std::string_view Scenario::setting(std::string_view heading) const {
  if (heading == "name" && !name.empty()) return name;
  const auto found = std::ranges::find(params, heading, &Parameter::name);
  return found == params.end() ? std::string_view() : found->text;
}

}  // namespace sojourn
