// Who is still waiting, for what, and whether they ever could go on.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sojourn/kernel/scheduler.hpp"

namespace sojourn {

/// A process that waits for something other than time.
struct Blocked {
  std::string process;  ///< the name it was spawned under
  std::uint64_t id;     ///< as Handle::id
  SourceLine where;
  std::string waits_for;
  std::vector<std::string> holders;  ///< who has that, each as "name#id"; at most 100
  bool idle;                         ///< it only waits for work: an item, a signal or a level

  /// All of that, in one line.
  std::string text() const;
};

namespace detail {

/// What an enlisted wait is waiting for, with every branch of a race.
std::string describe(const Wait& wait);
std::vector<Blocked> list_blocked(const Scheduler& scheduler);
/// One line on a deadlock, and one for each component where customers are left waiting.
std::vector<std::string> blocked_warnings(const Scheduler& scheduler);

}  // namespace detail
}  // namespace sojourn
