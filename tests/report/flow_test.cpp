// The routes and times that --flow learns, on small models whose whole history can be worked out on paper.
#include <doctest/doctest.h>

#include <map>
#include <optional>
#include <sojourn/sojourn.hpp>
#include <string>

#include "sojourn/replication/recorder.hpp"
#include "sojourn/report/study/sections.hpp"

using namespace sojourn;

namespace {

using Moves = std::map<std::string, std::uint64_t>;
using Parts = std::map<std::string, double>;

struct Flows {
  Simulation sim;
  Resource& a = sim.add<Resource>("a", 1, Preemption::resume);
  Resource& b = sim.add<Resource>("b", 1);
  Store<int>& s = sim.add<Store<int>>("s");
  Store<int>& t = sim.add<Store<int>>("t", 1);
  FlowSummary flow;

  void run(Time warmup = 0) {
    const auto recorder = detail::record_flow(sim, true, std::nullopt);
    if (warmup > 0) {
      sim.run_until(warmup);
      sim.reset_statistics();
    }
    sim.run();
    detail::Outcome outcome;
    recorder->finish(Report(), outcome);
    detail::FlowTotals totals;
    totals.add(outcome.flow);
    flow = totals.summary();
  }

  Moves moves() const {
    Moves all;
    for (const auto& edge : flow.edges) all[edge.from + ">" + edge.to] = edge.count;
    return all;
  }

  Parts parts(const std::string& label, double FlowSummary::Part::* time = &FlowSummary::Part::mean) const {
    Parts all;
    for (const auto& times : flow.time) {
      if (times.label != label) continue;
      for (const auto& part : times.parts) all[detail::part_words(part)] = part.*time;
    }
    return all;
  }

  Process tour() {
    co_await a.use(2);
    co_await sim.hold(1);
    co_await b.use(4);
  }

  Process use(Resource& resource, Time start, Time work, int priority = 0) {
    co_await sim.hold(start);
    co_await resource.use(work, {.priority = priority});
  }

  Process source(Store<int>& store, int items, Time gap) {
    for (int i = 0; i < items; ++i) {
      co_await store.put(i);
      co_await sim.hold(gap);
    }
  }

  Process worker(Store<int>& from, Time work, Store<int>* to) {
    for (;;) {
      const int item = co_await from.get();
      co_await sim.hold(work);
      if (to) co_await to->put(item);
    }
  }
};

}  // namespace

TEST_CASE_FIXTURE(Flows, "a route runs from the outside to the outside, and each moment counts once") {
  // The second job waits for a from 0 to 2, and for b from 5 to 7.
  sim.spawn("job", tour());
  sim.spawn("job", tour());
  run();
  CHECK(moves() == Moves{{">a", 2}, {"a>b", 2}, {"b>", 2}});
  CHECK(parts("job") == Parts{{"waiting at a", 1},
                              {"served at a", 2},
                              {"elsewhere", 1},
                              {"waiting at b", 1},
                              {"served at b", 4}});
  CHECK(parts("job", &FlowSummary::Part::slowest) == Parts{{"waiting at a", 2},
                                                           {"served at a", 2},
                                                           {"elsewhere", 1},
                                                           {"waiting at b", 2},
                                                           {"served at b", 4}});
}

TEST_CASE_FIXTURE(Flows, "the slowest 5% are found without a record of each") {
  // Job k of 1,000 waits k - 1, so the slowest 50 wait 974.5 on average.
  for (int i = 0; i < 1000; ++i) sim.spawn("job", use(b, 0, 1));
  run();
  CHECK(parts("job")["waiting at b"] == doctest::Approx(499.5));
  CHECK(parts("job", &FlowSummary::Part::slowest)["waiting at b"] == doctest::Approx(974.5).epsilon(0.002));
}

TEST_CASE_FIXTURE(Flows, "coming back after an eviction is a wait, and no new visit") {
  sim.spawn("slow", use(a, 0, 10, 1));
  sim.spawn("urgent", use(a, 3, 2));
  run();
  CHECK(moves() == Moves{{">a", 2}, {"a>", 2}});
  CHECK(parts("slow") == Parts{{"waiting at a", 2}, {"served at a", 10}});
}

TEST_CASE_FIXTURE(Flows, "giving up is a visit, but losing a race is not") {
  sim.spawn("holder", use(a, 0, 5));
  sim.spawn("holder", use(b, 0, 9));
  sim.spawn("racer", [](Flows& f) -> Process {
    co_await f.sim.hold(1);
    const auto late = co_await within(1, f.b.acquire());
    const auto won = co_await any_of(f.b.acquire(), f.a.acquire());
  }(*this));
  run();
  CHECK(moves() == Moves{{">a", 1}, {">b", 2}, {"b>a", 1}, {"a>", 2}, {"b>", 1}});
}

TEST_CASE_FIXTURE(Flows, "a wait inside a task in a race is seen") {
  sim.spawn("holder", use(b, 0, 9));
  sim.spawn("racer", [](Flows& f) -> Process { co_await within(20, f.use(f.b, 1, 3)); }(*this));
  run();
  CHECK(parts("racer") == Parts{{"elsewhere", 1}, {"waiting at b", 8}, {"served at b", 3}});
}

TEST_CASE_FIXTURE(Flows, "a line of workers and buffers shows as a line") {
  // Three items come at 0, 1 and 2. They leave the first worker at 2, 4 and 6, and the second at 3, 5 and 7.
  sim.spawn("source", source(s, 3, 1));
  sim.spawn("first", worker(s, 2, &t));
  sim.spawn("second", worker(t, 1, nullptr));
  run();
  CHECK(moves() == Moves{{">s", 3}, {"s>t", 3}, {"t>", 3}});
  CHECK(parts("items from source") == Parts{{"waiting at s", 1}, {"served at s", 2}, {"served at t", 1}});
  CHECK(parts("second") == Parts{{"waiting at t", 4}, {"served at t", 3}});
}

TEST_CASE_FIXTURE(Flows, "an item that finds no room waits for it") {
  sim.spawn("source", source(s, 3, 0));
  sim.spawn("first", worker(s, 1, &t));
  sim.spawn("second", worker(t, 5, nullptr));
  run();
  // The third is ready at 3 and gets its place at 6. The second and third then wait there for 4 and 5.
  CHECK(parts("items from source")["waiting at t"] == doctest::Approx(4));
}

TEST_CASE_FIXTURE(Flows, "a batch travels together, through a resource and into one product") {
  sim.spawn("source", source(s, 6, 1));
  sim.spawn("packer", [](Flows& f) -> Process {
    for (;;) {
      co_await f.s.get(3);
      co_await f.b.use(1);
      co_await f.t.put(0);
    }
  }(*this));
  sim.spawn("sink", worker(t, 0, nullptr));
  run();
  CHECK(moves() == Moves{{">s", 6}, {"s>b", 6}, {"b>t", 6}, {"t>", 2}});
}

TEST_CASE_FIXTURE(Flows, "a wait that time will end is still a wait, at a store or at a level") {
  auto& tank = sim.add<Level>("tank");
  sim.spawn("source", source(s, 2, 7));
  sim.spawn("packer", [](Flows& f) -> Process {
    for (int box = 0; box < 3; ++box) {
      const std::vector<int> items = co_await f.s.get_up_to(3, 4);
      if (!items.empty()) co_await f.b.use(1);
    }
  }(*this));
  sim.spawn("filler", [](Level& level) -> Process {
    level.set_rate(2);
    co_await level.reaches(6);
  }(tank));
  run();
  // The items come at 0 and 7, and are taken at 4 and 9.
  CHECK(parts("items from source") == Parts{{"waiting at s", 3}, {"served at b", 1}});
  CHECK(parts("filler") == Parts{{"waiting at tank", 3}});
}

TEST_CASE_FIXTURE(Flows, "a store of tools that are borrowed is one stop on the borrower's route") {
  s.try_put(1);
  for (int i = 0; i < 2; ++i) {
    sim.spawn("job", [](Flows& f) -> Process {
      const int tool = co_await f.s.get();
      co_await f.sim.hold(4);
      co_await f.s.put(tool);
      co_await f.b.use(1);
    }(*this));
  }
  run();
  CHECK(moves() == Moves{{">s", 2}, {"s>b", 2}, {"b>", 2}});
  CHECK(parts("job") == Parts{{"waiting at s", 2}, {"served at s", 4}, {"served at b", 1}});
}

TEST_CASE_FIXTURE(Flows, "waits at levels, containers and shared servers count too") {
  auto& gate = sim.add<Level>("gate");
  auto& tank = sim.add<Container>("tank", 10, 0);
  auto& cpu = sim.add<SharedServer>("cpu");
  sim.spawn("job", [](Level& level, Container& container, SharedServer& server) -> Process {
    co_await level.until([](double x) { return x > 0; });
    co_await container.get(2);
    co_await server.use(4);
  }(gate, tank, cpu));
  sim.spawn("keeper", [](Simulation& clock, Level& level, Container& container) -> Process {
    co_await clock.hold(1);
    level.set(1);
    co_await clock.hold(2);
    co_await container.put(5);
  }(sim, gate, tank));
  run();
  CHECK(parts("job") == Parts{{"waiting at gate", 1}, {"waiting at tank", 2}, {"served at cpu", 4}});
  CHECK(moves() ==
        Moves{{">gate", 1}, {"gate>tank", 1}, {"tank>cpu", 1}, {"cpu>", 1}, {">tank", 1}, {"tank>", 1}});
}

TEST_CASE_FIXTURE(Flows, "a breakdown is no visit, and the job waits through it") {
  sim.spawn("job", use(a, 0, 10));
  sim.spawn("fault", [](Flows& f) -> Process {
    co_await f.sim.hold(4);
    const Lease down = co_await f.a.take_down();
    co_await f.sim.hold(3);
    const Lease rest = co_await f.b.take_break();
  }(*this));
  run();
  CHECK(moves() == Moves{{">a", 1}, {"a>", 1}});
  CHECK(parts("job") == Parts{{"waiting at a", 3}, {"served at a", 10}});
}

TEST_CASE_FIXTURE(Flows, "the warm-up's moves are dropped, and those who finish after it count whole") {
  sim.spawn("job", tour());
  sim.spawn("job", tour());
  run(8);
  CHECK(moves() == Moves{{"b>", 1}});
  CHECK(flow.time.at(0).count == 1);
  CHECK(flow.time.at(0).mean == 11);
}

TEST_CASE_FIXTURE(Flows, "what is kept of a run does not grow with its length") {
  sim.spawn("source", source(s, 5000, 1));
  sim.spawn("sink", worker(s, 0, nullptr));
  const auto recorder = detail::record_flow(sim, true, std::nullopt);
  sim.run();
  detail::Outcome outcome;
  recorder->finish(Report(), outcome);
  CHECK(outcome.flow.numbers.size() < 50);
}
