// The audit as a whole, and its exact checks of Lehmer seeds.
#include "sojourn/random/audit/audit.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "sojourn/random/engines/lehmer.hpp"

namespace sojourn::detail {
namespace {

// Among enough random seeds, some are close or related by luck. So each limit shrinks until luck would pass
// it in one set in a thousand, but never below the point where the fault does harm whatever its cause.
constexpr double lucky_states = 0.001 * Lehmer::modulus;
std::uint64_t distance_limit(double pairs) { return std::clamp(lucky_states / (2 * pairs), 1e3, 1e5); }
double pair_limit(double pairs) { return std::clamp(std::sqrt(lucky_states / pairs), 20.0, 200.0); }
double triple_limit(double triples) { return std::clamp(std::cbrt(lucky_states / (2 * triples)), 2.5, 16.0); }

constexpr std::size_t most_relations = 10'000;

std::string spell_factors(const Relation& relation) {
  const double length = relation.length();
  return fmt::format("h = ({}), of length {:.{}f}", fmt::join(relation.factors, ", "), length,
                     length < 100 ? 2 : 0);
}

void add_relations(std::vector<Relation> relations, Audit& audit) {
  std::ranges::sort(relations, {}, [](const Relation& r) { return std::pair(r.length(), r.streams); });
  for (const Relation& relation : relations) {
    audit.faults.push_back({relation.streams, "move in step, by the relation " + spell_factors(relation)});
  }
}

void check_pairs(const std::vector<StreamSeed>& seeds, const std::vector<std::uint64_t>& states, double limit,
                 Audit& audit) {
  Relation shortest = pair_relation(states, 0, 1);
  std::vector<Relation> bad;
  for (std::size_t i = 0; i < states.size(); ++i) {
    for (std::size_t j = i + 1; j < states.size(); ++j) {
      const Relation relation = pair_relation(states, i, j);
      if (relation.length() < shortest.length()) shortest = relation;
      if (relation.length() < limit && bad.size() < most_relations) bad.push_back(relation);
    }
  }
  audit.checks.push_back(fmt::format("Pairs: the shortest relation is {}, in {}. Under {:.0f} is a fault.",
                                     spell_factors(shortest), name_streams(seeds, shortest.streams), limit));
  add_relations(std::move(bad), audit);
}

void check_triples(const std::vector<StreamSeed>& seeds, const std::vector<std::uint64_t>& states,
                   double limit, Audit& audit) {
  std::vector<Relation> bad = triple_relations(states, limit, most_relations);
  const auto shortest = std::ranges::min_element(bad, {}, &Relation::length);
  audit.checks.push_back(
      bad.empty() ? fmt::format("Triples: no relation is shorter than {:.3g}.", limit)
                  : fmt::format("Triples: the shortest relation found is {}, in {}. Under {:.3g} is a fault.",
                                spell_factors(*shortest), name_streams(seeds, shortest->streams), limit));
  add_relations(std::move(bad), audit);
}

void check_distances(const std::vector<StreamSeed>& seeds, const Lehmer& lehmer, std::uint64_t needed,
                     Audit& audit) {
  std::vector<std::pair<std::uint64_t, std::size_t>> starts;  // position and place, in order round the cycle
  starts.reserve(seeds.size());
  for (std::size_t i = 0; i < seeds.size(); ++i) starts.emplace_back(lehmer.position(seeds[i].state[0]), i);
  std::ranges::sort(starts);
  std::uint64_t least = Lehmer::period;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    const auto [position, from] = starts[i];
    const auto [next, to] = starts[(i + 1) % starts.size()];
    const std::uint64_t distance = next - position + (i + 1 == starts.size() ? Lehmer::period : 0);
    const std::string reach = fmt::format("stream {} reaches the start of stream {} after {} draws",
                                          seeds[from].name, seeds[to].name, distance);
    if (starts.size() <= 10) audit.checks.push_back("Distance: " + reach + ".");
    if (distance < needed)
      audit.faults.push_back({{std::min(from, to), std::max(from, to)}, "start too close: " + reach});
    least = std::min(least, distance);
  }
  audit.checks.push_back(
      fmt::format("Room: every stream has {} draws to itself. Under {} is a fault.", least, needed));
}

}  // namespace

std::string name_streams(const std::vector<StreamSeed>& seeds, const std::vector<std::size_t>& places) {
  const std::string middle = places.size() == 3 ? ", " + seeds[places[1]].name : "";
  return fmt::format("streams {}{} and {}", seeds[places.front()].name, middle, seeds[places.back()].name);
}

Audit audit_seeds(const std::vector<StreamSeed>& seeds, const AuditOptions& options) {
  Audit audit;
  if (seeds.size() < 2) return audit;
  if (const Lehmer* lehmer = lehmer_of(options.engine)) {
    std::vector<std::uint64_t> states(seeds.size());
    std::ranges::transform(seeds, states.begin(), [](const StreamSeed& seed) { return seed.state[0]; });
    const double n = seeds.size(), pairs = n * (n - 1) / 2;
    check_pairs(seeds, states, pair_limit(pairs), audit);
    if (n > 2) check_triples(seeds, states, triple_limit(pairs * (n - 2) / 3), audit);
    check_distances(seeds, *lehmer, options.draws > 0 ? options.draws : distance_limit(pairs), audit);
  }
  if (options.empirical) audit_empirically(seeds, options.engine, audit);
  std::set<std::vector<std::size_t>> seen;
  for (Fault& fault : std::exchange(audit.faults, {}))
    if (seen.insert(fault.streams).second) audit.faults.push_back(std::move(fault));
  std::erase_if(audit.faults, [&](const Fault& fault) {  // a triple that holds a bad pair is no news
    const auto& s = fault.streams;
    return s.size() == 3 &&
           (seen.contains({s[0], s[1]}) || seen.contains({s[0], s[2]}) || seen.contains({s[1], s[2]}));
  });
  return audit;
}

}  // namespace sojourn::detail
