// Lists the processes that wait, and spares a long queue the graph if all whom it waits for are sure to move.
#include "sojourn/deadlock/waiters.hpp"

#include <map>

#include "sojourn/deadlock/partners.hpp"
#include "sojourn/deadlock/process_index.hpp"
#include "sojourn/deadlock/wait_graph.hpp"

namespace sojourn::detail {
namespace {

using Stance = Wait::Stance;

// It holds one waiter after another, in the same memory.
struct WaiterReader : Waiter {
  /// False if the process waits for nothing but time.
  bool read(const Fiber& process) {
    __builtin_prefetch(process.newer);
    if (!process.wait || !Access::armed(*process.wait)) return false;
    fiber = &process;
    waits.clear();
    Access::list_parts(*process.wait, waits);
    parts.clear();
    since = 0;
    for (const Wait* wait : waits) {
      const Part& part = parts.emplace_back(*wait);
      since = std::max(since, part.since);
    }
    const bool queued = any(Stance::queued);
    state = queued && process.wait->stance() != Stance::idle ? State::queued : State::idle;
    return queued || any(Stance::idle);
  }

  std::vector<const Wait*> waits;
};

// Tells whether all whom a customer waits for are sure to move, and all whom those wait for in turn.
class Movers {
 public:
  explicit Movers(const Scheduler& scheduler) : processes_(scheduler) {}

  // To wait where nobody is in the way is suspect only in one who holds others up.
  bool is_safe(const Waiter& waiter) {
    return waiter.state == Waiter::State::idle || is_at_least(Verdict::unheld, waiter, 0);
  }

 private:
  enum class Verdict { doubtful, unheld, served };
  static constexpr int deepest = 100;

  bool is_at_least(Verdict least, const Waiter& waiter, int depth) {
    const auto passes = [&](const Waiter::Part& part) { return judge(part, depth) >= least; };
    return waiter.any(Stance::timed) ||
           (waiter.state == Waiter::State::queued && std::ranges::all_of(waiter.parts, passes));
  }
  bool moves(std::uint64_t id, int depth) {
    const Fiber* fiber = processes_.find(id);
    WaiterReader waiter;
    return fiber && depth < deepest &&
           (!waiter.read(*fiber) || is_at_least(Verdict::served, waiter, depth + 1));
  }
  // Waits at one place wait for the same processes. A place is doubtful while it is being judged, so a circle
  // fails.
  Verdict judge(const Waiter::Part& part, int depth) {
    const void* place = part.partners;
    if (!place) place = part.at ? static_cast<const void*>(part.at) : part.wait;
    const auto [known, fresh] = places_.try_emplace(place);
    Verdict& verdict = known->second;
    if (!fresh) return verdict;
    std::vector<std::uint64_t> ids;
    if (part.at) ids = part.partners ? part.partners->ids() : part.at->holders();
    if (part.awaited != 0) ids.push_back(part.awaited);
    if (std::ranges::all_of(ids, [&](std::uint64_t id) { return moves(id, depth); }))
      verdict = ids.empty() ? Verdict::unheld : Verdict::served;
    return verdict;
  }

  ProcessIndex processes_;
  std::map<const void*, Verdict> places_;
};

}  // namespace

void classify_waiters(const Scheduler& scheduler, const std::function<void(const Waiter&)>& visit,
                      const std::function<void()>& start_again) {
  using State = Waiter::State;
  // With nothing scheduled nobody can move, unless it was the model that ended the run.
  const bool over = scheduler.idle() && !scheduler.stopped();
  bool safe = !over;
  Movers movers(scheduler);
  WaiterReader next;
  for (const Fiber* fiber = scheduler.oldest(); fiber && safe; fiber = fiber->newer) {
    if (!next.read(*fiber)) continue;
    safe = movers.is_safe(next);
    visit(next);
  }
  if (safe) return;

  start_again();
  std::vector<Waiter> waiters;
  for (const Fiber* fiber = scheduler.oldest(); fiber; fiber = fiber->newer) {
    if (next.read(*fiber)) waiters.push_back(next);
  }
  if (std::ranges::count(waiters, State::queued, &Waiter::state) > 0 &&
      !mark_trouble(scheduler, waiters, over ? Outlook::as_before : Outlook::certain, State::deadlocked))
    mark_trouble(scheduler, waiters, over ? Outlook::at_rest : Outlook::stalled, State::stuck);
  for (Waiter& waiter : waiters) {
    if (over && waiter.state == State::queued) waiter.state = State::idle;
    visit(waiter);
  }
}

}  // namespace sojourn::detail
