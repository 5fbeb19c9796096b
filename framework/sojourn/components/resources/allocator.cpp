// Takes in the requests to a resource or a pool, serves its queue, and takes its units back.
#include "sojourn/components/resources/allocator.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "sojourn/components/resources/granting.hpp"
#include "sojourn/simulation/simulation.hpp"

namespace sojourn::detail {

// Random order is a race of exponential times. Each key is an exponential draw on top of the key last served
// at that priority. Such times have no memory, so all who wait are as likely to have the least.
struct Shuffler {
  Stream& stream;
  std::map<double, double> last_served;
};

namespace {

// A commit can call back in here, so each round starts afresh.
template <bool quick>
[[gnu::noinline]] void serve_queue(Allocator& at, bool whole_queue) {
  for (;;) {
    if (!quick && at.evictions && at.evictions->step()) continue;
    Claim* head = next_claim<quick>(at);
    if (!quick && !at.watches.empty() && serve_acquire_all(at, head)) continue;
    if (!head || !whole_queue || !ready(at, fit<quick>(at, *head))) return;
    dequeue<quick>(at, *head);
    grant<quick>(at, *head);
    if (!head->work) head->ticket->commit();
  }
}

[[gnu::noinline]] void give_back_slowly(Claim* claim) noexcept {
  Supply* supply = claim->supply;
  if (claim->work)
    Access::fiber(*claim->work).interrupt(std::make_unique<Preempted>(supply->self, claim->since, Handle()));
  if (claim->held) take_back(supply->owner, *claim);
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

void Allocator::allow_evictions() {
  if (evictions) return;
  evictions = std::make_unique<Evictions>(*this);
  plain = false;
  holders.sort();
}

void refuse_request(const Ticket& ticket) {
  check_priority(ticket.from->self, ticket.priority);
  const std::string units = std::to_string(ticket.need);
  ticket.from->fail(ticket.from->pool
                        ? "a request to a pool is for 1 unit, not " + units + "; for more, use acquire_all"
                        : "a request is for at least 1 unit, not " + units);
}

void Allocator::give_key(Claim& claim) {
  Rank& rank = claim.rank;
  if (order == QueueOrder::lifo) {
    rank.key = -static_cast<double>(rank.ticket);
  } else if (order == QueueOrder::random) {
    const auto last = shuffler->last_served.find(rank.priority);
    rank.key = (last == shuffler->last_served.end() ? 0 : last->second) - std::log(shuffler->stream.random());
  } else if (order == QueueOrder::shortest_remaining) {
    if (!claim.work)
      fail("shortest_remaining has to know the work of each request: write use(work), not acquire()");
    rank.key = claim.work->left();
  }
}

void Allocator::give_holders_key(Claim& claim) {
  Rank& rank = claim.rank;
  if (shuffler) {
    double& last = shuffler->last_served[rank.priority];
    last = std::max(last, rank.key);
    if (apart.empty() && !queue.holds_up(rank.priority)) shuffler->last_served.erase(rank.priority);
  }
  rank.key = order == QueueOrder::shortest_remaining ? claim.work->end() : 0;
}

void Allocator::serve(bool whole_queue) {
  plain = !pool && !evictions && apart.empty() && !waiters && order == QueueOrder::fifo && idle() >= 0;
  quick() ? serve_queue<true>(*this, true) : serve_queue<false>(*this, whole_queue);
}

// A grant that was made before the observer came is not told of as it ends.
void Allocator::announce(Claim& claim, Happening::Kind kind) {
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
  const auto requeue = [&](const Ticket& ticket) {
    Claim* claim = ticket.claim;
    if (ticket.from != this || !claim || !claim->queued) return;
    found = true;
    dequeue(*this, *claim);
    claim->rank.priority = priority;
    give_key(*claim);
    enqueue(*this, *claim, Change::Kind::other);
    if (ticket.whole) ticket.whole->regroup();
  };
  std::vector<const Wait*> waits;
  if (fiber->wait && Access::armed(*fiber->wait)) Access::list_parts(*fiber->wait, waits);
  for (const Wait* wait : waits) {
    const auto* ticket = dynamic_cast<const Ticket*>(wait);
    if (ticket && !ticket->whole) requeue(*ticket);
    if (!ticket || !ticket->whole) continue;
    for (const TicketLink& part : ticket->whole->parts) requeue(*part.ticket);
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

// Units that come back usually pass straight to the head of the queue, if anyone waits.
void Claim::give_back(Claim* claim) noexcept {
  if (!claim->held || claim->work || claim->notes || !claim->supply->plain) return give_back_slowly(claim);
  auto& at = static_cast<Allocator&>(*claim->supply);
  if (at.scheduler.observer) return give_back_slowly(claim);
  const int units = claim->units;
  if (claim->resting) at.resting -= units;
  at.holders.remove(*claim);
  delete claim;
  if (at.queue.empty()) return add_use<true>(at, at, -units);
  Claim& head = at.queue.front();
  if (head.units != units || at.idle() != 0) [[unlikely]] {
    add_use<true>(at, at, -units);
    return serve_queue<true>(at, true);
  }
  dequeue<true>(at, head);
  grant<true>(at, head, units);
  if (!head.work) head.ticket->commit();
}

bool try_grant_slowly(Ticket& ticket, Service* use) { return try_grant<false>(ticket, use); }

// A rival branch of its race may have evicted someone since it was tried.
void LeaseTicket::enlist_slowly() {
  enqueue(*from, *claim, Change::Kind::joined);
  if (from->evictions && Access::in_group(*this)) from->serve();
}

void Ticket::withdraw() noexcept {
  if (!claim || !claim->queued) return;
  dequeue(*from, *claim);
  Access::changed(from->self, Change::Kind::gave_up, claim->process);
}

void Ticket::withdrawn() { from->serve(); }

void Ticket::inspect(WaitFacts& facts) const {
  facts.since = claim->since;
  facts.whole = whole;
}

std::string Ticket::describe() const {
  const std::string& name = from->self.name();
  if (!listed.empty()) {
    std::string text = "unit ";
    for (std::size_t i = 0; i < listed.size() && i < 6; ++i)
      text += (i == 0 ? "" : " or ") + std::to_string(listed[i].index);
    return text + (listed.size() > 6 ? " or others of " : " of ") + name;
  }
  const int units = claim ? claim->units : static_cast<int>(need), capacity = from->capacity.value;
  if (units == 1 && capacity >= 1) return name;
  return std::to_string(units) + " of " + std::to_string(capacity) + " units of " + name;
}

}  // namespace sojourn::detail
