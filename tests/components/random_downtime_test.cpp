// Random programs with shifts, failures, breaks and a pool, judged by an observer that keeps its own
// accounts.
#include <cstdlib>
#include <future>
#include <set>

#include "../world.hpp"
#include "sojourn/components/resources/resource_pool.hpp"
#include "sojourn/deadlock/waiters.hpp"

using namespace sojourn;
using namespace sojourn::test;

namespace {

constexpr int pool_units = 3;

struct Workshop : World {
  Workshop(std::uint64_t seed, CalendarKind calendar) : World({.seed = seed, .calendar = calendar}) {
    if (pick(2)) give_shifts(crew, 3);
    if (pick(3) == 0) give_shifts(tool, 2);
    for (int i = 0; i < pool_units; ++i) {
      tables.push_back(pick(2) ? table(1) : ShiftTable{{{0, 1}}});
      pool.unit(i).follow(tables.back(), rule());
    }
    if (failures) spawn(announce_failures());
    for (int i = 2 + pick(8); i > 0; --i) handles.push_back(spawn(life()));
  }
  Workshop(const Workshop&) = delete;
  ~Workshop() { sim.cancel_all(); }

  Stream& dice = sim.stream("dice");
  bool meddling = pick(2), failures = pick(3) > 0;
  // No call takes two draws as arguments, since compilers evaluate those in different orders.
  QueueOrder order = static_cast<QueueOrder>(pick(2));
  Resource& crew = sim.add<Resource>("crew", 3, rule(), order);
  Resource& tool = sim.add<Resource>("tool", 2);
  ResourcePool& pool = make_pool();
  std::vector<ShiftTable> tables;
  std::vector<Handle> handles;
  std::multiset<int> wanted;  // For each request that is out at the pool, the first unit that it lists.

  int pick(int count) { return static_cast<int>(dice() % count); }
  Preemption rule() { return static_cast<Preemption>(pick(4) % 3); }
  Time delay() { return pick(2) ? pick(3) : dice.draw(Exponential{1}); }
  Request request(int most) { return {.units = 1 + pick(most), .priority = 0.5 * pick(3)}; }
  Resource& resource() { return pick(2) ? crew : tool; }
  ShiftTable table(int most) {
    return ShiftTable{{{0, 1.0 * most}, {1.0 + pick(3), 1.0 * pick(most + 1)}, {5, 1.0 * pick(most + 1)}}, 6};
  }
  void give_shifts(Resource& resource, int most) {
    const ShiftTable shifts = table(most);
    resource.follow(shifts, rule());
  }
  ResourcePool& make_pool() {
    const auto selection = static_cast<Selection>(pick(4));
    return sim.add<ResourcePool>("pool", pool_units, selection, rule());
  }

  // The deadlock check cannot foresee the first failure of a resource that has had no downtime.
  Process announce_failures() {
    co_await crew.worked(0);
    for (int i = 0; i < pool_units; ++i) co_await pool.unit(i).worked(0);
  }

  Process life() {
    for (int i = 0; i < 10; ++i) {
      try {
        if (i == 0) co_await sim.hold(0.125);
        co_await act(3);
      } catch (const Interrupt& interrupt) {
        note(interrupt.what());
      }
    }
  }

  Process act(int depth) {
    const int kind = pick(depth > 0 ? 12 : 5);
    const Time time = delay();
    if (kind == 0) co_await sim.hold(time);
    if (kind == 1 || kind == 2) co_await crew.use(time, request(3));
    if (kind == 3) co_await pool.use(time, request(1));
    if (kind == 4 && meddling) meddle();
    if (kind == 5) co_await within(time, act(depth - 1));
    if (kind == 6 && failures) co_await stop_work(depth);
    if (kind >= 7) {
      std::array<Lease, 2> leases;
      co_await fetch(leases);
      co_await act(depth - 1);
      if (leases[1] && kind % 2 == 0) co_await leases[1].work(time);
      if (leases[0] && kind % 3 == 0) co_await within(2, leases[0].work(time));
      co_await sim.hold(time);
    }
    note(kind);
  }

  Process fetch(std::array<Lease, 2>& leases) {
    const int kind = pick(8), first = pick(pool_units);
    const std::vector<int> units{first, pick(pool_units)};
    Resource &one = resource(), &other = resource();
    const Request some = request(2), single = request(1);
    if (kind <= 1) leases[0] = co_await one.acquire(some);
    if (kind == 2) leases = {one.try_acquire(some), pool.try_acquire(single)};
    if (kind == 3) leases = co_await acquire_all(one.acquire(some), other.acquire(single));
    if (kind == 4) leases = co_await acquire_all(one.acquire(some), pool.acquire_among(units, single));
    if (kind < 5) co_return;
    const auto forget = [](std::pair<std::multiset<int>*, int>* entry) {
      entry->first->erase(entry->first->find(entry->second));
    };
    std::pair entry(&wanted, *wanted.insert(first));
    const std::unique_ptr<decltype(entry), decltype(forget)> asking(&entry, forget);
    if (kind == 5) leases[0] = co_await pool.acquire_among(units, single);
    if (kind == 6) leases[0] = co_await pool.acquire_best([first](int i) { return i != first; }, single);
    if (kind == 7) {
      auto winner = co_await any_of(pool.acquire_among(units, single), one.acquire(some));
      leases[0] = std::move(winner.index() == 0 ? std::get<0>(winner) : std::get<1>(winner));
    }
  }

  Process stop_work(int depth) {
    ResourcePool::Unit& unit = pool.unit(pick(pool_units));
    const int kind = pick(6);
    const Time time = delay();
    Lease away;
    if (kind == 0) away = co_await crew.take_down();
    if (kind == 1) away = co_await unit.take_down();
    if (kind == 2) away = co_await crew.take_break();
    if (kind == 3) away = co_await unit.take_break();
    if (kind == 4) co_await any_of(crew.worked(time), unit.worked(time), sim.hold(2));
    if (kind == 5) const auto won = co_await any_of(unit.take_break(), crew.take_break(), sim.hold(time));
    co_await act(depth - 1);
  }

  void meddle() {
    const int kind = pick(6);
    const Handle target = handles[pick(static_cast<int>(handles.size()))];
    if (kind <= 1) target.interrupt();
    if (kind == 2) target.cancel();
    if (kind == 3) pool.set_priority(target, pick(3) - 1);
    if (kind < 4) return;
    for (const Handle& waiter : crew.waiters()) crew.set_priority(waiter, pick(3) - 1);
  }
};

struct Totals {
  std::set<std::string> faults;
  int evictions = 0, deadlocks = 0;
};

class Auditor : public Observer {
 public:
  Auditor(Workshop& shop, Totals& totals) : shop_(shop), totals_(totals) {}

  void notice(const Happening& happening) override {
    require(!deadlocked_.contains(happening.id) || happening.kind != Happening::Kind::resumed,
            "a deadlocked process moved");
    const int change = happening.kind == Happening::Kind::acquired ? 1 : -1;
    const bool work = happening.purpose == Happening::Purpose::work;
    if (happening.component == &shop_.pool)
      (work ? units_[happening.unit].held : units_[happening.unit].outages) += change;
    if (happening.component != &shop_.crew) return;
    if (!work) crew_outages_ += change;
    before_release_ = change < 0 ? smallest_evicted_ : 0;
    if (change < 0) smallest_evicted_ = 0;
    if (change < 0) released_ = happening.units;
    if (change < 0 && std::exchange(granted_since_, false)) before_release_ = 0;
    granted_since_ = change > 0;
  }
  void notice_change(const detail::Change& change) override {
    if (change.component != &shop_.crew) return;
    if (change.kind == detail::Change::Kind::other) smallest_evicted_ = 0;
    if (change.kind != detail::Change::Kind::rejoined) return;
    smallest_evicted_ = before_release_ > 0 ? std::min(before_release_, released_) : released_;
    ++totals_.evictions;
  }

  // Runs one event. The units were in the state noted before it for all the time up to it.
  bool step(Time until) {
    const Time from = shop_.sim.now();
    const auto before = units_;
    const bool stranded = someone_is_stranded();
    const bool more = shop_.sim.advance(1, until);
    const Time stretch = shop_.sim.now() - from;
    const int free = std::max(0, shop_.crew.capacity() - crew_outages_) - shop_.crew.in_use();
    require(smallest_evicted_ == 0 || free < smallest_evicted_, "someone was evicted who could have stayed");
    smallest_evicted_ = 0;
    if (stretch < 1e-9) return more;
    require(!stranded, "a request waited for an idle unit");
    for (int i = 0; i < pool_units; ++i) {
      require(before[i].held + (before[i].outages > 0) <= 1, "a unit was in two states");
      const bool off = shop_.tables[i].at(from) == 0;
      UnitAccount& unit = units_[i];
      (before[i].held > 0      ? unit.busy
       : before[i].outages > 0 ? unit.down
       : off                   ? unit.off
                               : unit.idle) += stretch;
    }
    return more;
  }

  void note_deadlocks() {
    if (shop_.meddling) return;
    const auto count = [&](const detail::Waiter& waiter) {
      if (waiter.state == detail::Waiter::State::deadlocked)
        totals_.deadlocks += deadlocked_.insert(waiter.fiber->id).second;
    };
    detail::classify_waiters(shop_.sim.scheduler(), count, [] {});
  }

  void check_times() {
    const auto same = [](double a, double b) { return std::abs(a - b) < 1e-7; };
    double busy = 0, offered = 0, down = 0;
    for (int i = 0; i < pool_units; ++i) {
      const ResourcePool::Unit& unit = shop_.pool.unit(i);
      const Time idle = unit.capacity_time() - unit.busy_time();
      require(same(unit.busy_time(), units_[i].busy) && same(unit.down_time(), units_[i].down) &&
                  same(idle, units_[i].idle),
              "a unit's times are wrong");
      require(same(unit.busy_time() + idle + unit.down_time() + units_[i].off, shop_.sim.now()),
              "a unit's times do not add up");
      busy += unit.busy_time();
      offered += unit.capacity_time();
      down += unit.down_time();
    }
    require(same(shop_.pool.busy_time(), busy) && same(shop_.pool.capacity_time(), offered) &&
                same(shop_.pool.down_time(), down),
            "the pool's times are not its units'");
  }

 private:
  struct UnitAccount {
    int held = 0, outages = 0;
    Time busy = 0, idle = 0, down = 0, off = 0;
  };

  void require(bool right, const char* fault) {
    if (!right) totals_.faults.insert(fault);
  }
  bool someone_is_stranded() const {
    return std::ranges::any_of(shop_.wanted, [&](int i) {
      return units_[i].held + units_[i].outages == 0 && shop_.tables[i].at(shop_.sim.now()) == 1;
    });
  }

  Workshop& shop_;
  Totals& totals_;
  std::array<UnitAccount, pool_units> units_;
  std::set<std::uint64_t> deadlocked_;
  int crew_outages_ = 0;
  // The fewest units of any `use` in the latest round of evictions, or 0 if units have come free since.
  int smallest_evicted_ = 0, before_release_ = 0, released_ = 0;
  bool granted_since_ = false;
};

constexpr Time workshop_end = 40;

std::string run_audited(std::uint64_t seed, Totals& totals) {
  Workshop shop(seed, CalendarKind::plain);
  Auditor auditor(shop, totals);
  shop.sim.observe(&auditor);
  for (int time = 2; time <= workshop_end; time += 2) {
    while (auditor.step(time)) {
    }
    auditor.note_deadlocks();
  }
  auditor.check_times();
  shop.sim.cancel_all();
  if (shop.crew.in_use() + shop.crew.waiting() + shop.tool.in_use() + shop.tool.waiting() +
          shop.pool.in_use() + shop.pool.waiting() >
      0)
    totals.faults.insert("something was not given back");
  return shop.log;
}

std::string run_unobserved(std::uint64_t seed) {
  Workshop shop(seed, CalendarKind::sliced);
  shop.sim.run_until(workshop_end);
  return shop.log;
}

}  // namespace

TEST_CASE(
    "random programs with downtime evict no one needlessly, account for all time, and name only true "
    "deadlocks") {
  Totals totals;
  const int programs = std::getenv("SOJOURN_SANITIZE") ? 400 : 2000;
  for (int seed = 1; seed <= programs; ++seed) {
    CAPTURE(seed);
    // Each has its own thread, since ASan slows to a crawl on one that has thrown many exceptions.
    auto twin = std::async(std::launch::async, run_unobserved, seed);
    const std::string log = std::async(std::launch::async, run_audited, seed, std::ref(totals)).get();
    REQUIRE_MESSAGE(totals.faults.empty(), *totals.faults.begin());
    REQUIRE(log == twin.get());
  }
  CHECK(totals.evictions > programs);
  CHECK(totals.deadlocks > programs / 4);
}
