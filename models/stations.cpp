// Builds a job shop's stations, and reads its routes.
#include "stations.hpp"

#include <algorithm>

namespace models {
namespace {

std::string letter(std::size_t station) { return {static_cast<char>('A' + station)}; }

}  // namespace

std::vector<Route> read_routes(const Model& model, const std::string& text, std::size_t stations) {
  if (stations > 26) model.refuse("service", "a shop has at most 26 stations, A to Z");
  std::vector<Route> routes(1);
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
  for (const Route& route : routes) {
    if (route.empty()) model.refuse("routes", "every route needs at least one station");
  }
  return routes;
}

std::vector<Station> make_stations(Simulation& sim, std::size_t count, double buffer) {
  const int places = static_cast<int>(std::min(buffer + 1, 1e9));
  std::vector<Station> stations;
  for (std::size_t i = 0; i < count; ++i) {
    const std::string name = letter(i);
    stations.push_back({sim.add<Resource>(name, 1), sim.add<Resource>("room." + name, places),
                        sim.stream("service." + name), sim.stream("wear." + name)});
  }
  return stations;
}

std::vector<NetworkNode> as_network(const std::vector<Station>& stations, const Distributions& service,
                                    const std::vector<Route>& routes, double slowed) {
  std::vector<NetworkNode> network;
  for (std::size_t i = 0; i < stations.size(); ++i) {
    double visits = 0;
    for (const Route& route : routes) visits += std::ranges::count(route, i);
    network.push_back({stations[i].machine, service[i], slowed * visits / routes.size()});
  }
  return network;
}

}  // namespace models
