// The stations of a job shop, called A, B and so on, and the routes through them.
#pragma once

#include "theory.hpp"

namespace models {

struct Station {
  Resource& machine;
  Resource& room;  ///< The buffer's places, and one at the machine.
  Stream& work;
  Stream& wear;
  Time life = forever;  ///< The working time left before the machine breaks.
};

/// The stations to visit, by number.
using Route = std::vector<std::size_t>;

/// Reads the parameter `routes`, such as "ABC;CA". Throws InputError.
std::vector<Route> read_routes(const Model& model, const std::string& text, std::size_t stations);

/// Adds the stations' resources and streams to the simulation. `buffer` may be infinite.
std::vector<Station> make_stations(Simulation& sim, std::size_t count, double buffer);

/// The shop as a network, if each route is as likely as another. `slowed` multiplies each machine's load.
std::vector<NetworkNode> as_network(const std::vector<Station>& stations, const Distributions& service,
                                    const std::vector<Route>& routes, double slowed);

}  // namespace models
