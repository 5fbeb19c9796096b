// What a resource or a pool tells the deadlock check.
#include "sojourn/deadlock/contention.hpp"

#include <algorithm>

#include "sojourn/components/resources/resource.hpp"
#include "sojourn/components/resources/shifts.hpp"

namespace sojourn::detail {
namespace {

// A `use` is left out of the holds, since it ends by itself, and so is a lease that is at work.
Contention::Supply holds_of(const Supply& units, double most_urgent) {
  using Eviction = Contention::Eviction;
  const Allocator& at = units.owner;
  Contention::Supply supply;
  supply.capacity = std::max(units.capacity.value, units.shifts ? units.shifts->most_to_come() : 0);
  supply.may_grow = at.resized_in_run;
  supply.requests = at.queue.tickets();
  if (units.downtime) {
    for (const Outage& rest : units.downtime->breaks) supply.passing.push_back({&rest, 1});
  }
  const bool preempts = at.preemption != Preemption::none;
  const bool shift_evicts = units.shifts && units.shifts->would_evict(std::max(
                                                units.in_use.value, static_cast<int>(supply.capacity)));
  for (const Claim* claim : units.claims()) {
    supply.latest_grant = std::max(supply.latest_grant, claim->since);
    if (claim->work) continue;
    Eviction eviction = preempts || units.downtime ? Eviction::possible : Eviction::none;
    if (shift_evicts || (preempts && most_urgent < claim->rank.priority)) eviction = Eviction::foreseen;
    supply.holds.push_back({claim->process, claim->units, claim->outage ? Eviction::none : eviction,
                            custody_of(Access::fiber(claim->holder), claim->lease)});
  }
  return supply;
}

}  // namespace

// Each unit of a pool is a supply for the requests that list it, and all together are one for the others.
void ResourceCore::list_contention(Contention& contention) const {
  const Allocator& at = books_;
  double most_urgent = at.queue.empty() || at.pool ? forever : at.queue.front().rank.priority;
  for (const Ticket& ticket : at.apart) {
    if (ticket.whole) most_urgent = std::min(most_urgent, ticket.rank.priority);
  }
  const std::size_t first = contention.supplies.size();
  for (const Supply* units : at.supplies()) contention.supplies.push_back(holds_of(*units, most_urgent));
  if (at.pool) {
    Contention::Supply all{.requests = at.queue.tickets()};
    for (const Contention::Supply& unit : std::span(contention.supplies).subspan(first)) {
      all.capacity += std::max<std::int64_t>(unit.capacity, std::ssize(unit.holds));
      all.latest_grant = std::max(all.latest_grant, unit.latest_grant);
      all.holds.insert(all.holds.end(), unit.holds.begin(), unit.holds.end());
    }
    contention.supplies.push_back(std::move(all));
  }
  Contention::Supply& all = contention.supplies.back();
  auto& queue = at.pool || at.order == QueueOrder::random ? all.passing : all.in_order;
  for (const Ticket& ticket : at.queue) queue.push_back({&ticket, ticket.units});
  for (const Ticket& ticket : at.apart) {
    for (const TicketLink& link : ticket.listed)
      contention.supplies[first + link.index].passing.push_back({&ticket, 1});
    if (ticket.listed.empty()) all.passing.push_back({&ticket, ticket.need});
  }
}

}  // namespace sojourn::detail
