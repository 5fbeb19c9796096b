// An open network of queues, through which jobs move by chance (Jackson, 1957).
#pragma once

#include <sojourn/textbook.hpp>

using namespace sojourn;
using namespace sojourn::textbook;

// The base has the parameters jobs and close, the door, and the statistics of arrive() and depart().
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

  Routing routing{*this, service.size(), entry, matrix};
  ComponentList<Resource> nodes = sim.add_each<Resource>("node", service.size());
  std::vector<Stream*> work;  // Each node has a stream for its service times.

  Jackson() : JobModel({"arrivals", "routing"}) {
    if (servers.size() != service.size()) refuse("servers", "give a number for each node in service");
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      nodes[i].set_capacity(static_cast<int>(servers[i]));
      work.push_back(&sim.stream("service." + std::to_string(i)));
    }
  }

  Process journey(Job job) {
    const std::size_t outside = routing.outside();
    for (std::size_t here = routing.after(outside); here != outside; here = routing.after(here)) {
      const Time needed = work[here]->draw(service[here]);
      co_await nodes[here].use(needed);
      job.service += needed;
    }
    job.delay = time_lost(job);
    depart(job);
  }

  Process arrivals() {
    while (co_await door.next(interarrival)) sim.spawn("routing", journey(arrive()), {.label = "job"});
  }

  void start() override { sim.spawn("arrivals", arrivals()); }

  void theory(Theory& theory) const override {
    network_theory(theory, interarrival, routing.network(nodes, service));
  }
};
