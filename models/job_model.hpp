// What the models of jobs share: when arrivals end, when the run ends, and each job's record.
#pragma once

#include <cmath>
#include <sojourn/sojourn.hpp>

#include "servers.hpp"

namespace models {
using namespace sojourn;

/// A system that starts empty, takes jobs up to a count or a time, and drains.
struct JobModel : Model {
  static constexpr Time until = forever;
  static constexpr bool report_any_time = true;

  double jobs;
  Time close = param("close", forever, "time after which no job arrives", {.min = 0});

  Node& node = sim.add<Node>("node");
  double arrived = 0;
  bool draining = false;

  /// `usual_jobs` ends the arrivals if nothing else does.
  explicit JobModel(double usual_jobs = 10000)
      : jobs(param("jobs", given("close") || horizon() < forever ? forever : usual_jobs,
                   "jobs that arrive in all", {.min = 1, .whole = true})) {}

  /// Whether another job may arrive at this time.
  bool admits(Time arrival) const { return arrived < jobs && arrival <= close; }

  /// Throws InputError if arrivals with these gaps would never end, and the clock never move.
  void check_gaps(const Distribution& interarrival) const {
    if (interarrival.mean() == 0 && jobs == forever) refuse("interarrival", "gaps of 0 need a limit on jobs");
  }

  /// Counts a job in, now, and starts its record.
  Job arrive(Time service = 0, int type = -1) {
    node.arrive();
    if (++arrived == jobs) draining = true;
    return {.number = arrived, .arrival = sim.now(), .service = service, .type = type};
  }

  /// Counts a job out, now.
  void depart(const Job& job) {
    node.depart(job);
    if (observing()) write_row(job);
    if (draining && node.empty()) sim.stop();
  }

  /// Says that no more jobs will come, so that the run ends at the last departure.
  void drain() {
    draining = true;
    if (node.empty()) sim.stop();
  }

  /// The time since a job arrived that it has not spent in service.
  Time time_lost(const Job& job) const { return std::fmax(sim.now() - job.arrival - job.service, 0); }

  double progress() const { return std::fmax(arrived / jobs, close > 0 ? sim.now() / close : 1); }

 private:
  void write_row(const Job& job) const {
    const Observation number{"job", job.number}, arrival{"arrival", job.arrival}, delay{"delay", job.delay},
        service{"service", job.service}, wait{"wait", sim.now() - job.arrival},
        departure{"departure", sim.now()};
    if (job.type < 0) {
      observe({number, arrival, delay, service, wait, departure});
    } else {
      observe({number, {"type", job.type}, arrival, delay, service, wait, departure});
    }
  }
};

/// The book's two identities for a node with one queue.
inline void check_queue(Checks& checks, int servers) {
  checks.equal("wait = delay + service", checks.metric("wait"),
               checks.metric("delay") + checks.metric("service"));
  checks.equal("in_node = in_queue + busy servers", checks.metric("in_node"),
               checks.metric("in_queue") + checks.metric("utilization") * servers);
}

/// A system with one queue, first come first served. A model with more servers sets their number.
struct QueueModel : JobModel {
  using JobModel::JobModel;

  Resource& server = sim.add<Server>("server");

  void checks(Checks& checks) const { check_queue(checks, server.capacity()); }
};

}  // namespace models
