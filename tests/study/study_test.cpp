// Studies run from C++, on models whose answers are known.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <sojourn/sojourn.hpp>

#include "sojourn/study/plan.hpp"

using namespace sojourn;
using doctest::Approx;

namespace {

// One draw a time unit, on top of a start-up surplus that ends at `settles`.
struct Sampler : Model {
  static constexpr auto name = "sampler";
  static constexpr Time until = 10;

  Distribution law = param("law", Uniform{0, 1}, "what is drawn");
  double shift = param("shift", 0.0, "added to each draw");
  double settles = param("settles", 0.0, "time until which 5 is added too");
  Tally& x = sim.add<Tally>("x");

  Process draws() {
    for (;;) {
      co_await sim.hold(1);
      const double draw = sim.draw(law);
      x.add(draw + shift + (sim.now() <= settles ? 5 : 0));
    }
  }

  void start() override { sim.spawn("draws", draws()); }

  void report(Report& report) const override {
    if (sim.now() != horizon()) throw Error("asked for a report before the end");
    report.value("count", static_cast<double>(x.count()));
  }

  void theory(Theory& theory) const override { theory.set("x", law.mean() + shift); }
};

struct Shop : Model {
  static constexpr auto name = "shop";
  static constexpr Time until = 200;

  Resource& servers = sim.add<Resource>("servers", param("servers", 1, "servers", {.min = 1}));
  bool breaks = param("breaks", false, "whether another stream is drawn from first");
  Tally& arrival = sim.add<Tally>("arrival");

  Process visit() { co_await servers.use(sim.draw(Exponential{2})); }

  Process arrivals() {
    for (;;) {
      co_await sim.hold(Exponential{1});
      arrival.add(sim.now());
      sim.spawn("service", visit());
    }
  }

  void start() override {
    if (breaks) sim.stream("breaks").random();
    sim.spawn("arrivals", arrivals());
  }
};

struct Late : Model {
  static constexpr auto name = "late";
  void start() override { param("x", 1, "declared too late"); }
};

struct Novice : Model {
  static constexpr auto name = "novice";
  static constexpr Time until = 10;
  static constexpr Time warmup = 2;

  std::size_t seats = param("seats", std::size_t{3});
  unsigned doors = param("doors", 2U);
  std::vector<double> rates = param("rates", {3, 8, 6});
  std::string slip = param("slip", "none");
  Tally& checks = sim.add<Tally>("checks");
  double ticked = 0, times = 0;

  Process ticks() {
    for (std::size_t i = 0;; ++i) {
      co_await sim.hold(1);
      ticked += 1;
      times += sim.now();
      checks.add(rates.at(slip == "index" ? i : seats - doors));
    }
  }

  void start() override {
    if (slip != "idle") sim.spawn("ticks", ticks());
    if (slip == "run") sim.run();
  }

  void theory(Theory& theory) const override { theory.set("checks", 8); }

 private:  // A hook counts all the same.
  void report(Report& report) const override {
    report.count("ticks", ticked);
    report.ratio("time", times, ticked);
  }
};

Scenario novice(const char* param) { return run_study<Novice>({.params = {param}}).scenarios.front(); }

Scenario sample(const Study& study) { return run_study<Sampler>(study).scenarios.front(); }

bool warns(const Scenario& scenario, const char* words) {
  return std::ranges::any_of(scenario.findings, [&](const Finding& finding) {
    return finding.text.find(words) != std::string::npos;
  });
}

}  // namespace

TEST_CASE("replications give Student's interval, with theory beside it") {
  const Estimate x = sample({.reps = 3, .confidence = 0.9}).metric("x");
  REQUIRE(x.values.size() == 3);
  const double mean = (x.values[0] + x.values[1] + x.values[2]) / 3;
  double squares = 0;
  for (const double value : x.values) squares += (value - mean) * (value - mean);
  CHECK(x.mean == Approx(mean));
  CHECK(x.half_width == Approx(2.919986 * std::sqrt(squares / 2 / 3)));
  CHECK(x.theory == 0.5);
}

TEST_CASE("a theory that misspells a metric is told so") {
  struct Misspelled : Shop {
    void theory(Theory& theory) const override { theory.set("servers.utilisation", 0.5); }
  };
  const auto findings = run_study<Misspelled>({}).scenarios.front().findings;
  CHECK(std::ranges::count(
            findings, "theory: there is no metric servers.utilisation; did you mean servers.utilization?",
            &Finding::text) == 1);
}

TEST_CASE("a replication is the same whatever the number of replications, and alone") {
  for (const Engine engine : {Engine::xoshiro, Engine::lehmer, Engine::mrg32k3a}) {
    const auto many = sample({.reps = 9, .engine = engine}).metric("x").values;
    CHECK(sample({.reps = 4, .engine = engine}).metric("x").values ==
          std::vector(many.begin(), many.begin() + 4));
    CHECK(sample({.engine = engine, .replication = 7}).metric("x").mean == many[7]);
  }
}

TEST_CASE("seed s with replication 1 is unrelated to seed s + 1 with replication 0, from seed 0 up") {
  std::set<double> seen;
  double products = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const double a = sample({.params = {"until=1"}, .seed = seed, .replication = 1}).metric("x").mean;
    const double b = sample({.params = {"until=1"}, .seed = seed + 1}).metric("x").mean;
    seen.insert({a, b});
    products += 12 * (a - 0.5) * (b - 0.5);
  }
  CHECK(seen.size() == 800);
  CHECK(std::abs(products / 400) < 4 / std::sqrt(400));
}

TEST_CASE("arrival times stay the same to the bit when servers change or a stream is added") {
  const Results results = run_study<Shop>({.vary = {"servers=1,3", "breaks=false,true"}, .reps = 3});
  REQUIRE(results.scenarios.size() == 4);
  CHECK(results.scenarios[1].label == "servers=1 breaks=true");
  for (const Scenario& scenario : results.scenarios)
    CHECK(scenario.metric("arrival").values == results.scenarios[0].metric("arrival").values);
  CHECK(results.scenarios[0].metric("servers.delay").mean >
        results.scenarios[2].metric("servers.delay").mean);
}

TEST_CASE("a tally with no observations has no value") {
  const Estimate x = sample({.params = {"until=0.5"}, .reps = 2}).metric("x");
  CHECK((std::isnan(x.mean) && std::isnan(x.half_width) && std::isnan(x.values[1])));
}

TEST_CASE("a warm-up drops what came before it, and MSER-5 finds its end") {
  const Scenario given = sample({.params = {"law=1", "settles=4", "warmup=4"}});
  CHECK(given.metric("x").mean == 1);
  CHECK(given.metric("count").mean == 6);

  const Scenario chosen = sample({.params = {"settles=1000", "until=20000", "warmup=auto"}, .reps = 2});
  CHECK((chosen.warmup >= 995 && chosen.warmup < 2000));
  CHECK(chosen.metric("x").mean == Approx(0.5).epsilon(0.01));
  CHECK(chosen.findings.empty());
}

TEST_CASE("a warm-up also drops what a model's own counters had reached") {
  const Scenario scenario = novice("warmup=4");
  CHECK((scenario.metric("ticks").mean == 6 && scenario.metric("time").mean == 7.5));
}

TEST_CASE("precision is reached on fresh replications, the same on any number of threads") {
  const Scenario one = sample({.precision = {"x=2%"}, .threads = 1});
  // It takes about (1.96 * 0.0913 / 0.01)^2 = 320.
  CHECK((one.metric("x").half_width <= 0.02 * one.metric("x").mean && one.reps < 520));
  CHECK(one.metric("x").values.front() != sample({}).metric("x").mean);
  CHECK(sample({.precision = {"x=2%"}, .threads = 5}).metric("x").values == one.metric("x").values);

  const Scenario capped = sample({.precision = {"x=1e-6"}, .max_reps = 30});
  CHECK(capped.reps == 30);
  CHECK(warns(capped, "not reached"));
}

TEST_CASE("an antithetic pair of uniform draws averages to a half") {
  for (const Engine engine : {Engine::xoshiro, Engine::lehmer}) {
    const Scenario pairs = sample({.reps = 4, .engine = engine, .antithetic_pairs = true});
    for (const double x : pairs.metric("x").values) CHECK(x == Approx(0.5).epsilon(1e-12));
  }
}

TEST_CASE("a paired comparison finds a shift that the separate intervals hide") {
  const Results results = run_study<Sampler>({.vary = {"shift=0,0.001,0"}, .reps = 10, .compare = true});
  CHECK(!results.scenarios[0].metric("x").difference);
  const Estimate& shifted = results.scenarios[1].metric("x");
  CHECK(shifted.half_width > 0.01);
  CHECK(shifted.difference->mean == Approx(0.001));
  CHECK(shifted.difference->significant);
  CHECK(!results.scenarios[2].metric("x").difference->significant);
}

TEST_CASE("among many equal means, few studies find any difference") {
  const std::string laws =
      "law=0.5,uniform(0,1),exponential(0.5),erlang(2,0.25),normal(0.5,1),bernoulli(0.5),poisson(0.5)";
  int false_alarms = 0;
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    const Results results =
        run_study<Sampler>({.vary = {laws}, .reps = 10, .compare = true, .seed = seed, .threads = 1});
    false_alarms += std::any_of(results.scenarios.begin() + 1, results.scenarios.end(),
                                [](const Scenario& s) { return s.metric("x").difference->significant; });
  }
  CHECK(false_alarms <= 11);  // 5 are expected at most; testing each at 5% would give about 20.
}

TEST_CASE("a grid takes lists, ranges and distributions") {
  using Values = std::vector<std::string>;
  const auto grid_values = [](const std::string& text) {
    const detail::Grid grid({.vary = {"x=" + text}}, {}, false);
    Values values(grid.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = grid.values(i).front().second;
    return values;
  };
  CHECK(grid_values("1:3,10") == Values{"1", "2", "3", "10"});
  CHECK(grid_values("-0.3:0.1:0.1") == Values{"-0.3", "-0.2", "-0.1", "0", "0.1"});
  CHECK(grid_values("5:0:-2") == Values{"5", "3", "1"});
  CHECK(grid_values("1e6:2e6:1e6") == Values{"1000000", "2000000"});
  CHECK(grid_values("uniform(1,2), 1.5") == Values{"uniform(1,2)", "1.5"});
  for (const char* bad : {"", "1,,2", "3:1", "1:2:0", "1:inf", "1:2:3:4", "0:1e9"})
    CHECK_THROWS_AS(grid_values(bad), InputError);
}

TEST_CASE("a model may have unsigned parameters, a list in braces and a default warm-up") {
  const Scenario scenario = novice("seats=4");
  CHECK(scenario.metric("checks").mean == 6);
  CHECK(scenario.metric("checks.count").mean == 8);
  CHECK(scenario.findings.empty());
  CHECK_THROWS_WITH(novice("seats=-1"), doctest::Contains("at least 0"));
  CHECK_THROWS_WITH(novice("doors=5e9"), doctest::Contains("at most 4294967295"));
  CHECK_THROWS_WITH(novice("seats=1:3"), doctest::Contains("--vary seats=1:3"));
  CHECK_THROWS_WITH(novice("rates=inf"), doctest::Contains("finite"));
}

TEST_CASE("a newcomer's slips are named") {
  CHECK(warns(novice("slip=idle"), "no events"));
  CHECK_THROWS_WITH(novice("slip=run"), doctest::Contains("start() must only spawn"));
  CHECK_THROWS_WITH(novice("slip=index"), doctest::Contains("at time 4"));
}

TEST_CASE("misuse of a model is an Error that gives the cure") {
  CHECK_THROWS_WITH_AS(run_study<Late>({}), doctest::Contains("member's initializer"), Error);
  CHECK_THROWS_WITH_AS(Sampler(), doctest::Contains("run_study"), Error);
  CHECK_THROWS_WITH_AS(sample({}).metric("cuont"), doctest::Contains("did you mean count"), Error);
  CHECK_THROWS_AS(sample({.params = {"shift=x"}}), InputError);
}
