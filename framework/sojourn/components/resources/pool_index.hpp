// Matches the requests of a pool with its units.
#pragma once

#include <vector>

#include "sojourn/components/resources/allocator.hpp"

namespace sojourn {

/// Which idle unit of a pool a request is given. Ties go to the lowest index.
enum class Selection {
  first,         ///< The one with the lowest index.
  longest_idle,  ///< The one that has been idle longest.
  least_used,    ///< The one that has been busy least since the start.
  random         ///< Any, from the stream NAME.selection.
};

namespace detail {

/// The books of one unit. It is in a list while it is idle.
struct PoolUnit : ListHook, Ranked, Supply {
  using Supply::Supply;
  void end_service() {
    const Time spell = owner.now() - claim->since;
    ++served;
    service_time += spell;
    used += spell;
  }

  Claim* claim = nullptr;           ///< While it is in use.
  RankedList<TicketLink> requests;  ///< Those that list it.
  TicketLink offer;                 ///< It stands for the first of them, among the pool's offers.
  std::int64_t served = 0;
  Time service_time = 0;
  Time used = 0;  ///< Since the start.
};

class PoolIndex {
 public:
  PoolIndex(Allocator& at, Selection selection);

  /// Follows every change in a unit's counts or in its holder's priority.
  void update(PoolUnit& unit);
  /// A ticket that lists units joins the requests at each of them, or leaves them.
  void link(Ticket& ticket, bool joins);

  /// Of the units that the ticket lists, the first that is idle; or else the one with the least urgent holder
  /// that it could evict; or else null.
  PoolUnit* best_among(const Ticket& ticket) const;
  /// The unit for a ticket that fits.
  PoolUnit& choose(Ticket& ticket);

  std::vector<PoolUnit*> units;
  /// For each unit, the first ticket that lists it, if that could have it now.
  RankedList<TicketLink> offers;

 private:
  bool can_evict(const PoolUnit& unit, const Ticket& ticket) const;
  void update_offer(PoolUnit& unit);

  Allocator& at_;
  Selection selection_;
  RankedList<PoolUnit> idle_;
  // For Selection::random, which is a race of exponential times, as a queue's random order is.
  Stream* stream_ = nullptr;
  double last_chosen_ = 0;
};

}  // namespace detail
}  // namespace sojourn
