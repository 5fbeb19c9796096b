// Makes the capacity of a resource follow a table of shifts, and knows when more shifts would change nothing.
#include "sojourn/components/resources/shifts.hpp"

#include <algorithm>

#include "sojourn/components/resources/downtime.hpp"

namespace sojourn::detail {

void Supply::follow(ShiftTable table, Preemption rule) {
  auto followed = std::make_unique<Shifts>(*this, std::move(table), rule);
  check_value(self, index < 0 || followed->units <= 1, "a unit's shift table has only 0 and 1",
              followed->units);
  if (rule != Preemption::none) owner.allow_evictions();
  owner.has_rule = owner.has_rule || rule != Preemption::none;
  shifts = std::move(followed);
  shifts->apply();
  owner.serve();
}

void Shifts::apply() {
  Scheduler& scheduler = supply_.owner.scheduler;
  Access::set(*this, scheduler, rings_left_ > 0 ? scheduler.now : table_.next_change(scheduler.now),
              first_priority);
  // Any other event may have changed what the next shift would do. And work that resumes gets nearer its end
  // with each shift, although no event shows it.
  const std::uint64_t others = scheduler.events() - scheduler.background_events;
  const auto works = [](const Claim* claim) { return claim->work && claim->work->end < forever; };
  ++quiet_changes_;
  if (std::exchange(other_events_, others) != others ||
      (rule_ == Preemption::resume && std::ranges::any_of(supply_.claims(), works))) {
    quiet_changes_ = 0;
    last_meeting_.reset();
  }
  supply_.change_capacity(table_.at(scheduler.now), rule_);
}

// A pool's request, or an acquire_all, must not be given a unit whose shift ends at this same instant. So the
// timer rings again once all shifts have changed; and once more, so that each acquire_all gets its turn at
// all resources before those who rank behind it.
void Shifts::expire() {
  Allocator& at = supply_.owner;
  if (rings_left_ == 0) {
    rings_left_ = !at.apart.empty() ? 2 : at.pool ? 1 : 0;
    apply();
    if (rings_left_ > 0) return;
  } else {
    Access::set(*this, at.scheduler, --rings_left_ > 0 ? at.now() : table_.next_change(at.now()),
                first_priority);
  }
  at.serve(rings_left_ == 0);
}

// It is needed only if anyone waits for a unit, or holds a lease that a shift will end. Once a whole round of
// the table has passed and nothing has happened, nothing will, unless several tables have to meet.
bool Shifts::needed() const {
  const Allocator& at = supply_.owner;
  if (rings_left_ > 0) return true;
  const auto is_told = [](const Claim* claim) { return !claim->work && claim->holder.alive(); };
  if (at.waiting() == 0 && !(supply_.downtime && any(supply_.downtime->breaks)) &&
      !(would_evict(supply_.in_use.value) && std::ranges::any_of(supply_.claims(), is_told)))
    return false;
  if (at.scheduler.events() - at.scheduler.background_events != other_events_) return true;
  if (quiet_changes_ < table_.size()) return true;
  if (!last_meeting_) last_meeting_ = last_meeting();
  return at.now() < *last_meeting_;
}

// When the tables of each acquire_all that waits here will have repeated together, or have had ten million
// rows.
Time Shifts::last_meeting() const {
  constexpr int most_rows = 10'000'000;
  Time from = supply_.owner.now(), cycle = 0, pace = 0;
  for (const Ticket& ticket : supply_.owner.apart) {
    if (!ticket.whole || ticket.whole->leader) continue;
    for (const Ticket* part : ticket.whole->parts) {
      for (const Supply* supply : part->from->supplies()) {
        if (!supply->shifts) continue;
        const ShiftTable& table = supply->shifts->table_;
        if (table.cycle_ == forever) from = std::max(from, table.steps_.back().from);
        if (table.cycle_ < forever) cycle = common_cycle(cycle, table.cycle_, most_rows);
        pace += static_cast<double>(table.size()) / table.cycle_;
      }
    }
  }
  return cycle > 0 ? from + std::min(cycle, most_rows / pace) : from;
}

}  // namespace sojourn::detail
