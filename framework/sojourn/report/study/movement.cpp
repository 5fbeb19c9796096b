// Gives assets/scenes.js its data: the conveyors and networks, and the moves on them in a window of the run.
#include <algorithm>
#include <cmath>
#include <map>

#include "sojourn/report/study/sections.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t most_places_laid_out = 400;  // The page lays them out in time that goes by the cube.

// The end of as many moves as a page has room for.
double scenes_end(const Scenes& scenes, std::size_t most) {
  std::vector<double> times;
  for (const Scene& scene : scenes.list) {
    for (const Scene::Move& move : scene.moves) times.push_back(move.time);
  }
  std::ranges::sort(times);
  return times.size() > most ? times[most] : scenes.to;
}

Json encode_scene(const Scene& scene, double from, double to) {
  const auto millionths = [](double share) { return std::llround(std::min(share, 1e9) * 1e6); };
  std::map<std::vector<int>, std::int64_t> way_indices;
  std::vector<std::vector<int>> ways;
  std::vector<std::int64_t> numbers;
  for (const Scene::Move& move : scene.moves) {
    if (move.time >= to) break;
    const auto [way, is_new] = way_indices.emplace(move.way, ways.size());
    if (is_new) ways.push_back(move.way);
    const double takes = move.limit > move.at ? (move.limit - move.at) / move.speed : 0;
    numbers.insert(numbers.end(),
                   {move.id, static_cast<int>(move.state), way->second,
                    millionths(100 * (move.time - from) / (to - from)), millionths(100 * takes / (to - from)),
                    millionths(move.at), millionths(move.limit), millionths(move.size)});
  }
  const auto place = [](const Ground::Place& at) { return JsonList{at.name.substr(0, 60), at.x, at.y}; };
  const auto link = [](const Link& road) { return JsonList{road.from, road.to, road.length}; };
  return {{"name", scene.name},
          {"length", scene.ground.belt_length},
          {"loop", scene.ground.loop},
          {"places", json_list(scene.ground.places, place)},
          {"links", json_list(scene.ground.links, link)},
          {"ways", ways},
          {"moves", numbers}};
}

}  // namespace

void movement_section(const Results& results, const Scenario& scenario, Document& out) {
  const Scenes& scenes = scenario.first_run.over_time.map.scenes;
  if (scenes.list.empty()) return;
  const double to = scenes_end(scenes, out.room.replay);
  if (!(to > scenes.from)) return out.text(no_replay_words);
  out.text("This replays part of the first replication.");
  JsonList drawn;
  for (const Scene& scene : out.first_few(scenes.list, out.room.charts, "conveyors and fleets")) {
    const auto loose = std::ranges::count_if(scene.ground.places, [](auto& at) { return std::isnan(at.x); });
    if (scene.ground.links.size() > 4 * out.room.replay) {
      out.text("The network of " + scene.name + " is too large to draw.");
    } else if (loose > 0 && scene.ground.places.size() > most_places_laid_out) {
      out.text("The network of " + scene.name + " is too large to lay out. Give each place its x and y.");
    } else {
      drawn.push_back(encode_scene(scene, scenes.from, to));
    }
  }
  const Json unit = time_axis(results, "", 0, 0);
  if (!drawn.empty())
    out.add({{"kind", "scenes"}, {"from", scenes.from}, {"to", to}, {"unit", unit}, {"scenes", drawn}});
}

}  // namespace sojourn::detail
