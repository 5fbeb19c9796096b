// Flags, each bound to the variable that it sets, and the flag for each member of Study. Help, parsing, the
// printed commands and a journal's identity all come from that one table.
#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "sojourn/study/study.hpp"

namespace sojourn::detail {

using Words = std::vector<std::string>;

inline constexpr std::uint64_t most_replications = 10'000'000;  // over all scenarios
inline constexpr std::uint64_t most_threads = 1024;

struct Flag {
  std::string usage;  ///< "--reps N", or for a switch its name alone.
  /// Each use adds to a list, and replaces any other value.
  std::variant<bool*, unsigned*, std::uint64_t*, double*, std::string*, Engine*, CalendarKind*, Words*,
               std::vector<StreamIndex>*, std::vector<StreamSeed>*>
      target;
  std::string help;
  /// All that it takes, if they are few: an enum's in its order, and a bool's with true first.
  Words choices = {};
  std::uint64_t min = 0, max = UINT64_MAX;  ///< Of a whole number.

  std::string name() const { return usage.substr(0, usage.find(' ')); }
  bool takes_value() const { return usage != name(); }

  /// Takes one use of the flag. Throws InputError, which says only what was expected.
  void read(const std::string& text) const;
  /// The value of each use that would give the target's present value.
  Words values() const;
};

/// What a study's flag has an effect on.
enum class Effect {
  choice,    ///< Which replications are run, and how their results are summed up.
  measures,  ///< What is measured in each replication.
  search,    ///< How the best scenario is sought.
  streams,   ///< The random numbers.
  limit,     ///< When a replication fails.
  machine    ///< Only how the work gets done.
};

std::vector<Flag> study_flags(Study& study, Effect effect);
Flag engine_flag(Engine& engine);
Flag seed_flag(std::uint64_t& seed);

/// The study's flags with these effects, quoted for a shell, each after a space.
std::string flags_text(Study study, std::initializer_list<Effect> effects);

}  // namespace sojourn::detail
