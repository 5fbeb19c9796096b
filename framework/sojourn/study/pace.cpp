// Chooses the first length of a piece, and lays out each run.
#include "sojourn/study/pace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "sojourn/components/timetable.hpp"
#include "sojourn/error.hpp"

namespace sojourn::detail {

// Pieces of a thousand jobs cover better than shorter ones, and the report at each one's end takes time too.
constexpr double fewest_events_in_piece = 2000, events_per_metric = 50;

Pace Pace::of(const Outcome& scout, const RunSetup& setup) {
  const auto refuse = [&](const char* flag, const char* other) {
    throw InputError(
        fmt::format("{} needs a run with an end, and {} has none; give one, such as until=TIME{}", flag,
                    setup.model.name, other));
  };
  if (setup.measures.batches > 0) refuse("--batches", "");
  if (setup.measures.batch_size > 0) refuse("--batch-size", "");
  if (setup.measures.cumulative) refuse("--cumulative", "");
  if (setup.measures.every > 0 && setup.measures.cycle == 0) refuse("--every", ", or add --cycle");

  Pace pace{.cycle = common_cycle(scout.cycle, setup.measures.cycle),
            .least_warmup = std::fmax(scout.settles, setup.parameters.warmup())};
  const double events =
      std::max(fewest_events_in_piece, events_per_metric * static_cast<double>(scout.parts.size()));
  const double pieces = scout.to * events / static_cast<double>(scout.events) / pace.piece(0);
  pace.first_level =
      static_cast<int>(std::clamp(std::ceil(std::log2(pieces)), pace.cycle > 0 ? 0.0 : -99.0, 900.0));
  return pace;
}

void Pace::join(const Pace& other) {
  const Time length = std::max(piece(first_level), other.piece(other.first_level));
  cycle = common_cycle(cycle, other.cycle);
  least_warmup = std::max(least_warmup, other.least_warmup);
  first_level = static_cast<int>(std::ceil(std::log2(length / piece(0))));
  if (cycle > 0) first_level = std::max(first_level, 0);
}

Time Pace::piece(int level) const { return std::ldexp(cycle > 0 ? cycle : 1, level); }

// Each run starts to measure at another time, so that a cycle that no table tells of is met at every phase.
Work Pace::work(std::uint64_t scenario, int level, std::uint64_t run) const {
  const double steps = cycle > 0 ? std::ldexp(1, level) : 0x1p20;
  const double shift = std::floor(std::fmod(static_cast<double>(run) * std::numbers::phi, 1) * steps) / steps;
  return {.scenario = scenario,
          .index = static_cast<std::uint64_t>(level + 100) * 10 * most_runs_in_round + run,
          .warmup = least_warmup + 2 * piece(level) + shift * piece(level),
          .piece = piece(level)};
}

}  // namespace sojourn::detail
