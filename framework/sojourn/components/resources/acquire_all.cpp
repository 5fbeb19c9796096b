// Finds the acquire_all that can be served, among all that wait, and takes its parts at one instant.
//
// Those that ask for the same units of the same resources form a group. If the best-ranked part at one of
// those resources cannot be had, none of the group can be served. So each group watches just one resource,
// at which that is so, and changes elsewhere cost it nothing. When its part there can be had, the group is
// served, or else moves on to watch another resource that keeps it waiting.
#include <algorithm>
#include <boost/intrusive/set.hpp>
#include <functional>

#include "sojourn/components/resources/granting.hpp"

namespace sojourn::detail {

// It owns itself, and ends with its last member.
struct RequestGroup
    : Pooled,
      boost::intrusive::set_base_hook<boost::intrusive::link_mode<boost::intrusive::auto_unlink>> {
  explicit RequestGroup(std::size_t parts) : members(parts) {}

  Ticket& best(int position) const { return *members[position].front().ticket; }
  void watch_at(int position) {
    if (watch.is_linked()) watch.ticket->from->watches.remove(watch);
    if (members[0].empty()) return delete this;
    watch.index = position;
    best(position).from->watches.push(watch.stand_for(best(position)));
  }

  // By position among the parts.
  std::vector<RankedList<TicketLink>, PoolAllocator<RankedList<TicketLink>>> members;
  TicketLink watch;  // It stands for the best part at one position.
};

// The order of the groups, which depends on addresses, decides nothing.
struct RequestShape {
  using type = std::span<TicketLink>;
  type operator()(const RequestGroup& group) const { return group.best(0).whole->parts; }
  bool operator()(type a, type b) const {
    return std::ranges::lexicographical_compare(a, b, less, &TicketLink::ticket, &TicketLink::ticket);
  }
  static bool less(const Ticket* x, const Ticket* y) {
    if (x->from != y->from) return std::less<>()(x->from, y->from);
    if (x->need != y->need) return x->need < y->need;
    return std::ranges::lexicographical_compare(x->listed, y->listed, {}, &TicketLink::index,
                                                &TicketLink::index);
  }
};

struct RequestGroups : boost::intrusive::set<RequestGroup, boost::intrusive::constant_time_size<false>,
                                             boost::intrusive::key_of_value<RequestShape>,
                                             boost::intrusive::compare<RequestShape>> {};

namespace {

bool is_blocked(const TicketLink& part) {
  return fit_in_turn(*part.ticket->from, *part.ticket->claim) == Fit::no;
}

// Whether a part that is not blocked has to wait for the end of the instant.
bool is_late(const TicketLink& part) {
  Allocator& at = *part.ticket->from;
  return at.evictions && !ready(at, fit(at, *part.ticket->claim));
}

}  // namespace

bool serve_acquire_all(Allocator& at, const Claim* head) {
  if (at.idle() <= 0 && at.preemption == Preemption::none) return false;
  for (auto next = at.watches.begin(); next != at.watches.end() && (!head || next->rank < head->rank);) {
    const Ticket& part = *next++->ticket;
    if (fit(at, *part.claim) != Fit::no) {
      if (const std::optional<bool> changed = part.whole->take_turn(at)) return *changed;
    } else if (part.need == 1 && part.listed.empty()) {
      break;  // Those behind it need as much, and are no more urgent.
    }
  }
  return false;
}

std::optional<bool> AcquireAllCore::take_turn(const Allocator& at) {
  if (std::ranges::any_of(parts, is_blocked)) {
    for (const TicketLink& part : parts) {
      if (!is_blocked(group_->members[part.index].front())) continue;
      group_->watch_at(part.index);
      return std::nullopt;
    }
    // The members rank differently at different resources. This one goes on alone, so that it can watch.
    const int watched = group_->watch.index;
    leave_group();
    join_group(*new RequestGroup(parts.size()));
    group_->watch_at(watched);
  } else if (const auto late = std::ranges::find_if(parts, is_late); late == parts.end()) {
    leave_queues(Change::Kind::other);
    grant_parts(true);
  } else if (late->ticket->from == &at) {
    return false;
  } else {
    group_->watch_at(late->index);
  }
  return true;
}

// Room is made for all the parts at a resource at once, so that no more are evicted than must be.
void AcquireAllCore::grant_parts(bool has_waited) {
  for (const TicketLink& part : parts) {
    Allocator& at = *part.ticket->from;
    if (!at.pool && at.idle() < part.ticket->need)
      at.evictions->make_room(at, part.ticket->need, at.preemption, &Access::fiber(*this));
  }
  for (const TicketLink& part : parts) grant(*part.ticket->from, *part.ticket->claim);
  if (has_waited) commit();
  // Only evictions leave anything to do. A part's withdrawn() serves its resource, and never inside itself.
  for (const TicketLink& part : parts) {
    if (part.ticket->from->evictions) Access::settle_in_turn(*part.ticket);
  }
}

bool AcquireAllCore::try_parts() {
  for (TicketLink& link : parts) {
    Ticket& part = *link.ticket;
    Access::bind(part, Access::fiber(*this), nullptr);
    number(*part.from, part).passable = true;
    part.whole = this;
    link.index = static_cast<int>(&link - parts.data());
  }
  for (const TicketLink& link : parts) {
    Ticket& part = *link.ticket;
    part.need = 0;
    for (const TicketLink& other : parts)
      part.need += other.ticket->from == part.from ? other.ticket->claim->units : 0;
    if (part.need > 1 && !part.listed.empty())
      part.from->fail("in acquire_all, an acquire_among must be the only request to its pool");
  }
  if (std::ranges::any_of(parts, is_blocked) || std::ranges::any_of(parts, is_late)) return false;
  grant_parts(false);
  return true;
}

void AcquireAllCore::enlist() {
  for (const TicketLink& part : parts) enqueue(*part.ticket->from, *part.ticket->claim, Change::Kind::joined);
  regroup();
}

void AcquireAllCore::join_group(RequestGroup& group) {
  group_ = &group;
  for (TicketLink& part : parts) group.members[part.index].push(part.stand_for(*part.ticket));
}

void AcquireAllCore::leave_group() {
  RequestGroup& group = *std::exchange(group_, nullptr);
  for (TicketLink& part : parts) group.members[part.index].remove(part);
  if (group.watch.ticket->whole == this) group.watch_at(group.watch.index);
}

void AcquireAllCore::regroup() {
  if (group_) leave_group();
  std::shared_ptr<RequestGroups>& groups = parts[0].ticket->from->groups;
  if (!groups) groups = std::make_shared<RequestGroups>();
  const auto found = groups->find(parts);
  join_group(found != groups->end() ? *found : *new RequestGroup(parts.size()));
  if (found == groups->end()) groups->insert(*group_);
  const Ticket& best = group_->best(group_->watch.index);
  if (group_->watch.ticket == &best) return;
  group_->watch_at(group_->watch.index);
  best.from->serve();
}

bool AcquireAllCore::leads_group() const { return group_->best(0).whole == this; }

void AcquireAllCore::leave_queues(Change::Kind why) noexcept {
  if (!group_) return;
  leave_group();
  for (const TicketLink& part : parts) {
    dequeue(*part.ticket->from, *part.ticket->claim);
    Access::changed(part.ticket->from->self, why, Access::fiber(*this).id);
  }
}

// It lists the parts that keep it waiting, or all of them while it only waits for an eviction at this
// instant.
void AcquireAllCore::list_parts(std::vector<const Wait*>& waits) const {
  const bool all = std::ranges::none_of(parts, is_blocked);
  for (const TicketLink& part : parts) {
    if (all || is_blocked(part)) waits.push_back(part.ticket);
  }
}

}  // namespace sojourn::detail
