// Gives assets/map.js and assets/replay.js their data: the components, the routes and a window of the run.
#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "sojourn/report/study/sections.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t most_arrows = 80;
constexpr double rare_share = 0.005;  // of the traffic at both ends of a route

// The components that one box stands for.
struct MapBox {
  std::string name;
  std::vector<MapPlace> members;
};

// The box of each component that is on a map, from 1 up. The rest count as the outside, which is 0.
using MapIndices = std::map<std::string_view, std::size_t>;

// The components of the first replication, and those that only others visited.
std::vector<MapPlace> map_places(const Scenario& scenario) {
  std::vector<MapPlace> places = scenario.first_run.over_time.map.places;
  std::set<std::string> names{""};
  for (const MapPlace& place : places) names.insert(place.name);
  for (const FlowSummary::Edge& edge : flow_of(scenario).edges)
    for (const std::string& name : {edge.from, edge.to})
      if (names.insert(name).second)
        places.push_back({name, MapPlace::Kind::server, {name + ".utilization"}, {name + ".in_queue"}});
  return places;
}

// The name of a component's box: its own, its sub-model's, that of its like in a list, or that of the list.
std::string box_name(const std::string& name, int folding) {
  const std::string outer(outermost_part(name)), first = name.substr(0, name.find('.'));
  if (folding == 2 && outer != first) return first + ".*" + name.substr(outer.size());
  return folding == 0 ? name : folding < 3 ? outer : first;
}

// Folds as little as makes the boxes few enough. If nothing does, there are none.
std::vector<MapBox> map_boxes(const std::vector<MapPlace>& places, int most_folding) {
  for (int folding = 0; folding <= most_folding; ++folding) {
    std::vector<MapBox> boxes;
    std::map<std::string, std::size_t> known;
    for (const MapPlace& place : places) {
      const auto [box, is_new] = known.emplace(box_name(place.name, folding), known.size());
      (is_new ? boxes.emplace_back(MapBox{box->first, {}}) : boxes[box->second]).members.push_back(place);
    }
    if (boxes.size() <= most_places_on_a_map) return boxes;
  }
  return {};
}

// Null if its window has nothing in it, or too much.
Json encode_replay(const FlowPicture& picture, MapIndices& indices, const Document& out) {
  const Replay& replay = picture.replay;
  std::vector<double> times = mapped(replay.stays, &Stay::from);
  for (const MapPlace& place : picture.places) {
    for (const auto* readings : {&place.capacity, &place.level})
      for (std::size_t i = 0; i < readings->size(); i += 2) times.push_back((*readings)[i].time);
  }
  const double to = replay_end(times, replay.to, out);
  if (replay.stays.empty() || !(replay.from < to)) return {};
  JsonList stays, readings;
  for (const Stay& stay : replay.stays) {
    if (stay.from >= to) break;
    const std::string label = stay.who != 0 ? replay.names[stay.label] : "";
    const std::size_t place = indices[replay.names[stay.place]];
    stays.push_back({stay.who, label, place, stay.kind, stay.units, stay.unit, stay.from, stay.to});
  }
  for (const MapPlace& place : picture.places) {
    for (const auto* all : {&place.capacity, &place.level})
      for (const auto& [time, value] : *all)
        if (time < to) readings.push_back({indices[place.name], all == &place.level, time, value});
  }
  return {{"from", replay.from}, {"to", to}, {"stays", std::move(stays)}, {"readings", std::move(readings)}};
}

// A box has the utilization of its busiest server, and all its queues together. A figure that the study does
// not estimate is the first replication's, and is marked.
Json encode_box(const Scenario& scenario, const MapBox& box) {
  constexpr const char* kinds[] = {"server", "store", "container", "other"};
  const bool lone = box.members.size() == 1;
  const MapPlace& first = box.members.front();
  Json json{{"name", lone ? first.name : box.name}, {"members", box.members.size()}};
  json["kind"] = lone ? kinds[static_cast<int>(first.kind)] : "folded";
  json["full"] = lone && first.kind != MapPlace::Kind::server && first.utilization.metric != "utilization";
  const auto value = [&](const MapPlace::Figure& figure, const char* mark) {
    const Estimate* metric = find_estimate(scenario, figure.metric);
    if (!metric && scenario.reps > 1 && !std::isnan(figure.value)) json[mark] = "*";
    return metric ? metric->mean : figure.value;
  };
  double utilization = no_value, queue = lone && first.queue.metric.empty() ? no_value : 0;
  for (const MapPlace& place : box.members) {
    if (!place.utilization.metric.empty() && (lone || place.kind == MapPlace::Kind::server))
      utilization = std::fmax(utilization, value(place.utilization, "utilizationMark"));
    if (!place.queue.metric.empty()) queue += value(place.queue, "queueMark");
  }
  json.update({{"utilization", utilization}, {"queue", queue}});
  return json;
}

// Gives the map its arrows, and says how many are too rare for it.
std::size_t add_arrows(const FlowSummary& flow, const std::vector<MapBox>& boxes, MapIndices& indices,
                       Json& map) {
  std::map<std::pair<std::size_t, std::size_t>, double> counts;
  std::vector<double> leaving(boxes.size() + 1), arriving = leaving;
  for (const FlowSummary::Edge& edge : flow.edges) {
    const std::size_t from = indices[edge.from], to = indices[edge.to];
    if (from == to && (from == 0 || boxes[from - 1].members.size() > 1)) continue;
    for (double* sum : {&counts[{from, to}], &leaving[from], &arriving[to]}) *sum += edge.count;
  }
  std::vector<std::tuple<double, double, std::size_t, std::size_t>> arrows;
  for (const auto& [ends, count] : counts)
    if (count >= rare_share * std::min(leaving[ends.first], arriving[ends.second]))
      arrows.emplace_back(count, count / leaving[ends.first], ends.first, ends.second);
  std::ranges::sort(arrows, std::greater());
  arrows.resize(std::min(arrows.size(), most_arrows));
  map["edges"] = arrows;
  return counts.size() - arrows.size();
}

void add_map(const Results& results, const Scenario& scenario, const std::string& title,
             const std::vector<MapBox>& boxes, bool replays, Document& out) {
  if (boxes.empty()) return out.text("There are too many components for a map. The routes are in a table.");
  Json map{{"kind", "map"}, {"title", titled(title, scenario)}, {"unit", time_axis(results, "", 0, 0)}};
  MapIndices indices;
  bool marks = false;
  for (const MapBox& box : boxes) {
    const Json& json = map["places"].emplace_back(encode_box(scenario, box));
    marks |= json.contains("utilizationMark") || json.contains("queueMark");
    for (const MapPlace& place : box.members) indices[place.name] = map["places"].size();
  }
  std::string note = "Each box has a mean utilization and queue, and each arrow is as wide as its traffic.";
  if (marks) note += " The study does not estimate a figure with a *, so that is the first replication's.";
  if (std::ranges::any_of(boxes, [](const MapBox& box) { return box.members.size() > 1; }))
    note += " A box of several has its busiest server, and all its queues together.";
  if (const std::size_t rare = add_arrows(flow_of(scenario), boxes, indices, map); rare > 0)
    note += " Not drawn: " + counted(rare, "rare route") + ".";
  const FlowPicture& picture = scenario.first_run.over_time.map;
  Json replay = replays ? encode_replay(picture, indices, out) : Json();
  if (!replay.is_null()) note += " The dots replay part of the first replication.";
  if (replay.is_null() && replays && !picture.places.empty()) out.text(no_replay_words);
  const std::string bottleneck = bottleneck_of(scenario);
  map.update({{"bottleneck", indices[bottleneck]}, {"note", note}});
  map["replay"] = std::move(replay);  // last, since an object copies its members as it grows
  if (!map["edges"].empty()) out.add(std::move(map));
}

}  // namespace

void map_section(const Results& results, const Scenario& scenario, Document& out) {
  const std::vector<MapPlace> places = map_places(scenario);
  const auto only_watched = [](const MapPlace& place) { return place.kind == MapPlace::Kind::other; };
  if (flow_of(scenario).edges.empty() || std::ranges::all_of(places, only_watched)) return;
  const bool few = places.size() <= most_places_on_a_map;
  std::vector<MapBox> folded = map_boxes(places, 3);
  std::erase_if(folded, [](const MapBox& box) { return box.members.size() == 1; });
  std::vector<std::string> titles{"Map of " + results.model};
  for (const MapBox& box : out.first_few(folded, 2 * out.room.charts, "maps of sub-models"))
    titles.push_back("Inside " + box.name);
  if (!few) out.text("There is no replay of " + counted(places.size(), "component") + ".");
  out.choice("Show", titles, [&](std::size_t i) {
    const std::vector<MapBox> boxes = i == 0 ? map_boxes(places, 3) : map_boxes(folded[i - 1].members, 0);
    add_map(results, scenario, titles[i], boxes, few, out);
  });
}

}  // namespace sojourn::detail
