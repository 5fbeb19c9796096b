// Lists the processes that wait, and says which of those that cannot move are worth a warning.
#include "sojourn/deadlock/waiters.hpp"

#include <algorithm>
#include <unordered_map>

#include "sojourn/deadlock/partners.hpp"
#include "sojourn/deadlock/wait_graph.hpp"

namespace sojourn::detail {
namespace {

// False if the process waits for nothing but time.
bool read_wait(const Fiber& fiber, Waiter& waiter) {
  if (!fiber.wait || !Access::armed(*fiber.wait)) return false;
  waiter.fiber = &fiber;
  waiter.parts.clear();
  Access::list_parts(*fiber.wait, waiter.parts);
  const bool queued = waiter.any(Wait::Stance::queued);
  waiter.state =
      queued && fiber.wait->stance() != Wait::Stance::idle ? Waiter::State::queued : Waiter::State::idle;
  return queued || waiter.any(Wait::Stance::idle);
}

// Tells whether all whom the customers wait for are sure to move, and all whom those wait for in turn. A long
// queue then needs no graph.
class Movers {
 public:
  /// Takes each process, oldest first, with its wait if it has one.
  void add(const Fiber& fiber, const Waiter* waiter) {
    fibers_.push_back(&fiber);
    if (!waiter || waiter->state == Waiter::State::idle || waiter->any(Wait::Stance::timed)) return;
    for (const Wait* part : waiter->parts)
      if (waits_.empty() || place_of(*part) != place_of(*waits_.back())) waits_.push_back(part);
  }
  // To wait where nobody is in the way is suspect only in one who holds others up.
  bool all_move() {
    return std::ranges::all_of(waits_,
                               [&](const Wait* part) { return judge(*part, 0) != Verdict::doubtful; });
  }

 private:
  enum class Verdict { doubtful, served, unheld };
  static constexpr int deepest = 100;

  // Waits at one place wait for the same processes.
  static const void* place_of(const Wait& part) {
    if (const Partners* partners = Access::facts(part).partners) return partners;
    return Access::component(part) ? static_cast<const void*>(Access::component(part)) : &part;
  }
  bool moves(std::uint64_t id, int depth) {
    const auto found = std::ranges::lower_bound(fibers_, id, {}, &Fiber::id);
    if (found == fibers_.end() || (*found)->id != id || depth == deepest) return false;
    Waiter waiter{};
    if (!read_wait(**found, waiter) || waiter.any(Wait::Stance::timed)) return true;
    return waiter.state == Waiter::State::queued && std::ranges::all_of(waiter.parts, [&](const Wait* part) {
             return judge(*part, depth + 1) == Verdict::served;
           });
  }
  // A place is doubtful while it is being judged, so a circle fails.
  Verdict judge(const Wait& part, int depth) {
    const auto [known, fresh] = places_.try_emplace(place_of(part));
    Verdict& verdict = known->second;
    if (!fresh) return verdict;
    std::vector<std::uint64_t> ids;
    if (const Partners* partners = Access::facts(part).partners) {
      ids = partners->ids();
    } else if (const Component* at = Access::component(part)) {
      ids = at->holders();
    } else if (const std::uint64_t awaited = Access::awaited_process(part)) {
      ids.push_back(awaited);
    }
    if (std::ranges::all_of(ids, [&](std::uint64_t id) { return moves(id, depth); }))
      verdict = ids.empty() ? Verdict::unheld : Verdict::served;
    return verdict;
  }

  std::vector<const Fiber*> fibers_;
  std::vector<const Wait*>
      waits_;  // of the customers; of those who follow each other at one place, the first
  std::unordered_map<const void*, Verdict> places_;
};

// Whether the only components that it queues at are stores and containers.
bool waits_for_supplies(const Waiter& waiter) {
  bool any = false;
  for (const Wait* part : waiter.parts) {
    if (part->stance() != Wait::Stance::queued || !Access::component(*part)) continue;
    if (!Access::facts(*part).partners) return false;
    any = true;
  }
  return any;
}

// Of those who cannot move, it leaves out the idle, and those who wait for supplies only from processes that
// have ended or are left out themselves. It then takes back any who hold what the others need.
std::vector<bool> troubled(std::vector<Waiter>& waiters, const WaitGraph& graph, std::vector<bool> immobile) {
  std::vector<bool> trouble = immobile;
  std::vector<std::vector<std::size_t>> supplied_by(waiters.size());
  std::vector<std::size_t> suppliers(waiters.size()), harmless;
  for (std::size_t i = 0; i < waiters.size(); ++i) {
    const bool idle = waiters[i].state == Waiter::State::idle;
    if (!immobile[i] || (!idle && !waits_for_supplies(waiters[i]))) continue;
    for (const std::size_t partner : graph.partners_of(i)) {
      if (idle || !immobile[partner]) continue;
      supplied_by[partner].push_back(i);
      ++suppliers[i];
    }
    if (suppliers[i] == 0) harmless.push_back(i);
  }
  while (!harmless.empty()) {
    const std::size_t i = harmless.back();
    harmless.pop_back();
    trouble[i] = false;
    for (const std::size_t other : supplied_by[i]) {
      if (--suppliers[other] == 0) harmless.push_back(other);
    }
  }
  for (const std::size_t i : graph.wanted_by(trouble)) {
    if (immobile[i]) trouble[i] = waiters[i].wanted = true;
  }
  return trouble;
}

}  // namespace

bool Waiter::any(Wait::Stance stance) const {
  return std::ranges::any_of(parts, [&](const Wait* part) { return part->stance() == stance; });
}

Time Waiter::since() const {
  Time latest = 0;
  for (const Wait* part : parts) latest = std::max(latest, Access::facts(*part).since);
  return latest;
}

void classify_waiters(const Scheduler& scheduler, const std::function<void(const Waiter&)>& visit,
                      const std::function<void()>& start_again) {
  using State = Waiter::State;
  // With nothing scheduled nobody can move, unless it was the model that ended the run.
  const bool over = scheduler.idle() && !scheduler.stopped();
  Waiter next{};
  if (!over) {
    Movers movers;
    for (const Fiber* fiber = scheduler.oldest(); fiber; fiber = fiber->newer) {
      const bool waits = read_wait(*fiber, next);
      movers.add(*fiber, waits ? &next : nullptr);
      if (waits) visit(next);
    }
    if (movers.all_move()) return;
    start_again();
  }
  std::vector<Waiter> waiters;
  for (const Fiber* fiber = scheduler.oldest(); fiber; fiber = fiber->newer) {
    if (read_wait(*fiber, next)) waiters.push_back(next);
  }
  if (std::ranges::count(waiters, State::queued, &Waiter::state) > 0) {
    const WaitGraph graph(scheduler, waiters);
    const std::vector<bool> deadlocked =
        troubled(waiters, graph, graph.immobile(over ? Outlook::as_before : Outlook::certain));
    const bool any = std::ranges::count(deadlocked, true) > 0;
    const std::vector<bool> stuck =
        any ? deadlocked
            : troubled(waiters, graph, graph.immobile(over ? Outlook::at_rest : Outlook::stalled));
    for (std::size_t i = 0; i < waiters.size(); ++i) {
      if (stuck[i] || over)
        waiters[i].state = !stuck[i] ? State::idle : any ? State::deadlocked : State::stuck;
    }
  }
  for (const Waiter& waiter : waiters) visit(waiter);
}

}  // namespace sojourn::detail
