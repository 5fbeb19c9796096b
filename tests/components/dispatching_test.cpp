// Who goes next at a resource: the work of a lease, shortest remaining time, long queues and acquire_all.
#include <algorithm>
#include <array>
#include <limits>

#include "resource_scripts.hpp"
#include "sojourn/components/resources/resource_pool.hpp"
#include "sojourn/kernel/races/interruptible.hpp"

using namespace sojourn;
using namespace sojourn::test;

namespace {

// Holds one lease for two spells of work, and notes the end of each with its unit.
template <class R>
Process two_spells(World& w, R& resource, Time first, Time second, Request request = {}) {
  const Lease lease = co_await resource.acquire(request);
  for (const Time work : {first, second}) {
    co_await lease.work(work);
    w.note(lease.unit() < 0 ? "done" : "done" + std::to_string(lease.unit()));
  }
}

Process fail_after(World& w, Resource& machine, Time work, Time repair) {
  for (;;) {
    co_await machine.worked(work);
    const Lease down = co_await machine.take_down();
    w.note("down");
    co_await w.sim.hold(repair);
  }
}

}  // namespace

TEST_CASE("the work of a lease pauses, keeps its place, and resumes or restarts") {
  const auto run = [](Preemption rule) {
    World w;
    auto& r = w.sim.add<Resource>("r", 1, rule);
    w.spawn(two_spells(w, r, 4, 3, {.priority = 1}));
    w.spawn(w.job("later", r, 1, 1, {.priority = 1}));
    w.spawn(w.job("urgent", r, 2, 1));
    w.spawn(outage(w, r, 4, 6));
    return w.run();
  };
  CHECK(run(Preemption::resume) == "urgent@3 done@7 done@10 later@11");
  CHECK(run(Preemption::restart) == "urgent@3 done@10 done@13 later@14");
}

TEST_CASE_FIXTURE(World, "paused work waits for its own unit of a pool, although another is idle") {
  auto& pool = sim.add<ResourcePool>("pool", 2);
  spawn(two_spells(*this, pool, 4, 1));
  spawn(outage(*this, pool.unit(0), 1, 5));
  CHECK(run() == "done0@8 done0@9");
  CHECK(pool.unit(1).busy_time() == 0);
  CHECK(pool.delay().count() == 1);
}

TEST_CASE_FIXTURE(World, "work goes on over shifts, also when a spell ends with one") {
  spawn(two_spells(*this, sim.add<Resource>("r", day_shift(), Preemption::resume), 8, 10));
  CHECK(run() == "done@8 done@50");
}

TEST_CASE_FIXTURE(World, "a lease that is evicted before its process resumes just queues for its work") {
  auto& r = sim.add<Resource>("r", 0, Preemption::resume);
  spawn(two_spells(*this, r, 1, 1));
  at(2, [&] {
    r.set_capacity(1);
    r.set_capacity(0);
  });
  at(5, [&] { r.set_capacity(1); });
  CHECK(run() == "done@6 done@7");
}

TEST_CASE_FIXTURE(World, "work that is given up while it is paused leaves the lease pre-empted") {
  auto& r = sim.add<Resource>("r");
  start(
      [](World& w, Resource& from) -> Process {
        const Lease lease = co_await from.acquire();
        co_await within(3, lease.work(10));
        w.note(lease.units());
        if (!co_await interruptible(w.sim.hold(1))) w.note("told");
        co_await lease.work(1);
        w.note(lease.units());
      },
      r);
  spawn(outage(*this, r, 2, 6));
  CHECK(run() == "0@3 told@3 1@7");
}

TEST_CASE("a lease that rests between spells of work wears nothing, and does not fail") {
  for (const Time spell : {3.0, 0.1 + 0.2}) {
    World w;
    auto& machine = w.sim.add<Resource>("machine");
    w.spawn(fail_after(w, machine, spell == 3 ? 3 : 0.3, 2));
    w.start(
        [](World& world, Resource& from, Time work) -> Process {
          const Lease lease = co_await from.acquire();
          co_await lease.work(work);
          co_await world.sim.hold_until(10);
          co_await lease.work(0.25);
          world.note("done");
        },
        machine, spell);
    CHECK(w.run() == "down@10 done@12.25");
  }
}

TEST_CASE_FIXTURE(World, "work needs a lease of units in service, and one that is released breaks it off") {
  auto& r = sim.add<Resource>("r", 2);
  Lease lease;
  CHECK(text(error_of([&] { static_cast<void>(lease.work(1)); })) == has("dispatching_test.cpp:"));
  lease = r.try_acquire();
  const auto work = [](World& w, Lease& on, Time time) -> Process {
    if (!co_await interruptible(on.work(time))) w.note("broken off");
  };
  SUBCASE("released") {
    start(work, lease, 5);
    at(2, [&] { lease.release(); });
    CHECK(run() == "broken off@2");
    CHECK(r.in_use() == 0);
  }
  SUBCASE("negative") {
    start(work, lease, -1);
    CHECK(text(error_of([&] { sim.run(); })) == has("-1 is negative"));
  }
  SUBCASE("twice at once") {
    for (int i = 0; i < 2; ++i) start(work, lease, 1);
    CHECK(text(error_of([&] { sim.run(); })) == has("at work already"));
    sim.cancel_all();
  }
  SUBCASE("out of service") {
    spawn([](Resource& at) -> Process {
      const Lease down = co_await at.take_down();
      co_await down.work(1);
    }(r));
    CHECK(text(error_of([&] { sim.run(); })) == has("out of service does no work"));
  }
}

TEST_CASE("by shortest remaining time, only less work than is left evicts") {
  const auto run = [](Time arrival, Preemption rule) {
    World w;
    auto& r = w.sim.add<Resource>("r", 1, rule, QueueOrder::shortest_remaining);
    w.spawn(w.job("8", r, 0, 8));
    w.spawn(w.job("4", r, arrival, 4));
    w.spawn(w.job("long", r, 0.5, 7.75));
    return w.run();
  };
  CHECK(run(7, Preemption::resume) == "8@8 4@12 long@19.75");
  CHECK(run(4, Preemption::resume) == "8@8 4@12 long@19.75");
  CHECK(run(3, Preemption::resume) == "4@7 8@12 long@19.75");
  CHECK(run(3, Preemption::none) == "8@8 4@12 long@19.75");

  World w;
  w.spawn(w.visit("", w.sim.add<Resource>("r", 1, QueueOrder::shortest_remaining), 0, 1));
  CHECK(text(error_of([&] { w.sim.run(); })) == has("write use(work)"));
}

TEST_CASE_FIXTURE(World, "M/M/1 at load 0.8 by shortest remaining time has a mean stay of 2.353") {
  auto& server = sim.add<Resource>("server", 1, Preemption::resume, QueueOrder::shortest_remaining);
  spawn([](Simulation& s, Resource& at) -> Process {
    for (;;) {
      co_await s.hold(Exponential{1.25});
      s.spawn("work", [](Resource& r) -> Process { co_await r.use(Exponential{1}); }(at));
    }
  }(sim, server));
  sim.run_until(400'000);
  CHECK((server.queue().mean() + server.utilization()) / 0.8 == doctest::Approx(2.353).epsilon(0.02));
}

TEST_CASE_FIXTURE(World, "a holder's new priority decides whether it is evicted") {
  auto& r = sim.add<Resource>("r", 1, Preemption::resume);
  const Handle holder = spawn(job("holder", r, 0, 10, {.priority = 1}));
  SUBCASE("a promotion") {
    at(1, [&] { CHECK(r.set_priority(holder, -1)); });
    spawn(job("other", r, 2, 1));
    CHECK(run() == "holder@10 other@11");
  }
  SUBCASE("a demotion") {
    spawn(job("other", r, 2, 1, {.priority = 2}));
    at(4, [&] { CHECK(r.set_priority(holder, 3)); });
    CHECK(run() == "other@5 holder@11");
  }
}

TEST_CASE_FIXTURE(World, "a shift may be unlimited, and the resource then has no utilization") {
  auto& r = sim.add<Resource>("r", ShiftTable{{{0, 1}, {2, unlimited}, {3, 1}}});
  for (int i = 0; i < 3; ++i) spawn(job("a", r, 0, 5));
  spawn(job("b", r, 4, 1));
  CHECK(run() == "a@5 a@7 a@7 b@8");
  CHECK(!sim.report().find("r.utilization"));
  CHECK(ShiftTable::every(1, {2, forever}).at(1) == std::numeric_limits<int>::max());
}

TEST_CASE_FIXTURE(World, "a long queue stays in order as requests come, leave and change priority") {
  auto& r = sim.add<Resource>("r", 0);
  Stream& dice = sim.stream("dice");
  std::vector<std::pair<int, Handle>> expected;
  for (int step = 0; step < 1500; ++step) {
    const auto priority = static_cast<int>(dice() % (step < 700 ? 4 : 60));
    const std::uint64_t kind = expected.empty() ? 0 : dice() % (step % 500 < 300 ? 5 : 12);
    if (kind <= 2) {
      expected.emplace_back(priority, spawn(visit("", r, 0, 1, {.priority = priority})));
      sim.run();
    } else if (const auto chosen = expected.begin() + static_cast<int>(dice() % expected.size()); kind == 3) {
      r.set_priority(chosen->second, chosen->first = priority);
    } else {
      chosen->second.cancel();
      expected.erase(chosen);
    }
    std::ranges::sort(expected, {},
                      [](const auto& entry) { return std::pair(entry.first, entry.second.id()); });
    REQUIRE(std::ranges::equal(r.waiters(), expected, {}, &Handle::id,
                               [](const auto& entry) { return entry.second.id(); }));
  }
}

TEST_CASE_FIXTURE(World, "waiters() stays as it was when it was called") {
  auto& r = sim.add<Resource>("r");
  for (const char* name : {"a", "b", "c"}) spawn(job(name, r, 0, 1));
  sim.run_until(0.5);
  const auto before = r.waiters();
  CHECK(before.back().id() == 3);
  sim.run_until(1.5);
  CHECK(before.size() == 2);
  CHECK(before.front().id() == 2);
  const std::vector<Handle> now = r.waiters();
  CHECK(now.size() == 1);
}

TEST_CASE_FIXTURE(World, "waiters() keeps one who is then cancelled in its place") {
  auto& r = sim.add<Resource>("r", 0);
  for (const int priority : {2, 0, 1}) spawn(job("", r, 0, 1, {.priority = priority}));
  sim.run();
  const auto before = r.waiters();
  before.front().cancel();
  CHECK(std::ranges::equal(before, std::array{0U, 3U, 1U}, {}, &Handle::id));
}

TEST_CASE("acquire_all serves the requests that a search of them all, oldest first, would find") {
  struct Wanted {
    int id;
    std::array<int, 3> units;
  };
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    CAPTURE(seed);
    std::vector<Lease> held;
    std::vector<int> served;
    World w({.seed = seed});
    Stream& dice = w.sim.stream("dice");
    const auto pick = [&](std::size_t count) { return static_cast<int>(dice() % count); };
    const ComponentList<Resource> all = w.sim.add_each<Resource>("r", 3, 4);
    const auto ask = [](Resource& a, int x, Resource& b, int y, int id, std::vector<int>& done,
                        std::vector<Lease>& keep) -> Process {
      auto leases = co_await acquire_all(a.acquire({.units = x}), b.acquire({.units = y}));
      done.push_back(id);
      for (Lease& lease : leases) keep.push_back(std::move(lease));
    };
    std::vector<Wanted> waiting;
    for (int id = 0; id < 200; ++id) {
      std::vector<int> expected;
      std::array<int, 3> free{};
      for (int i = 0; i < 3; ++i) free[i] = 4 - all[i].in_use();
      served.clear();
      if (held.empty() || pick(5) < 2) {
        const int a = pick(3), b = (a + 1 + pick(2)) % 3, x = 1 + pick(3), y = 1 + pick(3);
        waiting.push_back({id, {}});
        waiting.back().units[a] = x;
        waiting.back().units[b] = y;
        w.spawn(ask(all[a], x, all[b], y, id, served, held));
      } else {
        const auto lease = held.begin() + pick(held.size());
        const Component& from = detail::Claim::of(*lease)->supply->self;
        for (int i = 0; i < 3; ++i) free[i] += &from == &all[i] ? lease->units() : 0;
        lease->release();
        held.erase(lease);
      }
      std::erase_if(waiting, [&](const Wanted& request) {
        if (!std::ranges::equal(request.units, free, std::less_equal<>())) return false;
        for (int i = 0; i < 3; ++i) free[i] -= request.units[i];
        expected.push_back(request.id);
        return true;
      });
      w.sim.run();
      REQUIRE(served == expected);
    }
  }
}

TEST_CASE_FIXTURE(World, "an acquire_all is served although its parts rank differently among those like it") {
  auto &a = sim.add<Resource>("a", 0), &b = sim.add<Resource>("b", 1);
  const auto ask = [](World& w, const char* name, Resource& x, int first, Resource& y,
                      int second) -> Process {
    co_await w.sim.hold(1);
    const auto leases = co_await acquire_all(x.acquire({.priority = first}), y.acquire({.priority = second}));
    w.note(name);
  };
  spawn(job("", b, 0, 1, {.units = 2, .priority = 1}));
  start(ask, "behind", a, 0, b, 2);
  start(ask, "ahead", a, 2, b, 0);
  at(3, [&] { a.set_capacity(1); });
  CHECK(run() == "ahead@3");
}

TEST_CASE_FIXTURE(World, "an acquire_all keeps its turn when both its resources come on shift at once") {
  const ShiftTable late{{{0, 0}, {8, 1}}};
  auto &a = sim.add<Resource>("a", late), &b = sim.add<Resource>("b", late);
  start(
      [](World& w, Resource& x, Resource& y) -> Process {
        const auto leases = co_await acquire_all(x.acquire(), y.acquire());
        w.note("both");
        co_await w.sim.hold(1);
      },
      b, a);
  spawn(visit("one", a, 1, 1));
  CHECK(run() == "both@8 one@9");
}
