// The rules of a conveyor, in cases that are worked by hand.
#include "sojourn/movement/conveyor.hpp"

#include "../world.hpp"

namespace {

using namespace sojourn;
using namespace sojourn::movement;
using namespace sojourn::test;

struct Line : World {
  explicit Line(const ConveyorOptions& options) : belt(sim.add<Conveyor>("belt", options)) {}

  struct Trip {
    Time arrival = 0;
    double at = 0, size = 1, goal = 10;
    Time work = 0;
  };
  // Notes its name when it reaches its goal.
  Process item(std::string name, Trip trip) {
    co_await sim.hold_until(trip.arrival);
    const Ride ride = co_await belt.board(trip.at, trip.size);
    co_await ride.to(trip.goal);
    note(name);
    co_await sim.hold(trip.work);
  }
  Handle add(const char* name, Trip trip) { return spawn(item(name, trip)); }
  Process failure(Time from, Time to) {
    co_await sim.hold_until(from);
    const Lease down = co_await belt.take_down();
    co_await sim.hold_until(to);
  }
  double metric(const char* name) const { return sim.report().find(name)->value; }

  Conveyor& belt;
};

TEST_CASE("items close up behind one that stands, and then take time to move up") {
  Line w({.length = 10, .speed = 2});
  w.add("a", {.size = 2, .work = 4});
  w.add("b", {.size = 3, .work = 4});
  w.add("c", {});
  CHECK(w.run() == "a@5 b@10 c@15.5");
  CHECK(w.metric("belt.delay") == doctest::Approx((0 + 1 + 2.5) / 3));
  CHECK(w.metric("belt.inside") == doctest::Approx((9 + 13 + 13) / 15.5));
  CHECK(w.metric("belt.utilization") == doctest::Approx((2 * 9 + 3 * 13 + 13) / 155.0));
  CHECK(w.metric("belt.in_queue") == doctest::Approx(3.5 / 15.5));
}

TEST_CASE("a belt that does not accumulate stops for any item that stands") {
  for (const bool accumulating : {true, false}) {
    Line w({.length = 10, .accumulating = accumulating});
    w.add("ahead", {});
    w.add("behind", {.goal = 2, .work = 4});
    CHECK(w.run() == (accumulating ? "behind@3 ahead@10" : "behind@3 ahead@14"));
  }
}

TEST_CASE("an item boards in the first gap that is large enough, and nobody passes it in the queue") {
  Line w({.length = 20});
  for (const Time arrival : {0, 2, 5}) w.add("through", {.arrival = arrival, .goal = 20});
  w.add("large", {.arrival = 5.5, .at = 5, .size = 2, .goal = 6});
  w.add("small", {.arrival = 5.5, .at = 5, .size = 0.5, .goal = 5});
  CHECK(w.run() == "large@9 small@9 through@20 through@22 through@25");
}

TEST_CASE("a loop that is full keeps turning") {
  Line w({.length = 6, .loop = true});
  for (const double at : {0, 2, 4}) w.add("x", {.at = at, .size = 2, .goal = at == 0 ? 5 : at - 1});
  CHECK(w.run() == "x@5 x@5 x@5");
}

TEST_CASE("a belt follows its speed, and stands until every failure has ended") {
  Line w({.length = 10});
  w.add("a", {});
  w.at(2, [&] { w.belt.set_speed(0); });
  w.at(3, [&] { w.belt.set_speed(2); });
  w.spawn(w.failure(4, 6));
  w.spawn(w.failure(5, 7));
  w.spawn(w.failure(7, 8));
  CHECK(w.run() == "a@11");
  CHECK(w.metric("belt.down") == doctest::Approx(4 / 11.0));
}

TEST_CASE("a longer belt takes no more events") {
  const auto events = [](double length) {
    Line w({.length = length});
    for (int i = 0; i < 50; ++i) w.add("x", {.arrival = 2.0 * i, .goal = length, .work = 3});
    w.run();
    return w.sim.events();
  };
  CHECK(events(1e6) == events(1e3));
  CHECK(events(1e3) <= 50 * 5);
}

TEST_CASE("an item whose wait is broken off stands where it is") {
  Line w({.length = 10});
  w.start([](World& world) -> Process {
    const Ride ride = co_await static_cast<Line&>(world).belt.board(0, 1);
    const auto arrived = co_await within(3, ride.to(10));
    CHECK(!arrived);
    co_await world.sim.hold(5);
    CHECK(ride.position() == 3);
    co_await ride.to(10);
    world.note("slow");
  });
  w.add("next", {.goal = 4});
  CHECK(w.run() == "next@10 slow@15");
}

TEST_CASE("a Ride may outlive its belt") {
  Ride kept;
  {
    Line w({.length = 10});
    w.start(
        [](World& world, Ride* to) -> Process { *to = co_await static_cast<Line&>(world).belt.board(0, 1); },
        &kept);
    w.run();
    CHECK(w.belt.size() == 1);
  }
  CHECK(text(error_of([&] { kept.position(); })) == has("this Ride is on no belt"));
}

TEST_CASE("a deadlock through a belt is named") {
  Line w({.length = 10});
  Resource& tool = w.sim.add<Resource>("tool");
  const auto part = [](World& world, Resource& needed, bool first) -> Process {
    const Ride ride = co_await static_cast<Line&>(world).belt.board(0, 1);
    Lease lease;
    if (!first) lease = co_await needed.acquire();
    co_await ride.to(5);
    if (first) lease = co_await needed.acquire();
  };
  w.start(part, tool, true);
  w.start(part, tool, false);
  w.at(1000, [] {});
  w.sim.run_until(100);
  REQUIRE(w.sim.warnings().size() == 1);
  CHECK(text(w.sim.warnings()[0]) == has("deadlock: 2 processes"));
  CHECK(text(w.sim.warnings()[0]) == has("its arrival at 5 on belt"));
}

TEST_CASE("a position off the belt, and the like, is an Error that names the line") {
  const auto error = [](Line::Trip trip) {
    Line w({.length = 10});
    w.add("x", trip);
    return text(error_of([&] { w.run(); }));
  };
  CHECK(error({.at = 11}) == has("the position 11 is off the belt, which runs from 0 to 10"));
  CHECK(error({.at = 11}) == has("conveyor_test.cpp:23"));
  CHECK(error({.goal = -1}) == has("conveyor_test.cpp:24"));
  CHECK(error({.at = 5, .goal = 4}) == has("the item is at 5 and cannot go back to 4"));
  CHECK(error({.size = 0}) == has("a size is above 0"));
  CHECK(error({.size = 11}) == has("at most the length"));
  CHECK(text(error_of([] { Line({.length = 0}); })) == has("the length is finite and above 0"));
  CHECK(text(error_of([] { Line({.length = 1, .speed = -1}); })) == has("the speed is finite"));

  Line w({.length = 10});
  w.start([](World& world) -> Process { co_await static_cast<Line&>(world).belt.board(0, 1); });
  CHECK(text(error_of([&] { w.run(); })) == has("is not kept"));
}

}  // namespace
