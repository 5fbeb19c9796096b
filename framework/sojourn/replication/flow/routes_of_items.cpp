// The steps at stores, where a route passes from a process to an item, and on to the process that gets it.
#include <algorithm>
#include <utility>

#include "sojourn/replication/flow/routes.hpp"

namespace sojourn::detail {

// It comes from where its maker was. A second put at one instant comes from where the first did.
Routes::Item Routes::new_item(Process* process) {
  Item item;
  item.who = -(++items_made_);
  if (process && !process->item_label)
    process->item_label = totals_.id("items from " + totals_.names()[process->label]);
  item.label = process ? *process->item_label : totals_.id("items");
  if (!process) return item;
  if (process->at != FlowTotals::outside) {
    std::swap(item.who, process->who);
    item.at = std::exchange(process->at, FlowTotals::outside);
  } else if (process->put_into != FlowTotals::outside) {
    item.at = process->put_from;
  }
  return item;
}

// A process that puts its only item back where it got it had borrowed it, as one borrows a tool.
bool Routes::give_back(Process& process, Id store) {
  if (process.gets != 1 || process.items.empty() || process.items.front().store != store) return false;
  if (!process.got_on_its_way) totals_.add_move(FlowTotals::outside, store);
  log_.end(process.items.front().stay, now_);
  process.at = process.items.front().at;
  process.items.clear();
  process.gets = 0;
  return true;
}

// Items that are left over after a put went into what was put, as parts go into an assembly.
void Routes::finish_items(Process& process) {
  for (Item& item : process.items) {
    log_.end(item.stay, now_);
    move(item, process.put_into);
    totals_.add_time(item.label, true, item.spent);
  }
  process.items.clear();
}

// The oldest item that the process has, or else a new one.
Routes::Item Routes::hand_over(Process* process, Id store) {
  Item item;
  if (process && !process->items.empty()) {
    item = std::move(process->items.front());
    process->items.pop_front();
    log_.end(item.stay, now_);
  } else {
    item = new_item(process);
  }
  item.since = now_;
  if (!process) return item;
  for (Request& request : process->requests) request.counts = false;
  process->put_from = item.at;
  process->put_into = store;
  return item;
}

void Routes::send(std::uint64_t process, Id store) {
  in_flight_.emplace(store, hand_over(find(process), store));
}

void Routes::put(std::uint64_t process, Id store, std::uint64_t item) {
  Process* putter = find(process);
  const bool borrowed = putter && give_back(*putter, store);
  const auto sent = in_flight_.lower_bound(store);
  const bool arrives = process == 0 && item != 0 && sent != in_flight_.end() && sent->first == store;
  Item stored =
      arrives ? std::move(in_flight_.extract(sent).mapped()) : hand_over(borrowed ? nullptr : putter, store);
  if (now_ > stored.since) stored.spent[{FlowTotals::outside, Activity::other}] += now_ - stored.since;
  if (!borrowed && item != 0) move(stored, store);
  stored.at = stored.store = store;
  stored.since = now_;
  stored.stay = log(stored, store, Stay::Kind::queue);
  stored_.emplace(std::pair{store, item}, std::move(stored));
}

void Routes::get(std::uint64_t process, Id store, std::uint64_t item) {
  auto found = stored_.find({store, item});
  if (found == stored_.end()) found = stored_.find({store, 0});
  if (found == stored_.end()) return;
  Item taken = std::move(stored_.extract(found).mapped());
  log_.end(taken.stay, now_);
  if (now_ > taken.since) taken.spent[{store, Activity::queue}] += now_ - taken.since;
  Process* getter = find(process);
  if (!getter) {
    move(taken, FlowTotals::outside);
    totals_.add_time(taken.label, true, taken.spent);
    return;
  }

  // Items that are got at one instant, or from different stores with no work between, travel together.
  const bool again = now_ > getter->got_at && std::ranges::count(getter->items, store, &Item::store) > 0;
  if (again || getter->worked || getter->put_into != FlowTotals::outside) finish_items(*getter);
  if (getter->idle > 0) {
    for (Item& earlier : getter->items) earlier.spent[{earlier.store, Activity::queue}] += getter->idle;
  }
  for (Request& request : getter->requests) request.counts = false;
  if (getter->gets == 0) getter->got_on_its_way = getter->at != FlowTotals::outside;
  if (getter->at != FlowTotals::outside)
    totals_.add_move(std::exchange(getter->at, FlowTotals::outside), store);
  getter->gets = std::min(getter->gets + 1, 2);
  getter->got_at = now_;
  getter->idle = 0;
  getter->worked = false;
  getter->put_into = FlowTotals::outside;
  taken.stay = log(taken, store, Stay::Kind::service, 0);
  getter->items.push_back(std::move(taken));
}

}  // namespace sojourn::detail
