// Levels that slope, zones, and arrivals that end.
#include <cmath>
#include <optional>
#include <vector>

#include "../world.hpp"
#include "sojourn/components/arrival_limit.hpp"
#include "sojourn/components/level.hpp"
#include "sojourn/components/zone.hpp"

using namespace sojourn;
using namespace sojourn::test;
using doctest::Approx;

namespace {

Process note_reaching(World& w, Level& level, double x) {
  const double seen = co_await level.reaches(x);
  w.note(detail::number_text(seen));
}

Process stay_in(World& w, Zone& zone, Time from, Time to) {
  co_await w.sim.hold_until(from);
  const auto visit = zone.enter();
  co_await w.sim.hold_until(to);
}

Process note_arrivals(World& w, ArrivalLimit& door, Time gap) {
  while (co_await door.next(gap)) w.note("in");
  w.note("end");
}

}  // namespace

TEST_CASE_FIXTURE(World, "a level of 100 that falls at rate 10 reaches 30 at 7, with a mean of 65") {
  auto& level = sim.add<Level>("level", 100);
  level.set_rate(-10);
  for (const double x : {30.0, 100.0, 101.0, -forever}) start(note_reaching, level, x);
  CHECK(run() == "100@0 30@7");
  CHECK(level.value() == 30);
  CHECK(level.mean() == Approx(65).epsilon(1e-14));
  CHECK(level.sd() == Approx(70 / std::sqrt(12)).epsilon(1e-14));
  CHECK(level.min() == 30);
  CHECK(std::abs(level.quantile(0.25) - 47.5) < 70.0 / 128);
  CHECK(sim.warnings().empty());
}

TEST_CASE_FIXTURE(World,
                  "a slope counts while it lasts, keeps its rate through a step, and is cut by a reset") {
  auto& level = sim.add<Level>("level");
  level.set_rate(2);
  sim.run_until(5);
  CHECK(level.area() == Approx(25));
  CHECK(level.max() == 10);
  CHECK(level.time_at(10) == 0);
  sim.reset_statistics();
  at(6, [&] { level.add(-12); });
  at(8, [&] { level.set_rate(0); });
  sim.run_until(10);
  CHECK(level.value() == 4);
  CHECK(level.area() == Approx(11 + 4 + 8));
  CHECK(level.time_at(4) == 2);
  CHECK(text(error_of([&] { level.set_rate(forever); })) == has("level: a rate is a finite number, not inf"));
  CHECK(level.rate() == 0);
}

TEST_CASE_FIXTURE(World, "a sawtooth that repeats has even quantiles") {
  auto& level = sim.add<Level>("level", 80);
  level.set_rate(-60);
  for (int period = 1; period <= 2000; ++period) {
    sim.run_until(period);
    level.set(80);
  }
  for (const double p : {0.05, 0.3, 0.9}) CHECK(std::abs(level.quantile(p) - (20 + 60 * p)) < 0.5);
}

TEST_CASE_FIXTURE(World, "a step onto or past thresholds wakes their waits, the nearest first") {
  auto& level = sim.add<Level>("level", 5);
  for (const double x : {9, 7, 2, 12})
    sim.spawn("p", [](World& w, Level& l, double to) -> Process {
      co_await l.reaches(to);
      w.note(static_cast<int>(to));
    }(*this, level, x));
  at(1, [&] { level.set(10); });
  at(2, [&] { level.set(2); });
  CHECK(run() == "7@1 9@1 2@2");
  start(note_reaching, level, std::nan(""));
  CHECK(text(error_of([&] { sim.run(); })) == has("level: reaches takes a number"));
}

TEST_CASE_FIXTURE(World, "a slope that is stopped as it arrives has arrived, whatever the rounding") {
  auto& level = sim.add<Level>("level", 1);
  at(7, [&] { level.set_rate(0); });  // 1 - 0.1 * 7 is not 0.3 in floating point.
  at(0, [&] { start(note_reaching, level, 0.3); });
  level.set_rate(-0.1);
  sim.run();
  CHECK(log.starts_with("0.3@"));
  CHECK(level.value() == Approx(0.3).epsilon(1e-15));
}

TEST_CASE_FIXTURE(World, "a wait for a threshold that is withdrawn leaves nothing on the calendar") {
  auto& level = sim.add<Level>("level");
  level.set_rate(1);
  start(
      [](World& w, Level& l) -> Process {
        w.note((co_await within(2, l.reaches(50))).has_value());
        w.note(static_cast<int>((co_await any_of(l.reaches(40), l.reaches(3), l.reaches(3))).index()));
      },
      level);
  Handle cancelled = start(note_reaching, level, 60);
  at(4, [&] { cancelled.cancel(); });
  CHECK(run() == "0@2 1@3");
  CHECK(sim.now() == 4);
}

TEST_CASE("thresholds are met when a plain walk along the level's path says so") {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    World w({.seed = seed});
    Stream& random = w.sim.stream("test");
    auto& level = w.sim.add<Level>("level");
    std::vector<double> thresholds(40), met(40, -1), expected(40, -1);
    for (std::size_t i = 0; i < met.size(); ++i) {
      thresholds[i] = random.draw(Uniform{-8, 8});
      w.spawn([](Level& l, double x, double& when) -> Process {
        co_await l.reaches(x);
        when = l.sim().now();
      }(level, thresholds[i], met[i]));
    }
    w.sim.run_until(0);
    double value = 0, area = 0;
    for (int t = 0; t < 20; ++t) {
      const double step = random.draw(Uniform{-1, 1}), rate = t % 4 == 3 ? 0 : random.draw(Uniform{-3, 3});
      level.add(step);
      level.set_rate(rate);
      w.sim.run_until(t + 1);
      value += step;
      for (std::size_t i = 0; i < met.size(); ++i) {
        if (expected[i] < 0 && value / thresholds[i] >= 1) expected[i] = t;
        if (expected[i] < 0 && (value + rate) / thresholds[i] >= 1)
          expected[i] = t + (thresholds[i] - value) / rate;
      }
      area += value + rate / 2;
      value += rate;
    }
    for (std::size_t i = 0; i < met.size(); ++i) CHECK(met[i] == Approx(expected[i]).epsilon(1e-10));
    CHECK(level.area() == Approx(area).epsilon(1e-10));
  }
}

TEST_CASE_FIXTURE(World, "a zone measures those inside, their stays and their rate") {
  auto& shop = sim.add<Zone>("shop");
  start(stay_in, shop, 0, 4);
  start(stay_in, shop, 1, 3);
  start(stay_in, shop, 8, 99);
  sim.run_until(10);
  sim.cancel_all();  // The third visit is cut short, and is no stay of 2.
  const Report report = sim.report();
  CHECK(report.find("shop.inside")->value == 0.8);
  CHECK(report.find("shop.time")->value == 3);
  CHECK(report.find("shop.throughput")->value == 0.2);
  CHECK(shop.inside().max() == 2);
}

TEST_CASE_FIXTURE(World, "a visit counts in full after a reset, and when its process is cancelled") {
  auto& shop = sim.add<Zone>("shop");
  start(stay_in, shop, 0, 1);
  Handle cancelled = start(stay_in, shop, 1, 99);
  at(2, [&] { sim.reset_statistics(); });
  at(6, [&] { cancelled.cancel(); });
  sim.run();
  CHECK(shop.time().count() == 1);
  CHECK(shop.time().mean() == 5);
  CHECK(shop.inside().mean() == 1);
}

TEST_CASE("a visit can be moved, ended early, and kept past its zone") {
  Zone::Visit kept;
  World w;
  auto& shop = w.sim.add<Zone>("shop");
  std::vector<Zone::Visit> visits;
  for (int i = 0; i < 5; ++i) {
    w.sim.run_until(i);
    visits.push_back(shop.enter());  // As the vector grows, it moves them.
  }
  kept = std::move(visits[4]);
  visits[0] = std::move(visits[1]);
  visits[2].leave();
  CHECK(shop.inside().value() == 3);
  visits.clear();
  CHECK(shop.time().count() == 4);
  CHECK(shop.time().sum() == 4 + 3 + 2 + 1);
}

TEST_CASE_FIXTURE(World, "a zone has drained once the last arrival has come and gone") {
  auto& shop = sim.add<Zone>("shop");
  start(
      [](World& w, Zone& zone) -> Process {
        ArrivalLimit door{w.sim, {.count = 2}};
        while (co_await door.next(5))
          w.spawn([](Zone& z) -> Process {
            const auto visit = z.enter();
            co_await z.sim().hold(3);
          }(zone));
        w.note((co_await within(1, zone.drained())).has_value());
        co_await zone.drained();
        w.note("drained");
        co_await zone.drained();
        w.note("still");
      },
      shop);
  CHECK(run() == "0@11 drained@13 still@13");
}

TEST_CASE("arrivals end at the count or the closing time, whichever is first") {
  const auto arrivals = [](ArrivalLimit::Limits limits, std::initializer_list<Time> gaps) {
    World w;
    ArrivalLimit door{w.sim, limits};
    for (const Time gap : gaps) w.start(note_arrivals, door, gap);
    return w.run();
  };
  int count = 2;
  CHECK(arrivals({.count = count++}, {3}) == "in@3 in@6 end@6");
  CHECK(arrivals({.count = count, .close = 6}, {3}) == "in@3 in@6 end@6");
  CHECK(arrivals({.count = 0}, {3}) == "end@0");
  CHECK(arrivals({.count = 3}, {2, 3}) == "in@2 in@3 in@4 end@4 end@6");
  CHECK(text(error_of([&] { arrivals({.count = 3}, {-1}); })) == has("-1"));
  CHECK(text(error_of([&] { arrivals({.close = -1}, {1}); })) == has("must be 0 or more"));
}

TEST_CASE_FIXTURE(World, "an arrival that is interrupted, or loses a race, is not counted") {
  ArrivalLimit door{sim, {.count = 1}};
  Handle source = start(
      [](World& w, ArrivalLimit& limit) -> Process {
        w.note((co_await within(1, limit.next(5))).has_value());
        for (int i = 0; i < 2; ++i) {
          try {
            co_await limit.next(5);
          } catch (const Interrupt&) {
            w.note("interrupted");
          }
        }
        const std::optional<bool> came = co_await within(9, limit.next_at(4));
        w.note(came.value_or(false));
      },
      door);
  at(2, [&] {
    source.interrupt();
    source.interrupt();
  });
  CHECK(run() == "0@1 interrupted@2 interrupted@2 1@4");
  CHECK(door.arrived() == 1);
}
