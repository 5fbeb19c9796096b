// Reads and writes the name of an engine.
#include "sojourn/random/engines/engine.hpp"

#include "sojourn/error.hpp"
#include "sojourn/text/quoting.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn {

std::vector<std::string> detail::engine_names() {
  return {"xoshiro", "lehmer", "ran0", "mrg32k3a", "mt19937", "mt19937-1998"};
}

Engine parse_engine(std::string_view name) {
  const auto place = [&] { return detail::choice_among(name, detail::engine_names()); };
  return static_cast<Engine>(detail::explained("unknown engine " + detail::excerpt(name), place));
}

std::string to_string(Engine engine) { return detail::engine_names().at(static_cast<std::size_t>(engine)); }

}  // namespace sojourn
