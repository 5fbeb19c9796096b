// Sub-models, and lists of components that are reported together.
#include <doctest/doctest.h>

#include <algorithm>
#include <sojourn/sojourn.hpp>
#include <string>
#include <vector>

namespace sojourn::parts_test {
namespace {

using doctest::Contains;

// Its bed is held for `stay` in every 10, from time 0.
struct Room : SubModel {
  explicit Room(std::string* order) : started(order) {}

  std::string* started;
  double stay = param("stay", 2.0, "", {.max = 10});
  std::vector<double> rota = param("rota", {1, 1});
  Resource& bed = add<Resource>("bed", 1);
  double guests = 0, drawn = 0;

  Process stays() {
    drawn = sim.draw(Uniform{0, 1});
    for (;;) {
      co_await bed.use(stay);
      ++guests;
      co_await sim.hold(10 - stay);
    }
  }

  void start() override {
    *started += name() + " ";
    spawn("guests", stays());
  }
  void report(Report& report) const override {
    report.count("guests", guests);
    report.value("drawn", drawn);
    report.value("night", rota[1]);
    report.value("longest", report.find("bed.delay.max")->value);
    report.rename("bed.utilization", "occupancy");
    report.remove("bed.in_queue");
    if (given("stay") && stay == 9) report.warn("nearly full");
  }
  void theory(Theory& theory) const override { theory.set("occupancy", stay / 10); }
  void checks(Checks& checks) const override { checks.equal("share", checks.metric("occupancy"), stay / 10); }
};

struct Wing : SubModel {
  explicit Wing(std::string* order) : started(order) {}

  std::string* started;
  ComponentList<Room> rooms = submodels<Room>("room", param("rooms", 2), started);

  void start() override { *started += name() + " "; }
};

struct Hotel : Model {
  static constexpr auto name = "hotel";
  static constexpr Time until = 100;

  std::string started;
  Wing& east = submodel<Wing>("east", &started);
  Room& suite = submodel<Room>("suite", &started);
  std::string fault = param("fault", "");

  Hotel() {
    if (fault == "twice") submodel<Room>("suite", &started);
    if (fault == "plain") const Room room(&started);
  }

  void start() override {
    if (fault == "late") submodel<Room>("annex", &started);
    if (fault == "order") throw Error(started);
  }
};

Scenario hotel(std::vector<std::string> params) {
  return run_study<Hotel>({.params = std::move(params)}).scenarios[0];
}

bool has(const Scenario& scenario, const char* metric) {
  return std::ranges::count(scenario.metrics, metric, &Estimate::name) > 0;
}

// Desk i is held from 0 to i + 1. A second customer at each of the first two never gets it back.
struct Desks : Model {
  static constexpr auto name = "desks";
  static constexpr Time until = 100;

  ComponentList<Resource> desks = sim.add_each<Resource>("desk", param("desks", 4));
  ComponentList<Tally> sizes = sim.add_each<Tally>("size", 2);
  bool jam = param("jam", false);

  static Process use(Resource& desk, Time time) { co_await desk.use(time); }
  Process break_last() {
    co_await sim.hold(80);
    const Lease down = co_await desks[desks.size() - 1].take_down();
    co_await sim.hold(10);
  }

  void start() override {
    for (std::size_t i = 0; i < desks.size(); ++i) sim.spawn("use", use(desks[i], static_cast<Time>(i + 1)));
    for (int i = 0; jam && i < 5; ++i) sim.spawn("use", use(desks[i % 2], 1000));
    sim.spawn("break", break_last());
    for (const double x : {2, 3, 4}) sizes[0].add(x);
    sizes[1].add(11);
  }
  void report(Report& report) const override {
    report.value("first", report.find("desk.0.utilization")->value);
  }
  void theory(Theory& theory) const override { theory.set("desk.0.utilization", 0.01); }
};

}  // namespace

TEST_CASE("a sub-model's parameters, components and hooks go by its name, at any depth") {
  const Scenario s = hotel({"east.room.1.stay=5", "suite.stay=9"});
  CHECK(s.metric("east.room.0.occupancy").mean == doctest::Approx(0.2));
  CHECK(s.metric("east.room.1.occupancy").mean == doctest::Approx(0.5));
  CHECK(s.metric("east.room.1.occupancy").theory == 0.5);
  CHECK(s.metric("suite.guests").mean == 10);
  CHECK(s.metric("suite.longest").mean == 0);
  CHECK(has(s, "suite.bed.delay"));
  CHECK(!has(s, "suite.bed.in_queue"));
  REQUIRE(s.checks.size() == 3);
  CHECK(s.checks[2].words == "suite: share");
  CHECK(s.checks[2].left == doctest::Approx(0.9));
  REQUIRE(s.findings.size() == 1);
  CHECK(s.findings[0].text == "suite: nearly full");
}

TEST_CASE("the warm-up reaches a sub-model's own counts") {
  CHECK(hotel({"warmup=40"}).metric("east.room.1.guests").mean == 6);
}

TEST_CASE("each sub-model has its own streams, which others do not disturb") {
  const Scenario two = hotel({}), five = hotel({"east.rooms=5"});
  CHECK(two.metric("suite.drawn").mean != two.metric("east.room.0.drawn").mean);
  CHECK(two.metric("suite.drawn").mean == five.metric("suite.drawn").mean);
}

TEST_CASE("a sub-model starts before whatever made it") {
  CHECK_THROWS_WITH(hotel({"fault=order"}), Contains("east.room.0 east.room.1 east suite "));
}

TEST_CASE("a pattern sets all that match, but for those given by name or by a later pattern") {
  const Scenario s = hotel({"east.room.0.stay=1", "*.stay=3", "east.*.stay=4", "*.rota[1]=7"});
  CHECK(s.param("east.room.0.stay").number == 1);
  CHECK(s.param("east.room.1.stay").number == 4);
  CHECK(s.param("suite.stay").number == 3);
  CHECK(s.metric("suite.night").mean == 7);
  const Results swept = run_study<Hotel>({.vary = {"*.stay=1,6"}});
  CHECK(swept.scenarios[1].param("*.stay").number == 6);
  CHECK(swept.scenarios[1].metric("suite.occupancy").mean == doctest::Approx(0.6));
  CHECK_THROWS_WITH(hotel({"*.stya=1"}), Contains("no parameter that matches *.stya"));
  CHECK_THROWS_WITH(hotel({"*.stay=11"}), Contains("east.room.0.stay=11: must be"));
}

TEST_CASE("a sub-model that would go unreported is refused") {
  CHECK_THROWS_WITH(hotel({"fault=twice"}), Contains("'suite' has the name of another"));
  CHECK_THROWS_WITH(hotel({"fault=plain"}), Contains("submodel<Ward>"));
  CHECK_THROWS_WITH(hotel({"fault=late"}), Contains("'annex' is made too late"));
}

TEST_CASE("a list reports its members together, each by its weight") {
  const Scenario s = run_study<Desks>({}).scenarios[0];
  CHECK(s.metric("desk.utilization").mean == doctest::Approx((1 + 2 + 3 + 4) / 390.0));
  CHECK(s.metric("desk.down").mean == doctest::Approx(10 / 400.0));
  CHECK(s.metric("size").mean == 5);
  CHECK((s.metric("desk.3.utilization").group == "desk" && s.metric("desk.utilization").group.empty()));
  CHECK(s.metric("desk.3.utilization").mean == doctest::Approx(4 / 90.0));
}

TEST_CASE("over 32 members a study shows only the whole, and those that are named") {
  CHECK(has(run_study<Desks>({.params = {"desks=32"}}).scenarios[0], "desk.31.utilization"));
  const Scenario s = run_study<Desks>({.params = {"desks=33", "jam=true"}}).scenarios[0];
  for (const Estimate& metric : s.metrics) CHECK(!metric.name.starts_with("desk.1"));
  CHECK(s.metric("desk.still_waiting").mean == 3);
  CHECK(s.metric("first").mean == 1);
  CHECK(s.findings.empty());

  Study named{.params = {"desks=40"}};
  named.metrics = "desk.utilization,desk.7.utilization,desk.8.delay.p75";
  const Scenario few = run_study<Desks>(named).scenarios[0];
  CHECK(few.metrics.size() == 3);
  CHECK(few.metric("desk.utilization").mean == doctest::Approx(820 / 3990.0));
  CHECK(few.metric("desk.7.utilization").mean == doctest::Approx(0.08));
}

}  // namespace sojourn::parts_test
