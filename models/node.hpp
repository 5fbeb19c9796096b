// The statistics of jobs that pass through a node, which every queue and network reports.
#pragma once

#include <sojourn/sojourn.hpp>
#include <string>

namespace models {
using namespace sojourn;

/// A job's record. `delay` is its time in the queue.
struct Job {
  double number = 0;
  Time arrival = 0, delay = 0, service = 0;
  int type = -1;
};

/// A job's times all count when it leaves, so that wait = delay + service holds after a warm-up too.
class Node : public Component {
 public:
  /// The name of each metric ends with `suffix`.
  explicit Node(std::string suffix = "") : suffix_(std::move(suffix)) {}

  void arrive() {
    ++sums_.arrivals;
    last_arrival_ = now();
    in_node_.set_count(++present_);
  }

  void depart(const Job& job) {
    wait_.add(now() - job.arrival);
    sums_.delay += job.delay;
    sums_.service += job.service;
    in_node_.set_count(--present_);
  }

  bool empty() const { return present_ == 0; }
  double departures() const { return static_cast<double>(wait_.count()); }

  void reset_statistics() override {
    sums_ = {.since = last_arrival_};
    wait_.reset_statistics();
    in_node_.reset();
  }

  void report(Report& report) const override {
    report.value("jobs" + suffix_, departures(), "jobs served");
    report.ratio("interarrival" + suffix_, last_arrival_ - sums_.since, sums_.arrivals,
                 "time between arrivals");
    wait_.report_as(report, "wait" + suffix_, "time in the node");
    report.ratio("delay" + suffix_, sums_.delay, departures(), "time in the queue");
    report.ratio("service" + suffix_, sums_.service, departures(), "time in service");
    in_node_.report_as(report, "in_node" + suffix_, "jobs in the node");
  }

  std::vector<Gauge> gauges() const override {
    return {{"in_node" + suffix_, this,
             [](const Component& self) { return static_cast<const Node&>(self).in_node_.value(); }}};
  }

 private:
  struct Sums {
    double since = 0, arrivals = 0, delay = 0, service = 0;
  };

  std::string suffix_;
  std::size_t present_ = 0;
  Time last_arrival_ = 0;
  Sums sums_;
  Tally wait_;
  TimeAverage in_node_{*this};
};

}  // namespace models
