// A queue fed from a file (Leemis and Park's ssq1).
#pragma once

#include "job_model.hpp"

namespace models {

struct SsqTrace : QueueModel {
  static constexpr auto name = "ssq-trace";
  static constexpr auto about = "A queue whose arrivals, and service times, come from a file";
  static constexpr auto ten_jobs =
      "15 43\n47 36\n71 34\n111 30\n123 38\n152 40\n166 31\n226 29\n310 36\n320 30";

  InputFile file = param("trace", InputFile::from_text(ten_jobs), "the file, or - for standard input");
  int servers = param("servers", 1, "servers, all alike", {.min = 1});
  double scale = param("scale", 1.0, "multiplies each service time", {.min = 0});
  TraceOptions columns = TraceOptions::params(*this);

  Stream& work = sim.stream("service");
  std::string caution;

  SsqTrace() : QueueModel(forever) {}

  Process visit(Job job) {
    auto lease = co_await server.acquire();
    job.delay = sim.now() - job.arrival;
    co_await sim.hold(job.service);
    depart(job);
  }

  Process arrivals() {
    Trace trace(file, columns);
    const bool recorded = trace.has_service();
    const Distribution drawn = recorded ? Distribution() : as_distribution("service", {.min = 0});
    for (auto row = trace.next(); row && admits(row->arrival); row = trace.next()) {
      co_await sim.hold_until(row->arrival);
      sim.spawn("jobs", visit(arrive(scale * (recorded ? row->service : work.draw(drawn)))));
    }
    caution = trace.warning();
    drain();
  }

  void start() {
    server.set_capacity(servers);
    sim.spawn("arrivals", arrivals());
  }

  void report(Report& report) const {
    if (!caution.empty()) report.warn(caution);
  }
};

}  // namespace models
