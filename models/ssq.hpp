// The single-server queue (Leemis and Park's ssq2 and ssq3).
#pragma once

#include "job_model.hpp"
#include "theory.hpp"

namespace models {

struct Ssq : JobModel {
  static constexpr auto name = "ssq";
  static constexpr auto about = "One server, first come first served";

  Distribution interarrival = param("interarrival", Exponential{2}, "time between arrivals", {.min = 0});
  Distribution service = param("service", Uniform{1, 2}, "time at the server", {.min = 0});

  JobQueue& queue = sim.add<JobQueue>("queue");
  Stream& gaps = sim.stream("arrivals");
  Stream& work = sim.stream("service");

  Process server() {
    for (;;) {
      Job job = co_await queue.get();
      job.delay = sim.now() - job.arrival;
      queue.busy.set(1);
      co_await sim.hold(job.service);
      queue.busy.set(0);
      depart(job);
    }
  }

  Process arrivals() {
    for (Time next = gaps.draw(interarrival); admits(next); next += gaps.draw(interarrival)) {
      co_await sim.hold_until(next);
      co_await queue.put(arrive(work.draw(service)));
    }
    drain();
  }

  void start() {
    check_gaps(interarrival);
    sim.spawn("arrivals", arrivals());
    sim.spawn("service", server());
  }

  void checks(Checks& checks) const { check_queue(checks, 1); }
  void theory(Theory& theory) const { queue_theory(theory, interarrival, service, 1); }
};

}  // namespace models
