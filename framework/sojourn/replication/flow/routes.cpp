// The steps of processes at resources, containers and other components.
#include "sojourn/replication/flow/routes.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace sojourn::detail {

Routes::Process* Routes::find(std::uint64_t id) {
  if (std::exchange(latest_id_, id) != id) {
    const auto found = processes_.find(id);
    latest_ = found != processes_.end() ? &found->second : nullptr;
  }
  if (latest_) account(*latest_);
  return latest_;
}

void Routes::account(Process& process) {
  const double time = now_ - std::exchange(process.since, now_);
  if (!(time > 0)) return;
  FlowTotals::Use use{FlowTotals::outside, Activity::other};
  if (!process.requests.empty()) {
    use = {process.requests.front().place, Activity::queue};
  } else if (process.waits_at != FlowTotals::outside) {
    use = {process.waits_at, Activity::queue};
  } else if (!process.holds.empty()) {
    use = {process.holds.back(), Activity::service};
  } else if (!process.items.empty()) {
    use = {process.items.front().store, Activity::service};
  }
  process.spent[use] += time;
  if (process.waits_at != FlowTotals::outside && process.waits_for == WaitFor::item) {
    process.idle += time;
    return;
  }
  if (process.items.empty() && process.waits_for != WaitFor::room) process.put_into = FlowTotals::outside;
  process.worked = true;
  for (Item& item : process.items) item.spent[use] += time;
}

void Routes::move(Traveller& traveller, Id place) {
  const Id from = std::exchange(traveller.at, place);
  if (from != FlowTotals::outside || place != FlowTotals::outside) totals_.add_move(from, place);
}

void Routes::visit(Process& process, Id place) {
  for (Request& request : process.requests) request.counts = false;
  if (process.items.empty()) return move(process, place);
  for (Item& item : process.items) {
    log_.end(item.stay, now_);
    move(item, place);
  }
}

const Routes::Traveller& Routes::shown(const Process& process) {
  if (process.items.empty()) return process;
  return process.items.front();
}

StayLog::Key Routes::log(const Traveller& traveller, Id place, Stay::Kind kind, int units) {
  return log_.begin({.who = traveller.who,
                     .label = traveller.label,
                     .place = place,
                     .kind = kind,
                     .units = units,
                     .from = now_});
}

void Routes::reset() {
  totals_.clear();
  for (auto& [id, process] : processes_) {
    account(process);
    process.in_warmup = process.spent;
  }
}

// In the order of their ids, so that the sums do not depend on the library's hashing.
void Routes::finish() {
  std::vector<std::uint64_t> ids;
  ids.reserve(processes_.size());
  for (const auto& [id, process] : processes_) ids.push_back(id);
  std::ranges::sort(ids);
  for (const std::uint64_t id : ids) {
    Process& process = processes_.at(id);
    account(process);
    for (const auto& [use, time] : process.in_warmup) process.spent[use] -= time;
    std::erase_if(process.spent, [](const auto& entry) { return !(entry.second > 0); });
    totals_.add_time(process.label, false, process.spent);
    if (process.waits_for == WaitFor::item) finish_items(process);
  }
}

void Routes::start(std::uint64_t process, Id label) {
  Process& started = processes_[process];
  latest_ = &started;
  latest_id_ = process;
  started.who = static_cast<std::int64_t>(process);
  started.label = label;
  started.since = now_;
}

void Routes::end(std::uint64_t process) {
  resume(process);
  Process* ending = find(process);
  if (!ending) return;
  for (Request& request : ending->requests) log_.end(request.stay, now_);
  finish_items(*ending);
  move(*ending, FlowTotals::outside);
  totals_.add_time(ending->label, true, ending->spent);
  processes_.erase(process);
  latest_ = nullptr;
}

void Routes::join(std::uint64_t process, Id place, bool evicted) {
  Process* joining = find(process);
  if (!joining) return;
  for (Item& item : joining->items) log_.end(item.stay, now_);
  joining->requests.push_back({place, evicted, !evicted, log(shown(*joining), place, Stay::Kind::queue)});
}

void Routes::give_up(std::uint64_t process, Id place) {
  Process* leaving = find(process);
  if (!leaving) return;
  const auto request = std::ranges::find(leaving->requests, place, &Request::place);
  if (request == leaving->requests.end()) return;
  log_.end(request->stay, now_);
  if (request->counts) visit(*leaving, place);
  leaving->requests.erase(request);
}

void Routes::acquire(std::uint64_t process, std::uint64_t lease, Stay stay) {
  stay.from = now_;
  Process* holder = stay.kind == Stay::Kind::service ? find(process) : nullptr;
  Held held{};
  if (holder) {
    bool evicted = false;
    if (const auto request = std::ranges::find(holder->requests, stay.place, &Request::place);
        request != holder->requests.end()) {
      evicted = request->evicted;
      log_.end(request->stay, now_);
      holder->requests.erase(request);
    }
    if (!evicted) visit(*holder, stay.place);
    held.process = process;
    held.place = holder->holds.insert(holder->holds.end(), stay.place);
    stay.who = shown(*holder).who;
    stay.label = shown(*holder).label;
  }
  held.stay = log_.begin(stay);
  leases_[lease] = held;
}

void Routes::release(std::uint64_t lease) {
  const auto found = leases_.find(lease);
  if (found == leases_.end()) return;
  log_.end(found->second.stay, now_);
  if (Process* holder = find(found->second.process)) holder->holds.erase(found->second.place);
  leases_.erase(found);
}

void Routes::wait(std::uint64_t process, Id place, WaitFor what) {
  Process* waiting = find(process);
  if (!waiting || !waiting->requests.empty()) return;
  waiting->waits_at = place;
  waiting->waits_for = what;
  if (what != WaitFor::item) {
    waiting->wait_stay =
        log(shown(*waiting), place, what == WaitFor::room ? Stay::Kind::blocked : Stay::Kind::queue);
  } else if (waiting->worked || waiting->put_into != FlowTotals::outside) {
    finish_items(*waiting);
  } else {
    for (Item& item : waiting->items) log_.end(item.stay, now_);
  }
}

void Routes::resume(std::uint64_t process) {
  Process* waiting = find(process);
  if (!waiting) return;
  log_.end(waiting->wait_stay, now_);
  const Id place = std::exchange(waiting->waits_at, FlowTotals::outside);
  if (std::exchange(waiting->waits_for, WaitFor::other) == WaitFor::other && place != FlowTotals::outside)
    transfer(process, place);
}

// A pump that takes from a tank again and again stays where it is.
void Routes::transfer(std::uint64_t process, Id place) {
  Process* visitor = find(process);
  if (visitor && shown(*visitor).at != place) visit(*visitor, place);
}

}  // namespace sojourn::detail
