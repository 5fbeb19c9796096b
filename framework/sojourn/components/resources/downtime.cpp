// Takes units out of service, and wakes those who wait for wear.
#include "sojourn/components/resources/downtime.hpp"

#include <algorithm>

#include "sojourn/components/resources/evictions.hpp"

namespace sojourn::detail {
namespace {

Downtime& downtime_of(Supply& supply) {
  supply.owner.allow_evictions();
  supply.owner.has_downtime = true;
  if (!supply.downtime) supply.downtime = std::make_unique<Downtime>(supply);
  return *supply.downtime;
}

}  // namespace

void Downtime::update() {
  if (any(breaks)) supply.owner.evictions->breaks.push_back(this);
  wear.set(supply.owner.now(), supply.in_use.value - supply.resting);
  if (wear.value > aimed_rate || wear.value == 0) aim();
}

// Wear that falls due just as a lease's work ends is put off while it rests, so that it fails no idle holder.
Time Downtime::wear_due() const {
  if (wear_waits.empty() || (wear.value == 0 && supply.resting > 0)) return forever;
  const double now = supply.owner.now(), due = wear_waits.front().rank.key, done = wear.area(now);
  if (due <= within_rounding_of(done)) return now;
  return wear.value > 0 ? now + (due - done) / wear.value : forever;
}

void Downtime::aim() {
  cancel();
  aimed_rate = wear.value;
  if (const Time due = wear_due(); due < forever) Access::set(*this, supply.owner.scheduler, due, 0);
}

void Downtime::expire() {
  const Time limit = within_rounding_of(supply.owner.now());
  if (wear_due() > limit) return aim();
  if (supply.index >= 0 || supply.owner.holders.size() == 1) {
    for (const Claim* claim : supply.claims()) {
      if (claim->lease && claim->work && claim->work->end <= limit)
        return Access::set(*this, supply.owner.scheduler, claim->work->end, 1);
    }
  }
  WearWait& first = wear_waits.front();
  first.withdraw();
  Access::commit_first(first);
}

bool Outage::start() {
  Supply& supply = *supply_;
  Allocator& at = supply.owner;
  // While no unit is on shift or at work, a break can be taken by one that is off shift.
  const bool off = supply.capacity.value == 0 && supply.in_use.value == 0 &&
                   supply.outages() < std::max(1, supply.most_units());
  if (purpose_ == Happening::Purpose::rest && supply.idle() <= 0 && !off) return false;
  auto* claim = new Claim(supply, 1);
  claim->hand_to(Access::fiber(*this));
  claim->outage = true;
  claim->since = at.now();
  claim->noted().purpose = purpose_;
  int staying = supply.in_use.value;
  for (const Evictions::Limit& limit : at.evictions->limits) {
    if (limit.supply == &supply) staying = std::min(staying, std::max(limit.most, supply.available));
  }
  const Preemption rule = at.preemption == Preemption::restart ? Preemption::restart : Preemption::resume;
  if (staying > 0 && staying >= supply.available)
    at.evictions->limits.push_back({&supply, staying - 1, rule, claim->holder});
  supply.downtime->outages.append(*claim);
  supply.change_capacity(supply.capacity.value, Preemption::none);
  if (at.scheduler.observer) at.announce(*claim, Happening::Kind::acquired);
  lease_ = Lease(claim);
  return true;
}

bool Outage::try_now() {
  since = supply_->owner.now();
  if ((any(downtime_of(*supply_).breaks) && purpose_ == Happening::Purpose::rest) || !start()) return false;
  supply_->owner.serve();
  return true;
}

// A rival branch of its race may have freed a unit since it was tried.
void Outage::enlist() {
  supply_->downtime->breaks.push_back(*this);
  supply_->downtime->update();
  supply_->owner.serve();
}

void WearWait::begin(Time work) {
  check_value(supply_->self, work >= 0, "work is 0 or more", work);
  Downtime& downtime = downtime_of(*supply_);
  rank.key = downtime.wear.area(supply_->owner.now()) + work;
  downtime.wear_waits.join(*this);
  downtime.aim();
}

void WearWait::withdraw() noexcept {
  if (!queued) return;
  supply_->downtime->wear_waits.leave(*this);
  supply_->downtime->aim();
}

Wait::Stance WearWait::stance() const {
  return supply_->downtime->wear.value > 0 ? Stance::timed : Stance::idle;
}

}  // namespace sojourn::detail
