// An open network of queues, through which jobs move by chance (Jackson, 1957).
#pragma once

#include "job_model.hpp"
#include "routing.hpp"
#include "theory.hpp"

namespace models {

struct Jackson : JobModel {
  static constexpr auto name = "jackson";
  static constexpr auto about = "An open network of queues with a routing matrix";

  Distribution interarrival = param("interarrival", Exponential{1}, "time between arrivals", {.min = 0});
  Distributions service = param("service", Distributions{Exponential{0.5}, Exponential{2}, Exponential{3}},
                                "time at a server, for each node", {.min = 0});
  std::vector<double> servers = param("servers", std::vector<double>{1, 2, 3}, "servers at each node",
                                      {.min = 1, .max = 1e6, .whole = true});
  std::vector<double> entry = param("entry", std::vector<double>{1, 0, 0},
                                    "chance that a job starts at each node", {.min = 0, .max = 1});
  std::vector<double> matrix = param("routing", std::vector<double>{0, 0.5, 0.3, 0.2, 0, 0.3, 0.1, 0, 0},
                                     "chance of going from node to node, row by row", {.min = 0, .max = 1});

  const std::size_t outside = service.size();
  Routing routing{*this, outside, entry, matrix};
  std::vector<Resource*> nodes;
  std::vector<Stream*> work;

  Jackson() {
    if (servers.size() != service.size()) refuse("servers", "give a number for each node in service");
    sim.stream("arrivals");
    sim.stream("routing");
    for (std::size_t i = 0; i < outside; ++i) {
      nodes.push_back(&sim.add<Resource>("node." + std::to_string(i), static_cast<int>(servers[i])));
      work.push_back(&sim.stream("service." + std::to_string(i)));
    }
  }

  std::size_t after(std::size_t here) { return static_cast<std::size_t>(sim.draw(routing.next[here])); }

  Process journey(Job job) {
    for (std::size_t here = after(outside); here != outside; here = after(here)) {
      const Time needed = work[here]->draw(service[here]);
      co_await nodes[here]->use(needed);
      job.service += needed;
    }
    job.delay = time_lost(job);
    depart(job);
  }

  Process arrivals() {
    for (Time next = sim.draw(interarrival); admits(next); next += sim.draw(interarrival)) {
      co_await sim.hold_until(next);
      sim.spawn("routing", journey(arrive()));
    }
    drain();
  }

  void start() {
    check_gaps(interarrival);
    sim.spawn("arrivals", arrivals());
  }

  void theory(Theory& theory) const {
    std::vector<NetworkNode> network;
    network.reserve(outside);
    for (std::size_t i = 0; i < outside; ++i) network.push_back({*nodes[i], service[i], routing.visits[i]});
    network_theory(theory, interarrival, network);
  }
};

}  // namespace models
