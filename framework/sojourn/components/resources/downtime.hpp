// The failures, breaks and wear of one resource, or of one unit of a pool.
#pragma once

#include "sojourn/components/resources/allocator.hpp"

namespace sojourn::detail {

/// A failure or a break.
class [[nodiscard("co_await it, and keep the Lease: by itself it does nothing"),
        gnu::warn_unused]] Outage final : public Demand {
 public:
  Outage(Supply& of, Happening::Purpose why) : Demand(of.owner.self), supply_(&of), purpose_(why) {}

  bool try_now();
  void enlist();
  Lease take() { return std::move(lease_); }
  std::string describe() const override { return "a break at " + supply_->self.name(); }
  /// Takes a unit out of service, unless it is a break and none is free.
  bool start();

 private:
  void inspect(WaitFacts& facts) const override { facts = {.since = since, .customer = false}; }

  Supply* supply_;
  Happening::Purpose purpose_;
  Lease lease_;
};

/// The wait of `worked`. Its key is the wear at which it ends.
class WearWait : public Demand {
 public:
  static constexpr bool takes = false;
  explicit WearWait(Supply& supply) : Demand(supply.owner.self), supply_(&supply) {}

  void begin(Time work);
  void take() {}
  std::string describe() const override { return "wear on " + supply_->self.name(); }
  Stance stance() const override;
  void withdraw() noexcept override;

 private:
  Supply* supply_;
};

/// A supply gets one when it is first asked for any of those. Its timer is for the first wait for wear.
struct Downtime final : Timer {
  explicit Downtime(Supply& of) : supply(of) { update(); }

  /// Follows every change in the supply's counts. A lease that rests between spells of `work` wears nothing.
  void update();
  Time wear_due() const;
  void aim();
  void expire() override;

  Supply& supply;
  RankedList<Claim> outages;  ///< Those that are going on, which may be more than the units.
  WaitList<Outage> breaks;    ///< Those that wait.
  DemandQueue<WearWait> wear_waits;
  Meter<int> wear;     ///< Its value is the rate.
  int aimed_rate = 0;  ///< The timer is set for wear at this rate. While the rate is lower, it rings early.
};

}  // namespace sojourn::detail
