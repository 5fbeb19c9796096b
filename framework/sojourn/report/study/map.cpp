// Gives assets/map.js and assets/replay.js their data: the components, the routes and a window of the run.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "sojourn/report/study/sections.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t most_arrows = 80;
constexpr double rare_share = 0.005;                // of the traffic at both ends of a route
constexpr std::int64_t replay_ticks = 100'000'000;  // in the window

// The components that one box stands for.
struct MapBox {
  std::string name;
  std::vector<const MapPlace*> members;
};

// The box of each component that is on a map. The rest count as the outside, which is -1.
struct MapIndices : std::map<std::string_view, int> {
  int of(std::string_view name) const { return contains(name) ? at(name) : -1; }
};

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

// Folds as little as makes the boxes few enough. If nothing does, those with the least traffic share one.
std::vector<MapBox> map_boxes(const std::vector<const MapPlace*>& places, const FlowSummary& flow,
                              int most_folding) {
  std::vector<MapBox> boxes;
  for (int folding = 0; folding <= most_folding; ++folding) {
    boxes.clear();
    std::map<std::string, std::size_t> known;
    for (const MapPlace* place : places) {
      const auto [box, is_new] = known.emplace(box_name(place->name, folding), known.size());
      (is_new ? boxes.emplace_back(MapBox{box->first, {}}) : boxes[box->second]).members.push_back(place);
    }
    if (boxes.size() <= most_places_on_a_map) return boxes;
  }
  std::map<std::string, std::uint64_t> traffic;
  for (const FlowSummary::Edge& edge : flow.edges) traffic[box_name(edge.to, most_folding)] += edge.count;
  std::ranges::stable_sort(boxes, std::greater(), [&](const MapBox& box) { return traffic[box.name]; });
  MapBox others{"the others", {}};
  for (const MapBox& box : std::span(boxes).subspan(most_places_on_a_map - 1))
    others.members.insert(others.members.end(), box.members.begin(), box.members.end());
  boxes.resize(most_places_on_a_map);
  boxes.back() = std::move(others);
  return boxes;
}

// The end of as much of the replay as a page has room for.
double replay_end(const FlowPicture& picture, std::size_t most) {
  std::vector<double> times;
  times.reserve(picture.replay.stays.size());
  for (const Stay& stay : picture.replay.stays) times.push_back(stay.from);
  for (const MapPlace& place : picture.places) {
    for (const auto* readings : {&place.capacity, &place.level})
      for (std::size_t i = 0; i < readings->size(); i += 2) times.push_back((*readings)[i].time);
  }
  std::ranges::sort(times);
  return times.size() > most ? std::min(times[most], picture.replay.to) : picture.replay.to;
}

struct ReplayWindow {
  double from = 0, to = 0;

  bool empty() const { return !(from < to); }
  std::int64_t tick(double time) const {
    if (time > to) return replay_ticks + 1;
    return std::llround(std::max(time - from, 0.0) / (to - from) * replay_ticks);
  }
  JsonList encode(const std::vector<MapPlace::Reading>& readings) const {
    JsonList numbers;
    for (const auto& [time, value] : readings) {
      if (!empty() && time < to) numbers.insert(numbers.end(), {tick(time), value});
    }
    return numbers;
  }
};

Json encode_replay(const Replay& replay, const ReplayWindow& window, const MapIndices& indices) {
  if (window.empty()) return {};
  JsonList labels;
  std::map<std::uint32_t, std::int64_t> label_indices;
  std::vector<std::int64_t> numbers;
  for (const Stay& stay : replay.stays) {
    if (stay.from >= window.to) break;
    if (stay.who != 0 && label_indices.emplace(stay.label, label_indices.size()).second)
      labels.emplace_back(replay.names[stay.label].substr(0, 100));
    numbers.insert(numbers.end(), {stay.who, stay.who != 0 ? label_indices[stay.label] : 0,
                                   indices.of(replay.names[stay.place]), static_cast<int>(stay.kind),
                                   stay.units, stay.unit, window.tick(stay.from), window.tick(stay.to)});
  }
  return {{"from", window.from},
          {"to", window.to},
          {"ticks", replay_ticks},
          {"labels", labels},
          {"stays", numbers}};
}

// A box has the utilization of its busiest server, and all its queues together. A figure that the study does
// not estimate is the first replication's, and is marked.
Json encode_box(const Scenario& scenario, const MapBox& box, const ReplayWindow& window) {
  constexpr const char* kinds[] = {"server", "store", "container", "other"};
  const bool lone = box.members.size() == 1;
  const MapPlace& first = *box.members.front();
  Json json{
      {"name", lone ? first.name : box.name},
      {"kind", lone ? kinds[static_cast<int>(first.kind)] : "folded"},
      {"members", box.members.size()},
      {"full", lone && first.kind != MapPlace::Kind::server && first.utilization.metric != "utilization"},
      {"capacity", window.encode(first.capacity)},
      {"level", window.encode(first.level)}};
  const auto value = [&](const MapPlace::Figure& figure, const char* mark) {
    if (figure.metric.empty()) return 0.0;
    const Estimate* metric = find_estimate(scenario, figure.metric);
    if (!metric && scenario.reps > 1 && !std::isnan(figure.value)) json[mark] = "*";
    return metric ? metric->mean : figure.value;
  };
  double utilization = no_value, queue = lone && first.queue.metric.empty() ? no_value : 0;
  for (const MapPlace* place : box.members) {
    if (!place->utilization.metric.empty() && (lone || place->kind == MapPlace::Kind::server))
      utilization = std::fmax(utilization, value(place->utilization, "utilizationMark"));
    queue += value(place->queue, "queueMark");
  }
  json.update(Json{{"utilization", utilization}, {"queue", queue}});
  return json;
}

// Gives the map its arrows, and says how many are too rare for it.
std::size_t add_arrows(const FlowSummary& flow, const std::vector<MapBox>& boxes, const MapIndices& indices,
                       Json& map) {
  std::map<std::pair<int, int>, double> counts;
  std::vector<double> leaving(boxes.size() + 1), arriving = leaving;
  for (const FlowSummary::Edge& edge : flow.edges) {
    const int from = indices.of(edge.from), to = indices.of(edge.to);
    if (from == to && (from < 0 || boxes[from].members.size() > 1)) continue;
    for (double* sum : {&counts[{from, to}], &leaving[from + 1], &arriving[to + 1]})
      *sum += static_cast<double>(edge.count);
  }
  std::vector<std::tuple<int, int, double>> arrows;
  for (const auto& [ends, count] : counts)
    if (count >= rare_share * std::min(leaving[ends.first + 1], arriving[ends.second + 1]))
      arrows.emplace_back(ends.first, ends.second, count);
  std::ranges::stable_sort(arrows, std::greater(), [](const auto& arrow) { return std::get<2>(arrow); });
  arrows.resize(std::min(arrows.size(), most_arrows));
  map.update(Json{{"edges", arrows}, {"leaving", leaving}});
  return counts.size() - arrows.size();
}

void add_map(const Results& results, const Scenario& scenario, const std::string& title,
             const std::vector<MapBox>& boxes, const ReplayWindow& window, Document& out) {
  Json map{{"kind", "map"}, {"title", titled(title, scenario)}, {"unit", time_axis(results, "", 0, 0)}};
  std::set<std::string> notes;
  MapIndices indices;
  for (const MapBox& box : boxes) {
    for (const MapPlace* place : box.members) indices[place->name] = static_cast<int>(&box - boxes.data());
    const Json& json = map["places"].emplace_back(encode_box(scenario, box, window));
    if (json.contains("utilizationMark") || json.contains("queueMark"))
      notes.insert("The study does not estimate a figure with a *, so that is the first replication's.");
    if (box.members.size() > 1)
      notes.insert("A box of several has its busiest server, and all its queues together.");
  }
  if (const std::size_t rare = add_arrows(flow_of(scenario), boxes, indices, map); rare > 0)
    notes.insert("Not drawn: " + counted(rare, "rare route") + ".");
  if (!window.empty()) notes.insert("The dots replay part of the first replication.");
  map["bottleneck"] = indices.of(bottleneck_of(scenario));
  map["replay"] = nullptr;  // It is filled in last, since an object copies its members as it grows.
  map["note"] = "Each box has a mean utilization and queue, and each arrow is as wide as its traffic. " +
                joined({notes.begin(), notes.end()}, " ");
  map["replay"] = encode_replay(scenario.first_run.over_time.map.replay, window, indices);
  if (!map["edges"].empty()) out.add(std::move(map));
}

}  // namespace

void map_section(const Results& results, const Scenario& scenario, Document& out) {
  const FlowPicture& picture = scenario.first_run.over_time.map;
  const FlowSummary& flow = flow_of(scenario);
  const std::vector<MapPlace> places = map_places(scenario);
  const auto only_watched = [](const MapPlace& place) { return place.kind == MapPlace::Kind::other; };
  if (flow.edges.empty() || std::ranges::all_of(places, only_watched)) return;
  std::vector<const MapPlace*> all(places.size());
  std::ranges::transform(places, all.begin(), [](const MapPlace& place) { return &place; });
  const std::vector<MapBox> boxes = map_boxes(all, flow, 3);
  const bool replays = !picture.replay.stays.empty() && places.size() <= most_places_on_a_map;
  const ReplayWindow window{picture.replay.from, replays ? replay_end(picture, out.room.replay) : 0};

  std::vector<MapBox> folded = boxes;
  std::erase_if(folded, [](const MapBox& box) { return box.members.size() == 1; });
  std::vector<std::string> titles{"Map of " + results.model};
  for (const MapBox& box : out.first_few(folded, 2 * out.room.charts, "maps of sub-models"))
    titles.push_back("Inside " + box.name);
  out.choice("Show", titles, [&](std::size_t i) {
    add_map(results, scenario, titles[i], i == 0 ? boxes : map_boxes(folded[i - 1].members, flow, 0), window,
            out);
  });
  if (!folded.empty())
    out.text(fmt::format("Its {} components are too many for one map, and for a replay.",
                         count_text(places.size())));
  else if (window.empty() && !picture.places.empty())
    out.text(no_replay_words);
}

}  // namespace sojourn::detail
