// Checks and solves a routing matrix, and builds a job shop's stations and routes.
#include "sojourn/textbook/networks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sojourn/stats/queueing.hpp"

namespace sojourn::textbook {
namespace {

std::string station_name(std::size_t station) { return {static_cast<char>('A' + station)}; }

}  // namespace

Routing::Routing(const Model& model, std::size_t n, const std::vector<double>& entry,
                 const std::vector<double>& routing)
    : sim_(model.sim) {
  if (entry.size() != n)
    model.refuse("entry", fmt::format("give a chance for each of the {} nodes in service", n));
  if (routing.size() != n * n) model.refuse("routing", fmt::format("give {0} rows of {0} chances", n));
  for (std::size_t from = 0; from <= n; ++from) {
    std::vector<Discrete::Outcome> row;
    double leaves = 1;
    for (std::size_t to = 0; to < n; ++to) {
      row.push_back({1.0 * to, from == n ? entry[to] : routing[from * n + to]});
      leaves -= row.back().weight;
    }
    if (from == n && std::abs(leaves) > 1e-9) model.refuse("entry", "the chances must add up to 1");
    if (leaves < -1e-9)
      model.refuse("routing", fmt::format("the chances from node {} add up to over 1", from));
    if (from < n && leaves > 0) row.push_back({1.0 * n, leaves});
    next_.emplace_back(row);
  }
  const auto solved = exact::network_visits(entry, routing);
  if (!solved)
    model.refuse("routing", "some nodes have no way out; a job leaves where a row adds up to under 1");
  visits_ = *solved;
}

std::vector<NetworkNode> Routing::network(const ComponentList<Resource>& nodes,
                                          const Distributions& service) const {
  std::vector<NetworkNode> network;
  network.reserve(outside());
  for (std::size_t i = 0; i < outside(); ++i) network.push_back({nodes[i], service.at(i), visits_[i]});
  return network;
}

std::vector<Route> read_routes(const Model& model, const std::string& text, std::size_t stations) {
  if (stations > 26) model.refuse("service", "a shop has at most 26 stations, A to Z");
  std::vector<Route> routes(1);
  for (const char c : text) {
    if (c == ';') {
      routes.emplace_back();
    } else if (c >= 'A' && c < 'A' + static_cast<int>(stations)) {
      routes.back().push_back(c - 'A');
    } else if (c != ' ') {
      model.refuse("routes", "spell each route with the capitals A to " + station_name(stations - 1) +
                                 ", one for each station in service, and put ; between routes");
    }
  }
  if (std::ranges::count(routes, Route()) > 0)
    model.refuse("routes", "every route needs at least one station");
  return routes;
}

std::vector<Station> add_stations(Simulation& sim, std::size_t count, double buffer) {
  const int places = static_cast<int>(std::min(buffer + 1, 1e9));
  std::vector<Station> stations;
  for (std::size_t i = 0; i < count; ++i) {
    const std::string name = station_name(i);
    stations.push_back({sim.add<Resource>(name, 1), sim.add<Resource>("room." + name, places),
                        sim.stream("service." + name), sim.stream("wear." + name)});
  }
  return stations;
}

std::vector<NetworkNode> shop_network(const std::vector<Station>& stations, const Distributions& service,
                                      const std::vector<Route>& routes, double slowed) {
  std::vector<NetworkNode> network;
  for (std::size_t i = 0; i < stations.size(); ++i) {
    double visits = 0;
    for (const Route& route : routes) visits += std::ranges::count(route, i);
    network.push_back({stations[i].machine, service.at(i), slowed * visits / routes.size()});
  }
  return network;
}

}  // namespace sojourn::textbook
