// Finds the acquire_all that can be served, among all that wait, and takes its parts at one instant.
//
// One that waits watches just one resource, at which its part cannot be had, so changes elsewhere cost it
// nothing. When its part there can be had, it is served, or else moves on to watch another resource that
// keeps it waiting. Most need not even watch. If another asks for no more, of the same resources, and ranks
// ahead at each, then that will be served first. So this one merely follows it, until it leaves.
#include <algorithm>

#include "sojourn/components/resources/evictions.hpp"

namespace sojourn::detail {
namespace {

bool is_blocked(const Ticket* part) { return part->from->fit_in_turn(*part) == Fit::no; }

// Whether a part that is not blocked has to wait for the end of the instant.
bool is_late(const Ticket* part) {
  return part->from->evictions && !part->from->ready(part->from->fit(*part));
}

// Whether the second is blocked whenever the first is.
bool goes_first(const Ticket* first, const Ticket* second) {
  return first->from == second->from && first->need <= second->need && first->rank < second->rank &&
         std::ranges::equal(first->listed, second->listed, {}, &TicketLink::index, &TicketLink::index);
}

}  // namespace

[[gnu::noinline]] bool AcquireAllCore::serve_first(Allocator& at, const Ticket* head) {
  if (at.idle() <= 0 && at.preemption == Preemption::none) return false;
  for (auto next = at.watches.begin(); next != at.watches.end() && (!head || next->rank < head->rank);) {
    const Ticket& part = *next++->ticket;
    if (at.fit(part) == Fit::no) {
      if (part.need == 1 && part.listed.empty())
        break;  // Those behind it need as much, and are no more urgent.
      continue;
    }
    const std::span<Ticket*> parts = part.whole->parts;
    if (const auto blocked = std::ranges::find_if(parts, is_blocked); blocked != parts.end()) {
      part.whole->watch(blocked - parts.begin());
    } else if (const auto late = std::ranges::find_if(parts, is_late); late != parts.end()) {
      if ((*late)->from != &at) part.whole->watch(late - parts.begin());
      return (*late)->from != &at;
    } else {
      part.whole->leave_queues(Change::Kind::other);
      part.whole->grant_parts(true);
      return true;
    }
  }
  return false;
}

// Room is made for all the parts at a resource at once, so that no more are evicted than must be.
void AcquireAllCore::grant_parts(bool has_waited) {
  for (const Ticket* part : parts) {
    Allocator& at = *part->from;
    if (!at.pool && at.idle() < part->need)
      at.evictions->make_room(at, part->need, at.preemption, &Access::fiber(*this));
  }
  for (Ticket* part : parts) part->from->grant(*part);
  if (has_waited) commit();
  // Only evictions leave anything to do. A part's withdrawn() serves its resource, and never inside itself.
  for (Ticket* part : parts) {
    if (part->from->evictions) Access::settle_in_turn(*part);
  }
}

bool AcquireAllCore::try_parts() {
  for (Ticket* part : parts) {
    Access::bind(*part, Access::fiber(*this), nullptr);
    part->from->number(*part);
    part->passable = true;
    part->whole = this;
    part->need = 0;
    for (const Ticket* other : parts) part->need += other->from == part->from ? other->units : 0;
    if (part->need > 1 && !part->listed.empty())
      part->from->fail("in acquire_all, an acquire_among must be the only request to its pool");
  }
  if (std::ranges::any_of(parts, is_blocked) || std::ranges::any_of(parts, is_late)) return false;
  grant_parts(false);
  return true;
}

void AcquireAllCore::enlist() {
  for (Ticket* part : parts) part->from->enqueue(*part, Change::Kind::joined);
  take_place();
}

void AcquireAllCore::take_place() {
  leave_place();
  if (follow_nearest()) return;
  const auto blocked = std::ranges::find_if(parts, is_blocked);
  watch(blocked == parts.end() ? 0 : blocked - parts.begin());
  if (blocked == parts.end()) parts[0]->from->serve();
}

// It looks only so far, in the shortest of its queues. To miss one costs nothing but time.
bool AcquireAllCore::follow_nearest() {
  constexpr int farthest = 256;
  Ticket& part = *std::ranges::min(parts, {}, [](const Ticket* any) { return any->from->apart.size(); });
  const DemandQueue<Ticket>& queue = part.from->apart;
  auto ahead = queue.before(part);
  for (int steps = 0; !leader && steps < farthest && ahead != queue.rend(); ++steps, ++ahead) {
    if (ahead->whole && ahead->need <= part.need &&
        std::ranges::equal(ahead->whole->parts, parts, goes_first))
      leader = ahead->whole;
  }
  if (leader) leader->followers_.push_back(*this);
  return leader != nullptr;
}

void AcquireAllCore::watch(std::ptrdiff_t position) {
  if (watch_.is_linked()) watch_.ticket->from->watches.remove(watch_);
  watch_.index = static_cast<int>(position);
  parts[position]->from->watches.push(watch_.stand_for(*parts[position]));
}

// Its followers are blocked wherever it was. They follow its leader, or find another, or take over its watch.
void AcquireAllCore::leave_place() {
  unlink();
  if (watch_.is_linked()) watch_.ticket->from->watches.remove(watch_);
  for (WaitList<AcquireAllCore> orphans(std::move(followers_)); any(orphans);) {
    AcquireAllCore& orphan = orphans.front();
    orphan.unlink();
    orphan.leader = leader;
    if (!orphan.follow_nearest()) orphan.watch(watch_.index);
  }
  leader = nullptr;
}

void AcquireAllCore::leave_queues(Change::Kind why) noexcept {
  if (!parts[0]->queued) return;
  for (Ticket* part : parts) {
    part->from->dequeue(*part);
    Access::changed(part->from->self, why, Access::fiber(*this).id);
  }
  leave_place();
}

// It lists the parts that keep it waiting, or all of them while it only waits for an eviction at this
// instant.
void AcquireAllCore::list_parts(std::vector<const Wait*>& waits) const {
  const bool all = std::ranges::none_of(parts, is_blocked);
  for (const Ticket* part : parts) {
    if (all || is_blocked(part)) waits.push_back(part);
  }
}

}  // namespace sojourn::detail
