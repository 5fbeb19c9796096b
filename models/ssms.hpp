// The single-server machine shop (Leemis and Park's ssms).
#pragma once

#include "job_model.hpp"
#include "theory.hpp"

namespace models {

struct Ssms : QueueModel {
  static constexpr auto name = "ssms";
  static constexpr auto about = "Machines fail, and queue for one repairer";

  int machines = param("machines", 60, "machines in the shop", {.min = 1, .max = 1e7});
  Distribution uptime = param("uptime", Exponential{100}, "time from repair to failure", {.min = 0});
  Distribution repair = param("repair", Uniform{1, 2}, "time to repair a machine", {.min = 0});

  Stream& failures = sim.stream("failures");
  Stream& repairs = sim.stream("repairs");
  Level& operational = sim.add<Level>("operational", machines, "machines that work");
  int retired = 0;  // machines with no failure to come

  Ssms() : QueueModel(100000) {}

  Process machine() {
    for (Time next = failures.draw(uptime); admits(next); next = sim.now() + failures.draw(uptime)) {
      co_await sim.hold_until(next);
      if (draining) break;
      Job job = arrive(repairs.draw(repair));
      operational.add(-1);
      auto lease = co_await server.acquire();
      job.delay = sim.now() - job.arrival;
      co_await sim.hold(job.service);
      operational.add(1);
      depart(job);
    }
    if (++retired == machines) drain();
  }

  void start() {
    for (int i = 0; i < machines; ++i) sim.spawn("machines", machine());
  }

  void theory(Theory& theory) const { machine_shop_theory(theory, machines, uptime, repair); }
};

}  // namespace models
