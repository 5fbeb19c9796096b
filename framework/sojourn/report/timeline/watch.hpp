// Watches one run of a study, for the timeline, the event log, lists of processes, and a debugger.
#pragma once

#include <atomic>
#include <list>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "sojourn/kernel/probe.hpp"
#include "sojourn/replication/run_setup.hpp"
#include "sojourn/report/timeline/timeline.hpp"

namespace sojourn::detail {

/// Each member is the flag of that name. Times are as typed, since they may be in the model's unit.
struct WatchOptions {
  bool events = false;
  std::string events_of, break_at, window;
  std::vector<std::string> processes_at;

  bool logs() const { return events || !events_of.empty(); }
  /// Whether any of them writes to standard error during the run.
  bool speaks() const { return logs() || !break_at.empty() || !processes_at.empty(); }
};

class Watch final : public Watcher, Observer {
 public:
  /// There is a timeline if it has a sink. Throws InputError for a bad time.
  Watch(const WatchOptions& options, std::string_view time_unit, TextSink timeline_sink);

  bool wanted() const { return options_.speaks() || timeline_sink_; }
  const Window& window() const { return window_; }
  bool timeline_is_whole() const { return timeline_is_whole_; }

 private:
  void attach(Instance& instance) override;
  void notice(const Happening& happening) override;
  void notice_change(const Change& change) override {
    if (timeline_) timeline_->touch(change.component);
  }
  void sample() override {
    if (timeline_) timeline_->sample();
  }
  void finish() override;

  WatchOptions options_;
  TextSink timeline_sink_;
  Window window_;
  std::string name_;                     // of the processes that are followed; empty for all
  std::optional<std::uint64_t> number_;  // of the one that is
  std::multiset<Time> list_at_;          // those still to come
  Time break_at_ = forever;
  Simulation* sim_ = nullptr;
  std::optional<Timeline> timeline_;
  std::list<Probe> lists_;
  std::set<std::string> names_;  // of the processes before the first that is followed
  bool found_ = false, headed_ = false;
  std::atomic<bool> timeline_is_whole_ = false;
};

}  // namespace sojourn::detail
