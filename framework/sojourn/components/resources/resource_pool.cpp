// Makes the units of a pool, and reports them.
#include "sojourn/components/resources/resource_pool.hpp"

namespace sojourn {

ResourcePool::Unit::Unit(detail::Allocator& pool, int index) : Maintained(pool, index) {
  pool.pool->units.push_back(&books_);
  books_.change_capacity(1, Preemption::none);
}

void ResourcePool::Unit::reset_statistics() {
  books_.reset_meters();
  books_.served = 0;
  books_.service_time = 0;
}

void ResourcePool::Unit::report(Report& report) const {
  const auto count = static_cast<double>(served());
  report.share(name() + ".utilization", busy_time(), capacity_time(), "share of its time on offer in use");
  report.count(name() + ".served", count, "requests that it served");
  report.ratio(name() + ".service", service_time(), count, "its time for each request");
  if (books_.downtime) {
    report.late_time_average(name() + ".down", down_time(), books_.owner.length.elapsed(),
                             "share of time out of service");
  }
}

ResourcePool::ResourcePool(double units, Selection selection, Preemption preemption)
    : ResourceCore(preemption, QueueOrder::fifo) {
  detail::check_value(*this, units >= 0 && units <= 1e6 && units == std::floor(units),
                      "a pool has a whole number of units from 0 to 1,000,000", units);
  books_.pool = std::make_unique<detail::PoolIndex>(books_, selection);
  for (int i = 0; i < units; ++i) {
    const std::string unit_name = name() + "." + std::to_string(i);
    const detail::Adding adding(books_.scheduler, unit_name, {});
    units_.push_back(std::unique_ptr<Unit>(new Unit(books_, i)));
  }
}

ResourcePool::Unit& ResourcePool::unit(int index, SourceLine where) const {
  detail::check_value(*this, index >= 0 && index < size(), "a unit's index is from 0 to size() - 1", index,
                      where);
  return *units_[index];
}

detail::AcquireAmong ResourcePool::acquire_among(const std::vector<int>& units, Request request,
                                                 SourceLine where) {
  if (units.empty()) fail("acquire_among was given no units", where);
  for (const int index : units) unit(index, where);  // It throws if there is none.
  return {books_, units, request};
}

void ResourcePool::reset_statistics() {
  ResourceCore::reset_statistics();
  for (const auto& unit : units_) unit->reset_statistics();
}

void ResourcePool::report(Report& report) const {
  ResourceCore::report(report);
  for (const auto& unit : units_) {
    if (unit->measured()) report.add_member(name(), [&] { unit->report(report); });
  }
}

}  // namespace sojourn
