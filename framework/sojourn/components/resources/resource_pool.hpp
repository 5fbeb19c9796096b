// Tellers with skills, machines with a history: units that differ, and one queue for them.
#pragma once

#include <memory>
#include <vector>

#include "sojourn/components/resources/pool_index.hpp"
#include "sojourn/components/resources/resource.hpp"
#include "sojourn/kernel/hazards.hpp"

namespace sojourn {

namespace detail {

class [[nodiscard("co_await it, and keep the Lease: by itself it does nothing"),
        gnu::warn_unused]] AcquireAmong final : public Acquire {
 public:
  AcquireAmong(Allocator& pool, const std::vector<int>& accepted, Request request)
      : Acquire(pool, request), links_(accepted.begin(), accepted.end()) {
    passable = true;
    listed = links_;
  }
  // Like any other request, one that has been moved from still asks for the same.
  AcquireAmong(AcquireAmong&& other) noexcept
      : Acquire(static_cast<Acquire&&>(other)),
        links_(other.links_) {  // NOLINT(performance-move-constructor-init)
    listed = links_;
  }

 private:
  std::vector<TicketLink, PoolAllocator<TicketLink>> links_;
};

template <class F>
class [[nodiscard("co_await it, and keep the Lease: by itself it does nothing"),
        gnu::warn_unused]] AcquireBest final : public Acquire {
 public:
  AcquireBest(Allocator& pool, F cost, Request request)
      : Acquire(pool, request), cost_(std::forward<F>(cost)) {}

  std::optional<double> unit_cost(int unit) override { return static_cast<double>(cost_(unit)); }

 private:
  F cost_;
};

}  // namespace detail

/// Units with an index each, and their own shifts, failures and statistics. A request is for one unit. A unit
/// that comes free takes the first request that accepts it, by priority and then first come. It has the waits
/// and the metrics of a Resource, and reports NAME.0.utilization, NAME.0.served and NAME.0.service for each
/// unit.
class ResourcePool : public detail::ResourceCore {
 public:
  /// One unit of a pool. It has the times, shifts, failures and breaks of a Resource with one unit.
  class Unit final : public detail::Maintained<detail::Metered<detail::PoolUnit>> {
   public:
    /// The leases and uses that have ended on it since the latest reset, but for those that were evicted.
    std::int64_t served() const { return books().served; }
    /// The time for which it was held by all that have ended or been evicted since the latest reset.
    Time service_time() const { return books().service_time; }

    /// Forgets what it has measured.
    void reset_statistics() override;
    /// Gives its utilization, and the number and time of its services.
    void report(Report& report) const override;

   private:
    friend class ResourcePool;
    Unit(detail::Allocator& pool, int index);
  };

  /// With pre-emption, a request that finds no idle unit evicts the least urgent holder of one that it
  /// accepts. Throws Error unless the number of units is whole, and from 0 to a million.
  explicit ResourcePool(double units, Selection selection = Selection::first,
                        Preemption preemption = Preemption::none);
  /// The same, with Selection::first.
  ResourcePool(double units, Preemption preemption) : ResourcePool(units, Selection::first, preemption) {}

  /// Waits for any of the listed units, and gives a Lease of the earliest listed that is idle. While it waits
  /// it holds up no request for other units. Throws Error if the list is empty, or names no unit of the pool.
  detail::AcquireAmong acquire_among(const std::vector<int>& units, Request request = {},
                                     SourceLine where = SourceLine::here());
  /// Waits for any unit, and gives a Lease of the idle one with the least `cost(index)`, the lowest on ties.
  /// `cost` is called for each idle unit, and must not change the simulation. If it gives NaN, the run ends
  /// with an Error.
  template <std::invocable<int> F>
  detail::AcquireBest<F> acquire_best(F&& cost, Request request = {}) {
    detail::check_predicate<F>();
    return {books_, std::forward<F>(cost), request};
  }

  /// The number of units, on shift or not.
  int size() const { return static_cast<int>(units_.size()); }
  /// The unit with that index, from 0. Throws Error if there is none.
  Unit& unit(int index, SourceLine where = SourceLine::here()) const;

  /// Forgets what it and its units have measured.
  void reset_statistics() override;
  /// Adds the metrics of the whole, and then those of each unit.
  void report(Report& report) const override;

 private:
  std::vector<std::unique_ptr<Unit>> units_;
};

}  // namespace sojourn
