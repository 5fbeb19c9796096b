// Adds up moves and times, within one replication or over many, in memory that does not grow with the run.
//
// Who the slowest 5% are is known only at the end. So those who finish are sorted into groups by their total
// time, 32 groups for each doubling, and each group keeps only sums. The slowest are then the top groups, and
// a share of the one at the boundary, whose members' totals differ by about 3% at most.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "sojourn/kernel/memory/pool.hpp"
#include "sojourn/replication/flow/flow.hpp"

namespace sojourn::detail {

/// For entries that come and go with each process.
template <class Key, class T, template <class...> class Map = std::map>
using PooledMap = Map<Key, T, std::less<Key>, PoolAllocator<std::pair<const Key, T>>>;

/// The totals of one replication, in a form that a journal can hold. Empty without --flow.
struct FlowRecord {
  std::vector<std::string> names;
  std::vector<double> numbers;
};

class FlowTotals {
 public:
  /// The number of a component's name, or of a label.
  using Id = std::uint32_t;
  static constexpr Id outside = 0;

  /// A way to spend time: where, and how.
  using Use = std::pair<Id, FlowSummary::Activity>;
  using TimeSpent = PooledMap<Use, double>;

  /// Numbers names in the order of their first mention.
  Id id(std::string_view name);
  const std::vector<std::string>& names() const { return names_; }

  void add_move(Id from, Id to) { ++moves_[{from, to}]; }
  /// Counts one process or item.
  void add_time(Id label, bool finished, const TimeSpent& spent);
  /// Adds another replication. The same records in the same order give the same bits.
  void add(const FlowRecord& record);
  /// Forgets the totals, and keeps the names.
  void clear();

  FlowRecord record() const;
  FlowSummary summary() const;

 private:
  struct Group {
    std::uint64_t count = 0;
    TimeSpent sums;
  };
  using Groups = std::map<int, Group>;  // by total time

  FlowSummary::Times times_of(Id label, bool finished, const Groups& groups) const;

  std::vector<std::string> names_{""};
  std::map<std::string, Id, std::less<>> ids_{{"", outside}};
  std::map<std::pair<Id, Id>, std::uint64_t> moves_;
  std::map<std::pair<Id, bool>, Groups> times_;  // by label, and whether they finished
};

}  // namespace sojourn::detail
