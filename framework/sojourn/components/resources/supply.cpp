// Keeps the accounts of a supply of units, and changes their number.
#include <algorithm>

#include "sojourn/components/resources/downtime.hpp"
#include "sojourn/components/resources/evictions.hpp"
#include "sojourn/components/resources/pool_index.hpp"
#include "sojourn/components/resources/shifts.hpp"

namespace sojourn::detail {

Supply::Supply(const Component& itself, Allocator& allocator, int unit)
    : self(itself), owner(allocator), index(unit) {}

Supply::~Supply() = default;

int Supply::outages() const { return downtime ? static_cast<int>(downtime->outages.size()) : 0; }

int Supply::most_units() const { return std::max(capacity.value, shifts ? shifts->units : 0); }

void Supply::reset_meters() {
  for (Meter<int>* meter : {&capacity, &down, &offered, &in_use}) meter->reset(owner.now());
  has_been_unlimited = most_units() == no_limit;
}

void Supply::recount(int units) {
  const Time now = owner.now();
  const auto set = [&](Meter<int>& own, Meter<int>& of_pool, int value) {
    if (index >= 0) of_pool.add(now, value - own.value);
    own.set(now, value);
  };
  available = std::max(0, units - outages());
  set(capacity, owner.capacity, units);
  set(down, owner.down, std::min(outages(), std::max(1, most_units())));
  set(offered, owner.offered, std::max(in_use.value, available));
  has_been_unlimited = most_units() == no_limit || (has_been_unlimited && capacity.past > 0);
  owner.plain = false;
  if (downtime) downtime->update();
  if (index < 0) return;
  owner.available = owner.offered.value;
  owner.pool->update(static_cast<PoolUnit&>(*this));
}

void Supply::change_capacity(int units, Preemption rule) {
  recount(units);
  Access::changed(owner.self);
  if (rule != Preemption::none && idle() < 0) owner.evictions->limits.push_back({this, available, rule, {}});
}

std::vector<const Claim*> Supply::claims() const {
  std::vector<const Claim*> found;
  const auto add = [&](const Claim& claim) { found.push_back(&claim); };
  if (index < 0) std::ranges::for_each(owner.holders, add);
  if (index >= 0 && in_use.value > 0) add(*static_cast<const PoolUnit&>(*this).claim);
  if (downtime) std::ranges::for_each(downtime->outages, add);
  return found;
}

}  // namespace sojourn::detail
