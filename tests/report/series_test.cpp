// What a page is told of a gauge: every step of a short run, and the mean and the peaks of a long one.
#include <doctest/doctest.h>

#include <algorithm>
#include <sojourn/sojourn.hpp>

#include "sojourn/replication/recorder.hpp"
#include "sojourn/replication/replication.hpp"

using namespace sojourn;
using namespace sojourn::detail;

namespace {

struct Recorded {
  Simulation sim;
  std::size_t samples = 0;

  std::vector<Series> record(Time until) {
    const auto recorder = record_gauges(sim);
    for (bool more = true; more; ++samples) {
      more = sim.advance(recorder->events_due - sim.events(), until);
      if (sim.events() == recorder->events_due) recorder->look();
    }
    Outcome outcome;
    recorder->finish(Report(), outcome);
    return outcome.first_run.over_time.series;
  }
};

double area_under(const Series& series) {
  double area = 0;
  for (std::size_t i = 0; i + 1 < series.stretches.size(); ++i)
    area += series.stretches[i].mean * (series.stretches[i + 1].time - series.stretches[i].time);
  return area;
}

// Its gauge offers no totals.
struct Counter : Component {
  double value = 0;
  std::vector<Gauge> gauges() const override {
    return {{name(), this, [](const Component& self) { return static_cast<const Counter&>(self).value; }}};
  }
};

// It observes each whole time.
struct Ticks : Model {
  static constexpr auto name = "ticks";
  static constexpr Time until = 30'000;
  Tally& seen = sim.add<Tally>("seen");

  Process tick() {
    for (;;) {
      co_await sim.hold(1);
      seen.add(sim.now());
    }
  }
  void start() override { sim.spawn("ticks", tick()); }
};

}  // namespace

TEST_CASE_FIXTURE(Recorded, "a long run is seldom looked at, and yet keeps its area and its peaks") {
  auto& level = sim.add<Level>("level");
  auto& desk = sim.add<Resource>("desk", 2);
  sim.spawn("steps", [](Level& changed, Resource& used) -> Process {
    for (int i = 0;; ++i) {
      changed.set(i == 55'555 ? 99 : i == 77'777 ? -0.5 : i % 4);
      co_await used.use(1);
    }
  }(level, desk));
  const std::vector<Series> series = record(100'000);
  CHECK(samples < 23'000);
  const std::vector<Stretch>& stretches = series.at(0).stretches;
  CHECK(stretches.size() <= 800);
  CHECK(area_under(series.at(0)) == doctest::Approx(150'000 + (99 - 3) + (-0.5 - 1)).epsilon(1e-9));
  CHECK(std::ranges::max(stretches, {}, &Stretch::high).time == doctest::Approx(55'555).epsilon(0.01));
  CHECK(std::ranges::count(stretches, 99, &Stretch::high) == 1);
  CHECK(std::ranges::count(stretches, -0.5, &Stretch::low) == 1);
  CHECK(area_under(*std::ranges::find(series, "desk.in_use", &Series::name)) == doctest::Approx(100'000));
}

TEST_CASE_FIXTURE(Recorded,
                  "a gauge that keeps no totals is read after every event, so its peak is kept too") {
  auto& counter = sim.add<Counter>("counter");
  sim.spawn("steps", [](Simulation& clock, Counter& changed) -> Process {
    for (int i = 0;; ++i) {
      changed.value = i == 33'333 ? 99 : i % 4;
      co_await clock.hold(1);
    }
  }(sim, counter));
  CHECK(std::ranges::count(record(40'000).at(0).stretches, 99, &Stretch::high) == 1);
}

TEST_CASE_FIXTURE(Recorded, "a thinned series keeps its peaks and its area") {
  auto& counter = sim.add<Counter>("counter");
  sim.spawn("steps", [](Simulation& clock, Counter& changed) -> Process {
    for (int t = 0;; ++t) {
      changed.value = t == 77'777 ? 50 : t == 123 ? -9 : t % 2;
      co_await clock.hold(1);
    }
  }(sim, counter));
  const Series series = record(100'000).at(0);
  CHECK(series.stretches.size() <= 800);
  CHECK(std::ranges::min(series.stretches, {}, &Stretch::low).low == -9);
  CHECK(std::ranges::max(series.stretches, {}, &Stretch::high).high == 50);
  CHECK(area_under(series) == doctest::Approx(50'000 + 49 - 10));
}

TEST_CASE_FIXTURE(Recorded, "a thinned series does not draw a burst across the quiet spell that follows it") {
  auto& counter = sim.add<Counter>("counter");
  sim.spawn("bursts", [](Simulation& clock, Counter& changed) -> Process {
    for (int burst = 0; burst < 10; ++burst) {
      for (int i = 1; i <= 1000; ++i) {
        co_await clock.hold_until(1000.0 * burst + 0.01 * i);
        changed.value = i % 2;
      }
    }
  }(sim, counter));
  const std::vector<Stretch> stretches = record(10'000).at(0).stretches;
  CHECK(stretches.size() <= 800);
  for (std::size_t i = 0; i + 1 < stretches.size(); ++i)
    if (stretches[i + 1].time - stretches[i].time > 500) CHECK(stretches[i].high == 0);
}

TEST_CASE("the checkpoints of a running mean stay few and evenly spaced, however long the run") {
  const ModelType type = model_type<Ticks>();
  Parameters parameters(type, {{"warmup", "1000"}});
  MetricLabels labels;
  const Outcome outcome = replicate({{type, parameters},
                                     {.warmup = 1000, .first = true, .shown = true},
                                     {.series = true},
                                     [](Time /*now*/, double /*done*/) { return 1000; }},
                                    labels);
  const RunningMean& mean = outcome.first_run.over_time.running_means.at(0);
  // There is one every 64 events, of which the first was the start, and one at the end.
  REQUIRE(mean.times.size() == 30'001 / 64 + 1);
  for (std::size_t i = 0; i + 1 < mean.times.size(); ++i) {
    CHECK(mean.times[i] == static_cast<double>(64 * (i + 1) - 1));
    CHECK(mean.values[i] == (mean.times[i] + 1) / 2);
  }
}

TEST_CASE_FIXTURE(Recorded, "a level that drains and is refilled is a sawtooth") {
  auto& stock = sim.add<Level>("stock", 100);
  stock.set_rate(-10);
  sim.spawn("orders", [](Level& level) -> Process {
    for (;;) {
      co_await level.reaches(30);
      level.set(100);
    }
  }(stock));
  const std::vector<Stretch> stretches = record(20).at(0).stretches;
  REQUIRE(stretches.size() == 4);
  for (int i = 0; i < 3; ++i) {
    CHECK(stretches[i].time == doctest::Approx(7 * i));
    CHECK(stretches[i].slope == -10);
    CHECK(stretches[i].low == doctest::Approx(i < 2 ? 30 : 40));
  }
}
