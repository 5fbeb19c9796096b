// The clock, the order of events, and running in pieces.
#include <cmath>
#include <thread>

#include "../world.hpp"

using namespace sojourn;
using namespace sojourn::test;

namespace {

Process tick(World& w, int& count) {
  for (;;) {
    co_await w.sim.hold(1);
    ++count;
  }
}

Process hold_and_note(World& w, const char* name, Time delay, int priority = 0) {
  co_await w.sim.hold(delay, {.priority = priority});
  w.note(name);
}

Process wander(World& w) {
  for (int i = 0; i < 50; ++i) {
    co_await w.sim.hold(Exponential{1});
    w.note(i);
  }
}

}  // namespace

TEST_CASE_FIXTURE(World, "run_until runs every event at or before the time, and can be continued") {
  int count = 0;
  start(tick, count);
  sim.run_until(24);
  CHECK(count == 24);
  CHECK(sim.now() == 24);
  sim.run_until(30.5);
  CHECK(count == 30);
  CHECK(sim.now() == 30.5);
  CHECK(sim.events() == 31);
}

TEST_CASE_FIXTURE(World, "hold_until lands on its time exactly") {
  start([](World& w) -> Process {
    co_await w.sim.hold(0.2);
    co_await w.sim.hold_until(0.9);
  });
  sim.run();
  CHECK(sim.now() == 0.9);
}

TEST_CASE_FIXTURE(World, "events of one instant run by priority, then in order of scheduling") {
  spawn(hold_and_note(*this, "late", 1, 1));
  spawn(hold_and_note(*this, "a", 1));
  at(1, [&] { spawn(hold_and_note(*this, "spawned", 0)); });
  spawn(hold_and_note(*this, "b", 1));
  spawn(hold_and_note(*this, "early", 1, -1));
  CHECK(run() == "early@1 a@1 b@1 spawned@1 late@1");
}

TEST_CASE_FIXTURE(World, "hold(0) lets what is due run first, and a wait that is met at once does not") {
  auto& store = sim.add<Store<int>>("store");
  start(
      [](World& w, Store<int>& s) -> Process {
        co_await s.put(1);
        w.note(co_await s.get());
        co_await w.sim.hold(0);
        w.note("after");
      },
      store);
  start([](World& w) -> Process { co_return w.note("other"); });
  CHECK(run() == "1@0 other@0 after@0");
}

TEST_CASE_FIXTURE(World, "step runs one event, and says when there is none") {
  spawn(hold_and_note(*this, "a", 2));
  CHECK(sim.step());
  CHECK(sim.now() == 0);
  CHECK(sim.step());
  CHECK(log == "a@2");
  CHECK_FALSE(sim.step());
  CHECK(sim.idle());
}

TEST_CASE_FIXTURE(World, "stop ends the run after the present event, and leaves the clock there") {
  start([](World& w) -> Process {
    co_await w.sim.hold(3);
    w.sim.stop();
    co_await w.sim.hold(1);
    w.note("went on");
  });
  sim.run_until(10);
  CHECK(sim.stopped());
  CHECK(sim.now() == 3);
  CHECK(run() == "went on@4");
  CHECK_FALSE(sim.stopped());
}

TEST_CASE_FIXTURE(World, "an infinite hold is no event, and can be interrupted") {
  const Handle sleeper = start([](World& w) -> Process {
    try {
      co_await w.sim.hold(forever);
    } catch (const Interrupt&) {
      w.note("woken");
    }
  });
  sim.run();
  CHECK(sim.now() == 0);
  CHECK(sleeper.interrupt());
  CHECK(run() == "woken@0");
}

TEST_CASE("a run is the same in slices, on either calendar and on any thread") {
  const auto play = [](CalendarKind calendar, std::uint64_t slice) {
    World w({.calendar = calendar});
    for (int i = 0; i < 3; ++i) w.start(wander);
    while (w.sim.advance(slice)) {
    }
    return w.log + " " + std::to_string(w.sim.events());
  };
  const std::string whole = play(CalendarKind::plain, 1000);
  CHECK(whole.ends_with(" 153"));
  CHECK(play(CalendarKind::sliced, 1000) == whole);
  CHECK(play(CalendarKind::sliced, 1) == whole);
  std::string threaded;
  std::thread([&] { threaded = play(CalendarKind::sliced, 7); }).join();
  CHECK(threaded == whole);
}

TEST_CASE("a simulation outlives the thread that spawned its processes") {
  World w;
  std::thread([&] { w.spawn(hold_and_note(w, "a", 1)); }).join();
  CHECK(w.run() == "a@1");
}

TEST_CASE("a process draws from the stream that it is bound to, and one name is one stream") {
  World w({.seed = 1, .engine = Engine::lehmer});
  const auto draw = [](World& world) -> Process {
    co_await world.sim.hold(Uniform{0, 2147483647});
    world.note(static_cast<int>(std::lround(world.sim.now())));
  };
  std::string name = "a";
  w.sim.spawn(name, draw(w));
  w.sim.spawn(name, draw(w));
  name[0] = 'b';
  w.sim.spawn(name, draw(w));
  w.sim.run();
  // 48271, its square, and 48271 times the jump multiplier 22925.
  CHECK(text(w.log) == has("48271@"));
  CHECK(text(w.log) == has("182605794@"));
  CHECK(text(w.log) == has("1106612675@"));
}

TEST_CASE("arrival times stay the same when servers or streams are added") {
  const auto arrivals = [](int servers) {
    World w;
    if (servers > 1) w.sim.stream("another").random();
    auto& desk = w.sim.add<Resource>("desk", servers);
    w.start(
        [](World& world, Resource& resource) -> Process {
          for (int i = 0; i < 100; ++i) {
            co_await world.sim.hold(Exponential{1});
            world.note(i);
            world.sim.spawn("service",
                            [](Resource& r) -> Process { co_await r.use(Exponential{2}); }(resource));
          }
        },
        desk);
    return w.run();
  };
  CHECK(arrivals(1) == arrivals(3));
}
