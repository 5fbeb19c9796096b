// Who waits for whom. waiters.hpp has the rules.
#pragma once

#include <vector>

#include "sojourn/deadlock/waiters.hpp"

namespace sojourn::detail {

/// What is assumed of the future.
enum class Outlook {
  certain,  ///< Nothing.
  /// It is like the past: no new urgent request or failure comes, only its holder gives a lease back, and
  /// each store keeps the readers and writers that it has had.
  as_before,
  stalled,  ///< The same, and where nothing has been granted for long, no lease of an ended process comes
            ///< back.
  at_rest   ///< Nothing happens, except that work may come for those who are idle.
};

/// Gives the verdict to those who can never move, unless that is harmless. False if there are none. The
/// waiters are oldest first.
bool mark_trouble(const Scheduler& scheduler, std::vector<Waiter>& waiters, Outlook outlook,
                  Waiter::State verdict);

}  // namespace sojourn::detail
