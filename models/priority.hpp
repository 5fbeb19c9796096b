// Classes of job at one server: by priority, with or without pre-emption, or all sharing it.
#pragma once

#include "theory.hpp"
#include "types.hpp"

namespace models {

struct Priority : JobModel {
  static constexpr auto name = "priority";
  static constexpr auto about = "Classes of job at one server, by priority or sharing it";

  Distributions interarrival =
      param("interarrival", Distributions{Exponential{5}, Exponential{5}, Exponential{10}},
            "time between arrivals, for each class, most urgent first", {.min = 0});
  Distributions service = param("service", Distributions{Exponential{1}, Uniform{1, 2}, Exponential{3}},
                                "work of a job, for each class", {.min = 0});
  std::string discipline = param("discipline", "nonpreemptive", "how the server chooses",
                                 {"nonpreemptive", "preemptive", "sharing"});

  std::vector<Type> types = make_types(*this, interarrival, service);
  std::size_t ended = 0;  // classes with no job to come

  Preemption rule = discipline == "preemptive" ? Preemption::resume : Preemption::none;
  SharedServer* shared = discipline == "sharing" ? &sim.add<SharedServer>("server") : nullptr;
  Resource* server = shared ? nullptr : &sim.add<Resource>("server", 1, rule);

  Process visit(Job job, Type& type) {
    if (shared) {
      co_await shared->use(job.service);
    } else {
      co_await server->use(job.service, {.priority = type.number});
    }
    job.delay = time_lost(job);
    type.node.depart(job);
    depart(job);
  }

  Process arrivals(Type& type) {
    for (Time next = sim.draw(type.interarrival); admits(next); next += sim.draw(type.interarrival)) {
      co_await sim.hold_until(next);
      if (draining) break;
      type.node.arrive();
      sim.spawn("jobs", visit(arrive(type.work.draw(type.service), type.number), type));
    }
    if (++ended == types.size()) drain();
  }

  void start() {
    for (Type& type : types) sim.spawn("arrivals" + type.suffix, arrivals(type));
  }

  void report(Report& report) const {
    const Metric busy = *report.find("server.utilization");
    report.remove("server.");
    report_shares(report, types, node);
    report.ratio("utilization", busy.total, busy.weight, "share of time the server is busy");
  }

  void theory(Theory& theory) const { types_theory(theory, interarrival, service, discipline); }
};

}  // namespace models
