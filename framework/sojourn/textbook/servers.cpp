// Reports a node's queue and servers.
#include "sojourn/textbook/servers.hpp"

#include "sojourn/components/resources/resource_pool.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn::textbook {
namespace {

// The book's table has each server's share of the jobs.
class ServerPool final : public ResourcePool {
 public:
  using ResourcePool::ResourcePool;

  void report(Report& report) const override {
    ResourcePool::report(report);
    double all = 0;
    for (int i = 0; i < size(); ++i) all += static_cast<double>(unit(i).served());
    for (int i = 0; i < size(); ++i)
      report.share(unit(i).name() + ".share", static_cast<double>(unit(i).served()), all,
                   "its share of the jobs");
  }
};

detail::ResourceCore& add_servers(Simulation& sim, int count, std::string_view selection) {
  if (selection == "any") return sim.add<Resource>("server", count);
  using enum Selection;
  constexpr Selection rules[] = {first, longest_idle, least_used, random};
  const std::size_t rule = detail::choice_among(selection, {"first", "longest-idle", "least-used", "random"});
  return sim.add<ServerPool>("server", count, rules[rule]);
}

}  // namespace

SelectedServers::SelectedServers(Simulation& sim, int count, std::string_view selection)
    : servers_(add_servers(sim, count, selection)) {}

void JobQueue::reset_statistics() {
  Store::reset_statistics();
  busy.reset();
}

void JobQueue::report(Report& report) const {
  queue().report_as(report, "in_queue", "jobs in the queue");
  report.share("utilization", busy.area(), busy.elapsed(), "share of time a server is busy");
  delay().report_as(report, "server.delay", "time in the queue", Metric::Quantity::time);
  report.left_waiting("server", static_cast<double>(size()));
}

std::vector<Gauge> JobQueue::gauges() const {
  static constexpr auto of = [](const Component& self) { return static_cast<const JobQueue*>(&self); };
  return {{"server.in_queue", this, [](const Component& c) { return of(c)->queue().value(); }, &queue()},
          {"server.in_use", this, [](const Component& c) { return of(c)->busy.value(); }, &busy}};
}

}  // namespace sojourn::textbook
