// The single-server queue (Leemis and Park's ssq2 and ssq3).
#pragma once

#include "job_model.hpp"
#include "theory.hpp"

namespace models {

struct Ssq : QueueModel {
  static constexpr auto name = "ssq";
  static constexpr auto about = "One server, first come first served";

  Distribution interarrival = param("interarrival", Exponential{2}, "time between arrivals", {.min = 0});
  Distribution service = param("service", Uniform{1, 2}, "time at the server", {.min = 0});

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
    sim.spawn("arrivals", arrivals());
  }

  void theory(Theory& theory) const { queue_theory(theory, interarrival, service, 1); }
};

}  // namespace models
