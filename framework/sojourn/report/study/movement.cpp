// Gives assets/scenes.js its data: the conveyors and networks, and the moves on them in a window of the run.
#include <algorithm>
#include <cmath>

#include "sojourn/report/study/sections.hpp"

namespace sojourn::detail {

static Json encode_scene(const Scene& scene, double to) {
  const auto rounded = [](double share) { return std::round(share * 1e6) / 1e6; };  // to keep the page small
  Json json{{"name", scene.name}, {"length", scene.ground.belt_length}, {"loop", scene.ground.loop}};
  json["places"] = mapped(scene.ground.places, [](auto& at) { return JsonList{at.name, at.x, at.y}; });
  json["links"] =
      mapped(scene.ground.links, [](auto& one) { return JsonList{one.from, one.to, one.length}; });
  JsonList moves;
  for (const Scene::Move& move : scene.moves) {
    if (move.time >= to) break;
    const double takes = move.limit > move.at ? (move.limit - move.at) / move.speed : 0;
    moves.push_back({move.id, move.state, move.way, move.time, takes, rounded(move.at), rounded(move.limit),
                     rounded(move.size)});
  }
  json["moves"] = std::move(moves);
  return json;
}

void movement_section(const Results& results, const Scenario& scenario, Document& out) {
  constexpr std::size_t most_places_laid_out = 400;  // The page lays them out in time that goes by the cube.
  const Scenes& scenes = scenario.first_run.over_time.map.scenes;
  if (scenes.list.empty()) return;
  std::vector<double> times;
  for (const Scene& scene : scenes.list)
    for (const Scene::Move& move : scene.moves) times.push_back(move.time);
  const double to = replay_end(times, scenes.to, out);
  if (!(to > scenes.from)) return out.text(no_replay_words);
  out.text("This replays part of the first replication.");
  JsonList drawn;
  for (const Scene& scene : out.first_few(scenes.list, out.room.charts, "conveyors and fleets")) {
    const bool loose = std::ranges::any_of(scene.ground.places, [](auto& at) { return std::isnan(at.x); });
    if (scene.ground.links.size() > 4 * out.room.replay)
      out.text("The network of " + scene.name + " is too large to draw.");
    else if (loose && scene.ground.places.size() > most_places_laid_out)
      out.text("The network of " + scene.name + " is too large to lay out. Give each place its x and y.");
    else
      drawn.push_back(encode_scene(scene, to));
  }
  const Json unit = time_axis(results, "", 0, 0);
  if (!drawn.empty())
    out.add({{"kind", "scenes"}, {"from", scenes.from}, {"to", to}, {"unit", unit}, {"scenes", drawn}});
}

}  // namespace sojourn::detail
