// What a resource or a pool reports.
#include "sojourn/components/resources/resource.hpp"

#include <algorithm>

namespace sojourn::detail {

Lease ResourceCore::try_acquire(Request request) {
  Acquire ticket(books_, request);
  Access::bind_unawaited(ticket, books_.scheduler.current);
  return ticket.try_now() ? ticket.take() : Lease();
}

void ResourceCore::reset_statistics() {
  books_.measured = measured();
  books_.reset_meters();
  books_.delay_after_evictions = 0;
  books_.preemptions = 0;
  books_.length.set_count(books_.waiting());
  books_.length.reset();
  books_.delay.reset_statistics();
}

void ResourceCore::report(Report& report) const {
  const Allocator& at = books_;
  if (!at.has_been_unlimited)
    report.share(name() + ".utilization", busy_time(), capacity_time(), "share of capacity in use",
                 Metric::Quantity::load);
  if (at.has_downtime)
    report.late_time_average(name() + ".down", down_time(), at.length.elapsed(), "units out of service");
  at.length.report_as(report, name() + ".in_queue", "number waiting");
  at.delay.report_as(report, name() + ".delay",
                     at.has_rule || at.has_downtime ? "time to the first grant" : "time in the queue",
                     Metric::Quantity::time);
  if (at.has_rule) {
    report.ratio(name() + ".total_delay", at.delay.sum() + at.delay_after_evictions,
                 static_cast<double>(at.delay.count()), "time in the queue, also after evictions",
                 Metric::Quantity::time);
    report.count(name() + ".preemptions", static_cast<double>(at.preemptions), "holders evicted");
  }
  report.left_waiting(name(), waiting());
  if (!at.times_work && at.delay.count() >= 10 && busy_time() == 0 && capacity_time() > 0) {
    report.warn(Finding::Kind::model, name(),
                name() + " was never held for any time: keep its Lease in a variable while you hold");
  }
}

std::vector<Gauge> ResourceCore::gauges() const {
  using Self = ResourceCore;
  std::vector<Gauge> gauges{
      {name() + ".in_queue", this, read_as<Self, &Self::waiting>, &books_.length, nullptr, true},
      {name() + ".in_use", this, read_as<Self, &Self::in_use>, nullptr, read_as<Self, &Self::busy_time>,
       true},
      {name() + ".capacity", this, read_as<Self, &Self::capacity>, nullptr,
       read_as<Self, &Self::time_on_shift>, true},
      {name() + ".down", this, read_as<Self, &Self::down>, nullptr, read_as<Self, &Self::down_time>, true}};
  if (books_.has_been_unlimited) gauges.erase(gauges.begin() + 2);
  return gauges;
}

std::vector<std::uint64_t> ResourceCore::holders() const {
  std::vector<std::uint64_t> processes;
  for (const Supply* supply : books_.supplies()) {
    for (const Claim* claim : supply->claims()) processes.push_back(claim->process);
  }
  std::erase(processes, 0U);
  std::ranges::sort(processes);
  return processes;
}

}  // namespace sojourn::detail
