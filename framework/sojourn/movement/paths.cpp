// Runs Boost.Graph's Dijkstra backward from each goal, and keeps the distances for later runs.
#include "sojourn/movement/paths.hpp"

#include <algorithm>
#include <atomic>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <boost/property_map/function_property_map.hpp>
#include <deque>
#include <iterator>
#include <limits>
#include <mutex>
#include <utility>

namespace sojourn::detail {
namespace {

constexpr double no_path = std::numeric_limits<double>::infinity();
constexpr std::size_t most_distances_kept = std::size_t{1} << 26;  // 512 MB: every pair of 8,192 places
constexpr std::size_t most_atlases_kept = 4, most_places_around = 256;

using RoadGraph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Link>;

RoadGraph road_graph(const Roads& roads, bool backward) {
  std::vector<std::pair<std::size_t, std::size_t>> ends;
  ends.reserve(roads.links.size());
  for (const Link& link : roads.links)
    ends.emplace_back(backward ? link.to : link.from, backward ? link.from : link.to);
  return {boost::edges_are_unsorted_multi_pass, ends.begin(), ends.end(), roads.links.begin(),
          roads.closed.size()};
}

}  // namespace

struct Paths::Atlas {
  explicit Atlas(const Roads& given) : roads(given), known(given.closed.size()) {}

  Roads roads;
  RoadGraph forward = road_graph(roads, false), backward = road_graph(roads, true);
  std::vector<std::atomic<const Tree*>> known;
  std::mutex keeping;
  std::deque<Tree> kept;
};

// A study builds its model anew for each run.
Paths::Paths(const Roads& roads) {
  static std::mutex mutex;
  static std::deque<std::shared_ptr<Atlas>> latest;
  const std::lock_guard lock(mutex);
  const auto same = std::ranges::find_if(latest, [&](const auto& atlas) { return atlas->roads == roads; });
  atlas_ = same != latest.end() ? *same : latest.emplace_back(std::make_shared<Atlas>(roads));
  if (latest.size() > most_atlases_kept) latest.pop_front();
}

const Paths::Tree* Paths::find(int goal) const {
  Atlas& atlas = *atlas_;
  goal_ = goal;
  tree_ = atlas.known[goal].load(std::memory_order_acquire);
  if (tree_) return tree_;

  using Edge = RoadGraph::edge_descriptor;
  const auto length = boost::make_function_property_map<Edge, double>([&](Edge edge) {
    const Link& link = atlas.backward[edge];
    return link.to != goal && atlas.roads.closed[link.to] ? no_path : link.length;
  });
  unshared_ = {std::vector<double>(atlas.known.size()), {}};
  const auto in_order = boost::make_dijkstra_visitor(boost::write_property(
      boost::identity_property_map(), std::back_inserter(unshared_.nearest), boost::on_examine_vertex()));
  boost::dijkstra_shortest_paths_no_color_map(atlas.backward, goal,
                                              boost::weight_map(length)
                                                  .distance_map(unshared_.distances.data())
                                                  .distance_inf(no_path)
                                                  .visitor(in_order));
  unshared_.nearest.resize(std::min(unshared_.nearest.size(), most_places_around));

  const std::lock_guard lock(atlas.keeping);
  if (!atlas.known[goal] && (atlas.kept.size() + 1) * atlas.known.size() <= most_distances_kept)
    atlas.known[goal] = &atlas.kept.emplace_back(unshared_);
  return tree_ = &unshared_;
}

const Link& Paths::next(int from, int goal) const {
  const auto by_way_of = [&](RoadGraph::edge_descriptor edge) {
    const Link& link = atlas_->forward[edge];
    return link.to != goal && atlas_->roads.closed[link.to] ? no_path : link.length + distance(link.to, goal);
  };
  const auto [first, last] = out_edges(static_cast<std::size_t>(from), atlas_->forward);
  return atlas_
      ->forward[*std::min_element(first, last, [&](auto a, auto b) { return by_way_of(a) < by_way_of(b); })];
}

bool Paths::dead_end(std::size_t place) const {
  const RoadGraph &out = atlas_->forward, &in = atlas_->backward;
  return out_degree(place, out) == 1 && out_degree(place, in) == 1 &&
         out[*out_edges(place, out).first].lane == in[*out_edges(place, in).first].lane;
}

}  // namespace sojourn::detail
