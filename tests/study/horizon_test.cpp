// What a study of a horizon gives and withholds, on models whose faults and answers are known.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "drifter.hpp"
#include "sojourn/analysis/findings.hpp"
#include "sojourn/replication/outcome_codec.hpp"

using namespace sojourn;
using namespace sojourn::test;
using doctest::Approx;

namespace {

Scenario hundred(std::vector<std::string> params, Study study) {
  study.params = std::move(params);
  study.params.insert(study.params.begin(), "until=100");
  return drift(study);
}

// Half of the replications see one 1, and the others nine 0s.
struct Uneven : Model {
  static constexpr auto name = "uneven";
  Tally& share = sim.add<Tally>("share");

  Process draws() {
    const bool few = sim.stream().random() < 0.5;
    for (int i = 0; i < (few ? 1 : 9); ++i) share.add(few);
    co_return;
  }
  void start() override { sim.spawn("draws", draws()); }
};

struct Machines : Model {
  static constexpr auto name = "machines";
  static constexpr Time until = 1000.5;

  int count = param("count", 2), left = param("left", 0);
  bool warns = param("warns", false);
  bool coin = sim.stream("coin").random() < 0.5;
  Tally& heads = sim.add<Tally>("heads");

  static Process job(Resource& machine) { co_await machine.use(1); }

  Process feed(Resource& machine) {
    for (int i = 0; i < 1000; ++i) co_await machine.use(1);
    for (int i = 0; i <= left; ++i) sim.spawn("jobs", job(machine));
  }

  void start() override {
    heads.add(coin);
    for (int i = 0; i < count; ++i)
      sim.spawn("jobs", feed(sim.add<Resource>("machine." + std::to_string(i), 1)));
  }

  void report(Report& report) const override {
    if (warns && coin) report.warn("machine.1 is worn");
    if (warns && !coin) report.warn("machine.2 is worn after " + std::to_string(sim.stream("coin").random()));
    for (int i = 0; i < count && warns; ++i)
      report.warn(Finding::Kind::model, "machine." + std::to_string(i), "it is old");
  }
};

// The mean of 50 observations, spread evenly from 1 to 50.
struct Resampled : Model {
  static constexpr auto name = "resampled";

  static Empirical sample() {
    std::vector<double> values(50);
    for (int i = 0; i < 50; ++i) values[i] = i + 1;
    return Empirical(values);
  }
  Distribution law = param("law", sample());

  Process nothing() {
    sim.draw(law);
    co_return;
  }
  void start() override { sim.spawn("draws", nothing()); }
  void report(Report& report) const override { report.value("mean", law.mean()); }
};

}  // namespace

TEST_CASE("a horizon is answered as it was asked, start and all, and the question says so") {
  const Scenario scenario = hundred({"settles=40", "warmup=20"}, {.reps = 20});
  CHECK(scenario.question.text == "What does drifter give from time 20 to time 100?");
  CHECK((near(scenario.metric("x"), 0.75) && scenario.findings.empty()));
  const Estimate one = hundred({}, {}).metric("x");
  CHECK((one.mean == one.values.at(0) && std::isnan(one.low) && rule_of(one) == "one-run"));
  CHECK(!hundred({"law=2"}, {}).metric("x").withheld);
}

TEST_CASE("too few replications for a rare or skewed metric give no interval") {
  const Estimate never = hundred({"law=bernoulli(1e-9)"}, {.reps = 10}).metric("x");
  CHECK((never.mean == 0 && std::isnan(never.half_width) && never.withheld->text == "none in 1,000"));
  const Estimate seldom = hundred({"law=bernoulli(0.001)"}, {.reps = 40}).metric("x");
  CHECK((seldom.mean > 0 && std::isnan(seldom.half_width) && rule_of(seldom) == "rare"));
  CHECK(rule_of(hundred({"law=lognormal(0,4)"}, {.reps = 20}).metric("x")) == "heavy-tail");
  CHECK(rule_of(hundred({"law=pareto(1.9,1)"}, {.reps = 20}).metric("x")) == "heavy-tail");
  CHECK(rule_of(hundred({"law=pareto(9,1)"}, {.reps = 20}).metric("x")).empty());
}

TEST_CASE("precision waits until a rare event has been seen often enough") {
  const Estimate seldom = hundred({"law=bernoulli(0.001)"}, {.precision = {"x=0.1"}}).metric("x");
  CHECK(std::ranges::count_if(seldom.values, [](double x) { return x > 0; }) >= 12);
  CHECK(near(seldom, 0.001));
  const Scenario never = hundred({"law=bernoulli(1e-9)"}, {.precision = {"x=0.1"}, .max_reps = 500});
  CHECK((never.reps > 200 && rule_of(never.metric("x")) == "none-seen"));
  CHECK(hundred({"law=bernoulli(1e-9)", "exact=0"}, {.precision = {"x=0.1"}}).reps == 32);
}

TEST_CASE("an interval does not depend on the unit, however large or small") {
  const Estimate plain = hundred({}, {.reps = 12}).metric("x");
  CHECK(hundred({"scale=1e160"}, {.reps = 12}).metric("x").high / 1e160 == Approx(plain.high));
  CHECK(hundred({"scale=1e-170"}, {.reps = 12}).metric("x").high * 1e170 == Approx(plain.high));
}

TEST_CASE("those left waiting are a row beside the wait of those who were served") {
  const Scenario scenario = run_study<Machines>({.params = {"left=5"}}).scenarios.front();
  const auto delay = std::ranges::find(scenario.metrics, "machine.1.delay", &Estimate::name);
  REQUIRE(delay + 1 < scenario.metrics.end());
  CHECK(delay->about.ends_with("of those served"));
  CHECK((delay[1].name == "machine.1.still_waiting" && delay[1].mean == 5 && !delay[1].detail));
  CHECK(scenario.findings.empty());
  CHECK(run_study<Machines>({}).scenarios.front().metric("machine.1.still_waiting").detail);
}

TEST_CASE("warnings are counted by the line that gave them, whatever numbers they hold") {
  const Scenario scenario =
      run_study<Machines>({.params = {"count=0", "warns=true"}, .reps = 30}).scenarios.front();
  const auto heads = std::ranges::count(scenario.metric("heads").values, 1.0);
  CHECK(scenario.findings.size() == 3);  // The third is that nothing happened.
  for (const auto& [name, count] : {std::pair{"machine.1", heads}, {"machine.2", 30 - heads}}) {
    const std::string start = name, tally = "; " + std::to_string(count) + " of 30 ";
    CHECK(std::ranges::count_if(scenario.findings, [&](const Finding& finding) {
            return finding.text.starts_with(start) && finding.text.find(tally) != std::string::npos;
          }) == 1);
  }
}

TEST_CASE("many components or scenarios give a few lines") {
  const Results results = run_study<Machines>({.params = {"count=30", "warns=true"}, .vary = {"left=9:12"}});
  CHECK(detail::joined_findings(results).size() <= 6);
  CHECK(results.scenarios.front().findings.size() < 50);
  CHECK(finds(results.scenarios.front(), Finding::Kind::model));
}

TEST_CASE("a share is total over total, and not the mean of the replications' shares") {
  const Estimate share = run_study<Uneven>({.reps = 400}).scenarios.front().metric("share");
  const auto ones = static_cast<double>(std::ranges::count(share.values, 1.0));
  CHECK(share.mean == Approx(ones / (ones + 9 * (400 - ones))));
  CHECK((share.low < 0.1 && 0.1 < share.high));
}

TEST_CASE("quantiles are free of the bias of short replications, and allow for the sketch's cells") {
  const Scenario scenario = drift({.params = {"law=exponential(1)", "until=10"}, .reps = 2000});
  for (const auto& [name, exact] : {std::pair{"x.p50", std::log(2.0)}, {"x.p99", std::log(100.0)}}) {
    CHECK(near(scenario.metric(name), exact));
    CHECK(scenario.metric(name).half_width < 0.05 * exact);
  }
  const Estimate whole = hundred({"law=equilikely(-3,3)"}, {.reps = 20}).metric("x.p90");
  CHECK((whole.low == 3 && whole.high == 3));
  const Estimate close = hundred({"law=uniform(1000,1001)"}, {.reps = 20}).metric("x.p90");
  CHECK((close.low <= 1000.9 && 1000.9 <= close.high));
  const Estimate atom = hundred({"law=mixture(uniform(0,1):0.3,1.7:0.7)"}, {.reps = 20}).metric("x.p90");
  CHECK((atom.low <= 1.7 && 1.7 <= atom.high && atom.half_width < 0.01));
}

TEST_CASE("a sample is taken as exact unless the question allows for it, by the standard error of its mean") {
  const Scenario exact = run_study<Resampled>({.reps = 2}).scenarios.front();
  CHECK(exact.question.text.find("taking the 50 values behind law as exact") != std::string::npos);
  const Scenario scenario = run_study<Resampled>({.reps = 2, .input_error = true}).scenarios.front();
  CHECK(scenario.question.text.find("being a sample?") != std::string::npos);
  CHECK(scenario.metric("mean").half_width / (2.02 * std::sqrt((50 * 50 - 1) / 12.0 / 50)) ==
        Approx(1).epsilon(0.15));
}

TEST_CASE("a sweep's contenders are those that pairing cannot tell from the best") {
  const Results results =
      run_study<Drifter>({.params = {"until=100"}, .vary = {"drift=1e-6,0,0,2e-6"}, .reps = 5});
  std::vector<bool> lowest, highest;
  for (const Scenario& scenario : results.scenarios) {
    lowest.push_back(scenario.metric("x").may_be_lowest);
    highest.push_back(scenario.metric("x").may_be_highest);
  }
  CHECK(lowest == std::vector{false, true, true, false});
  CHECK(highest == std::vector{false, false, false, true});
}

TEST_CASE("what was never seen is no contender against what was often seen") {
  const Results results = run_study<Drifter>({.params = {"until=100"},
                                              .vary = {"law=bernoulli(1e-12),bernoulli(0.5)"},
                                              .reps = 20,
                                              .compare = true});
  const Estimate &never = results.scenarios[0].metric("x"), &often = results.scenarios[1].metric("x");
  REQUIRE(rule_of(never) == "none-seen");
  CHECK(std::isnan(often.difference->half_width));
  CHECK((never.may_be_lowest && !never.may_be_highest && often.may_be_highest && !often.may_be_lowest));
}

TEST_CASE("the contenders hold the best as often as they promise, where the lowest mean seldom is the best") {
  const std::string laws =
      "law=uniform(0,1),exponential(0.501),normal(0.501,0.3),erlang(2,0.2505),bernoulli(0.501),2";
  int held = 0, clearly_worse_held = 0;
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    const Results results =
        run_study<Drifter>({.params = {"until=20"}, .vary = {laws}, .reps = 8, .seed = seed, .threads = 1});
    held += results.scenarios.front().metric("x").may_be_lowest;
    clearly_worse_held += results.scenarios.back().metric("x").may_be_lowest;
  }
  CHECK((held >= 93 && clearly_worse_held == 0));
}

TEST_CASE("a record keeps its findings and periods, and a damaged one is refused") {
  detail::Outcome outcome{.work = {.resample = 3},
                          .labels = std::make_shared<std::vector<MetricLabel>>(1, MetricLabel{"x"}),
                          .parts = {{1.5, 1}},
                          .periods = {{0, {{3, 2}}}},
                          .findings = {{Finding::Kind::input, "x", "odd"}}};
  const auto there_and_back = [&](std::size_t lost) {
    detail::MetricLabels written, read;
    const std::string bytes = detail::encode_outcome(outcome, written);
    return detail::decode_outcome(bytes.substr(0, bytes.size() - lost), read);
  };
  const detail::Outcome back = there_and_back(0);
  CHECK((back.work.resample == 3 && back.findings.at(0).kind == Finding::Kind::input));
  CHECK(back.periods.at(0).items.at(0).total == 3);
  CHECK_THROWS_AS(there_and_back(1), Error);
  outcome.periods[0].metric = 1;
  CHECK_THROWS_AS(there_and_back(0), Error);
}
