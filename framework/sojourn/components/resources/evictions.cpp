// Chooses whom a resource or a pool evicts, and tells them.
#include "sojourn/components/resources/evictions.hpp"

#include <algorithm>
#include <ranges>

#include "sojourn/components/resources/downtime.hpp"
#include "sojourn/components/resources/pool_index.hpp"

namespace sojourn {

int Lease::unit() const { return claim_ && claim_->supply ? claim_->supply->index : -1; }

void Lease::adopt() {
  detail::Fiber* fiber = claim_ && claim_->supply ? claim_->supply->owner.scheduler.current : nullptr;
  if (!fiber) return;
  claim_->hand_to(*fiber);
  if (!claim_->held && !claim_->work) claim_->notes->tell_soon();
}

namespace detail {
namespace {

// When the fiber's present hold or wait is set to end by itself.
Time planned_end(const Fiber& fiber) {
  if (fiber.holding) return fiber.queue == Alarm::Queue::calendar ? fiber.time : forever;
  if (!fiber.wait || !Access::armed(*fiber.wait)) return forever;
  std::vector<const Wait*> parts;
  Access::list_parts(*fiber.wait, parts);
  Time end = forever;
  for (const Wait* part : parts) {
    const WaitFacts facts = Access::facts(*part);
    end = std::min(end, facts.task ? planned_end(*facts.task) : facts.ends);
  }
  return end;
}

void evict(Claim& claim, Preemption rule, Fiber* taker) {
  Allocator& at = claim.supply->owner;
  ++at.preemptions;
  at.take_back(claim);
  if (at.pool) --static_cast<PoolUnit&>(*claim.supply).served;
  if (!claim.work || claim.lease) claim.noted().taker = taker ? taker->handle() : Handle();
  claim.work ? claim.work->pause(rule == Preemption::resume) : claim.notes->tell_soon();
}

}  // namespace

ClaimNotes& Claim::noted() {
  if (!notes) supply->owner.noted.push_back(*(notes = std::make_unique<ClaimNotes>(*this)));
  return *notes;
}

void Claim::hand_to(Fiber& fiber) {
  process = fiber.id;
  holder = fiber.handle();
  if (notes) notes->name = fiber.name();
}

void ClaimNotes::tell_soon() {
  Scheduler& scheduler = claim.supply->owner.scheduler;
  if (!pending() && claim.holder.alive()) Access::set(*this, scheduler, scheduler.now, 0);
}

// The process goes on in the timer's place among the events, where it would have if it had been told at once.
void ClaimNotes::expire() {
  Fiber* fiber = Access::fiber(claim.holder);
  if (!fiber || std::exchange(told, fiber->id) == fiber->id) return;
  const bool was_woken = fiber->attention & Fiber::broken_off;
  fiber->interrupt(std::make_unique<Preempted>(claim.supply->self, claim.since, taker));
  if (was_woken || (fiber->attention & (Fiber::broken_off | Fiber::doomed)) != Fiber::broken_off) return;
  fiber->scheduler->unschedule(*fiber);
  fiber->scheduler->wake_first(*fiber);
}

Evictions::Evictions(Allocator& at) : Timer(true), at_(at) { at.scheduler.evicting.push_back(&at.self); }

Evictions::~Evictions() {
  auto& evicting = at_.scheduler.evicting;
  evicting.erase(std::find(evicting.rbegin(), evicting.rend(), &at_.self).base() - 1);
}

// By shortest remaining time, a ticket's key is its work, and a holder's is the time at which it will
// end.
bool Evictions::outranks(const Ticket& ticket, const Claim& holder) const {
  if (ticket.rank.priority != holder.rank.priority) return ticket.rank.priority < holder.rank.priority;
  return at_.order == QueueOrder::shortest_remaining &&
         within_rounding_of(at_.now() + ticket.rank.key) < holder.rank.key;
}

const Claim* Evictions::last_to_go(const Ticket& ticket, std::int64_t units) const {
  for (auto holder = at_.holders.rbegin(); holder != at_.holders.rend() && outranks(ticket, *holder);
       ++holder) {
    if (holder->supply->available > 0) units -= holder->units;
    if (units <= 0) return &*holder;
  }
  return nullptr;
}

// It looks at every holder, so it does that once in an instant, and only if an event may be due in it. The
// bound differs between calendars, and so it may spare only a search that would find nothing.
[[gnu::noinline]] bool Evictions::let_work_end() {
  if (pending()) return false;
  Scheduler& scheduler = at_.scheduler;
  const Time limit = within_rounding_of(scheduler.now);
  const bool checked = std::exchange(checked_at_, scheduler.now) == scheduler.now;
  if (!std::exchange(instant_work_, false) && (checked || scheduler.next_event_bound() > limit)) return true;
  Time latest = -forever;
  for (auto next = at_.holders.begin(); next != at_.holders.end();) {
    Claim& claim = *next++;
    const Fiber* holder = Access::fiber(claim.holder);
    const Time end = claim.work ? claim.work->end : holder ? planned_end(*holder) : forever;
    if (end > limit) continue;
    if (claim.work && !claim.lease) {
      claim.work->end_now();
      at_.take_back(claim);
    } else {
      latest = std::max(latest, end);
    }
  }
  if (latest < scheduler.now) return true;
  Access::set(*this, scheduler, latest, priority_limit);
  return false;
}

void Evictions::expire() {
  checked_at_ = at_.now();
  at_.serve();
}

[[gnu::noinline]] void Evictions::make_room(Supply& supply, std::int64_t units, Preemption rule,
                                            Fiber* taker) {
  units -= supply.idle();
  if (units <= 0) return;
  if (at_.pool) return evict(*static_cast<PoolUnit&>(supply).claim, rule, taker);
  victims_.clear();
  for (auto holder = at_.holders.rbegin(); units > 0; ++holder) {
    victims_.push_back(&*holder);
    units -= holder->units;
  }
  // The last one taken may free more than was lacking. Then others can stay, the most urgent first.
  for (Claim*& victim : std::views::reverse(victims_)) {
    if (units + victim->units <= 0) units += std::exchange(victim, nullptr)->units;
  }
  for (Claim* victim : victims_) {
    if (victim) evict(*victim, rule, taker);
  }
}

bool Evictions::step() {
  if (!limits.empty() && let_work_end()) {
    // The latest limit is the tightest, and evicting for an earlier one first might evict one who could stay.
    for (; !limits.empty(); limits.pop_back()) {
      const Limit& limit = limits.back();
      make_room(*limit.supply, std::min(limit.supply->available - limit.most, 0), limit.rule,
                Access::fiber(limit.taker));
    }
    return true;
  }
  if (breaks.empty()) return false;
  WaitList<Outage>& waiting = breaks.back()->breaks;
  breaks.pop_back();
  if (any(waiting) && waiting.front().start()) waiting.front().commit();
  return true;
}

}  // namespace detail
}  // namespace sojourn
