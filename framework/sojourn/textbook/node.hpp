// The statistics of jobs that pass through a node, under the book's names.
#pragma once

#include <string>
#include <utility>

#include "sojourn/components/tally.hpp"
#include "sojourn/components/time_average.hpp"

namespace sojourn::textbook {

/// A job's record, which its process fills in as it goes.
struct Job {
  double number = 0;  ///< Its place in the order of arrival, from 1.
  Time arrival = 0;   ///< When it came.
  Time delay = 0;     ///< Its time in the queue.
  Time service = 0;   ///< Its time in service.
  int type = -1;      ///< Its type, from 0; -1 in a model without types.
};

/// Reports `jobs`, `interarrival`, `wait`, `delay`, `service` and `in_node`. A job's times all count when it
/// leaves, so that wait = delay + service holds after a warm-up too.
class Node : public Component {
 public:
  /// The name of each metric ends with `suffix`. A node for some of the jobs of `all` also reports `share`.
  explicit Node(std::string suffix = "", const Node* all = nullptr) : suffix_(std::move(suffix)), all_(all) {}

  /// Counts a job in, now.
  void arrive() {
    ++sums_.arrivals;
    last_arrival_ = now();
    in_node_.set_count(++present_);
  }
  /// Counts a job out, now.
  [[gnu::always_inline]] void depart(const Job& job) {
    wait_.add(now() - job.arrival);
    sums_.delay += job.delay;
    sums_.service += job.service;
    in_node_.set_count(--present_);
  }

  /// The number of jobs here now, waiting or in service.
  int size() const { return static_cast<int>(present_); }
  /// Whether no job is here.
  bool empty() const { return present_ == 0; }
  /// The number that have left since the latest reset.
  double departures() const { return static_cast<double>(wait_.count()); }

  void reset_statistics() override;
  void report(Report& report) const override;
  std::vector<Gauge> gauges() const override;

 private:
  struct Sums {
    double since = 0, arrivals = 0, delay = 0, service = 0;
  };

  std::string suffix_;
  const Node* all_;
  std::size_t present_ = 0;
  Time last_arrival_ = 0;
  Sums sums_;
  Tally wait_;
  TimeAverage in_node_{*this};
};

/// Warns at the end of a run if the jobs of a trace brought more work than the servers could do. No formula
/// can tell that beforehand, and it usually means that a column or its unit is not the one that was meant.
class TraceLoad : public Component {
 public:
  /// The work is shared among this many servers.
  explicit TraceLoad(int servers) : servers_(servers) {}

  /// Notes a job as it arrives, with its service time.
  void add(const Job& job) {
    earlier_work_ += last_.service;
    last_ = job;
  }

  void report(Report& report) const override;

 private:
  int servers_;
  Time earlier_work_ = 0;
  Job last_;
};

}  // namespace sojourn::textbook
