// Makes the capacity of a resource follow a table of shifts.
#pragma once

#include <optional>

#include "sojourn/components/resources/allocator.hpp"
#include "sojourn/components/timetable.hpp"

namespace sojourn::detail {

/// A background timer, which keeps a run going only while a coming shift could change something.
class Shifts final : Timer {
 public:
  Shifts(Supply& supply, ShiftTable table, Preemption rule)
      : Timer(true),
        units(table.range_from(0).second),
        supply_(supply),
        table_(std::move(table)),
        rule_(rule) {}

  /// Sets the capacity of the present shift, and the timer. It serves no one yet.
  void apply();
  /// The highest capacity from now on.
  int most_to_come() const { return table_.range_from(supply_.owner.now()).second; }
  /// Whether a coming shift would evict a holder, if that many units were in use.
  bool would_evict(int in_use) const {
    return rule_ != Preemption::none && in_use > 0 &&
           in_use > table_.range_from(supply_.owner.now()).first - supply_.outages();
  }

  const int units;  ///< The highest capacity in the table.

 private:
  void expire() override;
  bool needed() const override;
  Time last_meeting() const;

  Supply& supply_;
  ShiftTable table_;
  Preemption rule_;
  int rings_left_ = 0;  // At this instant.
  std::uint64_t other_events_ = 0, quiet_changes_ = 0;
  mutable std::optional<Time> last_meeting_;  // It is worked out once in each quiet spell.
};

}  // namespace sojourn::detail
