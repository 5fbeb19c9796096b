// Matches the requests of a pool with its units.
#include "sojourn/components/resources/pool_index.hpp"

#include <cmath>

#include "sojourn/components/resources/evictions.hpp"
#include "sojourn/simulation/simulation.hpp"

namespace sojourn::detail {

PoolIndex::PoolIndex(Allocator& at, Selection selection) : at_(at), selection_(selection) {
  if (selection == Selection::random) stream_ = &at.self.sim().stream(at.self.name() + ".selection");
}

void PoolIndex::update(PoolUnit& unit) {
  if (unit.idle() <= 0) {
    if (unit.is_linked()) idle_.remove(unit);
  } else if (!unit.is_linked()) {
    const double key = selection_ == Selection::longest_idle ? at_.now()
                       : selection_ == Selection::least_used ? unit.used
                       : stream_                             ? last_chosen_ - std::log(stream_->random())
                                                             : 0;
    unit.rank = {0, key, unit.index};
    idle_.push(unit);
  }
  update_offer(unit);
}

// A unit that works on past its shift is of no use to a newcomer.
bool PoolIndex::can_evict(const PoolUnit& unit, const Ticket& ticket) const {
  return at_.preemption != Preemption::none && unit.available > 0 && unit.in_use.value > 0 &&
         at_.evictions->outranks(ticket, *unit.claim);
}

void PoolIndex::update_offer(PoolUnit& unit) {
  if (unit.offer.is_linked()) offers.remove(unit.offer);
  if (unit.requests.empty()) return;
  Ticket& first = *unit.requests.front().ticket;
  if (unit.is_linked() || can_evict(unit, first)) offers.push(unit.offer.stand_for(first));
}

void PoolIndex::link(Ticket& ticket, bool joins) {
  for (TicketLink& link : ticket.listed) {
    PoolUnit& unit = *units[link.index];
    joins ? unit.requests.push(link.stand_for(ticket)) : unit.requests.remove(link);
    if (unit.is_linked() || at_.preemption != Preemption::none) update_offer(unit);
  }
}

PoolUnit* PoolIndex::best_among(const Ticket& ticket) const {
  if (idle_.empty() && at_.preemption == Preemption::none) return nullptr;
  PoolUnit* victim = nullptr;
  for (const TicketLink& link : ticket.listed) {
    PoolUnit& unit = *units[link.index];
    if (unit.is_linked()) return &unit;
    if (can_evict(unit, ticket) && (!victim || victim->claim->rank < unit.claim->rank)) victim = &unit;
  }
  return victim;
}

PoolUnit& PoolIndex::choose(Ticket& ticket) {
  if (!ticket.listed.empty()) return *best_among(ticket);
  if (idle_.empty()) return static_cast<PoolUnit&>(*at_.evictions->last_to_go(ticket, 1)->supply);
  PoolUnit* best = &idle_.front();
  std::optional<double> least;
  for (PoolUnit& unit : idle_) {
    const std::optional<double> cost = ticket.unit_cost(unit.index);
    if (!cost) break;
    if (std::isnan(*cost)) {
      refuse_for(Access::fiber_or_null(ticket), at_.self,
                 "the cost of unit " + std::to_string(unit.index) + " is NaN, not a number");
    }
    if (least && std::pair(*cost, unit.index) > std::pair(*least, best->index)) continue;
    least = cost;
    best = &unit;
  }
  if (!least) last_chosen_ = best->rank.key;
  return *best;
}

}  // namespace sojourn::detail
