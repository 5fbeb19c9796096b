// Opens and closes the stays of a replay, and logs readings and moves where they differ from the last.
#include "sojourn/replication/flow/replay_log.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "sojourn/kernel/wait.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t most_logged_stays = 20'000, most_logged_moves = 10'000;

bool foretells(const Scene::Move& move, const Mover& mover, double now) {
  const auto course = [](const Mover& m) { return std::tie(m.state, m.speed, m.size, m.from, m.to); };
  const double at = std::min(move.at + move.speed * (now - move.time), move.limit);
  return course(move) == course(mover) && std::abs(at - mover.at) + std::abs(move.limit - mover.limit) < 1e-7;
}

}  // namespace

ReplayLog::ReplayLog(const Simulation& sim, std::optional<Span> window)
    : sim_(sim), open_(window), window_(window.value_or(Span{})) {
  for (std::size_t i = 0; open_ && i < sim.component_count(); ++i) {
    const Component& component = sim.component(i);
    read_meters(component);
    if (const Scenery* scenery = Access::facts(component).scenery) {
      stages_.emplace(&component, Stage{scenes_.list.size()});
      scenes_.list.push_back({component.name(), scenery->ground(), {}});
    }
  }
}

void ReplayLog::catch_up() {
  if (sim_.now() < window_.from) return;
  if (moves_ < most_logged_moves) scenes_.to = std::min(sim_.now(), window_.to);
  if (!last_event_) {
    last_event_ = sim_.events() + events_for_a_map;
    scenes_.from = scenes_.to;
    for (std::size_t i = 0; i < sim_.component_count(); ++i) read_scene(sim_.component(i));
  }
  if (sim_.now() > window_.to || sim_.events() >= *last_event_) close();
}

void ReplayLog::close() {
  if (!std::exchange(open_, false)) return;
  window_.to = std::min(window_.to, sim_.now());
  if (window_.to <= window_.from) stays_.clear();
}

ReplayLog::Key ReplayLog::begin(Stay stay) {
  if (last_event_ && stays_.size() >= most_logged_stays) close();
  if (!open_) return 0;
  stay.from = sim_.now();
  return stays_.emplace_hint(stays_.end(), ++keys_, stay)->first;
}

void ReplayLog::end(Key& key) {
  if (!open_ || key == 0) return;
  const auto stay = stays_.find(std::exchange(key, 0));
  stay->second.to = sim_.now();
  if (sim_.now() <= std::max(window_.from, stay->second.from)) stays_.erase(stay);
}

// Of the readings before the window, and of those at one instant, only the last is kept.
void ReplayLog::read_meters(const Component& component) {
  const auto [meters, is_new] = meters_.try_emplace(&component);
  for (const std::string& name = component.name();
       Gauge & gauge : is_new ? component.gauges() : std::vector<Gauge>())
    if (gauge.name == name + ".capacity" ||
        (gauge.announced && (gauge.name == name || gauge.name == name + ".level")))
      meters->second.push_back({std::move(gauge)});
  const double now = std::max(sim_.now(), window_.from);
  for (auto& [gauge, readings] : meters->second) {
    const double value = gauge();
    if (!readings.empty() && readings.back().value == value) continue;
    if (!readings.empty() && readings.back().time == now) readings.pop_back();
    readings.push_back({now, value});
  }
}

// A mover gets a new move unless its latest foretold where it is.
void ReplayLog::read_scene(const Component& component) {
  const auto stage = stages_.find(&component);
  if (stage == stages_.end() || !last_event_ || moves_ >= most_logged_moves) return;
  const Scenery& scenery = *Access::facts(component).scenery;
  std::vector<Scene::Move>& moves = scenes_.list[stage->second.scene].moves;
  const double now = scenes_.to;
  auto earlier = std::exchange(stage->second.latest, {});
  for (const Mover& mover : scenery.movers()) {
    auto known = earlier.extract(mover.id);
    std::size_t index = known ? known.mapped() : moves.size();
    if (!known || !foretells(moves[index], mover, now)) {
      if (!known || moves[index].time < now) {
        index = moves.size();
        moves.emplace_back();
        ++moves_;
      }
      moves[index] = {mover, now, scenery.way(mover)};
    }
    stage->second.latest.emplace(mover.id, index);
  }
  for (const auto& [id, index] : earlier) moves.push_back({{id, Mover::State::gone}, now, {}});
}

Replay ReplayLog::replay(const std::vector<std::string>& names) const {
  Replay replay{.from = window_.from, .to = window_.to, .stays = {}, .names = names};
  for (const auto& [key, stay] : stays_) replay.stays.push_back(stay);
  return replay;
}

MapPlace ReplayLog::place(const Component& component) const {
  MapPlace place{component.name(), Access::facts(component).kind};
  if (const auto meters = meters_.find(&component); meters != meters_.end())
    for (const auto& [gauge, readings] : meters->second)
      (gauge.name == place.name + ".capacity" ? place.capacity : place.level) = readings;
  return place;
}

}  // namespace sojourn::detail
