// The single-server queue (Leemis and Park's ssq2 and ssq3), as two processes with a queue between them.
#pragma once

#include <sojourn/textbook.hpp>

using namespace sojourn;
using namespace sojourn::textbook;

// The base has the parameters jobs and close, the door, and the statistics of arrive() and depart().
struct Ssq : JobModel {
  static constexpr auto name = "ssq";
  static constexpr auto about = "One server, first come first served";

  Distribution interarrival = param("interarrival", Exponential{2}, "time between arrivals", {.min = 0});
  Distribution service = param("service", Uniform{1, 2}, "time at the server", {.min = 0});

  JobQueue& queue = sim.add<JobQueue>("queue");

  Ssq() : JobModel({"arrivals", "service"}) {}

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
    while (co_await door.next(interarrival)) {
      const Time work = sim.stream("service").draw(service);  // A job brings its work with it.
      co_await queue.put(arrive(work));
    }
  }

  void start() override {
    sim.spawn("arrivals", arrivals());
    sim.spawn(server(), {.label = "server"});
  }

  void checks(Checks& checks) const override { check_queue(checks, 1); }
  void theory(Theory& theory) const override { queue_theory(theory, interarrival, service, 1); }
};
