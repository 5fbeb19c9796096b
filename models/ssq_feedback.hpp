// The single-server queue with immediate feedback.
#pragma once

#include <sojourn/textbook.hpp>

using namespace sojourn;
using namespace sojourn::textbook;

// The base has the parameters jobs and close, the door, and the statistics of arrive() and depart().
struct SsqFeedback : JobModel {
  static constexpr auto name = "ssq-feedback";
  static constexpr auto about = "One server; a served job may rejoin the queue";

  Distribution interarrival = param("interarrival", Exponential{2}, "time between arrivals", {.min = 0});
  Distribution service = param("service", Uniform{1, 2}, "time at the server, on each pass", {.min = 0});
  double beta = param("beta", 0.0, "chance that a served job rejoins the queue", {.min = 0, .below = 1});

  Resource& server = sim.add<Resource>("server", 1);

  SsqFeedback() : JobModel({"arrivals", "service", "feedback"}) {}

  Process visit(Job job) {
    do {
      const Time joined = sim.now();
      const Lease lease = co_await server.acquire();
      job.delay += sim.now() - joined;
      const Time pass = sim.draw(service);
      job.service += pass;
      co_await sim.hold(pass);
    } while (sim.stream("feedback").random() < beta);
    depart(job);
  }

  Process arrivals() {
    while (co_await door.next(interarrival)) sim.spawn("service", visit(arrive()), {.label = "job"});
  }

  void start() override { sim.spawn("arrivals", arrivals()); }

  void checks(Checks& checks) const override { check_queue(checks, server.capacity()); }
  void theory(Theory& theory) const override { feedback_theory(theory, interarrival, service, beta); }
};
