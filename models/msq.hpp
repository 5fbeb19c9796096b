// The multi-server queue (Leemis and Park's msq), with a process for each job.
#pragma once

#include <sojourn/textbook.hpp>

using namespace sojourn;
using namespace sojourn::textbook;

// The base has the parameters jobs and close, the door, and the statistics of arrive() and depart().
struct Msq : JobModel {
  static constexpr auto name = "msq";
  static constexpr auto about = "Several servers share one queue";

  int count = param("servers", 4, "servers, all alike", {.min = 1});
  Distribution interarrival = param("interarrival", Exponential{2}, "time between arrivals", {.min = 0});
  Distribution service = param("service", Uniform{2, 10}, "time at a server", {.min = 0});
  std::string selection = param("selection", "any", "which idle server a job takes; all but any report each",
                                {"any", "first", "longest-idle", "least-used", "random"});

  SelectedServers servers{sim, count, selection};

  Msq() : JobModel({"arrivals", "service"}) {}

  Process visit(Job job) {
    job.service = sim.draw(service);
    const Lease lease = co_await servers.acquire();
    job.delay = sim.now() - job.arrival;
    co_await sim.hold(job.service);
    depart(job);
  }

  Process arrivals() {
    while (co_await door.next(interarrival)) sim.spawn("service", visit(arrive()), {.label = "job"});
  }

  void start() override { sim.spawn("arrivals", arrivals()); }

  void checks(Checks& checks) const override { check_queue(checks, count); }
  void theory(Theory& theory) const override { queue_theory(theory, interarrival, service, count); }
};
