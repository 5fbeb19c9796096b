// The single-server queue with immediate feedback.
#pragma once

#include "job_model.hpp"
#include "theory.hpp"

namespace models {

struct SsqFeedback : QueueModel {
  static constexpr auto name = "ssq-feedback";
  static constexpr auto about = "One server; a served job may rejoin the queue";

  Distribution interarrival = param("interarrival", Exponential{2}, "time between arrivals", {.min = 0});
  Distribution service = param("service", Uniform{1, 2}, "time at the server, on each pass", {.min = 0});
  double beta = param("beta", 0.0, "chance that a served job rejoins the queue", {.min = 0, .below = 1});

  Stream& gaps = sim.stream("arrivals");
  Stream& work = sim.stream("service");
  Stream& feedback = sim.stream("feedback");

  Process visit(Job job) {
    do {
      const Time joined = sim.now();
      auto lease = co_await server.acquire();
      job.delay += sim.now() - joined;
      const Time pass = work.draw(service);
      job.service += pass;
      co_await sim.hold(pass);
    } while (feedback.random() < beta);
    depart(job);
  }

  Process arrivals() {
    for (Time next = gaps.draw(interarrival); admits(next); next += gaps.draw(interarrival)) {
      co_await sim.hold_until(next);
      sim.spawn("jobs", visit(arrive()));
    }
    drain();
  }

  void start() {
    check_gaps(interarrival);
    sim.spawn("arrivals", arrivals());
  }

  void theory(Theory& theory) const { feedback_theory(theory, interarrival, service, beta); }
};

}  // namespace models
