// The engines, and their names.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace sojourn {

/// The generator behind a simulation's streams. All but xoshiro sample by inversion.
enum class Engine { xoshiro, lehmer, ran0, mrg32k3a, mt19937, mt19937_1998 };

/// The engine of that name, as `--engine` spells it. Throws InputError if there is none.
Engine parse_engine(std::string_view name);
/// The name that `--engine` takes.
std::string to_string(Engine engine);

namespace detail {
/// The words of an engine's state, or one number that seeds it.
using State = std::vector<std::uint64_t>;

inline constexpr std::array all_engines{Engine::xoshiro,  Engine::lehmer,  Engine::ran0,
                                        Engine::mrg32k3a, Engine::mt19937, Engine::mt19937_1998};
/// In the same order.
std::vector<std::string> engine_names();
}  // namespace detail

}  // namespace sojourn
