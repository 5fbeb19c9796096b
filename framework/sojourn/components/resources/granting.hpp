// The steps of a claim: it is numbered, joins the queue, fits, is granted, and is taken back.
//
// Each has a quick form, for an allocator that is quick(). That only leaves out tests whose answers are
// known. An observer turns it off, so the tests hold each form to the other.
#pragma once

#include "sojourn/components/resources/downtime.hpp"
#include "sojourn/components/resources/evictions.hpp"
#include "sojourn/components/resources/pool_index.hpp"

namespace sojourn::detail {

enum class Fit { no, free, by_eviction };

/// Throws the Error that says what is wrong with the request.
[[noreturn]] void refuse_request(const Ticket& ticket);
/// Serves the first acquire_all that is ahead of `head` here, and can have all its parts. False if there is
/// none.
bool serve_acquire_all(Allocator& at, const Claim* head);

/// Gives the ticket a claim, unless it has been tried before, and gives that its rank. `use` is the ticket or
/// null. The quick form is for a first try.
template <bool quick = false>
[[gnu::always_inline]] inline Claim& number(Allocator& at, Ticket& ticket, Service* use = nullptr) {
  if (quick || !ticket.claim) {
    const auto units = static_cast<int>(ticket.need);
    const double priority = ticket.priority;
    if (units < 1 || std::isnan(priority) || (!quick && at.pool && units > 1)) refuse_request(ticket);
    Claim& made = *(ticket.claim = new Claim(at, units, Access::fiber_or_null(ticket), !use));
    made.ticket = &ticket;
    made.work = use;
    made.rank.priority = priority;
    made.passable = !quick && !ticket.listed.empty();
  }
  Claim& claim = *ticket.claim;
  at.queue.number(claim, at.now());
  if (!quick && at.order != QueueOrder::fifo) at.give_key(claim);
  return claim;
}

template <bool quick = false>
[[gnu::always_inline]] inline void enqueue(Allocator& at, Claim& claim, Change::Kind why) {
  if (!quick && at.waiters) at.copy_waiters();
  const bool apart = !quick && claim.passable;
  DemandQueue<Claim>& queue = apart ? at.apart : at.queue;
  const bool newest = (quick || at.order == QueueOrder::fifo) && claim.rank.ticket == at.queue.tickets();
  newest ? queue.join_newest(claim) : queue.join(claim);
  if (apart) at.plain = false;
  if (apart && !claim.ticket->whole) at.pool->link(*claim.ticket, true);
  if (at.measured) at.length.set_count(quick ? queue.size() : at.waiting());
  if (!quick) Access::changed(at.self, why, claim.process);
}

template <bool quick = false>
[[gnu::always_inline]] inline void dequeue(Allocator& at, Claim& claim) {
  if (!quick && at.waiters) at.copy_waiters();
  const bool apart = !quick && claim.passable;
  (apart ? at.apart : at.queue).leave(claim);
  if (apart && !claim.ticket->whole) at.pool->link(*claim.ticket, false);
  if (at.measured) at.length.set_count(quick ? at.queue.size() : at.waiting());
}

template <bool quick = false>
[[gnu::always_inline]] inline Fit fit(const Allocator& at, const Claim& claim) {
  const bool apart = !quick && claim.passable, lists = apart && !claim.ticket->listed.empty();
  const std::int64_t units = apart ? claim.ticket->need : claim.units;
  if (lists ? at.pool->idle_among(*claim.ticket) != nullptr : units <= at.idle()) return Fit::free;
  if (quick || at.preemption == Preemption::none || units > at.available) return Fit::no;
  const bool could = lists ? at.pool->victim_among(claim) != nullptr
                           : at.evictions->last_to_go(claim, units - at.idle()) != nullptr;
  return could ? Fit::by_eviction : Fit::no;
}

/// Whether what fits so can be granted in this event. An eviction may have to wait for the end of the
/// instant.
inline bool ready(Allocator& at, Fit found) {
  return found == Fit::free || (found == Fit::by_eviction && at.evictions->let_work_end());
}

/// The claim that must be served before any other, if any. In a pool, only one that fits can hold up others.
template <bool quick = false>
[[gnu::always_inline]] inline Claim* next_claim(const Allocator& at) {
  Claim* head = at.queue.empty() ? nullptr : &at.queue.front();
  if (quick || !at.pool) return head;
  if (head && fit(at, *head) == Fit::no) head = nullptr;
  const RankedList<TicketLink>& offers = at.pool->offers;
  return offers.empty() || (head && head->rank < offers.front().rank) ? head : offers.front().ticket->claim;
}

/// Whether it could have its units, and nobody in the queue goes before it.
template <bool quick = false>
[[gnu::always_inline]] inline Fit fit_in_turn(const Allocator& at, const Claim& claim) {
  const Fit found = fit<quick>(at, claim);
  const Claim* head = found == Fit::no ? nullptr : next_claim<quick>(at);
  return head && head->rank < claim.rank ? Fit::no : found;
}

template <bool quick>
[[gnu::always_inline]] inline void add_use(Allocator& at, Supply& supply, int units) {
  at.in_use.set(at.now(), at.in_use.value + units);
  if (quick) return;
  if (at.pool) supply.in_use.set(at.now(), supply.in_use.value + units);
  if (supply.offered.value > supply.available) return supply.recount(supply.capacity.value);
  if (supply.downtime) supply.downtime->update();
  if (at.pool) at.pool->update(static_cast<PoolUnit&>(supply));
}

/// It evicts whom it must. It commits nothing, so that the caller can finish its own books. Units that are
/// `passed_on` are still counted as in use.
template <bool quick = false>
[[gnu::always_inline]] inline void grant(Allocator& at, Claim& claim, int passed_on = 0) {
  Supply& supply = !quick && at.pool ? at.pool->choose(claim) : static_cast<Supply&>(at);
  if (!quick && supply.idle() < claim.units)
    at.evictions->make_room(supply, claim.units, at.preemption, Access::fiber_or_null(*claim.ticket));
  if (!quick && at.pool) static_cast<PoolUnit&>(supply).claim = &claim;
  Service* const work = claim.work;
  const Time waited = at.now() - std::exchange(claim.since, at.now());
  if (!quick && claim.evicted) {
    at.delay_after_evictions += waited;
  } else if (at.measured) {
    at.delay.add_finite(waited);
  }
  claim.held = true;
  if (!quick) claim.supply = &supply;
  add_use<quick>(at, supply, claim.units - passed_on);
  if (work) work->start(at.scheduler);
  if (!quick && at.order != QueueOrder::fifo) at.give_holders_key(claim);
  const bool may_evict = !quick && at.evictions;
  may_evict ? at.holders.push(claim) : at.holders.append(claim);
  if (may_evict && work) at.evictions->note_work(*work);
  if (!quick && at.scheduler.observer) at.announce(claim, Happening::Kind::acquired);
}

/// It serves no one yet.
inline void take_back(Allocator& at, Claim& claim) {
  Supply& supply = *claim.supply;
  claim.held = false;
  if (claim.outage) {
    supply.downtime->outages.remove(claim);
    supply.change_capacity(supply.capacity.value, Preemption::none);
  } else {
    at.holders.remove(claim);
    if (std::exchange(claim.resting, false)) supply.resting -= claim.units;
    if (at.pool) static_cast<PoolUnit&>(supply).end_service();
    add_use<false>(at, supply, -claim.units);
  }
  if (at.scheduler.observer) at.announce(claim, Happening::Kind::released);
}

/// Numbers a ticket, and grants it if it need not wait. A `use` that must wait joins the queue.
template <bool quick>
[[gnu::always_inline]] inline bool try_grant(Ticket& ticket, Service* use) {
  Allocator& at = *ticket.from;
  Claim& claim = number<quick>(at, ticket, use);
  const Fit found = fit_in_turn<quick>(at, claim);
  if (!ready(at, found)) {
    if (use) enqueue<quick>(at, claim, Change::Kind::joined);
    return false;
  }
  grant<quick>(at, claim);
  if (found == Fit::by_eviction) at.serve();  // That may have freed more than was needed.
  return true;
}
bool try_grant_slowly(Ticket& ticket, Service* use);

bool LeaseTicket::try_now() {
  return from->quick() && !claim ? try_grant<true>(*this, nullptr) : try_grant_slowly(*this, nullptr);
}

void LeaseTicket::enlist() {
  from->quick() ? enqueue<true>(*from, *claim, Change::Kind::joined) : enlist_slowly();
}

void Service::begin(Time work) {
  from->scheduler.after(work);
  left_ = work;
  from->times_work = true;
  from->quick() ? try_grant<true>(*this, this) : try_grant_slowly(*this, this);
}

}  // namespace sojourn::detail
