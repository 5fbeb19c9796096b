// The single-server machine shop (Leemis and Park's ssms). Each failure is a job for the repairer.
#pragma once

#include <sojourn/textbook.hpp>

using namespace sojourn;
using namespace sojourn::textbook;

// The base has the parameters jobs and close, the door, and the statistics of arrive() and depart().
struct Ssms : JobModel {
  static constexpr auto name = "ssms";
  static constexpr auto about = "Machines fail, and queue for one repairer";

  int machines = param("machines", 60, "machines in the shop", {.min = 1, .max = 1e7});
  Distribution uptime = param("uptime", Exponential{100}, "time from repair to failure", {.min = 0});
  Distribution repair = param("repair", Uniform{1, 2}, "time to repair a machine", {.min = 0});

  Resource& repairer = sim.add<Resource>("server", 1);
  Level& operational = sim.add<Level>("operational", machines, "machines that work");

  Ssms() : JobModel({"failures", "repairs"}) {}

  Process machine() {
    while (co_await door.next(uptime)) {
      Job job = arrive(sim.stream("repairs").draw(repair));
      operational.add(-1);
      const Lease lease = co_await repairer.acquire();
      job.delay = sim.now() - job.arrival;
      co_await sim.hold(job.service);
      operational.add(1);
      depart(job);
    }
  }

  void start() override {
    for (int i = 0; i < machines; ++i) sim.spawn("failures", machine(), {.label = "machine"});
  }

  void checks(Checks& checks) const override { check_queue(checks, repairer.capacity()); }
  void theory(Theory& theory) const override { machine_shop_theory(theory, machines, uptime, repair); }
};
