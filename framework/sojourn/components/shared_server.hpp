// Processor sharing: a server that works on all its jobs at once.
#pragma once

#include <list>

#include "sojourn/components/queue/demand_queue.hpp"
#include "sojourn/components/queue/space.hpp"
#include "sojourn/components/tally.hpp"
#include "sojourn/components/time_average.hpp"
#include "sojourn/kernel/memory/pool.hpp"

namespace sojourn {

/// What else SharedServer::use can be told.
struct ShareOptions {
  /// Jobs share the cores in proportion to this. It is any number that is finite and above 0.
  detail::PriorityNumber weight = 1;
};

/// Its cores are shared among the jobs by weight, and no job gets more than one core. An arrival or a
/// departure costs O(log n) among n jobs; with several cores, also a step for each distinct weight. It
/// reports NAME.utilization, NAME.in_node and NAME.wait.
class SharedServer : public Component, Timer {
  struct Lane;

  // Its key is the reading of its lane's clock at which it is done.
  class Job : public detail::Demand {
   public:
    static constexpr bool takes = false;
    void take() {}
    std::string describe() const override { return "the end of its use of " + server_->name(); }
    Stance stance() const override { return server_->rate_ > 0 ? Stance::timed : Stance::queued; }
    void withdraw() noexcept override;
    Job(SharedServer& server, double weight) : Demand(server), server_(&server), weight_(weight) {}
    void begin(double work);

   private:
    SharedServer* server_;
    double weight_;
    Lane* lane_ = nullptr;
  };

  struct Lane {
    detail::RankedList<Job> jobs;
    double each = 0;    // The weight of one job; with one core it is always 1.
    double weight = 0;  // Of all its jobs.
    double clock = 0, speed = 0;
  };

 public:
  /// `rate` is the work that each core does in a unit of time. Throws Error unless it is finite and above 0,
  /// and the cores are a whole number, at least 1.
  explicit SharedServer(double rate = 1, double cores = 1);

  /// Waits until `work`, an amount or a distribution, is done. Throws Error if it is negative or NaN, or if
  /// the weight is not finite and above 0.
  template <detail::Duration D>
  detail::Drawn<Job, detail::Kept<D>> use(D&& work, ShareOptions options = {}) {
    return {std::forward<D>(work), *this, options.weight.value()};
  }
  /// The rate of each core from now on; 0 stops the work. Throws Error if it is negative or not finite.
  void set_rate(double rate, SourceLine where = SourceLine::here());
  /// The work that each core does in a unit of time.
  double rate() const { return rate_; }

  /// The number of jobs present.
  int size() const { return static_cast<int>(present_.value()); }
  /// The mean share of the cores that have a job.
  double utilization() const {
    return detail::if_measured(*this, busy_).area(now()) / (cores_ * present_.elapsed());
  }
  /// The number of jobs, over time.
  const TimeAverage& in_node() const { return present_; }
  /// The time that each finished job took.
  const Tally& wait() const { return detail::if_measured(*this, wait_); }

  void reset_statistics() override;
  void report(Report& report) const override;
  std::vector<Gauge> gauges() const override;

 private:
  void catch_up();
  void reschedule();
  void expire() override;
  detail::ComponentFacts component_facts() const override { return {detail::ComponentFacts::Kind::server}; }

  double rate_, cores_;
  detail::Meter<double> busy_;  // The cores that have a job. The lanes' clocks are as of its latest change.
  std::list<Lane, detail::PoolAllocator<Lane>> lanes_;  // The heaviest first.
  Lane* next_ = nullptr;                                // It has the job that will be done first.
  TimeAverage present_{*this};
  Tally wait_;
};

}  // namespace sojourn
