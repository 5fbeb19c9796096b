// Queues, pre-emption, capacity and deadlocks of a Resource.
#include "../world.hpp"
#include "sojourn/kernel/races/all_of.hpp"
#include "sojourn/kernel/races/interruptible.hpp"

using namespace sojourn;
using namespace sojourn::test;

namespace {

Process take_in_turn(World& w, Resource& first, Resource& second) {
  const Lease one = co_await first.acquire();
  co_await w.sim.hold(1);
  const Lease other = co_await second.acquire();
  w.note("both");
}

Process take_together(World& w, Resource& first, Resource& second) {
  const auto [one, other] = co_await acquire_all(first.acquire(), second.acquire());
  co_await w.sim.hold(1);
  w.note(one.units() + other.units());
}

// Holds a plain lease, then waits for `next` or for 10; notes its name if it is pre-empted.
Process hold_lease(World& w, const char* name, Resource& resource, int priority, Resource* next = nullptr) {
  const Lease lease = co_await resource.acquire({.priority = priority});
  try {
    if (next) co_await next->acquire();
    co_await w.sim.hold(10);
  } catch (const Preempted& preempted) {
    w.note(!lease && preempted.resource == &resource && preempted.since == 0 ? name : "wrong");
  }
}

std::string urgent_at(Time arrival, Preemption rule, bool urgent_is_scheduled_first) {
  World w;
  auto& cpu = w.sim.add<Resource>("cpu", 1, rule);
  if (urgent_is_scheduled_first) w.spawn(w.job("urgent", cpu, arrival, 3));
  w.spawn(w.job("first", cpu, 0, 10, {.priority = 1}));
  if (!urgent_is_scheduled_first) w.at(1, [&] { w.spawn(w.job("urgent", cpu, arrival, 3)); });
  return w.run();
}

std::string capacity_drop(Preemption rule) {
  World w;
  auto& crew = w.sim.add<Resource>("crew", 3, rule);
  for (const int work : {6, 7, 8, 6}) w.spawn(w.job(std::to_string(work), crew, 0, work));
  w.at(4, [&] { crew.set_capacity(1); });
  return w.run();
}

}  // namespace

TEST_CASE_FIXTURE(World, "nobody passes the head of the queue, or stays stuck once it leaves") {
  auto& pool = sim.add<Resource>("pool", 2);
  spawn(visit("A", pool, 0, 10));
  start(
      [](World& w, Resource& r) -> Process {
        co_await w.sim.hold(1);
        co_await within(2, r.acquire({.units = 2}));
      },
      pool);
  spawn(visit("C", pool, 2, 1));
  CHECK(run() == "A@0 C@3");
}

TEST_CASE_FIXTURE(World, "a holder that releases and asks again goes behind those who wait") {
  auto& desk = sim.add<Resource>("desk");
  start(
      [](World& w, Resource& r) -> Process {
        Lease lease = co_await r.acquire();
        co_await w.sim.hold(2);
        lease.release();
        lease = co_await r.acquire();
        w.note("again");
      },
      desk);
  spawn(visit("other", desk, 1, 1));
  CHECK(run() == "other@2 again@3");
}

TEST_CASE("the queue is served by priority, then first or last come") {
  const auto order = [](QueueOrder rule) {
    World w;
    auto& desk = w.sim.add<Resource>("desk", 1, rule);
    char name = 'a';
    for (const int priority : {0, 2, 0, 1, 2, 1, 0})
      w.spawn(w.visit(std::string(1, name++), desk, 0, 1, {.priority = priority}));
    return w.run();
  };
  CHECK(order(QueueOrder::fifo) == "a@0 c@1 g@2 d@3 f@4 b@5 e@6");
  CHECK(order(QueueOrder::lifo) == "a@0 g@1 c@2 f@3 d@4 e@5 b@6");
}

TEST_CASE_FIXTURE(
    World, "in random order each of those waiting is as likely to be next, however long it has waited") {
  auto& desk = sim.add<Resource>("desk", 1, QueueOrder::random);
  // Five circulate, so four wait whenever one is picked: a wait is geometric, and a quarter of them are 1 or
  // less.
  for (int i = 0; i < 5; ++i) {
    spawn([](Resource& r) -> Process {
      for (;;) co_await r.use(1);
    }(desk));
  }
  sim.run_until(20'000);
  CHECK(desk.delay().histogram().bins.back().low > 20);
  double shortest = 0;
  for (const Bin& bin : desk.delay().histogram().bins) shortest += bin.low <= 1 ? bin.share : 0;
  CHECK(shortest == doctest::Approx(0.25).epsilon(0.01));
}

TEST_CASE("evicted work resumes or restarts") {
  CHECK(urgent_at(4, Preemption::resume, true) == "urgent@7 first@13");
  CHECK(urgent_at(4, Preemption::restart, true) == "urgent@7 first@17");
  CHECK(urgent_at(4, Preemption::none, true) == "first@10 urgent@13");
}

TEST_CASE("work that ends at the instant of an urgent request is done, whichever was scheduled first") {
  for (const Preemption rule : {Preemption::resume, Preemption::restart}) {
    for (const bool order : {true, false}) CHECK(urgent_at(10, rule, order) == "first@10 urgent@13");
  }
}

TEST_CASE_FIXTURE(World, "and no one else is evicted in its place") {
  auto& cpu = sim.add<Resource>("cpu", 2, Preemption::restart);
  spawn(job("urgent", cpu, 10, 1));
  spawn(job("ending", cpu, 0, 10, {.priority = 1}));
  spawn(job("long", cpu, 1, 20, {.priority = 1}));
  CHECK(run() == "ending@10 urgent@11 long@21");
}

TEST_CASE_FIXTURE(World, "only as many are evicted as needed, the latest first") {
  auto& pool = sim.add<Resource>("pool", 3, Preemption::resume);
  for (const char* name : {"A", "B", "C"}) start(hold_lease, name, pool, 1, nullptr);
  spawn(job("urgent", pool, 1, 1, {.units = 2}));
  CHECK(run() == "C@1 B@1 urgent@2");
}

TEST_CASE_FIXTURE(World, "nobody is evicted if that would not be enough") {
  auto& pool = sim.add<Resource>("pool", 3, Preemption::resume);
  for (const int priority : {0, 0, 1}) start(hold_lease, "evicted", pool, priority, nullptr);
  spawn(job("urgent", pool, 1, 1, {.units = 2}));
  spawn(job("late", pool, 20, 1));
  sim.run_until(9);
  CHECK(log.empty());
  CHECK(pool.in_use() == 3);
}

TEST_CASE_FIXTURE(World, "a holder that is pre-empted while it queues elsewhere leaves that queue") {
  auto& cpu = sim.add<Resource>("cpu", 1, Preemption::resume);
  auto& disk = sim.add<Resource>("disk", 0);
  start(hold_lease, "preempted", cpu, 1, &disk);
  spawn(job("urgent", cpu, 1, 1));
  CHECK(run() == "preempted@1 urgent@2");
  CHECK(disk.waiting() == 0);
}

TEST_CASE_FIXTURE(World, "Preempted reaches a task in a race, and the holder of a lease that was passed on") {
  auto& cpu = sim.add<Resource>("cpu", 2, Preemption::resume);
  start([](World& w, Resource& r) -> Process { co_await within(5, hold_lease(w, "task", r, 1)); }, cpu);
  start(
      [](World& w, Resource& r) -> Process {
        Lease lease = co_await r.acquire({.priority = 1});
        w.start(
            [](World& world, Lease mine) -> Process {
              mine.adopt();
              try {
                co_await world.sim.hold(10);
              } catch (const Preempted&) {
                world.note("heir");
              }
            },
            std::move(lease));
        co_await w.sim.hold(10);
      },
      cpu);
  at(1, [&] { cpu.set_capacity(0); });
  CHECK(run() == "heir@1 task@1");
}

TEST_CASE_FIXTURE(World,
                  "Preempted follows a lease that a raced task returns in the instant of its eviction") {
  auto& cpu = sim.add<Resource>("cpu", 0, Preemption::resume);
  start(
      [](World& w, Resource& r) -> Process {
        const auto fetch = [](Resource& from) -> Task<Lease> { co_return co_await from.acquire(); };
        const auto lease = co_await within(9, fetch(r));
        try {
          co_await w.sim.hold(5);
        } catch (const Preempted&) {
          w.note(lease->units());
        }
      },
      cpu);
  at(2, [&] {
    cpu.set_capacity(1);
    cpu.set_capacity(0);
  });
  CHECK(run() == "0@2");
}

TEST_CASE_FIXTURE(World, "a branch is not left waiting for what its rival's eviction has freed") {
  auto &cpu = sim.add<Resource>("cpu", 1, Preemption::resume), &disk = sim.add<Resource>("disk");
  start(
      [](World& w, Resource& held, Resource& used) -> Process {
        const Lease lease = co_await held.acquire({.priority = 1});
        if (!co_await interruptible(used.use(10))) w.note("evicted");
      },
      cpu, disk);
  start(
      [](World& w, Resource& first, Resource& second) -> Process {
        co_await w.sim.hold(1);
        const auto won = co_await any_of(first.use(5), second.acquire());
        w.note(static_cast<int>(won.index()));
      },
      cpu, disk);
  CHECK(run() == "evicted@1 1@1");
}

TEST_CASE("a drop in capacity lets holders finish, or evicts the latest") {
  CHECK(capacity_drop(Preemption::none) == "6@6 7@7 8@8 6@14");
  CHECK(capacity_drop(Preemption::resume) == "6@6 7@9 8@13 6@19");
}

TEST_CASE_FIXTURE(World, "a rise in capacity serves the queue") {
  auto& crew = sim.add<Resource>("crew", 0);
  for (const char* name : {"a", "b", "c"}) spawn(job(name, crew, 0, 1));
  SUBCASE("by hand") {
    at(8, [&] { crew.set_capacity(2); });
  }
  SUBCASE("by a table of shifts") { crew.follow(ShiftTable{{{0, 0}, {8, 2}}, 24}); }
  CHECK(run() == "a@9 b@9 c@10");
  CHECK(sim.now() == 10);
}

TEST_CASE_FIXTURE(World, "shifts repeat, come first at their instant, and do not keep a hopeless run going") {
  auto& crew = sim.add<Resource>("crew", ShiftTable::every(5, {1, 0}));
  for (const char* name : {"a", "b", "c"}) spawn(job(name, crew, 0, 5));
  spawn(job("never", crew, 0, 1, {.units = 2}));
  CHECK(run() == "a@5 b@15 c@25");
  CHECK(sim.now() < 50);
  sim.run_until(1002);
  CHECK(crew.capacity() == 1);
}

TEST_CASE("work that resumes is finished over any number of shifts, and work that cannot be ends the run") {
  const auto run = [](Preemption rule, Time work) {
    World w;
    w.spawn(w.job("done", w.sim.add<Resource>("crew", ShiftTable{{{0, 1}, {8, 0}}, 24}, rule), 0, work));
    return w.run();
  };
  CHECK(run(Preemption::resume, 20) == "done@52");
  CHECK(run(Preemption::resume, 801) == "done@2401");
  CHECK(run(Preemption::resume, forever).empty());
  CHECK(run(Preemption::restart, 20).empty());
}

TEST_CASE_FIXTURE(World, "a deadlock ends the run, and names both processes and the holders") {
  auto &r1 = sim.add<Resource>("r1"), &r2 = sim.add<Resource>("r2");
  sim.spawn("A", take_in_turn(*this, r1, r2));
  sim.spawn("B", take_in_turn(*this, r2, r1));
  SUBCASE("with nothing else to do") { sim.run(); }
  SUBCASE("while the rest of the model goes on") {
    at(100, [] {});
    sim.run_until(50);
  }
  const std::vector<Blocked> blocked = sim.blocked();
  REQUIRE(blocked.size() == 2);
  CHECK(blocked[0].text() == "A#1 (resource_test.cpp:14) waits for r2, held by B#2");
  CHECK(blocked[1].text() == "B#2 (resource_test.cpp:14) waits for r1, held by A#1");
  REQUIRE(sim.warnings().size() == 1);
  CHECK(sim.warnings()[0].starts_with("deadlock: 2 processes"));
}

TEST_CASE_FIXTURE(World, "a limit that never comes hides no deadlock") {
  auto &r1 = sim.add<Resource>("r1"), &r2 = sim.add<Resource>("r2");
  spawn(take_in_turn(*this, r1, r2));
  start(
      [](World& w, Resource& a, Resource& b) -> Process { co_await within(forever, take_in_turn(w, a, b)); },
      r2, r1);
  at(100, [] {});
  sim.run_until(50);
  CHECK(sim.warnings().at(0).starts_with("deadlock: 2 processes"));
}

TEST_CASE_FIXTURE(World, "a server that waits for work or for the word to stop is no deadlock") {
  Event<> stop;
  Signal work;
  auto& inbox = sim.add<Store<int>>("inbox");
  spawn([](Store<int>& s, Event<>& e) -> Process { co_await any_of(s.get(), e.wait()); }(inbox, stop));
  sim.run();
  CHECK(sim.warnings().empty());
  CHECK(sim.blocked().at(0).idle);

  spawn([](Signal& s, Event<>& e) -> Process { co_await all_of(s.wait(), e.wait()); }(work, stop));
  spawn([](Event<>& e) -> Process { co_await within(forever, e.wait()); }(stop));
  sim.run();
  CHECK(sim.warnings().at(0).starts_with("stuck since time 0: 2 processes"));
}

TEST_CASE_FIXTURE(World, "a dispatcher that passes its leases on is no deadlock") {
  start(
      [](World& w, Resource& r) -> Process {
        for (;;) {
          Lease lease = co_await r.acquire();
          w.start([](World& world, Lease /*kept*/) -> Process { co_await world.sim.hold(1); },
                  std::move(lease));
        }
      },
      sim.add<Resource>("pool", 2));
  sim.run_until(5.5);
  CHECK(sim.warnings().at(0).starts_with("1 process is still waiting for pool"));
}

TEST_CASE_FIXTURE(World, "acquire_all does not deadlock, and holds nothing while it waits") {
  auto &r1 = sim.add<Resource>("r1"), &r2 = sim.add<Resource>("r2");
  SUBCASE("in opposite orders") {
    start(take_together, r1, r2);
    start(take_together, r2, r1);
    CHECK(run() == "2@1 2@2");
  }
  SUBCASE("against one who takes them in turn") {
    start(take_in_turn, r2, r1);
    start(take_together, r1, r2);
    CHECK(run() == "both@1 2@2");
  }
  SUBCASE("twice from one resource") {
    start(take_together, r1, r1);
    at(3, [&] { r1.set_capacity(2); });
    CHECK(run() == "2@4");
  }
  CHECK(sim.warnings().empty());
}

TEST_CASE_FIXTURE(World, "a request for more than the capacity waits, and the warning says so") {
  spawn(job("big", sim.add<Resource>("pool", 3), 0, 1, {.units = 5}));
  sim.run();
  REQUIRE(sim.warnings().size() == 1);
  CHECK(text(sim.warnings()[0]) == has("5 of 3"));
}

TEST_CASE_FIXTURE(World, "the results say how many are still waiting, and an idle server is no deadlock") {
  auto& desk = sim.add<Resource>("desk");
  spawn([](Store<int>& s) -> Process { co_await s.get(); }(sim.add<Store<int>>("inbox")));
  for (int i = 0; i < 4; ++i) spawn(job("", desk, 0, 10));
  sim.run_until(5);
  REQUIRE(sim.warnings().size() == 1);
  CHECK(sim.warnings()[0].starts_with("3 processes are still waiting for desk"));
  CHECK(sim.report().find("desk.still_waiting")->value == 3);
  sim.run();
  CHECK(sim.warnings().empty());
  CHECK(sim.blocked().at(0).idle);
  CHECK(desk.delay().mean() == 15);
  CHECK(desk.queue().mean() == 1.5);
}

TEST_CASE("utilization is busy time over capacity time, and never above 1") {
  const auto utilization = [](int capacity, Time work) {
    World w;
    auto& crew = w.sim.add<Resource>("crew");
    crew.follow(ShiftTable{{{0, 1.0 * capacity}, {10, 0}}});
    w.spawn(w.job("", crew, 0, work));
    w.sim.run_until(20);
    return crew.utilization();
  };
  CHECK(utilization(2, 10) == 0.5);
  CHECK(utilization(1, 15) == 1);
}

TEST_CASE_FIXTURE(World, "a lease that is never kept gets a warning") {
  start(
      [](World& w, Resource& r) -> Process {
        for (int i = 0; i < 10; ++i) {
          (co_await r.acquire()).release();
          co_await w.sim.hold(1);
        }
      },
      sim.add<Resource>("desk"));
  sim.run();
  CHECK(sim.report().findings().at(0).text.starts_with("desk was never held"));
}

TEST_CASE_FIXTURE(World, "bad capacities and requests are refused") {
  CHECK(text(error_of([&] { sim.add<Resource>("bad", 2.7); })) ==
        has("a whole number from 0 to 2e9, or unlimited, not 2.7"));
  CHECK(sim.add<Resource>("good", 2.0, QueueOrder::lifo).capacity() == 2);
  CHECK(text(error_of([&] { sim.add<Resource>("bad", -1); })) ==
        has("bad: a capacity is a whole number from 0 to 2e9, or unlimited, not -1"));
  spawn(job("", sim.add<Resource>("desk"), 0, 1, {.units = 0}));
  CHECK(text(error_of([&] { sim.run(); })) == has("desk: a request is for at least 1 unit"));
  CHECK_THROWS_AS(ShiftTable({{0, 1.5}}), InputError);
  CHECK_THROWS_AS(ShiftTable({{1, 1}}), InputError);
  CHECK_THROWS_AS(RateTable({{0, 1}, {30, 1}}, 24), InputError);
  CHECK_THROWS_AS(RateTable({{0, -1}}), InputError);
}

TEST_CASE_FIXTURE(World, "work that takes no time is not taken for a lease that was dropped") {
  auto& desk = sim.add<Resource>("desk");
  for (int i = 0; i < 20; ++i) spawn(job("job", desk, i, 0));
  sim.run();
  CHECK(sim.report().findings().empty());
}
