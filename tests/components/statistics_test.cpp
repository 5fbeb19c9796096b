// Tallies, levels and rate tables.
#include <algorithm>
#include <cmath>

#include "../world.hpp"
#include "sojourn/components/level.hpp"

using namespace sojourn;
using namespace sojourn::test;
using doctest::Approx;

TEST_CASE_FIXTURE(World, "the last stretch of a level counts, also after a reset") {
  auto& level = sim.add<Level>("level", 4);
  sim.run_until(10);
  sim.reset_statistics();
  sim.run_until(20);
  CHECK(level.mean() == 4);
  CHECK(level.time_at(4) == 10);
  CHECK(sim.report().find("level")->value == 4);
}

TEST_CASE_FIXTURE(World, "a value held for no time does not count") {
  auto& level = sim.add<Level>("level");
  for (const double x : {9.0, -9.5, 1.0}) at(1, [&, x] { level.set(x); });
  sim.run_until(2);
  CHECK(level.max() == 1);
  CHECK(level.min() == 0);
  CHECK(sim.report().find("level.max")->value == 1);
}

TEST_CASE_FIXTURE(World, "a level may be negative, fractional or large") {
  auto& level = sim.add<Level>("level", -2);
  at(1, [&] { level.set(0.5); });
  at(3, [&] { level.set(1e6); });
  at(4, [&] { level.add(3 - 1e6); });
  sim.run_until(8);
  CHECK(level.area() == -2 + 1 + 1e6 + 12);
  CHECK(level.time_at(0.5) == 2);
  CHECK(level.time_at(1e6) == 1);
  CHECK(level.time_at(7) == 0);
  CHECK(level.quantile(0.5) == 3);
  CHECK(level.quantile(0.3) == 0.5);
  CHECK_THROWS_AS(level.set(std::nan("")), Error);
  CHECK(level.value() == 3);
}

TEST_CASE_FIXTURE(World, "a level that slides has the moments of a straight line") {
  auto& level = sim.add<Level>("level", 12);
  at(3, [&] { level.slide(0); });
  sim.run();
  CHECK(level.mean() == Approx(6));
  CHECK(level.sd() == Approx(std::sqrt(12)));
  CHECK(level.max() == 12);
  CHECK(level.min() == 0);
}

TEST_CASE_FIXTURE(World, "a slide across a reset counts only the part of the line after it") {
  auto &level = sim.add<Level>("level", 100), &renewed = sim.add<Level>("renewed", 100);
  for (const Time time : {2, 5}) at(time, [&] { sim.reset_statistics(); });
  at(5, [&] { renewed.set(100); });
  sim.run_until(10);
  level.slide(0);
  renewed.slide(0);
  CHECK(level.mean() == Approx(25));
  CHECK(level.max() == 50);
  CHECK(renewed.mean() == Approx(50));
}

TEST_CASE_FIXTURE(World, "a level with very many values keeps its mean and quantiles") {
  auto& level = sim.add<Level>("level");
  for (int i = 0; i < 5000; ++i) {
    level.set(i / 1000.0);
    sim.run_until(i + 1);
  }
  CHECK(level.mean() == Approx(2.4995).epsilon(1e-12));
  CHECK(level.quantile(0.9) == Approx(4.5).epsilon(0.005));
  CHECK_THROWS_AS(level.time_at(0.5), Error);
}

TEST_CASE_FIXTURE(World, "until waits for a condition on a level, and gives the value that met it") {
  auto& stock = sim.add<Level>("stock", 10);
  const auto watch = [](World& w, Level& level, double limit) -> Process {
    w.note(static_cast<int>(co_await level.until([&](double x) { return x < limit; })));
  };
  for (const double limit : {20, 2, 5}) start(watch, stock, limit);
  at(1, [&] {
    stock.set(4);
    stock.set(9);
  });
  at(2, [&] { stock.set(1); });
  CHECK(run() == "10@0 4@1 1@2");
}

TEST_CASE_FIXTURE(World, "a tally with no observations has no value") {
  auto& tally = sim.add<Tally>("wait");
  tally.add(1);
  sim.reset_statistics();
  for (const double x : {tally.mean(), tally.sd(), tally.min(), tally.max(), tally.quantile(0.5)})
    CHECK(std::isnan(x));
  CHECK(std::isnan(sim.report().find("wait")->value));
  CHECK(text(error_of([&] { tally.add(std::nan("")); })) == has("wait: an observation is a finite number"));
  CHECK(tally.count() == 0);
}

TEST_CASE("a tally's deviation is right far from zero") {
  Tally tally;
  Stream stream;
  for (int i = 0; i < 1'000'000; ++i) tally.add(1e9 + stream.random());
  CHECK(std::abs(tally.sd() - 0.2887) < 0.0005);
  CHECK(std::abs(tally.quantile(0.25) - 1e9 - 0.25) < 0.005);
  CHECK_THROWS_AS(tally.add(forever), Error);
}

TEST_CASE("quantiles agree with the sorted observations, and bars add up") {
  using Draw = double (*)(Stream&, int);
  const Draw draws[] = {
      [](Stream& s, int) { return s.random() < 0.3 ? 0 : s.draw(Exponential{3}); },
      [](Stream& s, int) { return std::floor(200 * s.random()); },
      [](Stream& s, int) { return s.draw(Exponential{1}) - s.draw(Exponential{2}); },
      [](Stream& s, int) { return std::pow(10, 200 * s.random() - 100); },
      [](Stream& s, int i) { return i < 300 ? 0 : s.random() / i; },
      [](Stream&, int) { return 60.0; },
  };
  for (const Draw& draw : draws) {
    for (const int count : {100, 20'000}) {
      CAPTURE(&draw - draws);
      Stream stream;
      Tally tally;
      std::vector<double> sorted;
      for (int i = 0; i < count; ++i) tally.add(sorted.emplace_back(draw(stream, i)));
      std::ranges::sort(sorted);
      const double slack = count == 100 || &draw == draws + 1 ? 0 : 1.0 / 128;
      for (const int percent : {1, 7, 25, 50, 90, 99, 100}) {
        const double exact = sorted[count / 100 * percent - 1];
        CHECK(std::abs(tally.quantile(percent / 100.0) - exact) <= slack * std::abs(exact));
      }
      CHECK(tally.quantile(0) == sorted.front());
      double total = 0;
      for (const Bin& bin : tally.histogram().bins) total += bin.share;
      CHECK(total == Approx(1));
    }
  }
}

TEST_CASE("reading a tally changes none of its later figures, to the bit") {
  Tally read, unread;
  Stream stream;
  for (int i = 0; i < 3000; ++i) {
    const double x = stream.draw(Exponential{3}) - 1;
    read.add(x);
    unread.add(x);
    if (stream.random() < 0.2) CHECK(read.quantile(0.9) <= read.max());
  }
  CHECK(read.mean() == unread.mean());
  CHECK(read.sd() == unread.sd());
  Report report;
  unread.report_as(report, "x", "");
  CHECK(read.quantile(0.5) == report.find("x.p50")->value);
  CHECK(read.quantile(0.99) == report.find("x.p99")->value);
}

TEST_CASE("arrivals follow a rate that varies, with none while it is 0") {
  const auto count = [](const RateTable& rates, Time until, Time period) {
    World w;
    std::vector<double> arrivals(24);
    for (int run = 0; run < 200; ++run) {
      w.start(
          [](World& world, const RateTable& table, std::vector<double>& out, Time cycle) -> Process {
            for (;;) {
              co_await world.sim.hold_until(table.next_arrival(world.sim));
              out[static_cast<int>(std::fmod(world.sim.now(), cycle))] += 1.0 / 200;
            }
          },
          rates, arrivals, period);
    }
    w.sim.run_until(until);
    return arrivals;
  };
  const std::vector<double> burst = count(RateTable{{{0, 0}, {10, 100}, {11, 0.01}}}, 23, 24);
  CHECK(std::count(burst.begin(), burst.begin() + 10, 0.0) == 10);
  CHECK(std::abs(burst[10] - 100) < 3);  // four standard errors, as below
  const std::vector<double> rare = count(RateTable::every(1, {0, 0.01, 0.03}), 3000, 3);
  CHECK(rare[0] == 0);
  CHECK(std::abs(rare[1] - 10) < 0.9);
  CHECK(std::abs(rare[2] - 30) < 1.6);
  CHECK(count(RateTable::every(1, {0, 0}), forever, 2)[0] == 0);
}

TEST_CASE_FIXTURE(World, "until on a slope is an error that names reaches") {
  auto& level = sim.add<Level>("level", 100);
  spawn([](Level& watched) -> Process { co_await watched.until([](double x) { return x <= 30; }); }(level));
  SUBCASE("the slope comes first") { level.set_rate(-10); }
  SUBCASE("the wait comes first") {
    at(1, [&] { level.set_rate(-10); });
  }
  CHECK(text(error_of([&] { sim.run(); })) == has("use reaches(x)"));
}

TEST_CASE_FIXTURE(World, "the area of a level is right however often it is asked for") {
  auto& level = sim.add<Level>("level");
  double area = 0;
  for (int step = 0; step < 4000; ++step) {
    const double value = step % 7 == 0 ? -0.5 : step * 37 % 1000, rate = step % 11 == 0 ? 2 : 0;
    level.set_rate(rate);
    level.set(value);
    sim.run_until(step + 1);
    area += value + rate / 2;
    REQUIRE(level.area() == doctest::Approx(area).epsilon(1e-12));
  }
  CHECK(sim.report().find("level")->total == doctest::Approx(area).epsilon(1e-12));
}
