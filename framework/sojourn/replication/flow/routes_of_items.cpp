// The steps at stores, where a route passes from a process to an item, and on to the process that gets it.
#include <algorithm>
#include <utility>

#include "sojourn/replication/flow/routes.hpp"

namespace sojourn::detail {

// Items that are left over after a put went into what was put, as parts go into an assembly.
void Routes::finish_items(Process& process) {
  for (Item& item : process.items) {
    log_.end(item.stay);
    move(item, process.put_into);
    totals_.add_time(item.label, true, item.spent);
  }
  process.items.clear();
}

// The oldest item that the process has, or else a new one, which comes from where its maker was. A second put
// at one instant comes from where the first did.
Routes::Item Routes::hand_over(Process* process, Id store) {
  if (!process) return {{-(++items_made_), totals_.id("items"), outside, sim_.now()}};
  Item item;
  if (!process->items.empty()) {
    item = std::move(process->items.front());
    process->items.pop_front();
    log_.end(item.stay);
  } else {
    if (!process->item_label)
      process->item_label = totals_.id("items from " + totals_.names()[process->label]);
    item = {{-(++items_made_), *process->item_label, std::exchange(process->at, outside)}};
    if (item.at != outside) {
      std::swap(item.who, process->who);
    } else if (process->put_into != outside) {
      item.at = process->put_from;
    }
  }
  item.since = sim_.now();
  for (Request& request : process->requests) request.counts = false;
  process->put_from = item.at;
  process->put_into = store;
  return item;
}

// A put that is of no process stands for the arrival of the oldest item that was sent with a delay.
void Routes::put(Process* putter, Id store, std::uint64_t item) {
  // A process that puts its only item back where it got it had borrowed it, as one borrows a tool.
  const bool borrowed =
      putter && putter->gets == 1 && !putter->items.empty() && putter->items.front().store == store;
  if (borrowed) {
    if (!putter->got_on_its_way) totals_.add_move(outside, store);
    log_.end(putter->items.front().stay);
    putter->at = putter->items.front().at;
    putter->items.clear();
    putter->gets = 0;
  }
  const auto sent = in_flight_.lower_bound(store);
  const bool arrives = !putter && item != 0 && sent != in_flight_.end() && sent->first == store;
  Item stored =
      arrives ? std::move(in_flight_.extract(sent).mapped()) : hand_over(borrowed ? nullptr : putter, store);
  if (sim_.now() > stored.since) stored.spent[{outside, Activity::other}] += sim_.now() - stored.since;
  if (!borrowed && item != 0) move(stored, store);
  stored.at = stored.store = store;
  stored.since = sim_.now();
  stored.stay = log(stored, store, Stay::Kind::queue);
  stored_.emplace(std::pair{store, item}, std::move(stored));
}

void Routes::get(Process* getter, Id store, std::uint64_t item) {
  auto found = stored_.find({store, item});
  if (found == stored_.end()) found = stored_.find({store, 0});
  if (found == stored_.end()) return;
  Item taken = std::move(stored_.extract(found).mapped());
  log_.end(taken.stay);
  if (sim_.now() > taken.since) taken.spent[{store, Activity::queue}] += sim_.now() - taken.since;
  if (!getter) {
    move(taken, outside);
    totals_.add_time(taken.label, true, taken.spent);
    return;
  }

  // Items that are got at one instant, or from different stores with no work between, travel together.
  const bool again =
      sim_.now() > getter->got_at && std::ranges::count(getter->items, store, &Item::store) > 0;
  if (again || getter->worked || getter->put_into != outside) finish_items(*getter);
  if (getter->idle > 0) {
    for (Item& earlier : getter->items) earlier.spent[{earlier.store, Activity::queue}] += getter->idle;
  }
  for (Request& request : getter->requests) request.counts = false;
  if (getter->gets == 0) getter->got_on_its_way = getter->at != outside;
  if (getter->at != outside) totals_.add_move(std::exchange(getter->at, outside), store);
  getter->gets = std::min(getter->gets + 1, 2);
  getter->got_at = sim_.now();
  getter->idle = 0;
  getter->worked = false;
  getter->put_into = outside;
  taken.stay = log(taken, store, Stay::Kind::service, 0);
  getter->items.push_back(std::move(taken));
}

}  // namespace sojourn::detail
