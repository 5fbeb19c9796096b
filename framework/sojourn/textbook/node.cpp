// Reports a node, and warns of a trace that is overloaded.
#include "sojourn/textbook/node.hpp"

#include <fmt/format.h>

namespace sojourn::textbook {

void Node::reset_statistics() {
  sums_ = {.since = last_arrival_};
  wait_.reset_statistics();
  in_node_.reset();
}

void Node::report(Report& report) const {
  report.count("jobs" + suffix_, departures(), "jobs served");
  report.ratio("interarrival" + suffix_, last_arrival_ - sums_.since, sums_.arrivals, "time between arrivals",
               Metric::Quantity::time);
  wait_.report_as(report, "wait" + suffix_, "time in the node", Metric::Quantity::time);
  report.ratio("delay" + suffix_, sums_.delay, departures(), "time in the queue", Metric::Quantity::time);
  report.ratio("service" + suffix_, sums_.service, departures(), "time in service", Metric::Quantity::time);
  in_node_.report_as(report, "in_node" + suffix_, "jobs in the node");
  if (all_) report.share("share" + suffix_, departures(), all_->departures(), "share of the jobs");
}

std::vector<Gauge> Node::gauges() const {
  const auto read = [](const Component& self) { return static_cast<const Node&>(self).in_node_.value(); };
  return {{"in_node" + suffix_, this, read, &in_node_}};
}

// The last job holds nobody up, so its work alone brings no warning.
void TraceLoad::report(Report& report) const {
  const Time offered = servers_ * last_.arrival;
  if (report.brief() || offered == 0 || earlier_work_ < offered) return;
  report.warn(
      Finding::Kind::saturated, "",
      fmt::format("the queue is saturated: its load (work that arrives / work that the servers can do) "
                  "is {:.4g} and the limit is 1, so waits grow with the length of the trace; check "
                  "that `service` names the right column and `unit` its unit, and then `servers`",
                  (earlier_work_ + last_.service) / offered));
}

}  // namespace sojourn::textbook
