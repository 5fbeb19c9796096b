// Periods, cycles and chosen batches, against exact curves and hand calculation.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <sojourn/sojourn.hpp>

#include "sojourn/report/formats.hpp"
#include "sojourn/report/study/sections.hpp"

using namespace sojourn;
using doctest::Approx;

namespace {

constexpr double hourly_rates[] = {2, 12, 6, 0}, mean_stay = 0.8;

// An infinite-server queue whose rate changes by the hour, and repeats after four.
struct Beach : Model {
  static constexpr auto name = "beach";
  static constexpr auto time_unit = "hour";
  static constexpr Time until = 8;

  double busy = param("busy", 1.0);
  RateTable rates =
      RateTable::every(1, {busy * hourly_rates[0], busy* hourly_rates[1], busy* hourly_rates[2], 0});
  Level& bathers = sim.add<Level>("bathers", 0);
  Tally& stay = sim.add<Tally>("stay");

  Process bather() {
    const Time length = sim.draw(Exponential{mean_stay});
    stay.add(length);
    bathers.add(1);
    co_await sim.hold(length);
    bathers.add(-1);
  }

  Process arrivals() {
    for (;;) {
      co_await sim.hold_until(rates.next_arrival(sim));
      sim.spawn("stays", bather());
    }
  }

  void start() override { sim.spawn("arrivals", arrivals()); }
};

// The mean number there in each hour from an empty start. It solves m' = rate - m / mean_stay (S. Eick, W.
// Massey and W. Whitt, "The physics of the Mt/G/infinity queue", 1993).
std::vector<double> exact_bathers(std::size_t hours) {
  std::vector<double> means;
  for (double m = 0; means.size() < hours;) {
    const double aim = hourly_rates[means.size() % 4] * mean_stay, decay = std::exp(-1 / mean_stay);
    means.push_back(aim + (m - aim) * mean_stay * (1 - decay));
    m = aim + (m - aim) * decay;
  }
  return means;
}

// At each whole time t up to `ticks` it observes t, `burst` times over, and sets a level to t. It ends by
// itself.
struct Ticker : Model {
  static constexpr auto name = "ticker";
  static constexpr Time until = forever;
  static constexpr bool report_any_time = true;

  int ticks = param("ticks", 10), burst = param("burst", 1), resets = param("resets", 0),
      breaks = param("breaks", 0);
  Tally& seen = sim.add<Tally>("seen");
  Level& level = sim.add<Level>("level", 0);

  Process tick() {
    for (int t = 1; t <= ticks; ++t) {
      co_await sim.hold(1);
      if (t == resets) sim.reset_statistics();
      for (int i = 0; i < burst; ++i) seen.add(t);
      level.set(t);
      sim.stream().random();
    }
  }

  void start() override { sim.spawn("ticks", tick()); }

  void report(Report& report) const override {
    const auto count = static_cast<double>(seen.count());
    report.count("ticks", count);
    report.ratio("twice", 2 * seen.sum(), count);
    report.value("square", count * count);
    if (breaks > 0 && sim.now() >= breaks) report.late_time_average("broken", sim.now() - breaks, sim.now());
  }
};

Scenario tick(const Study& study) { return run_study<Ticker>(study).scenarios.front(); }

const Scenario::Period::Value& value_in(const Scenario::Period& period, std::string_view name) {
  const auto found = std::ranges::find(period.metrics, name, &Scenario::Period::Value::name);
  REQUIRE(found != period.metrics.end());
  return *found;
}

void check_near(const std::vector<double>& found, const std::vector<double>& expected) {
  REQUIRE(found.size() == expected.size());
  for (std::size_t i = 0; i < found.size(); ++i) CHECK(found[i] == Approx(expected[i]).epsilon(1e-12));
}

void check_periods(const Scenario& scenario, std::string_view name, const std::vector<double>& expected) {
  std::vector<double> means;
  means.reserve(scenario.periods.size());
  for (const Scenario::Period& period : scenario.periods) means.push_back(value_in(period, name).mean);
  check_near(means, expected);
}

}  // namespace

TEST_CASE("periods match the exact curve of an infinite-server queue with a varying rate") {
  const Scenario scenario =
      run_study<Beach>({.reps = 400, .confidence = 0.999, .every = "1h"}).scenarios.front();
  const std::vector<double> exact = exact_bathers(8);
  REQUIRE(scenario.periods.size() == 8);
  for (std::size_t hour = 0; hour < 8; ++hour) {
    const auto &bathers = value_in(scenario.periods[hour], "bathers"),
               &come = value_in(scenario.periods[hour], "stay.count");
    CHECK(std::abs(bathers.mean - exact[hour]) < bathers.half_width);
    CHECK(bathers.half_width < 0.4);
    CHECK(std::abs(come.mean - hourly_rates[hour % 4]) <= std::fmax(come.half_width, 0));
  }
}

TEST_CASE("runs are folded onto their cycle") {
  const Results results = run_study<Beach>({.params = {"until=30", "warmup=9.5"},
                                            .reps = 100,
                                            .confidence = 0.999,
                                            .every = "60min",
                                            .cycle = "4"});
  const Scenario& scenario = results.scenarios.front();
  const std::vector<double> exact = exact_bathers(44);
  REQUIRE(scenario.periods.size() == 4);
  for (std::size_t hour = 0; hour < 4; ++hour) {
    const auto& bathers = value_in(scenario.periods[hour], "bathers");
    CHECK(std::abs(bathers.mean - exact[40 + hour]) < bathers.half_width);
    CHECK(bathers.half_width < 0.4);
  }
  CHECK(detail::period_label(results, scenario.periods[3]) == "03:00-04:00");
}

TEST_CASE("an observation at the end of a period counts in the next, or in the last if there is none") {
  const Scenario scenario = tick({.every = "4"});
  check_periods(scenario, "seen", {2, 5.5, 9});
  check_periods(scenario, "twice", {4, 11, 18});
  check_periods(scenario, "level", {1.5, 5.5, 8.5});
  check_periods(scenario, "ticks", {3, 4, 3});
  CHECK((scenario.periods[1].from == 4 && scenario.periods[1].to == 8));
  CHECK(std::ranges::count(scenario.periods[0].metrics, "square", &Scenario::Period::Value::name) == 0);
  const Scenario whole = tick({.params = {"until=8"}, .every = "4"});
  check_periods(whole, "seen", {2, 6});
  check_periods(whole, "ticks", {3, 5});
  check_periods(tick({.params = {"until=8"}, .every = "4", .cumulative = true}), "seen", {2, 4.5});
  check_periods(tick({.params = {"breaks=5"}, .every = "4"}), "broken", {0, 0.75, 1});
}

TEST_CASE("periods begin where measuring does, and may add up from there") {
  const Scenario warmed = tick({.params = {"warmup=5.5"}, .every = "4"});
  check_periods(warmed, "seen", {6.5, 9});
  CHECK(warmed.periods[0].from == 5.5);
  check_periods(tick({.params = {"resets=6"}, .every = "4"}), "seen", {6.5, 9});
  const Scenario running = tick({.every = "4", .cumulative = true});
  check_periods(running, "seen", {2, 4, 5.5});
  check_periods(running, "square", {9, 49, 100});
  CHECK((running.periods[1].from == 0 && running.periods[1].to == 8));
  check_periods(tick({.params = {"ticks=12"}, .every = "2", .cycle = "4"}), "ticks", {5.0 / 3, 7.0 / 3});
}

TEST_CASE("periods change no other result") {
  const auto same = [](const Scenario& a, const Scenario& b) {
    CHECK(a.findings.size() == b.findings.size());
    CHECK(a.first_run.end == b.first_run.end);
    for (const Estimate& metric : a.metrics) {
      CHECK(metric.values == b.metric(metric.name).values);
      CHECK(std::fmax(metric.half_width, -1) == std::fmax(b.metric(metric.name).half_width, -1));
    }
  };
  same(tick({.params = {"ticks=3000", "resets=100"}}),
       tick({.params = {"ticks=3000", "resets=100"}, .every = "0.7"}));
  for (const std::uint64_t reps : {1, 3})
    same(run_study<Beach>({.params = {"until=400"}, .reps = reps}).scenarios[0],
         run_study<Beach>({.params = {"until=400"}, .reps = reps, .every = "0.3"}).scenarios[0]);
}

TEST_CASE("periods are compared with those of the first scenario, and are in the CSV") {
  const Results results =
      run_study<Ticker>({.vary = {"burst=1,3"}, .reps = 2, .compare = true, .every = "4"});
  CHECK(value_in(results.scenarios[1].periods[1], "ticks").difference->mean == 8);
  CHECK(detail::results_csv(results).find("\n3,ticks,12,0,,2,8,0,,4,8,8,8,12,12,,horizon\n") !=
        std::string::npos);
}

TEST_CASE("too many periods or batches are refused") {
  CHECK_THROWS_WITH_AS(run_study<Beach>({.every = "1e-6"}), doctest::Contains("limit is 100,000"),
                       InputError);
  CHECK_THROWS_AS(run_study<Beach>({.every = "1e-9", .cycle = "1e-8"}), InputError);
  CHECK_THROWS_AS(tick({.params = {"burst=20000"}, .batch_size = 1}), InputError);
}

TEST_CASE("batches of equal time cover a run that ends by itself") {
  const Scenario scenario = tick({.params = {"ticks=14", "warmup=2"}, .batches = 3});
  check_near(scenario.metric("level").batch_means, {3.5, 7.5, 11.5});
  check_near(scenario.metric("seen").batch_means, {4, 7.5, 12});
  CHECK(scenario.metric("level").half_width == Approx(4.302653 * 4 / std::sqrt(3.0)));
  CHECK(scenario.metric("level").lag1 == Approx(0));
}

TEST_CASE("batches of a size are exact, and leave out the remainder") {
  const Scenario scenario = tick({.params = {"ticks=170"}, .batch_size = 40});
  check_near(scenario.metric("seen").batch_means, {20.5, 60.5, 100.5, 140.5});
  check_near(scenario.metric("twice").batch_means, {41, 121, 201, 281});
  CHECK(scenario.metric("seen").lag1 == Approx(0.25));
  check_near(scenario.metric("level").batch_means, {19.5, 59.5, 99.5, 139.5});
  CHECK(run_study<Beach>({.batch_size = 4}).scenarios.front().metric("bathers").batch_means.empty());
  check_near(tick({.params = {"ticks=3", "burst=3"}, .batch_size = 4}).metric("seen").batch_means,
             {1.25, 2.5});
}
