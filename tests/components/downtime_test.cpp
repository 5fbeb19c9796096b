// Failures, breaks and wear of a Resource.
#include "resource_scripts.hpp"

using namespace sojourn;
using namespace sojourn::test;

TEST_CASE_FIXTURE(World, "a failure pauses a use, on shift or not") {
  auto& r = sim.add<Resource>("r", day_shift(), Preemption::resume);
  spawn(job("done", r, 0, 10));
  spawn(outage(*this, r, 7, 10));
  CHECK(run() == "done@27");
  CHECK(r.busy_time() == 10);
  CHECK(r.capacity_time() == 10);
  CHECK(r.down_time() == 3);
  CHECK(sim.report().find("r.down")->value == 3.0 / 27);
}

TEST_CASE("work that a failure pauses resumes, unless the rule is restart") {
  const auto run = [](Preemption rule, QueueOrder order) {
    World w;
    auto& r = w.sim.add<Resource>("r", 1, rule, order);
    w.spawn(w.job("done", r, 0, 10));
    w.spawn(outage(w, r, 4, 6));
    return w.run();
  };
  CHECK(run(Preemption::none, QueueOrder::fifo) == "done@12");
  CHECK(run(Preemption::none, QueueOrder::lifo) == "done@12");
  CHECK(run(Preemption::restart, QueueOrder::fifo) == "done@16");
}

TEST_CASE_FIXTURE(World, "a failure takes an idle unit if there is one, and else the latest holder's") {
  auto& r = sim.add<Resource>("r", 3);
  start(keep_lease, "first", r, 0, 10, Request{});
  start(keep_lease, "second", r, 1, 10, Request{});
  spawn(outage(*this, r, 2, 20));
  spawn(outage(*this, r, 3, 20));
  CHECK(run() == "second evicted@3 first@10");
  CHECK(r.down_time() == 18 + 17);
}

TEST_CASE_FIXTURE(World, "the first failure finds a holder that is a task in a race") {
  auto& r = sim.add<Resource>("r");
  start([](World& w,
           Resource& from) -> Process { co_await within(20, keep_lease(w, "task", from, 0, 10, {})); },
        r);
  spawn(outage(*this, r, 2, 3));
  CHECK(run() == "task evicted@2");
}

TEST_CASE_FIXTURE(World, "a failure stops work that runs past its shift, but not work that ends just then") {
  auto& r = sim.add<Resource>("r", day_shift());
  SUBCASE("overtime") {
    spawn(job("done", r, 0, 10));
    spawn(outage(*this, r, 9, 11));
    CHECK(run() == "done@25");
  }
  SUBCASE("a tie") {
    spawn(outage(*this, r, 2, 3));
    spawn(outage(*this, r, 5, 6));
    spawn(job("use", r, 0, 2));
    start(keep_lease, "lease", r, 1, 2, Request{});
    CHECK(run() == "use@2 lease@5");
  }
}

TEST_CASE_FIXTURE(World, "a unit with two failures at once is down until both have ended") {
  auto& r = sim.add<Resource>("r");
  spawn(job("done", r, 0, 2));
  spawn(outage(*this, r, 1, 5));
  spawn(outage(*this, r, 3, 8));
  CHECK(run() == "done@9");
  CHECK(r.down_time() == 7);
}

TEST_CASE_FIXTURE(World, "a break waits for the work in hand, and goes ahead of the queue") {
  auto& r = sim.add<Resource>("r");
  spawn(job("a", r, 0, 6));
  spawn(job("b", r, 0, 1));
  SUBCASE("it is taken") {
    spawn(rest(*this, r, 4, 1));
    CHECK(run() == "a@6 break@6 b@8");
    CHECK(r.utilization() == 1);
    CHECK(r.delay().count() == 2);
  }
  SUBCASE("it is given up") {
    start([](World& w, Resource& at) -> Process { co_await within(5, rest(w, at, 4, 1)); }, r);
    sim.run_until(4);
    CHECK(sim.blocked().at(1).waits_for == "time 5, a break at r");
    CHECK(sim.warnings().at(0).starts_with("1 process is still waiting"));
    CHECK(run() == "a@6 b@7");
  }
}

TEST_CASE_FIXTURE(World, "a break that falls due off shift is taken at once") {
  spawn(rest(*this, sim.add<Resource>("r", day_shift()), 10, 1));
  CHECK(run() == "break@10");
}

TEST_CASE_FIXTURE(World, "wear counts busy time alone, of all units, and across a reset") {
  auto& r = sim.add<Resource>("r", 2);
  start(
      [](World& w, Resource& machine) -> Process {
        for (;;) {
          co_await machine.worked(4);
          w.note("worn");
        }
      },
      r);
  spawn(job("a", r, 1, 3));
  spawn(job("b", r, 10, 4));
  spawn(job("c", r, 12, 1));
  at(3, [&] { sim.reset_statistics(); });
  CHECK(run() == "a@4 worn@11 c@13 b@14 worn@14");
  CHECK(sim.warnings().empty());
  start([](World&, Resource& machine) -> Process { co_await machine.worked(-1); }, r);
  CHECK(text(error_of([&] { sim.run(); })) == has("r: work is 0 or more, not -1"));
}

TEST_CASE_FIXTURE(World, "an observer is told of queues, evictions and failures") {
  struct Recorder : Observer {
    void notice(const Happening& happening) override {
      if (!happening.component) return;
      words += happening.kind == Happening::Kind::acquired ? " +" : " -";
      words += happening.purpose == Happening::Purpose::down ? "down" : std::to_string(happening.id);
    }
    void notice_change(const detail::Change& change) override {
      if (change.kind == detail::Change::Kind::joined) words += " joined";
      if (change.kind == detail::Change::Kind::rejoined) words += " rejoined";
      if (change.kind == detail::Change::Kind::gave_up) words += " gave up";
    }
    std::string words;
  } recorder;
  auto& r = sim.add<Resource>("r");
  sim.observe(&recorder);
  spawn(job("", r, 0, 5));
  spawn([](Simulation& s, Resource& at) -> Process {
    co_await s.hold(1);
    co_await within(1, at.acquire());
  }(sim, r));
  spawn(outage(*this, r, 3, 4));
  sim.run();
  sim.observe(nullptr);
  CHECK(recorder.words == " +1 joined gave up +down -1 rejoined -down +1 -1");
}
