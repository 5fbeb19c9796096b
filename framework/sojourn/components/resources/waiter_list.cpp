// Reads the two lists in which tickets wait as one.
#include "sojourn/components/resources/waiter_list.hpp"

#include <algorithm>

namespace sojourn::detail {
namespace {

Handle handle_of(const Ticket& ticket) { return Access::fiber(ticket).process().handle(); }

}  // namespace

WaiterList::WaiterList(Allocator& at) : at_(&at), size_(at.waiting()) {
  if (!at.waiters) at.waiters = std::make_shared<std::vector<Handle>>();
  all_ = at.waiters;
  at.plain = false;
  if (empty()) return;
  const RankedList<Ticket>&one = at.queue.empty() ? at.apart : at.queue,
        &other = at.apart.empty() ? at.queue : at.apart;
  front_ = handle_of(one.front().rank < other.front().rank ? one.front() : other.front());
  back_ = handle_of(one.back().rank < other.back().rank ? other.back() : one.back());
}

// A ticket that is being withdrawn is off its list already.
void Allocator::copy_waiters(const Ticket* leaving) {
  const std::shared_ptr<std::vector<Handle>> all = std::move(waiters);
  if (all.use_count() == 1) return;
  std::vector<const Ticket*> tickets;
  for (const Ticket& ticket : queue) tickets.push_back(&ticket);
  for (const Ticket& ticket : apart) tickets.push_back(&ticket);
  if (leaving && !leaving->is_linked()) tickets.push_back(leaving);
  std::ranges::sort(tickets, std::less<>(), &Ticket::rank);
  for (const Ticket* ticket : tickets) all->push_back(handle_of(*ticket));
}

}  // namespace sojourn::detail
