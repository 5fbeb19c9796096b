// Keeps, merges and summarizes the totals of --flow.
#include "sojourn/replication/flow/totals.hpp"

#include <algorithm>
#include <bit>
#include <ranges>

namespace sojourn::detail {
namespace {

constexpr double slowest_share = 0.05;

// The exponent, and the first five bits of the fraction, of a time that is not negative. It uses no
// logarithm, whose last bit may differ between libraries.
int time_group(double total) {
  return static_cast<int>(std::bit_cast<std::int64_t>(total) >> 47) - 1022 * 32;
}

}  // namespace

FlowTotals::Id FlowTotals::id(std::string_view name) {
  if (const auto found = ids_.find(name); found != ids_.end()) return found->second;
  names_.emplace_back(name);
  return ids_[names_.back()] = static_cast<Id>(names_.size() - 1);
}

void FlowTotals::add_time(Id label, bool finished, const TimeSpent& spent) {
  double total = 0;
  for (const auto& [use, time] : spent) total += time;
  Group& group = times_[{label, finished}][time_group(total)];
  ++group.count;
  for (const auto& [use, time] : spent) group.sums[use] += time;
}

void FlowTotals::clear() {
  moves_.clear();
  times_.clear();
}

// The numbers are the count of moves, each move, and then each group with its sums.
FlowRecord FlowTotals::record() const {
  FlowRecord record{names_, {}};
  const auto write = [&](auto... numbers) { (record.numbers.push_back(static_cast<double>(numbers)), ...); };
  write(moves_.size());
  for (const auto& [ends, count] : moves_) write(ends.first, ends.second, count);
  for (const auto& [key, groups] : times_) {
    for (const auto& [place, group] : groups) {
      write(key.first, key.second, place, group.count, group.sums.size());
      for (const auto& [use, time] : group.sums) write(use.first, static_cast<int>(use.second), time);
    }
  }
  return record;
}

void FlowTotals::add(const FlowRecord& record) {
  if (record.numbers.empty()) return;
  for (const std::string& name : record.names) id(name);
  std::size_t next = 0;
  const auto number = [&] { return record.numbers.at(next++); };
  const auto count = [&] { return static_cast<std::uint64_t>(number()); };
  const auto name = [&] { return id(record.names.at(count())); };
  for (auto moves = count(); moves > 0; --moves) {
    std::uint64_t& total = moves_[{name(), name()}];  // Braces read from left to right.
    total += count();
  }
  while (next < record.numbers.size()) {
    Groups& groups = times_[{name(), count() != 0}];
    Group& group = groups[static_cast<int>(number())];
    group.count += count();
    for (auto sums = count(); sums > 0; --sums) {
      double& sum = group.sums[{name(), static_cast<FlowSummary::Activity>(count())}];
      sum += number();
    }
  }
}

FlowSummary::Times FlowTotals::times_of(Id label, bool finished, const Groups& groups) const {
  FlowSummary::Times times{.label = names_[label], .finished = finished, .parts = {}};
  for (const auto& [place, group] : groups) times.count += group.count;
  const auto all = static_cast<double>(times.count);
  const double slowest = std::max(1.0, slowest_share * all);

  std::map<Use, FlowSummary::Part> parts;
  double wanted = slowest;
  for (const auto& [cell, group] : std::views::reverse(groups)) {
    const auto size = static_cast<double>(group.count);
    const double taken = std::min(wanted, size);
    wanted -= taken;
    for (const auto& [use, time] : group.sums) {
      parts[use].mean += time / all;
      parts[use].slowest += time * (taken / size) / slowest;
    }
  }
  for (const auto& [use, part] : parts) {
    times.parts.push_back({names_[use.first], use.second, part.mean, part.slowest});
    times.mean += part.mean;
    times.slowest += part.slowest;
  }
  std::ranges::stable_partition(times.parts, [](const auto& part) { return !part.component.empty(); });
  return times;
}

FlowSummary FlowTotals::summary() const {
  FlowSummary summary;
  for (const auto& [ends, count] : moves_)
    summary.edges.push_back({names_[ends.first], names_[ends.second], count});
  for (const auto& [key, groups] : times_) {
    const auto [label, finished] = key;
    if (!finished && times_.contains({label, true})) continue;
    FlowSummary::Times times = times_of(label, finished, groups);
    if (!times.parts.empty() && !times.parts.front().component.empty())
      summary.time.push_back(std::move(times));
  }
  std::ranges::stable_partition(summary.time, &FlowSummary::Times::finished);
  return summary;
}

}  // namespace sojourn::detail
