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
bool PoolIndex::can_evict(const PoolUnit& unit, const Claim& claim) const {
  return unit.available > 0 && unit.in_use.value > 0 && at_.evictions->outranks(claim, *unit.claim);
}

void PoolIndex::update_offer(PoolUnit& unit) {
  if (unit.offer.is_linked()) offers.remove(unit.offer);
  if (!may_offer(unit) || unit.requests.empty()) return;
  Ticket& first = *unit.requests.front().ticket;
  if (unit.is_linked() || can_evict(unit, *first.claim)) offers.push(unit.offer.stand_for(first));
}

void PoolIndex::link(Ticket& ticket, bool joins) {
  for (TicketLink& link : ticket.listed) {
    PoolUnit& unit = *units[link.index];
    joins ? unit.requests.push(link.stand_for(ticket)) : unit.requests.remove(link);
    if (may_offer(unit)) update_offer(unit);
  }
}

PoolUnit* PoolIndex::idle_among(const Ticket& ticket) const {
  if (idle_.empty()) return nullptr;
  for (const TicketLink& link : ticket.listed) {
    if (units[link.index]->is_linked()) return units[link.index];
  }
  return nullptr;
}

const Claim* PoolIndex::victim_among(const Claim& claim) const {
  const Claim* found = nullptr;
  for (const TicketLink& link : claim.ticket->listed) {
    const PoolUnit& unit = *units[link.index];
    if (can_evict(unit, claim) && (!found || found->rank < unit.claim->rank)) found = unit.claim;
  }
  return found;
}

PoolUnit& PoolIndex::choose(const Claim& claim) {
  Ticket& ticket = *claim.ticket;
  const bool lists = !ticket.listed.empty();
  PoolUnit* best = lists ? idle_among(ticket) : idle_.empty() ? nullptr : &idle_.front();
  if (!best)
    return static_cast<PoolUnit&>(
        *(lists ? victim_among(claim) : at_.evictions->last_to_go(claim, 1))->supply);
  if (lists) return *best;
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
