// Takes in the requests to a resource or a pool, serves its queue, and takes its units back.
#include "sojourn/components/resources/allocator.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>

#include "sojourn/components/resources/downtime.hpp"
#include "sojourn/components/resources/evictions.hpp"
#include "sojourn/components/resources/pool_index.hpp"
#include "sojourn/components/unlimited.hpp"
#include "sojourn/simulation/simulation.hpp"

namespace sojourn::detail {

// Random order is a race of exponential times. Each key is an exponential draw on top of the key last served
// at that priority. Such times have no memory, so all who wait are as likely to have the least.
struct Shuffler {
  Stream& stream;
  std::map<double, double> last_served;
};

namespace {

// The first grant to a ticket. The claim has no holder.
[[gnu::always_inline]] inline void assign(Allocator& at, Claim& claim, Ticket& ticket) {
  Fiber* fiber = Access::fiber_or_null(ticket);
  ticket.claim = &claim;
  claim.work = ticket.work;
  claim.rank = ticket.rank;
  claim.since = at.now();
  claim.process = fiber ? fiber->id : 0;
  if (fiber && !claim.work) Access::attach(claim.holder, *fiber);
  if (at.measured) at.delay.add_finite(at.now() - ticket.since);
}

[[gnu::always_inline]] inline void add_use(Allocator& at, Supply& supply, int units) {
  at.in_use.add(at.now(), units);
  if (at.pool) supply.in_use.add(at.now(), units);
  if (supply.offered.value > supply.available) return supply.recount(supply.capacity.value);
  if (supply.downtime) supply.downtime->update();
  if (at.pool) at.pool->update(static_cast<PoolUnit&>(supply));
}

void give_holders_key(Allocator& at, Claim& claim) {
  Rank& rank = claim.rank;
  if (at.shuffler) {
    double& last = at.shuffler->last_served[rank.priority];
    last = std::max(last, rank.key);
    if (at.apart.empty() && !at.queue.holds_up(rank.priority)) at.shuffler->last_served.erase(rank.priority);
  }
  rank.key = at.order == QueueOrder::shortest_remaining ? claim.work->end : 0;
}

[[gnu::noinline]] void give_back_slowly(Claim* claim) noexcept {
  Supply* supply = claim->supply;
  if (claim->work)
    Access::fiber(*claim->work).interrupt(std::make_unique<Preempted>(supply->self, claim->since, Handle()));
  if (claim->held) supply->owner.take_back(*claim);
  delete claim;
  if (supply) supply->owner.serve();
}

}  // namespace

Allocator::Allocator(const Component& itself, Preemption rule, QueueOrder queue_order)
    : Supply(itself, *this, -1),
      scheduler(Access::scheduler(itself)),
      length(itself),
      preemption(rule),
      order(queue_order),
      has_rule(rule != Preemption::none) {
  if (order == QueueOrder::random)
    shuffler = std::make_unique<Shuffler>(Shuffler{itself.sim().stream(itself.name() + ".order"), {}});
  if (has_rule) allow_evictions();
}

// A lease may outlive the resource, in a store or outside the simulation.
Allocator::~Allocator() {
  const auto abandon = [](Claim& claim) {
    claim.supply = nullptr;
    claim.held = false;
    claim.notes.reset();
  };
  std::ranges::for_each(holders, abandon);
  while (any(noted)) abandon(noted.front().claim);
}

std::vector<const Supply*> Allocator::supplies() const {
  if (pool) return {pool->units.begin(), pool->units.end()};
  return {this};
}

void Allocator::fail(std::string_view message, SourceLine where) const { Access::fail(self, message, where); }

void Allocator::resize(double units, SourceLine where) {
  if (units >= static_cast<double>(unlimited)) units = no_limit;
  check_value(self, units >= 0 && units <= no_limit && units == std::floor(units),
              "a capacity is a whole number from 0 to 2e9, or unlimited", units, where);
  resized_in_run = resized_in_run || (units != capacity.value && now() > 0);
  change_capacity(static_cast<int>(units), preemption);
  serve();
}

void Allocator::allow_evictions() {
  if (evictions) return;
  evictions = std::make_unique<Evictions>(*this);
  plain = false;
  holders.sort();
}

void Allocator::number(Ticket& ticket) {
  check_priority(self, ticket.rank.priority);
  if (pool)
    check_value(self, ticket.units == 1, "use acquire_all: a request to a pool is for 1 unit", ticket.units);
  check_value(self, ticket.units >= 1, "a request is for at least 1 unit", ticket.units);
  queue.number(ticket, now());
  if (order != QueueOrder::fifo) give_key(ticket);
}

void Allocator::give_key(Ticket& ticket) {
  Rank& rank = ticket.rank;
  if (order == QueueOrder::lifo) {
    rank.key = -static_cast<double>(rank.ticket);
  } else if (order == QueueOrder::random) {
    const auto last = shuffler->last_served.find(rank.priority);
    rank.key = (last == shuffler->last_served.end() ? 0 : last->second) - std::log(shuffler->stream.random());
  } else if (order == QueueOrder::shortest_remaining) {
    if (!ticket.work)
      fail("shortest_remaining has to know the work of each request: write use(work), not acquire()");
    rank.key = ticket.work->left;
  }
}

void Allocator::enqueue(Ticket& ticket, Change::Kind why) {
  if (waiters) copy_waiters();
  plain = plain && !ticket.passable;
  (ticket.passable ? apart : queue)
      .join(ticket, order == QueueOrder::fifo && ticket.rank.ticket == queue.tickets());
  if (ticket.passable && !ticket.whole) pool->link(ticket, true);
  if (measured) length.set_count(waiting());
  Access::changed(self, why, Access::fiber(ticket).id);
}

void Allocator::dequeue(Ticket& ticket) {
  if (waiters) copy_waiters(&ticket);
  (ticket.passable ? apart : queue).leave(ticket);
  if (ticket.passable && !ticket.whole) pool->link(ticket, false);
  if (measured) length.set_count(waiting());
}

Ticket* Allocator::next_ticket() const {
  Ticket* head = queue.empty() || (pool && fit(queue.front()) == Fit::no) ? nullptr : &queue.front();
  if (!pool || pool->offers.empty()) return head;
  return head && head->rank < pool->offers.front().rank ? head : pool->offers.front().ticket;
}

Fit Allocator::fit(const Ticket& ticket) const {
  if (!ticket.listed.empty()) {
    const PoolUnit* unit = pool->best_among(ticket);
    return !unit ? Fit::no : unit->idle() > 0 ? Fit::free : Fit::by_eviction;
  }
  if (ticket.need <= idle()) return Fit::free;
  if (preemption == Preemption::none || ticket.need > available) return Fit::no;
  return evictions->last_to_go(ticket, ticket.need - idle()) ? Fit::by_eviction : Fit::no;
}

Fit Allocator::fit_in_turn(const Ticket& ticket) const {
  const Fit found = fit(ticket);
  const Ticket* head = found == Fit::no ? nullptr : next_ticket();
  return head && head->rank < ticket.rank ? Fit::no : found;
}

bool Allocator::ready(Fit found) {
  return found == Fit::free || (found == Fit::by_eviction && evictions->let_work_end());
}

[[gnu::flatten]] bool Allocator::try_grant(Ticket& ticket) {
  number(ticket);
  const Fit found = fit_in_turn(ticket);
  if (!ready(found)) return false;
  grant(ticket);
  if (found == Fit::by_eviction) serve();  // That may have freed more than was needed.
  return true;
}

void Allocator::grant(Ticket& ticket) {
  Supply& supply = pool ? pool->choose(ticket) : static_cast<Supply&>(*this);
  if (supply.idle() < ticket.units)
    evictions->make_room(supply, ticket.units, preemption, Access::fiber_or_null(ticket));
  if (ticket.claim) delay_after_evictions += now() - ticket.since;
  if (!ticket.claim) assign(*this, *new Claim(supply, ticket.units), ticket);
  Claim& claim = *ticket.claim;
  claim.held = true;
  claim.supply = &supply;
  claim.rank = ticket.rank;
  claim.since = now();
  if (pool) static_cast<PoolUnit&>(supply).claim = &claim;
  add_use(*this, supply, claim.units);
  if (ticket.work) ticket.work->start(scheduler);
  if (order != QueueOrder::fifo) give_holders_key(*this, claim);
  evictions ? holders.push(claim) : holders.append(claim);
  if (evictions && claim.work) evictions->note_work(*claim.work);
  if (scheduler.observer) announce(claim, Happening::Kind::acquired);
}

void Allocator::grant_plainly(Ticket& ticket) {
  Claim& claim = *new Claim(*this, ticket.units);
  in_use.add(now(), ticket.units);
  holders.append(claim);
  assign(*this, claim, ticket);
  if (ticket.work) ticket.work->start(scheduler);
}

void Allocator::take_back(Claim& claim) {
  Supply& supply = *claim.supply;
  claim.held = false;
  if (claim.outage) {
    supply.downtime->outages.remove(claim);
    supply.change_capacity(supply.capacity.value, Preemption::none);
  } else {
    holders.remove(claim);
    if (std::exchange(claim.resting, false)) supply.resting -= claim.units;
    if (pool) static_cast<PoolUnit&>(supply).end_service();
    add_use(*this, supply, -claim.units);
  }
  if (scheduler.observer) announce(claim, Happening::Kind::released);
}

// A commit can call back in here, so each round starts afresh.
[[gnu::flatten]] void Allocator::serve(bool whole_queue) {
  plain = !pool && !evictions && apart.empty() && !waiters && order == QueueOrder::fifo && idle() >= 0;
  for (;;) {
    if (evictions && evictions->step()) continue;
    Ticket* head = next_ticket();
    if (!watches.empty() && AcquireAllCore::serve_first(*this, head)) continue;
    if (!head || !whole_queue || !ready(fit(*head))) return;
    dequeue(*head);
    quick() ? grant_plainly(*head) : grant(*head);
    if (!head->work) head->commit();
  }
}

// A grant that was made before the observer came is not told of as it ends.
[[gnu::noinline]] void Allocator::announce(Claim& claim, Happening::Kind kind) {
  const Fiber* fiber = claim.work ? &Access::fiber(*claim.work) : Access::fiber(claim.holder);
  ClaimNotes& notes = claim.noted();
  if (kind == Happening::Kind::acquired) {
    notes.number = ++scheduler.leases;
    notes.name = fiber ? fiber->name() : std::string_view();
  }
  if (notes.number == 0) return Access::changed(self);
  scheduler.observer->notice({kind, now(), notes.name, claim.process, self.name(),
                              fiber ? SourceLine{fiber->file, fiber->line} : SourceLine{}, notes.number,
                              &self, claim.units, claim.supply->index, notes.purpose});
}

bool Allocator::set_priority(const Handle& process, double priority) {
  check_priority(self, priority);
  const Fiber* fiber = Access::fiber(process);
  if (!fiber) return false;
  bool found = false;
  const auto requeue = [&](Ticket* ticket) {
    if (ticket->from != this || !ticket->queued) return;
    found = true;
    dequeue(*ticket);
    ticket->rank.priority = priority;
    if (ticket->claim) ticket->claim->rank.priority = priority;
    give_key(*ticket);
    enqueue(*ticket, Change::Kind::other);
    if (ticket->whole) ticket->whole->take_place();
  };
  std::vector<const Wait*> waits;
  if (fiber->wait && Access::armed(*fiber->wait)) Access::list_parts(*fiber->wait, waits);
  for (const Wait* wait : waits) {
    auto* ticket = dynamic_cast<Ticket*>(const_cast<Wait*>(wait));
    if (ticket) std::ranges::for_each(ticket->whole ? ticket->whole->parts : std::span(&ticket, 1), requeue);
  }
  std::vector<Claim*> held;
  // A holder's priority matters only to evictions, so the holders are not searched for nothing.
  for (auto claim = holders.begin(); (evictions || !found) && claim != holders.end(); ++claim) {
    if (claim->process == fiber->id) held.push_back(&*claim);
  }
  for (Claim* claim : held) {
    holders.remove(*claim);
    claim->rank.priority = priority;
    evictions ? holders.push(*claim) : holders.append(*claim);
    if (pool) pool->update(static_cast<PoolUnit&>(*claim->supply));
  }
  serve();
  return found || !held.empty();
}

// If anyone waits, the claim usually passes straight to the head of the queue.
void Claim::give_back(Claim* claim) noexcept {
  if (!claim->held || claim->work || claim->notes || !claim->supply->plain) return give_back_slowly(claim);
  auto& at = static_cast<Allocator&>(*claim->supply);
  if (at.scheduler.observer) return give_back_slowly(claim);
  if (std::exchange(claim->resting, false)) at.resting -= claim->units;
  if (at.queue.empty()) {
    at.in_use.add(at.now(), -claim->units);
    at.holders.remove(*claim);
    return delete claim;
  }
  Ticket& head = at.queue.front();
  if (head.units != claim->units || at.idle() != 0) return give_back_slowly(claim);
  at.in_use.add(at.now(), 0);
  at.queue.leave(head);
  if (at.measured) at.length.set_count(at.queue.size());
  std::destroy_at(&claim->holder);
  std::construct_at(&claim->holder);
  claim->lease = nullptr;
  assign(at, *claim, head);
  head.work ? head.work->start(at.scheduler) : head.commit();
}

void Ticket::withdraw() noexcept {
  if (!queued) return;
  from->dequeue(*this);
  Access::changed(from->self, Change::Kind::gave_up, Access::fiber(*this).id);
}

void Ticket::withdrawn() { from->serve(); }

void Ticket::inspect(WaitFacts& facts) const { facts = {.since = since, .whole = whole}; }

std::string Ticket::describe() const {
  const std::string& name = from->self.name();
  std::string text;
  for (std::size_t i = 0; i < listed.size() && i < 6; ++i)
    text += (i == 0 ? "unit " : " or ") + std::to_string(listed[i].index);
  if (!text.empty()) return text + (listed.size() > 6 ? " or others of " : " of ") + name;
  if (units == 1 && from->capacity.value >= 1) return name;
  return std::to_string(units) + " of " + std::to_string(from->capacity.value) + " units of " + name;
}

}  // namespace sojourn::detail
