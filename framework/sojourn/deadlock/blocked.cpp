// Puts into words who is still waiting, and who is deadlocked.
#include "sojourn/deadlock/blocked.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "sojourn/deadlock/process_index.hpp"
#include "sojourn/deadlock/waiters.hpp"

namespace sojourn {

std::string Blocked::text() const {
  std::string line =
      process + "#" + std::to_string(id) + " (" + detail::to_string(where) + ") waits for " + waits_for;
  for (std::size_t i = 0; i < holders.size() && i < 4; ++i)
    line += (i == 0 ? ", held by " : " and ") + holders[i];
  return holders.size() > 4 ? line + " and others" : line;
}

namespace detail {
namespace {

// Describes waiters, and asks each component for its holders only once.
class BlockedEntries {
 public:
  explicit BlockedEntries(const Scheduler& scheduler) : processes_(scheduler) {}

  Blocked of(const Waiter& waiter) {
    const Fiber& fiber = *waiter.fiber;
    Blocked entry{fiber.name(),          fiber.id, {fiber.file, fiber.line},
                  describe(*fiber.wait), {},       waiter.state == Waiter::State::idle};
    for (const Waiter::Part& part : waiter.parts) {
      if (!part.queues()) continue;
      const auto [known, fresh] = holders_.try_emplace(part.at);
      if (fresh) known->second = part.at->holders();
      for (const std::uint64_t id : known->second) {
        if (entry.holders.size() == 100) break;
        const Fiber* holder = processes_.find(id);
        entry.holders.push_back(holder ? label(*holder) : "the ended process #" + std::to_string(id));
      }
    }
    return entry;
  }

 private:
  ProcessIndex processes_;
  std::unordered_map<const Component*, std::vector<std::uint64_t>> holders_;
};

std::string process_count(std::size_t count) {
  return count == 1 ? "1 process is" : std::to_string(count) + " processes are";
}

// It names first those whom others wait for, since a long queue may have formed behind them.
Finding deadlock_finding(const Scheduler& scheduler, std::vector<Waiter> waiters) {
  std::ranges::stable_partition(waiters, &Waiter::wanted);
  const bool certain = waiters[0].state == Waiter::State::deadlocked;
  Time since = 0;
  for (const Waiter& waiter : waiters) {
    if (waiter.wanted || !waiters[0].wanted) since = std::max(since, waiter.since);
  }
  const std::string count = process_count(waiters.size());
  std::string text = certain ? "deadlock: " + count + " still waiting for what will never come"
                             : "stuck since " + time_text(since) + ": " + count +
                                   " waiting where nothing has been granted since";
  BlockedEntries entries(scheduler);
  for (std::size_t i = 0; i < waiters.size() && i < 5; ++i)
    text += (i == 0 ? ": " : "; ") + entries.of(waiters[i]).text();
  if (waiters.size() > 5) text += "; and " + std::to_string(waiters.size() - 5) + " more";
  return {certain ? Finding::Kind::deadlock : Finding::Kind::stuck, {}, std::move(text)};
}

Leftover leftover_at(std::size_t count, const Wait& oldest) {
  const Component& place = *Access::component(oldest);
  const std::string first = oldest.describe();
  return {place.name(), static_cast<double>(count),
          process_count(count) + " still waiting for " + place.name() + " at the end" +
              (first == place.name() ? "" : " (the oldest for " + first + ")") +
              ", and missing from the mean waits"};
}

}  // namespace

std::vector<Blocked> list_blocked(const Scheduler& scheduler) {
  BlockedEntries entries(scheduler);
  std::vector<Blocked> blocked;
  classify_waiters(
      scheduler, [&](const Waiter& waiter) { blocked.push_back(entries.of(waiter)); },
      [&] { blocked.clear(); });
  return blocked;
}

BlockedSummary summarize_blocked(const Scheduler& scheduler) {
  std::vector<Waiter> immobile;
  std::map<std::string_view, std::pair<std::size_t, const Wait*>> queues;
  const auto count = [&](const Waiter& waiter) {
    if (waiter.state >= Waiter::State::stuck) immobile.push_back(waiter);
    if (waiter.state != Waiter::State::queued) return;
    const auto part = std::ranges::find_if(waiter.parts, [](const Waiter::Part& one) {
      return one.queues() && one.customer && one.at->measured();
    });
    if (part != waiter.parts.end()) ++queues.try_emplace(part->at->name(), 0, part->wait).first->second.first;
  };
  classify_waiters(scheduler, count, [&] { queues.clear(); });
  BlockedSummary summary;
  if (!immobile.empty()) summary.findings.push_back(deadlock_finding(scheduler, std::move(immobile)));
  for (const auto& [name, queue] : queues)
    summary.leftovers.push_back(leftover_at(queue.first, *queue.second));
  return summary;
}

std::vector<std::string> blocked_warnings(const Scheduler& scheduler) {
  BlockedSummary summary = summarize_blocked(scheduler);
  std::vector<std::string> warnings;
  warnings.reserve(summary.findings.size() + summary.leftovers.size());
  for (Finding& finding : summary.findings) warnings.push_back(std::move(finding.text));
  for (Leftover& leftover : summary.leftovers) warnings.push_back(std::move(leftover.text));
  return warnings;
}

}  // namespace detail
}  // namespace sojourn
