// What the models of jobs share: when arrivals end, when the run ends, and each job's record.
#pragma once

#include <cmath>
#include <vector>

#include "sojourn/components/arrival_limit.hpp"
#include "sojourn/kernel/timer.hpp"
#include "sojourn/model/model.hpp"
#include "sojourn/textbook/formulas.hpp"
#include "sojourn/textbook/node.hpp"

namespace sojourn::textbook {

/// Mentions the streams in this order, which gives them their numbers and lets `describe` list them. Call it
/// in a model's constructor.
inline void number_streams(Simulation& sim, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) sim.stream(name);
}

/// The ArrivalLimit of the parameters `jobs` and `close`, which any number of processes may ask for arrivals.
/// Once it is shut and its node is empty, the run ends.
class Door final : public ArrivalLimit, Timer {
 public:
  /// JobModel makes it. With no limit, the arrivals never end.
  Door(Model& model, const Node& node, Limits limits);

  /// As in any ArrivalLimit.
  using ArrivalLimit::next;
  /// Keeps the door open until this many processes have been given false. It is needed only if one may be
  /// busy with something else than next() while the node is empty.
  void set_sources(std::size_t count) { sources_ = count; }
  /// Says that one source has no more jobs, as at the end of a trace.
  void end_source();
  /// Throws InputError at once if arrivals with these gaps would never end, and the clock never move.
  void check_gaps(const Distribution& interarrival) const;

 private:
  friend class JobModel;
  void turned_away() override { end_source(); }
  void end_run_if_over() {
    if ((full() || ended_ >= sources_) && node_.empty()) [[unlikely]]
      end_run_when_shut();
  }
  void end_run_when_shut();
  void expire() override;

  Model& model_;
  const Node& node_;
  bool counted_;
  std::size_t sources_ = 1, ended_ = 0;
};

/// The base of a system that starts empty, takes jobs up to a count or a time, and drains. A script asks
/// `door` for each arrival, and calls arrive() and depart() for each job.
class JobModel : public Model {
 public:
  /// Its report() is safe before the start.
  static constexpr bool report_any_time = true;

  /// The statistics of all the jobs.
  Node& node = sim.add<Node>("node");
  /// Ends the arrivals.
  Door door;

  /// Counts a job in, now, and starts its record.
  Job arrive(Time service = 0) {
    node.arrive();
    return {.number = door.arrived(), .arrival = sim.now(), .service = service};
  }
  /// The same for a job of one of the types that add_types() has made.
  Job arrive_as(int type) {
    node_of(type).arrive();
    Job job = arrive();
    job.type = type;
    return job;
  }
  /// Counts a job out, now, and writes its row of `--observations`. The last one ends the run.
  [[gnu::always_inline]] void depart(const Job& job) {
    if (!types_.empty()) node_of(job.type).depart(job);
    node.depart(job);
    if (observing()) write_row(job);
    door.end_run_if_over();
  }

  /// The time since a job arrived that it has not spent in service.
  Time time_lost(const Job& job) const { return std::fmax(sim.now() - job.arrival - job.service, 0); }

  /// How near the arrivals are to their end, from 0 to 1.
  double progress() const override { return door.progress(); }
  /// Gives the metrics of a component called `server` the book's names, `in_queue` and `utilization`. A
  /// model's own report() should call this one.
  void report(Report& report) const override;

 protected:
  /// Numbers these streams, in order, and declares the parameters `jobs` and `close`.
  explicit JobModel(std::initializer_list<std::string_view> streams = {});

  /// Makes a type of job for each item of the lists, and gives their number. Type 0 has the streams
  /// `arrivals.0` and `service.0`, the metrics `wait.0`, `share.0` and so on, and one source at the door.
  /// Throws InputError unless the lists are of one length.
  int add_types(const Distributions& interarrival, const Distributions& service);

 private:
  void write_row(const Job& job) const;
  Node& node_of(int type) const;

  std::vector<Node*> types_;
};

/// Claims the book's two identities for a node with one queue: wait = delay + service, and in_node = in_queue
/// + busy servers.
void check_queue(Checks& checks, int servers);

}  // namespace sojourn::textbook
