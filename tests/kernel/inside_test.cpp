// The order of ties, reseeding, and the list of processes.
#include <algorithm>
#include <map>
#include <set>
#include <vector>

#include "../world.hpp"
#include "sojourn/components/timetable.hpp"
#include "sojourn/random/distributions.hpp"

namespace sojourn::test::inside {
namespace {

// Notes its name at time 1, having been scheduled for that at `since`.
Process tie(World& w, std::string name, Time since, int priority = 0) {
  co_await w.sim.hold_until(since);
  co_await w.sim.hold_until(1, {.priority = priority});
  w.note(name);
}

std::string order_of_three(const SimulationOptions& options) {
  World w(options);
  w.spawn(tie(w, "late", 0.05, 1));
  w.spawn(tie(w, "a", 0.1));
  w.spawn(tie(w, "b", 0.2));
  w.spawn(tie(w, "c", 0.3));
  w.spawn(tie(w, "early", 0.4, -1));
  return w.run();
}

TEST_CASE("ties go first or last, within their priority") {
  CHECK(order_of_three({}) == "early@1 a@1 b@1 c@1 late@1");
  CHECK(order_of_three({.ties = TieOrder::last}) == "early@1 c@1 b@1 a@1 late@1");
}

TEST_CASE("a random order of ties is uniform, and the same on both calendars") {
  std::map<std::string, int> counts;
  for (std::uint64_t i = 0; i < 1200; ++i) {
    const std::string order = order_of_three({.replication = i, .ties = TieOrder::random});
    CHECK(order ==
          order_of_three({.replication = i, .calendar = CalendarKind::plain, .ties = TieOrder::random}));
    ++counts[order];
  }
  CHECK(counts.size() == 6);
  for (const auto& [order, count] : counts) CHECK(std::abs(count - 200) < 52);  // four standard deviations
}

TEST_CASE("in any order of ties, hold(0) yields, a shift comes first and a limit last") {
  for (std::uint64_t i = 0; i < 40; ++i) {
    World w({.replication = i, .ties = i == 0 ? TieOrder::last : TieOrder::random});
    Resource& desk = w.sim.add<Resource>("desk", 1);
    desk.follow(ShiftTable{{{0, 1}, {1, 2}}});
    Signal bell;
    bool rung = false;
    w.at(1, [&] {
      CHECK(desk.capacity() == 2);
      rung = true;
      bell.notify_all();
    });
    w.start([](World& world,
               Signal& signal) -> Process { world.note((co_await within(1, signal.wait())).has_value()); },
            bell);
    w.start(
        [](World& world, bool& done) -> Process {
          co_await world.sim.hold(1);
          co_await world.sim.hold(0);
          world.note(done);
        },
        rung);
    CHECK(w.run() == "1@1 1@1");
  }
}

TEST_CASE("thousands of ties are each delivered once, however the run is cut into steps") {
  const auto order = [](CalendarKind calendar, bool in_steps) {
    World w({.calendar = calendar, .ties = TieOrder::random});
    std::vector<int> seen;
    for (int i = 0; i < 3000; ++i) w.at(i % 3, [&seen, i] { seen.push_back(i); });
    if (in_steps) w.sim.run_until(0.5);
    while (in_steps && w.sim.advance(7)) {
    }
    w.sim.run();
    return seen;
  };
  const std::vector<int> seen = order(CalendarKind::sliced, false);
  CHECK(std::set(seen.begin(), seen.end()).size() == 3000);
  CHECK(std::ranges::is_sorted(seen, {}, [](int i) { return i % 3; }));
  CHECK(seen == order(CalendarKind::sliced, true));
  CHECK(seen == order(CalendarKind::plain, true));
}

// What is drawn after reseed(n) at time 1, from a stream, a later stream, and two streams of processes.
std::vector<double> future(const SimulationOptions& options, int drawn_before, std::uint64_t n) {
  Simulation sim(options);
  std::vector<double> draws;
  const auto drawer = [](Simulation& s, std::vector<double>& all, int before, Time at) -> Process {
    for (int i = 0; i < before; ++i) s.draw(Exponential{1});
    co_await s.hold_until(at);
    all.push_back(s.draw(Exponential{1}));
  };
  sim.spawn("old", drawer(sim, draws, drawn_before, 2));
  sim.spawn("own", drawer(sim, draws, drawn_before, 3), {.own_stream = true});
  if (drawn_before > 1) sim.stream("new").random();
  sim.run_until(1);
  sim.reseed(n);
  sim.spawn("new", drawer(sim, draws, 0, 4));
  sim.spawn("own", drawer(sim, draws, 0, 5), {.own_stream = true});
  sim.spawn("new own", drawer(sim, draws, 0, 6), {.own_stream = true});
  sim.run();
  return draws;
}

TEST_CASE(
    "after reseed every stream's numbers are fixed by the seed, the replication and n, and by no past") {
  for (const SimulationOptions& options : {SimulationOptions{},
                                           {.antithetic = true},
                                           {.engine = Engine::mrg32k3a},
                                           {.engine = Engine::mt19937}}) {
    CHECK(future(options, 0, 1) == future(options, 5, 1));
    SimulationOptions seeded = options, replicated = options;
    seeded.seed = 5;
    replicated.replication = 1;
    std::set<double> all;
    for (const auto& draws :
         {future(options, 1, 0), future(options, 1, 1), future(seeded, 1, 1), future(replicated, 1, 1)})
      all.insert(draws.begin(), draws.end());
    CHECK(all.size() == 20);
  }
  CHECK_THROWS_WITH_AS(Simulation({.engine = Engine::lehmer}).reseed(1), has("use xoshiro"), InputError);
}

TEST_CASE("reseed makes a stream forget its place in blocks") {
  const Distribution runs = BlockSample{Empirical{{1, 2, 3, 4, 5, 6, 7, 8, 9}}, 1000};
  std::set<double> firsts;
  for (int before = 0; before < 5; ++before) {
    Simulation sim;
    for (int i = 0; i < before; ++i) sim.stream("s").draw(runs);
    sim.reseed(3);
    firsts.insert(sim.stream("s").draw(runs));
  }
  CHECK(firsts.size() == 1);
}

struct Listed : World {
  Resource& desk = sim.add<Resource>("desk", 1);
  Signal bell{"the bell"};
  Event<> closed{"closing time"};
  int line = 0;

  Task<> work() {
    line = __LINE__ + 1;
    co_await sim.hold(5);
  }
  Task<> serve() {
    const Lease lease = co_await desk.acquire();
    co_await work();
  }
  Process customer() { co_await serve(); }
  Process guard() { co_await any_of(bell.wait(), closed.wait()); }
  Process sleeper() { co_await sim.hold(forever); }
  std::string at_line(int offset) const { return "inside_test.cpp:" + std::to_string(line + offset); }
};

TEST_CASE("the list of processes gives each one's line, wait, holdings and callers") {
  Listed w;
  w.sim.spawn("customer", w.customer());
  w.sim.spawn("customer", w.customer());
  w.sim.spawn("guard", w.guard());
  w.sim.spawn("sleeper", w.sleeper());
  CHECK(text(w.sim.processes()[0]) == has("is due to run"));
  w.at(1, [&] { CHECK(text(w.sim.processes().back()) == has("is running")); });
  w.sim.run_until(2);
  const std::vector<std::string> lines = w.sim.processes();
  REQUIRE(lines.size() == 4);
  CHECK(lines[0] == "customer#1 (" + w.at_line(0) + ") waits for time 5; holds desk; called from " +
                        w.at_line(4) + ", from " + w.at_line(6));
  CHECK(lines[1] ==
        "customer#2 (" + w.at_line(3) + ") waits for desk, held by customer#1; called from " + w.at_line(6));
  CHECK(lines[2] == "guard#3 (" + w.at_line(7) + ") waits for the bell, closing time");
  CHECK(lines[3] == "sleeper#4 (" + w.at_line(8) + ") waits for ever");
}

}  // namespace
}  // namespace sojourn::test::inside
