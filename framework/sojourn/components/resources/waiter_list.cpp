// Reads the two lists in which claims wait as one.
#include "sojourn/components/resources/waiter_list.hpp"

namespace sojourn::detail {
namespace {

Handle handle_of(const Claim& claim) { return Access::fiber(*claim.ticket).process().handle(); }

}  // namespace

WaiterList::WaiterList(Allocator& at) : at_(&at), size_(at.waiting()) {
  if (!at.waiters) at.waiters = std::make_shared<std::vector<Handle>>();
  all_ = at.waiters;
  at.plain = false;
  if (empty()) return;
  const RankedList<Claim>&one = at.queue.empty() ? at.apart : at.queue,
        &other = at.apart.empty() ? at.queue : at.apart;
  front_ = handle_of(one.front().rank < other.front().rank ? one.front() : other.front());
  back_ = handle_of(one.back().rank < other.back().rank ? other.back() : one.back());
}

void Allocator::copy_waiters() {
  const std::shared_ptr<std::vector<Handle>> all = std::move(waiters);
  if (all.use_count() == 1) return;
  all->reserve(waiting());
  auto other = apart.begin();
  for (const Claim& claim : queue) {
    while (other != apart.end() && other->rank < claim.rank) all->push_back(handle_of(*other++));
    all->push_back(handle_of(claim));
  }
  while (other != apart.end()) all->push_back(handle_of(*other++));
}

}  // namespace sojourn::detail
