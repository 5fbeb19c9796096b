// The single-server queue with several types of job.
#pragma once

#include "theory.hpp"
#include "types.hpp"

namespace models {

struct SsqTypes : QueueModel {
  static constexpr auto name = "ssq-types";
  static constexpr auto about = "One server, first come first served, and several types of job";

  Distributions interarrival = param("interarrival", Distributions{Exponential{4}, Exponential{6}},
                                     "time between arrivals, for each type", {.min = 0});
  Distributions service = param("service", Distributions{Uniform{1, 3}, Uniform{0, 4}},
                                "time at the server, for each type", {.min = 0});

  std::vector<Type> types = make_types(*this, interarrival, service);
  std::vector<Level*> in_queue, busy;
  std::size_t ended = 0;  // types with no job to come

  SsqTypes() {
    for (const Type& type : types) {
      in_queue.push_back(&sim.add<Level>("in_queue" + type.suffix, 0, "jobs in the queue"));
      busy.push_back(&sim.add<Level>("utilization" + type.suffix, 0, "share of time a server is busy"));
    }
  }

  Process visit(Job job) {
    in_queue[job.type]->add(1);
    auto lease = co_await server.acquire();
    in_queue[job.type]->add(-1);
    job.delay = sim.now() - job.arrival;
    busy[job.type]->set(1);
    co_await sim.hold(job.service);
    busy[job.type]->set(0);
    types[job.type].node.depart(job);
    depart(job);
  }

  Process arrivals(Type& type) {
    for (Time next = sim.draw(type.interarrival); admits(next); next += sim.draw(type.interarrival)) {
      co_await sim.hold_until(next);
      if (draining) break;
      type.node.arrive();
      sim.spawn("jobs", visit(arrive(type.work.draw(type.service), type.number)));
    }
    if (++ended == types.size()) drain();
  }

  void start() {
    for (Type& type : types) sim.spawn("arrivals" + type.suffix, arrivals(type));
  }

  void report(Report& report) const { report_shares(report, types, node); }

  void theory(Theory& theory) const { types_theory(theory, interarrival, service, "fcfs"); }
};

}  // namespace models
