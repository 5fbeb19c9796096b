// Turns audits of seeds, and records of what was drawn, into warnings.
#include "sojourn/random/audit/overlap.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "sojourn/random/audit/audit.hpp"
#include "sojourn/random/engines/lehmer.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

/// One warning for all the faults that `concerns`, or none.
std::vector<std::string> correlation_warning(std::vector<StreamSeed> seeds, Engine engine, auto concerns) {
  seeds.resize(std::min(seeds.size(), most_audited_seeds));
  // On a Lehmer engine the exact checks see all that the empirical ones could, and sooner.
  Audit audit = audit_seeds(seeds, {.engine = engine, .empirical = lehmer_of(engine) == nullptr});
  std::erase_if(audit.faults, [&](const Fault& fault) { return !concerns(fault.streams); });
  if (audit.faults.empty()) return {};
  const Fault& worst = audit.faults[0];
  const std::size_t others = audit.faults.size() - 1;
  return {fmt::format(
      "{} are correlated{}: they {}. This can bias the results; drop --stream-seed and let --seed "
      "plant the streams, or choose seeds that `sojourn rng audit --engine {}` passes",
      name_streams(seeds, worst.streams),
      others > 0
          ? fmt::format(" (as {} {} more of the pairs and triples)", others == 1 ? "is" : "are", others)
          : "",
      worst.evidence, to_string(engine))};
}

/// Seeds set by hand were audited among themselves before the run. Only now are the planted streams known.
std::vector<std::string> mixed_seed_warning(const StreamOptions& options,
                                            const std::vector<StreamUse>& uses) {
  std::vector<StreamSeed> seeds = options.stream_seeds;
  const std::size_t by_hand = seeds.size(), most = lehmer_of(options.engine) ? Lehmer::streams : 16;
  std::set<std::int64_t> planted;
  for (const StreamUse& use : uses) {
    if (use.index < 0 || use.first_state.empty() || !use.drawn || planted.size() == most) continue;
    if (planted.insert(use.index).second) seeds.push_back({use.name, use.first_state});
  }
  if (by_hand == 0 || planted.empty()) return {};
  return correlation_warning(std::move(seeds), options.engine, [&](const auto& places) {
    return places.front() < by_hand && places.back() >= by_hand;
  });
}

/// The numbers after `position`, up to position + use->draws.
struct Arc {
  std::uint64_t position;
  std::size_t replication;
  const StreamUse* use;
};

struct Collision {
  Arc runner, victim;
  std::uint64_t room;
};

/// Each arc that runs into the start of another stream's or replication's, or all the way round into its own.
std::vector<Collision> collisions_in(const StreamOptions& options,
                                     const std::vector<std::vector<StreamUse>>& uses) {
  const Lehmer* cycle = lehmer_of(options.engine);
  std::vector<Arc> arcs;
  for (std::size_t r = 0; r < uses.size(); ++r)
    for (const StreamUse& use : uses[r])  // On xoshiro, draws are not counted, so seeds by hand stand in.
      if (use.draws > 0 || (use.index < 0 && use.drawn))
        arcs.push_back({cycle ? cycle->position(use.start) : use.start, r, &use});
  std::ranges::sort(arcs, {},
                    [](const Arc& arc) { return std::tuple(arc.position, arc.replication, arc.use); });
  std::vector<Collision> collisions;
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    const Arc& arc = arcs[i];
    for (std::size_t j = i + 1; j <= i + arcs.size() && (cycle || j < arcs.size()); ++j) {
      const Arc& next = arcs[j % arcs.size()];
      const std::uint64_t room = next.position - arc.position + (j >= arcs.size() ? Lehmer::period : 0);
      if (cycle ? room >= arc.use->draws : room > 0) break;
      // A stream that set_state sends back over its own numbers does so on purpose.
      if (&next != &arc && next.replication == arc.replication && next.use->name == arc.use->name) continue;
      collisions.push_back({arc, next, room});
      break;
    }
  }
  return collisions;
}

std::string overlap_warning(const std::vector<Collision>& collisions, const StreamOptions& options,
                            bool replicated) {
  const auto& [runner, victim, room] = *std::ranges::min_element(
      collisions, {}, [](const Collision& c) { return std::tuple(c.room, c.runner.replication); });
  const auto name = [&](const Arc& arc) {
    return "stream " + arc.use->name + (replicated ? fmt::format(" of replication {}", arc.replication) : "");
  };
  const std::string drew = fmt::format("{} drew {} numbers", name(runner), count_text(runner.use->draws));
  const std::string what =
      room == 0 ? fmt::format("{} and {} start from the same state", name(runner), name(victim))
      : runner.use == victim.use
          ? fmt::format("{}, and wrapped its period of {}", drew, count_text(room))
          : fmt::format("{}, and after {} ran into those of {}", drew, count_text(room), name(victim));
  const std::string cure =
      room == 0    ? "give them different seeds, or one index with --stream if they are meant to share"
      : replicated ? "use --engine xoshiro or mrg32k3a, or fewer or shorter replications"
                   : "use --engine xoshiro or mrg32k3a, or a shorter run";
  const bool can_spread = room > 0 && !replicated && runner.use != victim.use && options.stream_seeds.empty();
  return fmt::format(
      "random numbers overlap: {}{}. The results are not independent; {}{}", what,
      collisions.size() > 1 ? fmt::format(" ({} overlaps in all)", count_text(collisions.size())) : "", cure,
      can_spread ? ", or spread the streams out with --stream NAME=INDEX" : "");
}

}  // namespace

std::vector<std::string> seed_warnings(const StreamOptions& options) {
  check_stream_options(options);
  return correlation_warning(options.stream_seeds, options.engine, [](const auto&) { return true; });
}

bool streams_need_watching(const StreamOptions& options) {
  return lehmer_of(options.engine) != nullptr || !options.stream_seeds.empty();
}

bool streams_overlap(const StreamOptions& options, const std::vector<std::vector<StreamUse>>& uses) {
  return streams_need_watching(options) && !collisions_in(options, uses).empty();
}

std::vector<std::string> overlap_warnings(const StreamOptions& options,
                                          const std::vector<std::vector<StreamUse>>& uses) {
  if (uses.empty() || !streams_need_watching(options)) return {};
  std::vector<std::string> warnings = mixed_seed_warning(options, uses[0]);
  const std::vector<Collision> collisions = collisions_in(options, uses);
  if (!collisions.empty()) warnings.push_back(overlap_warning(collisions, options, uses.size() > 1));
  return warnings;
}

}  // namespace sojourn::detail
