// The multi-server queue (Leemis and Park's msq).
#pragma once

#include "job_model.hpp"
#include "theory.hpp"

namespace models {

struct Msq : QueueModel {
  static constexpr auto name = "msq";
  static constexpr auto about = "Several servers share one queue";

  int servers = param("servers", 4, "servers, all alike", {.min = 1});
  Distribution interarrival = param("interarrival", Exponential{2}, "time between arrivals", {.min = 0});
  Distribution service = param("service", Uniform{2, 10}, "time at a server", {.min = 0});

  Stream& gaps = sim.stream("arrivals");
  Stream& work = sim.stream("service");

  Process visit(Job job) {
    auto lease = co_await server.acquire();
    job.delay = sim.now() - job.arrival;
    co_await sim.hold(job.service);
    depart(job);
  }

  Process arrivals() {
    for (Time next = gaps.draw(interarrival); admits(next); next += gaps.draw(interarrival)) {
      co_await sim.hold_until(next);
      sim.spawn("jobs", visit(arrive(work.draw(service))));
    }
    drain();
  }

  void start() {
    check_gaps(interarrival);
    server.set_capacity(servers);
    sim.spawn("arrivals", arrivals());
  }

  void theory(Theory& theory) const { queue_theory(theory, interarrival, service, servers); }
};

}  // namespace models
