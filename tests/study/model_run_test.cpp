// One replication in the caller's hands, its decisions, and the parameter `ties`.
#include <doctest/doctest.h>

#include <cmath>
#include <optional>
#include <sojourn/sojourn.hpp>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace sojourn::steering_test {
namespace {

using doctest::Contains;

// Jobs choose one of two desks, and by the model's own rule the one with fewer waiting.
struct Desks : Model {
  static constexpr auto name = "desks";
  static constexpr Time until = 200, warmup = 20;

  double gap = param("gap", 1.0), stops = param("stops", forever), throws = param("throws", forever);
  ComponentList<Resource> desk = sim.add_each<Resource>("desk", 2, 1);
  Level& inside = sim.add<Level>("inside");
  Tally& stay = sim.add<Tally>("stay");
  DecisionPoint& route = sim.add<DecisionPoint>("route", 2);
  double served = 0;

  Process job() {
    const Time came = sim.now();
    const int shorter = desk[1].waiting() < desk[0].waiting() ? 1 : 0;
    const int k = co_await route.ask({desk[0].waiting(), desk[1].waiting(), came}, shorter);
    inside.add(1);
    co_await desk[k].use(Exponential{1.5});
    inside.add(-1);
    stay.add(sim.now() - came);
    ++served;
  }
  Process arrivals() {
    for (;;) {
      co_await sim.hold(Exponential{gap});
      if (sim.now() > stops) sim.stop();
      if (sim.now() > throws) throw std::out_of_range("no such row");
      sim.spawn("jobs", job());
    }
  }
  void start() override { sim.spawn("arrivals", arrivals()); }
  void report(Report& report) const override { report.count("served", served); }
};

// Its own metrics come from those of its components.
struct Derived : Desks {
  void report(Report& report) const override {
    report.rename("stay", "visit");
    report.count("twice", 2 * report.find("visit")->total);
  }
};
struct Summed : Desks {
  void report(Report& report) const override {
    double sum = 0;
    for (const Metric& metric : report.metrics()) sum += metric.name == "stay" ? metric.total : 0;
    report.count("sum", sum);
  }
};

void check_same(const Report& one, const Report& other) {
  REQUIRE(one.metrics().size() == other.metrics().size());
  for (const Metric& metric : one.metrics())
    if (!std::isnan(metric.value)) CHECK(metric.value == other.find(metric.name)->value);
}

TEST_CASE("a ModelRun has the numbers of that replication of a study, however it is run") {
  for (const char* ties : {"ties=first", "ties=random"}) {
    const Study study{.params = {"gap=0.9", ties}, .reps = 3, .seed = 7};
    const Scenario scenario = run_study<Desks>(study).scenarios.front();
    ModelRun<Desks> run{{.params = study.params, .seed = 7}};
    for (std::size_t i = 0; i < 3; ++i) {
      run.restart(i);
      if (i == 0) run.finish();
      if (i == 1) run->sim.run_until(200);
      while (i == 2 && run.next_decision()) run.decide(run.default_choice());
      CHECK(run->sim.now() == 200);
      CHECK(run->sim.statistics_since() == 20);
      for (const char* name : {"stay", "inside", "served", "desk.utilization"})
        CHECK(run.report().find(name)->value == scenario.metric(name).values[i]);
    }
  }
}

TEST_CASE("runs are apart from each other, and may be moved and dropped in any order") {
  ModelRun<Desks> alone;
  alone.finish();
  std::vector<ModelRun<Desks>> runs(3);
  for (int time = 1; time <= 200; ++time) {
    for (auto& run : runs) run->sim.run_until(time);
    if (time == 50) runs.erase(runs.begin());
  }
  for (const auto& run : runs) check_same(run.report(), alone.report());
}

TEST_CASE("the warm-up and the decisions are no events") {
  ModelRun<Desks> plain{{.params = {"warmup=0"}}}, steered, stepped;
  plain.finish();
  while (steered.next_decision()) {
  }
  CHECK(steered->sim.events() == plain->sim.events());
  for (std::uint64_t i = 0; i < plain->sim.events(); ++i) REQUIRE(stepped->sim.step());
  CHECK(stepped->served == plain->served);
  CHECK(stepped->sim.statistics_since() == 20);
}

TEST_CASE("an outside policy sees the observation, and its choice is taken") {
  ModelRun<Desks> run;
  while (const auto seen = run.next_decision()) {
    CHECK(*seen == std::vector<double>{0, static_cast<double>(run->desk[1].waiting()), run->sim.now()});
    run.decide(1);
  }
  CHECK(run.report().find("desk.0.utilization")->value == 0);
  CHECK(run.report().find("desk.1.utilization")->value > 0.9);  // Its load is 1.5.
  CHECK_FALSE(run.next_decision());
}

TEST_CASE("a choice out of range, or with no question, is an error") {
  ModelRun<Desks> run;
  CHECK_THROWS_WITH_AS(run.decide(0), Contains("no decision is open"), Error);
  REQUIRE(run.next_decision());
  CHECK(run.asking().choices() == 2);
  CHECK_THROWS_WITH_AS(run.decide(2), Contains("route: there is no choice 2: they run from 0 to 1"), Error);
  CHECK_THROWS_AS(run.decide(-1), Error);
  run.decide(1);
  CHECK_THROWS_AS(run.decide(1), Error);
  CHECK_THROWS_WITH_AS((void)run->route.ask(std::vector<int>{1}, 2), Contains("no choice 2"), Error);
  CHECK_THROWS_WITH_AS(run->sim.add<DecisionPoint>("none", 0), Contains("at least 1"), Error);
}

TEST_CASE("a decision may be asked in a race, and goes with a process that is cancelled") {
  ModelRun<Desks> run{{.params = {"gap=1e9"}}};
  int sum = 0;
  const auto both = [](DecisionPoint& route, int& total) -> Process {
    const auto one = [](DecisionPoint& point) -> Task<int> { co_return co_await point.ask({}, 0); };
    const auto [a, b] = co_await all_of(one(route), one(route));
    total = a + b;
  };
  run->sim.spawn("both", both(run->route, sum));
  while (sum == 0 && run.next_decision()) run.decide(1);
  CHECK(sum == 2);
  const Handle asker = run->sim.spawn("both", both(run->route, sum));
  REQUIRE(run.next_decision());
  asker.cancel();
  CHECK_THROWS_AS(run.decide(0), Error);
  CHECK_FALSE(run.next_decision());
}

TEST_CASE("a run that has stopped itself stays ended") {
  ModelRun<Desks> run{{.params = {"stops=30"}}};
  while (run.next_decision()) run.decide(0);
  const Time end = run->sim.now();
  CHECK(end < 50);
  CHECK_FALSE(run.next_decision());
  run.finish();
  CHECK(run->sim.now() == end);

  ModelRun<Desks> early{{.params = {"stops=15", "warmup=100"}}};
  early.finish();
  CHECK(early->served > 0);
  CHECK(early.report().find("served")->value == 0);
}

TEST_CASE("a ModelRun refuses what a study would, and says where a model threw") {
  CHECK_THROWS_WITH_AS(ModelRun<Desks>({.params = {"gaps=1"}}), Contains("did you mean gap?"), InputError);
  CHECK_THROWS_WITH_AS(ModelRun<Desks>({.params = {"gap"}}), Contains("name=value"), InputError);
  CHECK_THROWS_WITH_AS(ModelRun<Desks>({.params = {"warmup=auto"}}), Contains("give a time"), InputError);
  CHECK_THROWS_WITH_AS(ModelRun<Desks>({.params = {"ties=any"}}), Contains("first, last, random"),
                       InputError);
  CHECK_THROWS_WITH_AS(ModelRun<Desks>({.params = {"throws=5"}}).finish(),
                       Contains("process arrivals#1 at time"), Error);
  CHECK_THROWS_WITH_AS(ModelRun<Desks>().total("insid"), Contains("did you mean inside?"), InputError);
}

template <class M>
void check_totals(const std::vector<std::string>& names) {
  ModelRun<M> run;
  for (int time = 0; time <= 60; time += 5) {
    run->sim.run_until(time);
    const Report report = run.report();
    for (const std::string& name : names)
      CHECK(run.total(name) == (time < 20 ? 0 : report.find(name)->total));
  }
}

TEST_CASE("a metric's running total is that of the report, whoever gives it") {
  check_totals<Desks>({"inside", "stay", "served", "desk.1.in_queue", "desk.in_queue"});
  check_totals<Derived>({"visit", "twice"});
  check_totals<Summed>({"sum"});
}

// In each slot, each of three like sources sends with probability 1/2, and the first two to do so get
// through.
struct Slots : Model {
  static constexpr auto name = "slots";
  static constexpr Time until = 4000;

  ComponentList<Tally> lost = sim.add_each<Tally>("lost", 3);
  Time slot = 0;
  int sent = 0;

  Process source(int i) {
    for (;;) {
      co_await sim.hold(1);
      if (std::exchange(slot, sim.now()) != sim.now()) sent = 0;
      if (sim.draw(Uniform{0, 1}) < 0.5) lost[i].add(++sent > 2);
    }
  }
  void start() override {
    for (int i = 0; i < 3; ++i) sim.spawn("source." + std::to_string(i), source(i));
  }
};

TEST_CASE("the parameter ties shows a result that is due to their order alone") {
  const Results results = run_study<Slots>({.vary = {"ties=first,last,random"}, .reps = 2});
  // The last of three loses when both others send. Under `last` the order turns round in each slot.
  const std::vector<std::vector<double>> exact{
      {0, 0, 0.25}, {0.125, 0, 0.125}, {1 / 12.0, 1 / 12.0, 1 / 12.0}};
  for (std::size_t order = 0; order < 3; ++order) {
    for (std::size_t i = 0; i < 3; ++i)
      CHECK(std::abs(results.scenarios[order].metric("lost." + std::to_string(i)).mean - exact[order][i]) <
            0.02);
  }
}

TEST_CASE("a model may have a parameter of its own that is called ties") {
  struct Shop : Slots {
    int ties = param("ties", 1);
  };
  CHECK(ModelRun<Shop>({.params = {"ties=5"}})->ties == 5);
}

}  // namespace
}  // namespace sojourn::steering_test
