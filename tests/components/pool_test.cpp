// Which unit of a ResourcePool serves whom.
#include <map>

#include "resource_scripts.hpp"
#include "sojourn/components/resources/resource_pool.hpp"

using namespace sojourn;
using namespace sojourn::test;

namespace {

// Notes its name and its unit when it gets one. With no list it accepts any.
Process take_unit(World& w, std::string name, ResourcePool& pool, Time arrival, Time work,
                  std::vector<int> units = {}, Request request = {}) {
  co_await w.sim.hold_until(arrival);
  Lease lease;
  if (units.empty()) lease = co_await pool.acquire(request);
  if (!units.empty()) lease = co_await pool.acquire_among(units, request);
  w.note(name + std::to_string(lease.unit()));
  try {
    co_await w.sim.hold(work);
  } catch (const Preempted& preempted) {
    w.note(name + " lost " + preempted.resource->name());
  }
}

Process use_unit(World& w, const char* name, ResourcePool& pool, Time work) {
  co_await pool.use(work);
  w.note(name);
}

}  // namespace

TEST_CASE_FIXTURE(World, "a pool has one queue, and statistics for each unit") {
  auto& pool = sim.add<ResourcePool>("desks", 3);
  for (const Time work : {4, 4, 4, 1}) spawn(take_unit(*this, "u", pool, 0, work));
  CHECK(run() == "u0@0 u1@0 u2@0 u0@4");
  const Report report = sim.report();
  CHECK(report.find("desks.in_queue")->value == 0.8);
  CHECK(report.find("desks.delay")->value == 1);
  CHECK(report.find("desks.utilization")->value == 13.0 / 15);
  CHECK(report.find("desks.0.served")->value == 2);
  CHECK(report.find("desks.0.service")->value == 2.5);
  CHECK(report.find("desks.1.utilization")->value == 0.8);
  sim.reset_statistics();
  CHECK(pool.unit(0).served() + pool.unit(0).busy_time() + pool.busy_time() == 0);
}

TEST_CASE("the selection decides among idle units") {
  // At 10, unit 1 has been idle longest, and unit 2 has been used least.
  const auto choice = [](Selection selection) {
    World w;
    auto& pool = w.sim.add<ResourcePool>("pool", 3, selection);
    w.spawn(take_unit(w, "", pool, 0, 5, {0}));
    w.spawn(take_unit(w, "", pool, 0, 3, {1}));
    w.spawn(take_unit(w, "", pool, 6, 1, {2}));
    w.sim.run_until(10);
    w.sim.reset_statistics();
    return pool.try_acquire().unit();
  };
  CHECK(choice(Selection::first) == 0);
  CHECK(choice(Selection::longest_idle) == 1);
  CHECK(choice(Selection::least_used) == 2);

  World w;
  auto& pool = w.sim.add<ResourcePool>("pool", 3, Selection::random);
  std::map<int, int> counts;
  for (int i = 0; i < 3000; ++i) ++counts[pool.try_acquire().unit()];
  for (const int unit : {0, 1, 2}) CHECK(std::abs(counts[unit] - 1000) < 100);
}

TEST_CASE_FIXTURE(World,
                  "a unit takes the first request that accepts it, and other requests hold up no one") {
  auto& pool = sim.add<ResourcePool>("pool", 3);
  spawn(take_unit(*this, "a", pool, 0, 10, {2, 0}));
  spawn(take_unit(*this, "b", pool, 1, 1, {2}));
  spawn(take_unit(*this, "c", pool, 2, 3));
  spawn(take_unit(*this, "d", pool, 2, 20));
  spawn(take_unit(*this, "e", pool, 3, 20, {1, 0}));
  spawn(take_unit(*this, "f", pool, 3, 1));
  spawn(take_unit(*this, "g", pool, 4, 1, {2}, {.priority = -1}));
  sim.run_until(4);
  CHECK(pool.waiting() == 4);
  CHECK(pool.waiters().front().id() == 7);
  CHECK(sim.blocked().at(1).waits_for == "unit 1 or 0 of pool");
  CHECK(run() == "a2@0 c0@2 d1@2 e0@5 g2@10 b2@11 f2@12");
}

TEST_CASE_FIXTURE(World, "acquire_best takes the cheapest idle unit, and the lowest on ties") {
  start(
      [](World& w, ResourcePool& pool) -> Process {
        std::vector<Lease> leases;
        for (int i = 0; i < 4; ++i) {
          Lease lease = co_await pool.acquire_best([](int unit) { return std::abs(unit - 2); });
          w.note(lease.unit());
          leases.push_back(std::move(lease));
        }
      },
      sim.add<ResourcePool>("pool", 4));
  CHECK(run() == "2@0 1@0 3@0 0@0");
}

TEST_CASE_FIXTURE(World,
                  "a pool that pre-empts takes an idle unit first, and then the least urgent holder's") {
  auto& pool = sim.add<ResourcePool>("pool", 3, Preemption::resume);
  spawn(take_unit(*this, "a", pool, 0, 10, {}, {.priority = 2}));
  spawn(take_unit(*this, "b", pool, 0, 10, {}, {.priority = 1}));
  spawn(take_unit(*this, "c", pool, 1, 10));
  spawn(take_unit(*this, "d", pool, 2, 10, {1, 2}));
  spawn(take_unit(*this, "e", pool, 3, 10));
  CHECK(run() == "a0@0 b1@0 c2@1 d1@2 b lost pool.1@2 e0@3 a lost pool.0@3");
}

TEST_CASE_FIXTURE(World, "each unit has its own shifts, failures and breaks") {
  auto& pool = sim.add<ResourcePool>("pool", 2);
  SUBCASE("work passes to the unit that comes on shift") {
    pool.unit(0).follow(day_shift(), Preemption::resume);
    pool.unit(1).follow(ShiftTable{{{0, 0}, {8, 1}, {16, 0}}, 24}, Preemption::resume);
    spawn(use_unit(*this, "done", pool, 20));
    CHECK(run() == "done@28");
    CHECK(pool.unit(0).busy_time() == 12);
    CHECK(pool.unit(1).busy_time() == 8);
    CHECK(pool.unit(0).served() == 1);
    CHECK(pool.utilization() == 1);
  }
  SUBCASE("but not to one that goes off at the same instant") {
    pool.unit(0).follow(day_shift(), Preemption::resume);
    pool.unit(1).follow(day_shift());
    spawn(use_unit(*this, "done", pool, 10));
    CHECK(run() == "done@26");
  }
  SUBCASE("a failure") {
    spawn(take_unit(*this, "a", pool, 0, 10));
    spawn(outage(*this, pool.unit(0), 2, 6));
    spawn(take_unit(*this, "b", pool, 3, 2, {0}));
    CHECK(run() == "a0@0 a lost pool.0@2 b0@6");
    CHECK(sim.report().find("pool.down")->value == 0.5);
    CHECK(pool.capacity_time() == 12);
  }
  SUBCASE("a break") {
    spawn(take_unit(*this, "a", pool, 0, 3));
    spawn(take_unit(*this, "b", pool, 1, 2, {0}));
    spawn(rest(*this, pool.unit(0), 2, 4));
    CHECK(run() == "a0@0 break@3 b0@7");
  }
}

TEST_CASE_FIXTURE(World, "a pool's requests can be parts of acquire_all") {
  auto& pool = sim.add<ResourcePool>("pool", 3);
  spawn(take_unit(*this, "a", pool, 0, 5, {1}));
  start(
      [](World& w, ResourcePool& staff, Resource& room) -> Process {
        co_await w.sim.hold(1);
        const std::vector<int> skilled{1};
        {
          const auto leases = co_await acquire_all(room.acquire(), staff.acquire_among(skilled));
          w.note(leases[1].unit());
        }
        const auto pair = co_await acquire_all(staff.acquire(), staff.acquire());
        w.note(10 * pair[0].unit() + pair[1].unit());
      },
      pool, sim.add<Resource>("room"));
  spawn(take_unit(*this, "b", pool, 2, 10));
  CHECK(run() == "a1@0 b0@2 1@5 12@5");
}

TEST_CASE_FIXTURE(World, "a pool refuses what it could never give") {
  auto& pool = sim.add<ResourcePool>("pool", 2);
  CHECK(text(error_of([&] { pool.unit(2); })) == has("pool: a unit's index is from 0 to size() - 1, not 2"));
  CHECK(text(error_of([&] { pool.try_acquire({.units = 2}).release(); })) == has("is for 1 unit, not 2"));
  CHECK(text(error_of([&] { pool.unit(1).follow(ShiftTable{{{0, 2}}}); })) ==
        has("pool.1: a unit's shift table"));
  for (const double units : {-1.0, 1.5, forever}) CHECK_THROWS_AS(sim.add<ResourcePool>("bad", units), Error);
  spawn(take_unit(*this, "", pool, 0, 1, {0, -1}));
  CHECK(text(error_of([&] { sim.run(); })) == has("size() - 1, not -1"));
  spawn([](ResourcePool& p) -> Process { co_await p.acquire_among(std::vector<int>()); }(pool));
  CHECK(text(error_of([&] { sim.run(); })) == has("was given no units"));
  spawn([](ResourcePool& p) -> Process { co_await p.acquire_best([](int) { return std::nan(""); }); }(pool));
  CHECK(text(error_of([&] { sim.run(); })) == has("the cost of unit 0 is NaN"));
}
