// The audit as a whole, and its exact checks of Lehmer seeds.
#include "sojourn/random/audit/audit.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>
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

/// Those that are shorter than `limit`, and a few longer ones. The shortest of all is among them.
std::vector<Relation> pair_relations(const std::vector<std::uint64_t>& states, double limit) {
  std::vector<Relation> found;
  double shortest = HUGE_VAL;
  for (std::size_t i = 0; i < states.size(); ++i) {
    for (std::size_t j = i + 1; j < states.size(); ++j) {
      const Relation pair = pair_relation(states, i, j);
      if (pair.length() < std::max(shortest, found.size() < most_relations ? limit : 0))
        found.push_back(pair);
      shortest = std::min(shortest, pair.length());
    }
  }
  return found;
}

void check_relations(const std::vector<StreamSeed>& seeds, std::string_view kind, std::vector<Relation> found,
                     double limit, Audit& audit) {
  std::ranges::sort(found, {},
                    [](const Relation& r) { return std::tuple(r.length(), r.streams, r.factors); });
  audit.checks.push_back(
      found.empty()
          ? fmt::format("{}: no relation is shorter than {:.3g}.", kind, limit)
          : fmt::format("{}: the shortest relation found is {}, in {}. Under {:.3g} is a fault.", kind,
                        spell_factors(found[0]), name_streams(seeds, found[0].streams), limit));
  for (const Relation& relation : found)
    if (relation.length() < limit)
      audit.faults.push_back({relation.streams, "move in step, by the relation " + spell_factors(relation)});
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
    check_relations(seeds, "Pairs", pair_relations(states, pair_limit(pairs)), pair_limit(pairs), audit);
    if (const double limit = triple_limit(pairs * (n - 2) / 3); n > 2)
      check_relations(seeds, "Triples", triple_relations(states, limit, most_relations), limit, audit);
    check_distances(seeds, *lehmer, options.draws > 0 ? options.draws : distance_limit(pairs), audit);
  }
  if (options.empirical) audit_empirically(seeds, options.engine, audit);
  std::set<std::vector<std::size_t>> seen;
  std::erase_if(audit.faults, [&](const Fault& fault) { return !seen.insert(fault.streams).second; });
  std::erase_if(audit.faults, [&](const Fault& fault) {  // a triple that holds a bad pair is no news
    const auto& s = fault.streams;
    return s.size() == 3 &&
           (seen.contains({s[0], s[1]}) || seen.contains({s[0], s[2]}) || seen.contains({s[1], s[2]}));
  });
  return audit;
}

}  // namespace sojourn::detail
