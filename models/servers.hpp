// A node's one queue and its servers, which report under the book's names.
#pragma once

#include "node.hpp"

namespace models {

inline void report_queue(Report& report, const TimeAverage& length, const Tally& delay, Time busy,
                         int servers) {
  length.report_as(report, "in_queue", "jobs in the queue");
  report.ratio("utilization", busy, servers * length.elapsed(), "share of time a server is busy");
  if (report.brief()) return;
  // For its quantiles and histogram. The mean is only a detail, as the node's `delay` nearly repeats it.
  delay.report_as(report, "server.delay", "time in the queue, as service starts");
  report.detail("server.delay", delay.mean(), "time in the queue, as service starts");
}

/// For a model in which each job is a process. Their number is set before the run.
struct Server : Resource {
  void report(Report& report) const override {
    report_queue(report, queue(), delay(), busy_time(), capacity());
  }
};

/// For a model in which the server is a process, and says when it is busy.
struct JobQueue : Store<Job> {
  TimeAverage busy{*this};

  void reset_statistics() override {
    Store::reset_statistics();
    busy.reset();
  }

  void report(Report& report) const override {
    report_queue(report, queue(), delay(), busy.area(), 1);
    if (report.brief() || empty()) return;
    report.warn(std::to_string(size()) + (size() == 1 ? " job is" : " jobs are") +
                " still waiting for the server at the end, and missing from the mean waits");
  }

  std::vector<Gauge> gauges() const override {
    static constexpr auto self = [](const Component& c) { return static_cast<const JobQueue*>(&c); };
    return {{"server.in_queue", this, [](const Component& c) { return self(c)->queue().value(); }},
            {"server.in_use", this, [](const Component& c) { return self(c)->busy.value(); }}};
  }
};

}  // namespace models
