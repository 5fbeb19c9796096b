// The rules of networks and fleets, in cases that are worked by hand.
#include "sojourn/movement/fleet.hpp"

#include "../world.hpp"
#include "sojourn/model/data_table.hpp"

namespace {

using namespace sojourn;
using namespace sojourn::movement;
using namespace sojourn::test;

struct Depot : World {
  Depot(const Network& roads, const FleetOptions& options) : carts(sim.add<Fleet>("carts", roads, options)) {}

  // Notes the vehicle and the place when it has delivered.
  Process carry(Time at, std::string from, std::string to, Time unloading, FetchOptions options) {
    co_await sim.hold_until(at);
    const Vehicle cart = co_await carts.fetch(from, options);
    co_await cart.drive(to);
    note(std::to_string(cart.index()) + to);
    co_await sim.hold(unloading);
  }
  Handle add(Time at, const char* from, const char* to, Time unloading = 0, FetchOptions options = {}) {
    return spawn(carry(at, from, to, unloading, options));
  }
  Process failure(int index, Time from, Time to) {
    co_await sim.hold_until(from);
    const Lease down = co_await carts.unit(index).take_down();
    co_await sim.hold_until(to);
  }
  double metric(const char* name) const { return sim.report().find(name)->value; }

  Fleet& carts;
};

// a, b, c and d in a row, 10 apart.
Network street() {
  Network roads;
  for (const char* ends : {"ab", "bc", "cd"}) roads.two_way({ends, 1}, {ends + 1, 1}, 10);
  return roads;
}

// The homes p and q join a one-way loop at a. It passes b and c, each 10 on.
Network circuit() {
  Network roads;
  for (const char* ends : {"ab", "bc", "ca"}) roads.one_way({ends, 1}, {ends + 1, 1}, 10);
  for (const char* home : {"p", "q"}) roads.two_way(home, "a", 2);
  return roads;
}

TEST_CASE("the nearest idle vehicle comes, and stays where it delivers") {
  Depot w(street(), {.homes = {"a", "d"}, .speed = 2});
  w.add(0, "c", "a");
  w.add(0, "c", "d", 5);
  w.add(1, "b", "c");
  CHECK(w.run() == "1a@15 0d@15 1c@25");
  CHECK(w.metric("carts.delay") == doctest::Approx(14 / 3.0));
  CHECK(w.metric("carts.empty") == doctest::Approx(20 / 50.0));
  CHECK(w.metric("carts.loaded") == doctest::Approx(25 / 50.0));
  CHECK(w.metric("carts.utilization") == doctest::Approx(45 / 50.0));
  CHECK(w.metric("carts.0.utilization") == doctest::Approx(20 / 25.0));
}

TEST_CASE("a path is the shortest that passes no place which forbids it") {
  Network roads = street();
  roads.one_way("a", "c", 25);
  for (const char* expected : {"0c@20", "0c@25"}) {
    Depot w(roads, {.homes = {"a"}});
    w.add(0, "a", "c");
    CHECK(w.run() == expected);
    roads.no_through("b");
  }
}

TEST_CASE("fetches are served by priority, and by vehicles that are on shift") {
  Depot w(street(), {.homes = {"a"}});
  w.carts.unit(0).follow(ShiftTable{{{0, 0}, {5, 1}, {10, 0}, {100, 1}}});
  w.add(0, "b", "c", 0, {.priority = 1});
  w.add(1, "a", "b");
  CHECK(w.run() == "0b@15 0c@110");
}

TEST_CASE("a vehicle that fails stops where it is, and stays with its job") {
  Depot w(street(), {.homes = {"a"}});
  w.add(0, "a", "b", 5);
  w.add(1, "b", "c", 0, {.priority = -1});
  w.spawn(w.failure(0, 2, 5));
  w.spawn(w.failure(0, 15, 20));
  CHECK(w.run() == "0b@13 0c@30");
  CHECK(w.metric("carts.down") == doctest::Approx(8 / 30.0));
  CHECK(w.metric("carts.utilization") == doctest::Approx(1));
}

TEST_CASE("an idle vehicle that is down is passed over") {
  Depot w(street(), {.homes = {"a", "d"}});
  w.spawn(w.failure(0, 0, 2));
  w.add(1, "a", "b");
  w.add(1, "c", "d");
  CHECK(w.run() == "0d@32 1b@41");
}

TEST_CASE("a vehicle whose job is cancelled drives on to the next place") {
  Depot w(street(), {.homes = {"a"}});
  const Handle job = w.add(0, "d", "a");
  w.at(13, [&] { job.cancel(); });
  w.add(14, "b", "a");
  CHECK(w.run() == "0a@40");
}

TEST_CASE("a vehicle that returns home can be fetched on its way") {
  for (const double zone_length : {0, 5}) {
    Depot w(street(), {.homes = {"a"}, .zone_length = zone_length, .return_home = true});
    w.add(0, "a", "d");
    w.add(30, "d", "c");
    w.add(45, "b", "c");
    w.add(100, "a", "b");
    CHECK(w.run() == "0d@30 0c@40 0c@60 0b@110");
  }
}

// The second takes each zone as the first starts out of it, and waits in the last before b.
TEST_CASE("with zones, vehicles follow each other and never pass") {
  Depot w(circuit(), {.homes = {"p", "q"}, .zone_length = 2, .return_home = true});
  w.add(0, "p", "b", 10);
  w.add(0, "q", "c");
  CHECK(w.run() == "0b@12 1c@34");
  CHECK(w.metric("carts.blocked") * 2 * w.sim.now() == doctest::Approx(2 + 8 + 2));
}

TEST_CASE("shorter zones take no more events") {
  const auto events = [](double zone_length) {
    Depot w(circuit(), {.homes = {"p"}, .zone_length = zone_length});
    w.add(0, "c", "b");
    CHECK(w.run() == "0b@42");
    return w.sim.events();
  };
  CHECK(events(10) == events(1.0 / 1024));
}

TEST_CASE("a convoy takes no more events on a longer road") {
  const auto events = [](double length) {
    Network roads;
    roads.one_way("a", "b", length);
    for (const char* home : {"p", "q", "r"}) roads.one_way(home, "a", 1);
    for (const char* goal : {"x", "y", "z"}) roads.one_way("b", goal, 1);
    Depot w(roads, {.homes = {"p", "q", "r"}, .zone_length = 1});
    for (const auto& [home, goal] : {std::pair{"p", "x"}, {"q", "y"}, {"r", "z"}}) w.add(0, home, goal);
    w.run();
    CHECK(w.sim.now() == length + 4);
    return w.sim.events();
  };
  CHECK(events(10) == events(10'000));
}

TEST_CASE("a deadlock through a vehicle that stands in the way is named") {
  Depot w(circuit(), {.homes = {"p", "b"}, .zone_length = 5});
  Resource& crane = w.sim.add<Resource>("crane");
  const auto job = [](World& world, Resource& needed, bool drives) -> Process {
    const char* const home = drives ? "p" : "b";
    const Vehicle cart = co_await static_cast<Depot&>(world).carts.fetch(home);
    const Lease lease = co_await needed.acquire();
    co_await cart.drive("c");
  };
  w.start(job, crane, true);
  w.start(job, crane, false);
  w.at(1000, [] {});
  w.sim.run_until(100);
  REQUIRE(w.sim.warnings().size() == 1);
  CHECK(text(w.sim.warnings()[0]) == has("deadlock: 2 processes"));
  CHECK(text(w.sim.warnings()[0]) == has("carts.0 between a and b waits for carts.1 at b"));
}

TEST_CASE("a Vehicle may outlive its fleet") {
  Vehicle kept;
  {
    Depot w(street(), {.homes = {"a"}});
    w.start([](World& world,
               Vehicle* to) -> Process { *to = co_await static_cast<Depot&>(world).carts.fetch("b"); },
            &kept);
    w.run();
    CHECK(kept.index() == 0);
  }
  CHECK(!kept);
  CHECK(text(error_of([&] { static_cast<void>(kept.drive("a")); })) == has("this Vehicle has been released"));
}

TEST_CASE("a gridlock is reported with its vehicles and places, while all else goes on and they fail") {
  Depot w(street(), {.homes = {"b", "c"}, .zone_length = 5});
  w.add(0, "b", "d");
  w.add(1, "c", "a");
  w.spawn(w.failure(0, 20, 30));
  w.spawn(w.failure(1, 90, 1000));
  w.sim.run_until(100);
  const Report report = w.sim.report();
  REQUIRE(report.findings().size() == 1);
  CHECK(report.findings()[0].kind == Finding::Kind::deadlock);
  CHECK(report.findings()[0].text ==
        "gridlock since time 10: carts.0 between b and c waits for carts.1 at c, which waits for the first");
  CHECK(text(w.sim.blocked()[0].text()) == has("in a gridlock since time 10"));
}

TEST_CASE("a vehicle that waits for an idle one says so") {
  Depot w(circuit(), {.homes = {"p", "b"}, .zone_length = 5});
  w.add(0, "p", "c");
  w.run();
  REQUIRE(w.sim.warnings().size() == 1);
  CHECK(text(w.sim.warnings()[0]) == has("carts.0 between a and b waits for the idle carts.1 at b"));
}

TEST_CASE("a table gives a network") {
  const auto roads = [](const char* rows) { return Network(DataTable(InputFile::from_text(rows))); };
  Depot w(roads("From,To,Length,Ways\na,b,3,2\nb,c,4,\nc,a,20,1\n"), {.homes = {"c"}});
  w.add(0, "b", "a");
  CHECK(w.run() == "0a@26");
  CHECK_THROWS_WITH(roads("from,to,length\na,b,3\nb,c,-1\n"), has("line 3"));
}

TEST_CASE("an unknown place, no path and the like are each an Error that names the line") {
  const auto error = [](const char* from, const char* to, FetchOptions options = {}) {
    Network roads = street();
    roads.one_way("dock", "a", 1);
    Depot w(roads, {.homes = {"a"}});
    w.add(0, from, to, 0, options);
    return text(error_of([&] { w.run(); }));
  };
  CHECK(error("dokc", "a") == has("there is no place 'dokc': did you mean dock?"));
  CHECK(error("dokc", "a") == has("fleet_test.cpp:19"));
  CHECK(error("dock", "a") == has("fleet_test.cpp:19"));
  CHECK(error("a", "dock") == has("there is no path to 'dock' for carts.0 at a"));
  CHECK(error("a", "dock") == has("fleet_test.cpp:20"));
  CHECK(error("a", "b", {.vehicle = 1}) == has("fleet_test.cpp:19"));
  CHECK(error("a", "nowhere") == has("fleet_test.cpp:20"));
  CHECK(text(error_of([] { Depot(street(), {.homes = {"e"}}); })) == has("there is no place 'e'"));
  CHECK(text(error_of([] { Depot(street(), {.homes = {"e"}}); })) == has("fleet_test.cpp:14"));
  CHECK(text(error_of([] { Depot(street(), {.homes = {"a", "a"}, .zone_length = 1}); })) ==
        has("home of two"));
  CHECK(text(error_of([] { Network().one_way("a", "b", 0); })) == has("fleet_test.cpp:"));
}

}  // namespace
