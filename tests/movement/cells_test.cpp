// The published line of two stations (docs/examples/belt.cpp), cell by cell. It shows that a Conveyor gives
// what cells of a foot do, and that the two published figures which differ come from moving all cells on one
// clock.
#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <vector>

#include "../world.hpp"
#include "sojourn/movement/conveyor.hpp"

namespace {

using namespace sojourn;

// Times are in the thirtieths of a minute that a part takes for one foot.
struct Workpiece {
  Time arrival;
  std::array<Time, 2> work;
};

std::vector<Workpiece> workpieces(std::uint64_t replication, Time minutes) {
  Simulation sim({.replication = replication});
  Stream& stream = sim.stream("parts");
  std::vector<Workpiece> parts;
  for (Time now = 0; now < 30 * minutes;) {
    now += stream.draw(Exponential{30});
    parts.push_back({now, {stream.draw(Exponential{21}), stream.draw(Exponential{27})}});
  }
  return parts;
}

// A part starts for the next cell when the part ahead has started out of that. On one clock it gets there at
// the next tick, however late it started.
std::vector<Time> exits_by_cells(const std::vector<Workpiece>& parts, bool one_clock) {
  std::array<Time, 172> starts{};
  starts.fill(-1);
  std::vector<Time> exits;
  for (const Workpiece& part : parts) {
    Time now = std::max(part.arrival, starts[0] + 1);
    for (int cell = 0; cell < 170; ++cell) {
      if (cell == 70 || cell == 110) now += part.work[cell / 110];
      starts[cell] = now = std::max(now, starts[cell + 1]);
      now = (one_clock ? static_cast<Time>(static_cast<std::int64_t>(now)) : now) + 1;
    }
    exits.push_back(starts[170] = now);
  }
  return exits;
}

Process ride_through(Simulation& sim, movement::Conveyor& belt, Workpiece part, std::vector<Time>* exits) {
  co_await sim.hold_until(part.arrival / 30);
  const movement::Ride ride = co_await belt.board(0, 1);
  for (const int station : {0, 1}) {
    co_await ride.to(70 + 40 * station);
    co_await sim.hold(part.work[station] / 30);
  }
  co_await ride.to(170);
  exits->push_back(30 * sim.now());
}

TEST_CASE("each part leaves a Conveyor when it would leave a row of cells") {
  const std::vector<Workpiece> parts = workpieces(0, 20'000);
  std::vector<Time> exits;
  Simulation sim;
  auto& belt = sim.add<movement::Conveyor>("belt", movement::ConveyorOptions{.length = 170, .speed = 30});
  for (const Workpiece& part : parts) sim.spawn("parts", ride_through(sim, belt, part, &exits));
  sim.run();
  const std::vector<Time> expected = exits_by_cells(parts, false);
  REQUIRE(exits.size() == expected.size());
  double worst = 0;
  for (std::size_t i = 0; i < exits.size(); ++i) worst = std::max(worst, std::abs(exits[i] - expected[i]));
  CHECK(worst < 1e-5);
}

TEST_CASE("one clock halves the time to move up to a station, and gives the published stay") {
  Tally exact, clocked;
  for (int run = 0; run < 15; ++run) {
    const std::vector<Workpiece> parts = workpieces(run, 20'000);
    for (Tally* stays : {&exact, &clocked}) {
      const std::vector<Time> exits = exits_by_cells(parts, stays == &clocked);
      Tally stay;
      for (std::size_t i = 5000; i < parts.size(); ++i) stay.add((exits[i] - parts[i].arrival) / 30);
      stays->add(stay.mean());
    }
  }
  const auto margin = [](const Tally& ours) { return std::hypot(0.61, 2.145 * ours.sd() / std::sqrt(15)); };
  CHECK(std::abs(clocked.mean() - 18.401) < margin(clocked));
  CHECK(exact.mean() - 18.401 > margin(exact));
}

// The work is off the belt, which does not accumulate. A part enters the first cell of its stretch at the
// next tick, and the next part may board once it has left that.
TEST_CASE("a clock that starts afresh at each boarding gives the published feet occupied") {
  const std::vector<Workpiece> parts = workpieces(0, 10'000);
  constexpr int cells[] = {70, 40, 60};
  std::array<std::deque<Time>, 3> boardings;
  std::array<std::deque<std::int64_t>, 3> due;  // The tick at which each rider of a stretch gets off.
  std::array<std::size_t, 2> served{};
  std::array<Time, 2> busy_until{};
  for (const Workpiece& part : parts) boardings[0].push_back(part.arrival);
  double area = 0;
  Time now = 0;
  std::int64_t ticks = 0;
  const auto next = [&](int i) {
    const bool taken = !due[i].empty() && due[i].back() + 1 >= ticks + cells[i];
    return boardings[i].empty() || taken ? forever : std::max(boardings[i].front(), now);
  };
  while (served[1] < parts.size() || !boardings[2].empty() || !due[2].empty()) {
    const int first = std::ranges::min({0, 1, 2}, {}, next);
    const bool boards = next(first) < now + 1;
    const Time then = boards ? next(first) : now + 1;
    area += static_cast<double>(due[0].size() + due[1].size() + due[2].size()) * (then - now);
    now = then;
    if (boards) {
      boardings[first].pop_front();
      due[first].push_back(ticks + cells[first]);
      continue;
    }
    ++ticks;
    for (int i = 0; i < 3; ++i) {
      for (; !due[i].empty() && due[i].front() == ticks; due[i].pop_front()) {
        if (i == 2) continue;
        busy_until[i] = std::max(busy_until[i], now) + parts[served[i]++].work[i];
        boardings[i + 1].push_back(busy_until[i]);
      }
    }
  }
  // By Little's law, with one part a minute. An exact belt has 170 / 30 = 5.667.
  CHECK(std::abs(area / 30 / static_cast<double>(parts.size()) - 5.929) < 0.017);
}

}  // namespace
