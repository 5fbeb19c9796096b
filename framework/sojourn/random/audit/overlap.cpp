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

std::string in_all(std::size_t count, std::string_view things) {
  return count > 1 ? fmt::format(" ({} {} in all)", count_text(count), things) : "";
}

/// One warning for all the faults of seeds that were set by hand, or none. Before a run those are audited
/// among themselves. Only after it are the `planted` streams known, and then only faults with one of them are
/// news.
std::vector<std::string> correlation_warning(const StreamOptions& options,
                                             const std::vector<StreamSeed>& planted) {
  std::vector<StreamSeed> seeds = options.stream_seeds;
  const std::size_t by_hand = seeds.size();
  seeds.insert(seeds.end(), planted.begin(), planted.end());
  seeds.resize(std::min(seeds.size(), most_audited_seeds));
  // On a Lehmer engine the exact checks see all that the empirical ones could, and sooner.
  auto faults =
      audit_seeds(seeds, {.engine = options.engine, .empirical = !lehmer_of(options.engine)}).faults;
  std::erase_if(faults, [&](const Fault& fault) {
    return fault.streams.front() >= by_hand || (!planted.empty() && fault.streams.back() < by_hand);
  });
  if (faults.empty()) return {};
  return {fmt::format(
      "{} are correlated{}: they {}. This can bias the results; drop --stream-seed and let --seed "
      "plant the streams, or choose seeds that `sojourn rng audit --engine {}` passes",
      name_streams(seeds, faults[0].streams), in_all(faults.size(), "faults"), faults[0].evidence,
      to_string(options.engine))};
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
  const char* cure = room == 0
                         ? "give them different seeds, or one index with --stream if they are meant to share"
                         : "use --engine xoshiro or mrg32k3a, or fewer or shorter runs";
  const bool can_spread = room > 0 && !replicated && runner.use != victim.use && options.stream_seeds.empty();
  return fmt::format("random numbers overlap: {}{}. The results are not independent; {}{}", what,
                     in_all(collisions.size(), "overlaps"), cure,
                     can_spread ? ", or spread the streams out with --stream NAME=INDEX" : "");
}

}  // namespace

std::vector<std::string> seed_warnings(const StreamOptions& options) {
  check_stream_options(options);
  return correlation_warning(options, {});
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
  const std::size_t most_planted = lehmer_of(options.engine) ? Lehmer::streams : 16;
  std::vector<StreamSeed> planted;
  std::set<std::int64_t> indices;
  for (const StreamUse& use : uses[0])
    if (use.index >= 0 && use.drawn && !use.first_state.empty() && indices.insert(use.index).second)
      planted.push_back({use.name, use.first_state});
  planted.resize(options.stream_seeds.empty() ? 0 : std::min(planted.size(), most_planted));
  auto warnings = planted.empty() ? std::vector<std::string>() : correlation_warning(options, planted);
  const std::vector<Collision> collisions = collisions_in(options, uses);
  if (!collisions.empty()) warnings.push_back(overlap_warning(collisions, options, uses.size() > 1));
  return warnings;
}

}  // namespace sojourn::detail
