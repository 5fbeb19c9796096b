// Runs Boost.Graph's Dijkstra backward from each goal.
#include "sojourn/movement/paths.hpp"

#include <algorithm>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <deque>
#include <iterator>
#include <limits>
#include <utility>

namespace sojourn::detail {

constexpr double no_path = std::numeric_limits<double>::infinity();
constexpr std::size_t most_networks_kept = 4, most_places_around = 256;

Paths::Paths(const Roads& roads)
    : roads_(roads), leaving_(roads.closed.size()), entering_(leaving_), trees_(leaving_.size()) {
  for (const Link& link : roads.links) {
    leaving_[link.from].push_back(link);
    entering_[link.to].push_back(link);
  }
}

std::shared_ptr<const Paths> Paths::shared(const Roads& roads) {
  static std::mutex mutex;
  static std::deque<std::shared_ptr<const Paths>> latest;
  const std::lock_guard lock(mutex);
  for (const auto& paths : latest)
    if (paths->roads_ == roads) return paths;
  if (latest.size() == most_networks_kept) latest.pop_front();
  return latest.emplace_back(std::make_shared<const Paths>(roads));
}

const Paths::Tree& Paths::to(int goal) const {
  std::call_once(trees_[goal].found, &Paths::search, this, goal);
  return trees_[goal];
}

double Paths::cost(const Link& link, int goal) const {
  return link.to != goal && roads_.closed[link.to] ? no_path : link.length;
}

void Paths::search(int goal) const {
  using namespace boost;
  std::vector<std::pair<std::size_t, std::size_t>> ends;
  std::vector<double> costs;
  for (const Link& link : roads_.links) {
    ends.emplace_back(link.to, link.from);
    costs.push_back(cost(link, goal));
  }
  const compressed_sparse_row_graph<directedS, no_property, double> backward(
      edges_are_unsorted_multi_pass, ends.begin(), ends.end(), costs.begin(), trees_.size());
  Tree& tree = trees_[goal];
  tree.distances.resize(trees_.size());
  const auto in_order = make_dijkstra_visitor(
      write_property(identity_property_map(), std::back_inserter(tree.nearest), on_examine_vertex()));
  const auto maps = weight_map(get(edge_bundle, backward)).distance_map(tree.distances.data());
  dijkstra_shortest_paths_no_color_map(backward, goal, maps.distance_inf(no_path).visitor(in_order));
  tree.nearest.resize(std::min(tree.nearest.size(), most_places_around));
  tree.nearest.shrink_to_fit();
}

const Link& Paths::next(int from, int goal) const {
  const std::vector<double>& distances = to(goal).distances;
  const auto by_way_of = [&](const Link& link) { return cost(link, goal) + distances[link.to]; };
  return *std::ranges::min_element(leaving_[from], {}, by_way_of);
}

bool Paths::dead_end(int place) const {
  const std::vector<Link>&out = leaving_[place], &in = entering_[place];
  return out.size() == 1 && in.size() == 1 && out[0].lane == in[0].lane;
}

}  // namespace sojourn::detail
