// Who is evicted and when, where pre-emption meets shifts, and priorities that are any number.
#include "../world.hpp"
#include "resource_scripts.hpp"
#include "sojourn/kernel/races/interruptible.hpp"

using namespace sojourn;
using namespace sojourn::test;

namespace {

Process adopt_after(World& w, Lease lease, Time delay) {
  if (delay > 0) co_await w.sim.hold(delay);
  lease.adopt();
  const bool kept = static_cast<bool>(co_await interruptible(w.sim.hold(10)));
  w.note(kept ? "kept" : "adopter");
}

}  // namespace

TEST_CASE_FIXTURE(World, "nobody is evicted who could have stayed") {
  auto& r = sim.add<Resource>("r", 4, Preemption::restart);
  spawn(job("big", r, 0, 10, {.units = 3, .priority = 1}));
  spawn(job("small", r, 0, 10, {.priority = 1}));
  SUBCASE("by an urgent request") {
    spawn(job("urgent", r, 5, 2, {.units = 3}));
    CHECK(run() == "urgent@7 small@10 big@17");
  }
  SUBCASE("by a drop in capacity") {
    at(5, [&] { r.set_capacity(1); });
    CHECK(run() == "small@10");
  }
  SUBCASE("by the parts of one acquire_all") {
    spawn([](Simulation& s, Resource& from) -> Process {
      co_await s.hold(5);
      const auto leases = co_await acquire_all(from.acquire(), from.acquire({.units = 2}));
      co_await s.hold(2);
    }(sim, r));
    CHECK(run() == "small@10 big@17");
  }
  CHECK(sim.report().find("r.preemptions")->value == 1);
}

TEST_CASE_FIXTURE(World, "a lease whose hold ends with the shift is not evicted, unless it is kept longer") {
  auto& r = sim.add<Resource>("r", day_shift(), Preemption::resume);
  SUBCASE("one hold") {
    start(keep_lease, "a", r, 0, 8, Request{});
    CHECK(run() == "a@8");
    CHECK(sim.report().find("r.preemptions")->value == 0);
  }
  SUBCASE("a use of something else, or a hold in a race") {
    start(
        [](World& w, Resource& held, Resource& used) -> Process {
          for (int day = 0; day < 2; ++day) {
            const Lease lease = co_await held.acquire();
            if (day == 0) co_await used.use(8);
            if (day == 1) co_await any_of(w.sim.hold(8), w.sim.hold(9));
            w.note(lease.units());
          }
        },
        r, sim.add<Resource>("tool"));
    CHECK(run() == "1@8 1@32");
  }
  SUBCASE("one hold and then another") {
    start(
        [](World& w, Resource& held) -> Process {
          const Lease lease = co_await held.acquire();
          co_await w.sim.hold(8);
          if (!co_await interruptible(w.sim.hold(1))) w.note("evicted");
        },
        r);
    CHECK(run() == "evicted@8");
  }
}

TEST_CASE_FIXTURE(World, "an urgent request at the instant that a hold ends evicts no one") {
  auto& r = sim.add<Resource>("r", 2, Preemption::resume);
  spawn(job("urgent", r, 10, 1));
  start(keep_lease, "ending", r, 0, 10, Request{.priority = 1});
  start(keep_lease, "long", r, 1, 20, Request{.priority = 2});
  CHECK(run() == "ending@10 urgent@11 long@21");
}

TEST_CASE("rounding does not carry work over the end of a shift") {
  const auto make_parts = [](World& w, Resource& r, int& parts, int most, bool leased) -> Process {
    for (; parts < most; ++parts) {
      if (leased) {
        const Lease lease = co_await r.acquire();
        co_await w.sim.hold(0.2);
      } else {
        co_await r.use(0.2);
      }
    }
  };
  for (const bool leased : {false, true}) {
    World w;
    int parts = 0;
    w.start(make_parts, w.sim.add<Resource>("r", day_shift(), Preemption::resume), parts, 40, leased);
    w.sim.run();
    CHECK(w.sim.now() == doctest::Approx(8).epsilon(leased ? 1e-14 : 1e-17));
  }
  World w;
  int parts = 0;
  w.start(make_parts, w.sim.add<Resource>("r", day_shift(), Preemption::restart), parts, 5000, false);
  w.sim.run_until(2399);
  CHECK(parts == 4000);
}

TEST_CASE("the adopter of a lease that was evicted on its way gets Preempted") {
  const auto run = [](Time delay, Time stay) {
    World w;
    w.start(
        [](World& world, Resource& r, Time adopt_at, Time end) -> Process {
          Lease lease = co_await r.acquire({.priority = 1});
          world.spawn(world.job("urgent", r, 0, 3));
          co_await world.sim.hold(0);
          world.start(adopt_after, std::move(lease), adopt_at);
          if (end > 0) co_await world.sim.hold(end);
        },
        w.sim.add<Resource>("r", 1, Preemption::resume), delay, stay);
    return w.run();
  };
  CHECK(run(0, 0) == "adopter@0 urgent@3");
  CHECK(run(0, 20) == "adopter@0 urgent@3");
  CHECK(run(1, 0) == "adopter@1 urgent@3");
}

TEST_CASE_FIXTURE(World, "a lease in a vector still brings Preempted to its holder") {
  auto& r = sim.add<Resource>("r", 1, Preemption::resume);
  start(
      [](World& w, Resource& from) -> Process {
        std::vector<Lease> leases;
        leases.push_back(co_await from.acquire({.priority = 1}));
        if (!co_await interruptible(w.sim.hold(10))) w.note("evicted");
      },
      r);
  spawn(job("urgent", r, 2, 1));
  CHECK(run() == "evicted@2 urgent@3");
}

TEST_CASE_FIXTURE(World, "the leftmost branch of a race evicts, although a later one is idle") {
  auto &a = sim.add<Resource>("a", 1, Preemption::resume), &b = sim.add<Resource>("b");
  start(keep_lease, "holder", a, 0, 10, Request{.priority = 1});
  start(
      [](World& w, Resource& first, Resource& second) -> Process {
        co_await w.sim.hold(1);
        const auto winner = co_await any_of(first.acquire(), second.acquire());
        w.note(static_cast<int>(winner.index()));
      },
      a, b);
  CHECK(run() == "0@1 holder evicted@1");
}

TEST_CASE_FIXTURE(World, "total_delay adds the waits that follow evictions") {
  auto& r = sim.add<Resource>("r", 1, Preemption::resume);
  SUBCASE("by hand") {
    spawn(job("low", r, 0, 10, {.priority = 1}));
    spawn(job("urgent", r, 4, 3));
    sim.run();
    CHECK(sim.report().find("r.delay")->value == 0);
    CHECK(sim.report().find("r.delay")->about == "time to the first grant");
    CHECK(sim.report().find("r.total_delay")->value == 1.5);
  }
  SUBCASE("in M/M/1 with two equal classes at load 0.8, where they are 11/3 and 4") {
    const auto arrivals = [](Simulation& s, Resource& server, int priority) -> Process {
      for (;;) {
        co_await s.hold(Exponential{2.5});
        s.spawn("work", [](Resource& at, int p) -> Process {
          co_await at.use(Exponential{1}, {.priority = p});
        }(server, priority));
      }
    };
    for (const int priority : {0, 1}) spawn(arrivals(sim, r, priority));
    sim.run_until(100'000);
    const Report report = sim.report();
    CHECK(report.find("r.total_delay")->value == doctest::Approx(4).epsilon(0.1));
    CHECK(report.find("r.total_delay")->value - r.delay().mean() == doctest::Approx(1.0 / 3).epsilon(0.02));
  }
}

TEST_CASE("the rule for shifts is apart from the rule for priorities") {
  const auto run = [](Preemption priorities, Preemption shifts) {
    World w;
    auto& r = w.sim.add<Resource>("r", 1, priorities);
    r.follow(day_shift(), shifts);
    w.spawn(w.job("long", r, 0, 9, {.priority = 1}));
    w.spawn(w.job("urgent", r, 2, 1));
    return w.run();
  };
  CHECK(run(Preemption::none, Preemption::none) == "long@9 urgent@25");
  CHECK(run(Preemption::none, Preemption::resume) == "urgent@25 long@26");
  CHECK(run(Preemption::resume, Preemption::none) == "urgent@3 long@10");
  CHECK(run(Preemption::restart, Preemption::resume) == "urgent@3 long@28");
}

TEST_CASE_FIXTURE(World, "a priority is any number or enum") {
  enum class Grade { gold, silver };
  auto& r = sim.add<Resource>("r");
  spawn(job("first", r, 0, 2));
  for (const double work : {0.9, 0.2}) spawn(job(detail::number_text(work), r, 1, work, {.priority = work}));
  spawn(job("silver", r, 1, 1, {.priority = Grade::silver}));
  CHECK(run() == "first@2 0.2@2.2 0.9@3.1 silver@4.1");

  const std::int64_t wide = 3;
  Request request{.priority = wide};
  CHECK(request.priority.value() == 3);
  request.priority = 0.25;
  CHECK(request.priority.value() == 0.25);
  static_assert(!std::is_convertible_v<decltype(request.priority), int>, "that would drop the fraction");
  spawn(job("", r, 5, 1, {.priority = std::nan("")}));
  CHECK(text(error_of([&] { sim.run(); })) == has("r: a priority is a number, not nan"));
}

TEST_CASE_FIXTURE(World, "a request that is promoted keeps its arrival time") {
  auto& r = sim.add<Resource>("r");
  const Handle holder = spawn(visit("holder", r, 0, 10));
  const Handle a = spawn(visit("A", r, 0.5, 1, {.priority = 1})),
               b = spawn(visit("B", r, 1, 1, {.priority = 2}));
  const Handle c = spawn(visit("C", r, 2, 1));
  const auto ids = [&] {
    std::vector<std::uint64_t> found;
    for (const Handle& handle : r.waiters()) found.push_back(handle.id());
    return found;
  };
  sim.run_until(7);
  CHECK(ids() == std::vector{c.id(), a.id(), b.id()});
  CHECK(r.set_priority(b, 0));
  CHECK(r.set_priority(holder, 0));
  CHECK(!r.set_priority(Handle(), 0));
  CHECK(ids() == std::vector{b.id(), c.id(), a.id()});
  sim.run_until(10);
  CHECK(r.delay().max() == 9);
  CHECK(run() == "holder@0 B@10 C@11 A@12");
}

TEST_CASE_FIXTURE(World, "a promotion may evict, also for a request in a race or in acquire_all") {
  auto& r = sim.add<Resource>("r", 1, Preemption::resume);
  spawn(job("holder", r, 0, 10));
  const Handle waiter = start(
      [](World& w, Resource& one, Resource& other) -> Process {
        co_await w.sim.hold(1);
        const auto leases = co_await within(20, acquire_all(other.acquire(), one.acquire()));
        w.note("promoted");
        co_await w.sim.hold(1);
      },
      r, sim.add<Resource>("other"));
  at(3, [&] { r.set_priority(waiter, -0.5); });
  CHECK(run() == "promoted@3 holder@11");
}

TEST_CASE_FIXTURE(World, "try_acquire is empty if it would have to wait") {
  auto& r = sim.add<Resource>("r", 2);
  Lease first = r.try_acquire();
  CHECK(first.units() == 1);
  CHECK(first.unit() == -1);
  CHECK(r.try_acquire({.units = 2}).units() == 0);
  spawn(visit("both", r, 0, 1, {.units = 2}));
  sim.run_until(3);
  CHECK(r.try_acquire().units() == 0);
  CHECK(r.try_acquire({.priority = -1}).units() == 1);
  first.release();
  CHECK(run() == "both@3");
}

TEST_CASE_FIXTURE(World, "a capacity may be unlimited, but not merely huge") {
  for (Resource* r :
       {&sim.add<Resource>("a", unlimited), &sim.add<Resource>("b", forever), &sim.add<Resource>("c")}) {
    if (r->capacity() == 1) r->set_capacity(forever);
    for (int i = 0; i < 2; ++i) spawn(job(r->name(), *r, 0, 1, {.units = 1'000'000}));
  }
  CHECK(run() == "a@1 a@1 b@1 b@1 c@1 c@1");
  CHECK(!sim.report().find("a.utilization"));
  CHECK(text(error_of([&] { sim.add<Resource>("huge", 5'000'000'000); })) ==
        has("is a whole number from 0 to 2e9"));
  CHECK_THROWS_AS(sim.add<Resource>("d").set_capacity(5'000'000'000), Error);
  CHECK(sim.add<Store<int>>("store", forever).capacity() == unlimited);
  CHECK(sim.add<Store<int>>("ordered", 3.0, std::less<>()).capacity() == 3);
  CHECK_THROWS_AS(sim.add<Store<int>>("bad", std::nan("")), Error);
}
