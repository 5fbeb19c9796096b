// The steps of processes at resources, containers and other components.
#include "sojourn/replication/flow/routes.hpp"

#include <algorithm>
#include <utility>

#include "sojourn/kernel/wait.hpp"

namespace sojourn::detail {

using PlaceKind = ComponentFacts::Kind;

Routes::Routes(const Simulation& sim, ReplayLog& log) : sim_(sim), log_(log) {
  for (std::size_t i = 0; i < sim.component_count(); ++i)
    for (std::size_t items = Access::facts(sim.component(i)).items; items > 0; --items)
      put(nullptr, place_of(sim.component(i)), 0);
}

void Routes::notice(const Happening& happening) {
  using Kind = Happening::Kind;
  const Fiber* fiber = sim_.scheduler().current;
  const bool only_holds = happening.kind == Kind::waits && (!fiber || !fiber->wait);
  if (happening.kind == Kind::spawned || only_holds) return;
  if (happening.kind == Kind::released) return release(happening.lease);
  Process* process = find(happening.id);
  if (happening.component) {
    const Id place = place_of(*happening.component);
    if (happening.kind == Kind::acquired) return acquire(process, place, happening);
    if (Access::facts(*happening.component).kind == PlaceKind::store)
      return happening.kind == Kind::put ? put(process, place, happening.lease)
                                         : get(process, place, happening.lease);
    // A pump that takes from a tank again and again stays where it is.
    if (process && shown(*process).at != place) visit(*process, place);
  } else if (happening.kind == Kind::started) {
    const auto who = static_cast<std::int64_t>(happening.id);
    processes_.try_emplace(happening.id, Traveller{who, totals_.id(happening.process), outside, sim_.now()});
  } else if (process && happening.kind == Kind::waits) {
    wait(*process, *fiber->wait);
  } else if (process && happening.kind == Kind::resumed) {
    resume(*process);
  } else if (process && (happening.kind == Kind::ended || happening.kind == Kind::cancelled)) {
    resume(*process);
    for (Request& request : process->requests) log_.end(request.stay);
    finish_items(*process);
    move(*process, outside);
    totals_.add_time(process->label, true, process->spent);
    processes_.erase(happening.id);
  }
}

void Routes::notice(const Change& change) {
  Process* process = find(change.process);
  const Id place = place_of(*change.component);
  if (change.kind == Change::Kind::sent) {
    in_flight_.emplace(place, hand_over(process, place));
  } else if (process && change.kind == Change::Kind::gave_up) {
    if (const auto request = leave_queue(*process, place); request && request->counts) visit(*process, place);
  } else if (process) {
    const bool evicted = change.kind == Change::Kind::rejoined;  // Coming back is no new visit.
    for (Item& item : process->items) log_.end(item.stay);
    process->requests.push_back({place, evicted, !evicted, log(shown(*process), place, Stay::Kind::queue)});
  }
}

Routes::Process* Routes::find(std::uint64_t id) {
  const auto found = processes_.find(id);
  if (found == processes_.end()) return nullptr;
  account(found->second, sim_.now());
  return &found->second;
}

Routes::Id Routes::place_of(const Component& component) {
  const auto [found, is_new] = ids_.try_emplace(&component);
  if (is_new) found->second = places_.emplace(totals_.id(component.name()), &component).first->first;
  return found->second;
}

void Routes::account(Process& process, Time until) {
  const double time = until - std::exchange(process.since, until);
  if (!(time > 0)) return;
  FlowTotals::Use use{outside, Activity::other};
  if (!process.requests.empty()) {
    use = {process.requests.front().place, Activity::queue};
  } else if (process.waits_at != outside) {
    use = {process.waits_at, Activity::queue};
  } else if (!process.holds.empty()) {
    use = {process.holds.back(), Activity::service};
  } else if (!process.items.empty()) {
    use = {process.items.front().store, Activity::service};
  }
  process.spent[use] += time;
  if (process.waits_at != outside && process.waits_for == WaitFor::item) {
    process.idle += time;
    return;
  }
  if (process.items.empty() && process.waits_for != WaitFor::room) process.put_into = outside;
  process.worked = true;
  for (Item& item : process.items) item.spent[use] += time;
}

void Routes::move(Traveller& traveller, Id place) {
  const Id from = std::exchange(traveller.at, place);
  if (from != outside || place != outside) totals_.add_move(from, place);
}

void Routes::visit(Process& process, Id place) {
  for (Request& request : process.requests) request.counts = false;
  if (process.items.empty()) return move(process, place);
  for (Item& item : process.items) {
    log_.end(item.stay);
    move(item, place);
  }
}

ReplayLog::Key Routes::log(const Traveller& traveller, Id place, Stay::Kind kind, int units, int unit) {
  return log_.open() ? log_.begin({traveller.who, traveller.label, place, kind, units, unit}) : 0;
}

void Routes::reset() {
  totals_.clear();
  for (auto& [id, process] : processes_) {
    account(process, sim_.statistics_since());
    process.in_warmup = process.spent;
  }
}

// In the order of their ids, so that the sums do not depend on the library's hashing.
void Routes::finish() {
  std::map<std::uint64_t, Process*> alive;
  for (auto& [id, process] : processes_) alive.emplace(id, &process);
  for (const auto& [id, process] : alive) {
    account(*process, sim_.now());
    for (const auto& [use, time] : process->in_warmup) process->spent[use] -= time;
    std::erase_if(process->spent, [](const auto& entry) { return !(entry.second > 0); });
    totals_.add_time(process->label, false, process->spent);
    if (process->waits_for == WaitFor::item) finish_items(*process);
  }
}

std::optional<Routes::Request> Routes::leave_queue(Process& process, Id place) {
  const auto found = std::ranges::find(process.requests, place, &Request::place);
  if (found == process.requests.end()) return std::nullopt;
  log_.end(found->stay);
  const Request request = *found;
  process.requests.erase(found);
  return request;
}

void Routes::acquire(Process* process, Id place, const Happening& happening) {
  using enum Happening::Purpose;
  Held& held = leases_[happening.lease] = {};
  const bool serves = process && happening.purpose == work;
  if (serves) {
    if (const auto request = leave_queue(*process, place); !request || !request->evicted)
      visit(*process, place);
    held = {happening.id, process->holds.insert(process->holds.end(), place)};
  }
  const auto kind = happening.purpose == work   ? Stay::Kind::service
                    : happening.purpose == down ? Stay::Kind::down
                                                : Stay::Kind::rest;
  const Traveller nobody;
  held.stay = log(serves ? shown(*process) : nobody, place, kind, happening.units, happening.unit);
}

void Routes::release(std::uint64_t lease) {
  auto held = leases_.extract(lease);
  if (!held) return;
  log_.end(held.mapped().stay);
  if (Process* holder = find(held.mapped().process)) holder->holds.erase(held.mapped().place);
}

// A race counts as a wait at the first of its components. Servers tell of their own queues.
void Routes::wait(Process& process, const Wait& whole) {
  if (!process.requests.empty()) return;
  parts_.clear();
  Access::list_parts(whole, parts_);
  const Wait* first = nullptr;
  for (const Wait* part : parts_) {
    const Component* at = Access::component(*part);
    const PlaceKind kind = at ? Access::facts(*at).kind : PlaceKind::inner;
    if (kind == PlaceKind::server && part->stance() == Wait::Stance::timed) return;
    if (!first && kind != PlaceKind::server && kind != PlaceKind::inner) first = part;
  }
  if (!first) return;
  const Component& component = *Access::component(*first);
  process.waits_at = place_of(component);
  process.waits_for = Access::facts(component).kind != PlaceKind::store ? WaitFor::other
                      : first->stance() == Wait::Stance::queued         ? WaitFor::room
                                                                        : WaitFor::item;
  if (process.waits_for != WaitFor::item) {
    const auto kind = process.waits_for == WaitFor::room ? Stay::Kind::blocked : Stay::Kind::queue;
    process.stay = log(shown(process), process.waits_at, kind);
  } else if (process.worked || process.put_into != outside) {
    finish_items(process);
  } else {
    for (Item& item : process.items) log_.end(item.stay);
  }
}

void Routes::resume(Process& process) {
  log_.end(process.stay);
  const Id place = std::exchange(process.waits_at, outside);
  const bool at_store = std::exchange(process.waits_for, WaitFor::other) != WaitFor::other;
  if (!at_store && place != outside && shown(process).at != place) visit(process, place);
}

}  // namespace sojourn::detail
