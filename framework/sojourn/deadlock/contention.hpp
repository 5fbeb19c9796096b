// What a resource tells the deadlock check: who holds its units, and who asks for them.
#pragma once

#include <cstdint>
#include <vector>

#include "sojourn/kernel/promise.hpp"
#include "sojourn/kernel/wait.hpp"

namespace sojourn::detail {

struct Contention {
  /// Whether a hold may end against its holder's will.
  enum class Eviction {
    none,
    possible,  ///< A failure, or an urgent request that has not come yet, would end it.
    foreseen   ///< A coming shift, or a request that already waits, may end it.
  };
  /// Who could give a hold back.
  enum class Custody {
    kept,     ///< Only its holder, who has the lease as a variable of its own.
    shared,   ///< Anyone, for all that is known: it has been passed on, or is in a member or a container.
    orphaned  ///< The same, and its holder has ended.
  };
  struct Hold {
    std::uint64_t process;
    int units = 1;
    Eviction eviction = Eviction::none;
    Custody custody = Custody::kept;
  };
  struct Demand {
    const Wait* wait;
    std::int64_t units;
  };
  /// Units that are all alike. A wait that is listed in several supplies needs only one of them.
  struct Supply {
    std::int64_t capacity = 0;  ///< The most that its shifts will bring.
    bool may_grow = false;      ///< Whether the model changes its capacity by hand.
    std::int64_t requests = 0;  ///< Since the start.
    Time latest_grant = 0;      ///< Among the holds.
    std::vector<Hold> holds = {};
    std::vector<Demand> in_order = {};  ///< Each holds up those behind it.
    std::vector<Demand> passing = {};   ///< These may be served in any order.
  };

  std::vector<Supply> supplies;
};

/// `holder` is the one that the lease's claim records, or null if that has ended.
inline Contention::Custody custody_of(const Fiber* holder, const void* lease) {
  if (!holder) return Contention::Custody::orphaned;
  return frame_around(holder, lease) ? Contention::Custody::kept : Contention::Custody::shared;
}

}  // namespace sojourn::detail
