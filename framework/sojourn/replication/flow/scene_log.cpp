// Compares each mover with what its latest move foretold, and logs a new move if they differ.
#include "sojourn/replication/flow/scene_log.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "sojourn/kernel/wait.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t most_logged_moves = 10'000;

bool foretells(const Scene::Move& move, const Mover& mover, double now) {
  const auto course = [](const Mover& m) { return std::tie(m.state, m.speed, m.size, m.from, m.to); };
  const double at = std::min(move.at + move.speed * (now - move.time), move.limit);
  return course(move) == course(mover) && std::abs(at - mover.at) + std::abs(move.limit - mover.limit) < 1e-7;
}

}  // namespace

void SceneLog::add(const Component& component) {
  const Scenery* scenery = Access::facts(component).scenery;
  if (!scenery) return;
  sources_.push_back({&component, scenery});
  log_.list.push_back({component.name(), scenery->ground(), {}});
}

void SceneLog::move_to(double now) {
  if (moves_ < most_logged_moves) log_.to = now;
  if (std::exchange(begun_, true)) return;
  log_.from = now;
  for (const Source& source : sources_) look_at(source.component);
}

void SceneLog::look_at(const Component* component) {
  const auto source = std::ranges::find(sources_, component, &Source::component);
  if (source == sources_.end() || !begun_ || moves_ >= most_logged_moves) return;
  std::vector<Scene::Move>& moves = log_.list[source - sources_.begin()].moves;
  const double now = log_.to;
  auto earlier = std::exchange(source->latest, {});
  for (const Mover& mover : source->scenery->movers()) {
    auto known = earlier.extract(mover.id);
    std::size_t index = known ? known.mapped() : moves.size();
    if (!known || !foretells(moves[index], mover, now)) {
      if (!known || moves[index].time < now) {
        index = moves.size();
        moves.emplace_back();
        ++moves_;
      }
      moves[index] = {mover, now, source->scenery->way(mover)};
    }
    source->latest.emplace(mover.id, index);
  }
  for (const auto& [id, index] : earlier) moves.push_back({{id, Mover::State::gone}, now, {}});
}

}  // namespace sojourn::detail
