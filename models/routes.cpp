// Reads and checks the ways through a network.
#include "routes.hpp"

#include <algorithm>

namespace models {

Routing::Routing(const Model& model, std::size_t n, const std::vector<double>& entry,
                 const std::vector<double>& routing) {
  const std::string nodes = "the " + std::to_string(n) + " nodes in service";
  if (entry.size() != n) model.refuse("entry", "give a chance for each of " + nodes);
  if (routing.size() != n * n) {
    model.refuse("routing", "give " + std::to_string(n * n) + " chances, row by row, for " + nodes);
  }
  for (std::size_t from = 0; from <= n; ++from) {
    std::vector<Outcome> row;
    double leaves = 1;
    for (std::size_t to = 0; to < n; ++to) {
      row.push_back({1.0 * to, from == n ? entry[to] : routing[from * n + to]});
      leaves -= row.back().weight;
    }
    if (from == n && (leaves < -1e-9 || leaves > 1e-9)) model.refuse("entry", "the chances must add up to 1");
    if (leaves < -1e-9) {
      model.refuse("routing", "the chances from node " + std::to_string(from) + " add up to more than 1");
    }
    if (from < n && leaves > 0) row.push_back({1.0 * n, leaves});
    next.emplace_back(row);
  }
  const auto solved = exact::network_visits(entry, routing);
  if (!solved)
    model.refuse("routing", "some nodes have no way out; a job leaves where a row adds up to under 1");
  visits = *solved;
}

std::vector<std::vector<std::size_t>> read_routes(const Model& model, const std::string& text,
                                                  std::size_t stations) {
  if (stations > 26) model.refuse("service", "a shop has at most 26 stations, A to Z");
  std::vector<std::vector<std::size_t>> routes(1);
  for (const char c : text) {
    if (c == ';') {
      routes.emplace_back();
    } else if (c >= 'A' && c < 'A' + static_cast<int>(stations)) {
      routes.back().push_back(c - 'A');
    } else if (c != ' ') {
      model.refuse("routes", "spell each route with the capitals A to " + letter(stations - 1) +
                                 ", one for each station in service, and put ; between routes");
    }
  }
  for (const auto& route : routes) {
    if (route.empty()) model.refuse("routes", "every route needs at least one station");
  }
  return routes;
}

double mean_visits(const std::vector<std::vector<std::size_t>>& routes, std::size_t station) {
  double visits = 0;
  for (const auto& route : routes) visits += std::ranges::count(route, station);
  return visits / routes.size();
}

}  // namespace models
