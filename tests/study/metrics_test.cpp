// The metrics that a study is about.
#include <doctest/doctest.h>

#include <cmath>

#include "drifter.hpp"
#include "sojourn/metrics/metric_choice.hpp"

using namespace sojourn;
using namespace sojourn::test;

namespace {

// Lot a takes 1 on average, lot b 2 and lot c 3, plus `more`. The backlog grows without end.
struct Lots : Model {
  static constexpr auto name = "lots";
  static constexpr auto metrics = "lot_a,lot_b";

  double more = param("more", 0.0);
  std::vector<Tally*> lots{&sim.add<Tally>("lot_a"), &sim.add<Tally>("lot_b"), &sim.add<Tally>("lot_c")};
  Level& backlog = sim.add<Level>("backlog", 0);
  Resource& press = sim.add<Resource>("press", 1);

  Process work() {
    for (;;) {
      co_await sim.hold(1);
      for (double mean = 0; Tally * lot : lots) lot->add(sim.draw(Exponential{++mean}) + more);
      backlog.add(1);
    }
  }

  void start() override { sim.spawn("work", work()); }
  void report(Report& report) const override {
    report.value("spread", report.find("lot_c.max")->value - report.find("lot_c.min")->value);
    report.count("made", static_cast<double>(lots[0]->count()));
  }
};

Scenario lots(const char* metrics, Study study = {.params = {"until=2000"}, .reps = 20}) {
  study.metrics = metrics;
  return run_study<Lots>(study).scenarios.back();
}

using Names = std::vector<std::string>;

Names rows_of(const Scenario& scenario, bool details = false) {
  Names names;
  for (const Estimate& metric : scenario.metrics)
    if (details || !metric.detail) names.push_back(metric.name);
  return names;
}

}  // namespace

TEST_CASE("a star stands for any text") {
  for (const char* pattern : {"*", "a.b.c", "a*", "*c", "a*b*c", "*.*", "a.b.c*", "**"})
    CHECK(detail::matches(pattern, "a.b.c"));
  for (const char* pattern : {"", "a", "b*", "*b", "a*c*c", "a.b.c.*"})
    CHECK(!detail::matches(pattern, "a.b.c"));
}

TEST_CASE("a study has the metrics that were chosen, or else the model's default") {
  CHECK(rows_of(lots(""), true) == Names{"lot_a", "lot_b"});
  CHECK(rows_of(lots("lot_*")) == Names{"lot_a", "lot_b", "lot_c"});
  CHECK(rows_of(lots("lot_*.p95"), true) == Names{"lot_a.p95", "lot_b.p95", "lot_c.p95"});
  CHECK(rows_of(lots("lot_b.max,spread")) == Names{"lot_b.max", "spread"});
  CHECK(lots("lot_a").metric("lot_a").values == lots("*").metric("lot_a").values);
  CHECK(lots("lot_a").first_run.histograms.size() == 1);
  CHECK(lots("made", {.params = {"until=20"}, .every = "10"}).periods.at(0).metrics.size() == 1);
}

TEST_CASE("any percentile of a tally can be named, also by --precision") {
  const Scenario scenario = lots("lot_b.p99.9,lot_*.p25");
  CHECK(near(scenario.metric("lot_b.p99.9"), 2 * std::log(1000.0)));
  CHECK(near(scenario.metric("lot_c.p25"), -3 * std::log(0.75)));
  const Estimate named =
      lots("", {.params = {"until=50"}, .precision = {"lot_c.p80=5%"}}).metric("lot_c.p80");
  CHECK((near(named, 3 * std::log(5.0)) && named.half_width <= 0.05 * named.mean));
}

TEST_CASE("what is left out is not waited for, nor counted among the comparisons") {
  const Scenario long_run = lots("lot_a,made", {.reps = 16, .max_events = 4'000'000});
  CHECK((long_run.method.find("in round 2") != std::string::npos &&
         rows_of(long_run) == Names{"lot_a", "made.rate"}));
  const Scenario compared =
      lots("lot_a", {.params = {"until=20"}, .vary = {"more=0,1"}, .reps = 5, .compare = true});
  CHECK((compared.metrics.size() == 1 && compared.metrics[0].difference->significant));
}

TEST_CASE("a name that matches nothing is refused, with a suggestion") {
  CHECK_THROWS_WITH_AS(lots("backlgo"), doctest::Contains("did you mean backlog"), InputError);
  for (const char* bad : {"tool_*", "lot_a.p100", "backlog.p50", "lot_a,,lot_b", "press.dealy"})
    CHECK_THROWS_AS(lots(bad), InputError);
  // The press might have failed, and would then have had this.
  CHECK(finds(lots("press.down,lot_a"), Finding::Kind::model));
}
