// Random programs on a Fleet: no vehicle shares a zone, meets another, jumps or is lost.
#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <random>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "../world.hpp"
#include "sojourn/movement/fleet.hpp"
#include "sojourn/random/counts.hpp"

namespace {

using namespace sojourn;
using namespace sojourn::movement;

// A one-way ring with a spur for each vehicle, and perhaps two-way chords, on which gridlocks can happen.
class FleetProgram {
 public:
  explicit FleetProgram(unsigned seed) : random_(seed) {
    for (int i = 0; i < ring_; ++i) link(i, (i + 1) % ring_, false);
    for (int i = 0; i < vehicles_; ++i) link(pick(ring_), ring_ + i, true);
    for (int i = 0; i + 2 < ring_ - 1 && chords_; i += 2) link(i, i + 2, true);
    for (int via = 0; via < places(); ++via) {  // Floyd and Warshall
      for (auto& row : shortest_) {
        for (int to = 0; to < places(); ++to) row[to] = std::min(row[to], row[via] + shortest_[via][to]);
      }
    }
    FleetOptions options{.speed = 1, .zone_length = zone_, .return_home = true};
    for (int i = 0; i < vehicles_; ++i) options.homes.push_back(std::to_string(ring_ + i));
    fleet_ = &sim_.add<Fleet>("carts", roads_, options);
    sim_.spawn("driver", drive());
    while (!sim_.idle() && faults == 0) look();

    const Report report = sim_.report();
    gridlocked = !report.findings().empty();
    expect(!gridlocked || (chords_ && zone_ > 0));
    if (gridlocked) return;
    expect(std::ranges::none_of(jobs_, &Handle::alive) &&
           report.find("carts.utilization")->value <= 1 + 1e-9);
    for (const detail::Mover& mover : movers())
      expect(mover.state == detail::Mover::State::idle && number(mover.to) == ring_ + mover.id);
  }

  int faults = 0, deliveries = 0;
  bool gridlocked = false;

 private:
  int pick(int count) { return static_cast<int>(random_() % count); }
  void expect(bool holds) { faults += holds ? 0 : 1; }
  Time patience(int most) { return pick(4) == 0 ? 0.7 * pick(most) : forever; }
  int places() const { return ring_ + vehicles_; }
  const detail::Scenery& scenery() const { return *detail::Access::facts(*fleet_).scenery; }
  std::vector<detail::Mover> movers() const { return scenery().movers(); }
  int number(int place) {
    if (ground_.places.empty()) ground_ = scenery().ground();
    return std::stoi(ground_.places[place].name);
  }

  void link(int a, int b, bool both) {
    const double length = 0.7 * (2 + pick(9));
    both ? roads_.two_way(std::to_string(a), std::to_string(b), length)
         : roads_.one_way(std::to_string(a), std::to_string(b), length);
    shortest_[a][a] = shortest_[b][b] = 0;
    shortest_[a][b] = lengths_[{a, b}] = length;
    if (both) shortest_[b][a] = lengths_[{b, a}] = length;
  }

  // Runs on to a time at which nothing ties.
  void look() {
    constexpr Time step = 0.31415;
    sim_.run_until(sim_.now() + step);
    if (zone_ == 0) return;
    std::set<std::tuple<int, int, double>> taken;
    std::set<std::pair<int, int>> used;
    for (const detail::Mover& mover : movers()) {
      const int from = number(mover.from), to = number(mover.to);
      const double length = from == to ? 0 : lengths_.at({from, to}), along = mover.at * length;
      const double zones = std::ceil(length / zone_ - 1e-9);
      // One that has just started, or has failed as it started, holds the zone ahead.
      const bool starting = mover.state == detail::Mover::State::down || mover.speed > 0;
      const double done = mover.at * zones;
      if (!starting || std::abs(done - std::round(done)) > 1e-9 || from == to)
        expect(taken.emplace(from, to, std::ceil(done - 1e-9)).second);
      expect(from == to || !used.contains({to, from}));
      used.emplace(from, to);

      const auto [before, is_first] = seen_.try_emplace(mover.id, from, to, along);
      const auto [was_from, was_to, was_along] = std::exchange(before->second, {from, to, along});
      const double rest = was_from == was_to ? 0 : lengths_.at({was_from, was_to}) - was_along;
      const bool same = was_from == from && was_to == to;
      const double moved = same ? along - was_along : rest + shortest_[was_to][from] + along;
      expect(moved > -1e-9 && moved < step + 1e-9);
    }
  }

  Process job() {
    try {
      int at = pick(ring_);
      auto cart = co_await within(patience(20), fleet_->fetch(std::to_string(at)));
      for (int legs = pick(3); cart && legs > 0; --legs) {
        co_await sim_.hold(0.7 * pick(4));
        const int goal = pick(ring_);
        const Time start = sim_.now();
        const auto done = co_await within(patience(10), cart->drive(std::to_string(goal)));
        if (done && at >= 0) {
          const Time lost = sim_.now() - start - shortest_[at][goal];
          expect(lost > -1e-9 && (zone_ > 0 || failing_ || lost < 1e-9));
          ++deliveries;
        }
        if (done) expect(number(movers()[cart->index()].from) == goal);
        at = done ? goal : -1;
      }
    } catch (const Interrupt&) {
      co_return;
    }
  }

  Process failure(int index) {
    const Lease down = co_await fleet_->unit(index).take_down();
    co_await sim_.hold(0.7 * pick(8));
  }

  Process drive() {
    for (int i = 0; i < 40; ++i) {
      jobs_.push_back(sim_.spawn("jobs", job()));
      co_await sim_.hold(0.7 * pick(12));
      const Handle& victim = jobs_[pick(i + 1)];
      if (pick(3) == 0) pick(2) == 0 ? victim.cancel() : static_cast<void>(victim.interrupt());
      if (failing_ && pick(3) == 0) sim_.spawn("failures", failure(pick(vehicles_)));
    }
  }

  std::mt19937 random_;
  int ring_ = 5 + pick(5), vehicles_ = 1 + pick(4);
  bool chords_ = pick(2) == 0, failing_ = pick(2) == 0;
  double zone_ = std::array{0.0, 0.7, 1.0, 100.0}[pick(4)];
  Network roads_;
  std::map<std::pair<int, int>, double> lengths_;
  std::vector<std::vector<double>> shortest_ = std::vector(places(), std::vector(places(), forever));
  std::map<std::int64_t, std::tuple<int, int, double>> seen_;
  detail::Ground ground_;
  std::vector<Handle> jobs_;
  Simulation sim_;
  Fleet* fleet_;
};

TEST_CASE("in random programs every job ends and every vehicle comes home, or a gridlock is reported") {
  int deliveries = 0, gridlocks = 0;
  for (unsigned seed = 1; seed <= 300; ++seed) {
    CAPTURE(seed);
    const FleetProgram program(seed);
    REQUIRE(program.faults == 0);
    deliveries += program.deliveries;
    gridlocks += program.gridlocked ? 1 : 0;
  }
  CHECK(deliveries > 3000);
  CHECK(gridlocks > 0);
}

// Vehicles on a one-way ring, whose links have the length 1. Where each is follows from its latest delivery.
struct Ring {
  static constexpr int places = 60, off_shift = 7;
  struct Known {
    int home, last = home;
    Time freed = 0;
  };

  static double ahead(double from, int to) { return std::fmod(to - from + 2 * places, places); }
  double distance(const Known& cart, int goal) const {
    const double done = return_home ? std::min(sim.now() - cart.freed, ahead(cart.last, cart.home)) : 0;
    return std::ceil(done) - done + ahead(cart.last + std::ceil(done), goal);
  }
  Process jobs(Fleet& fleet) {
    for (int job = 0; job < 300; ++job) {
      co_await sim.hold(0.25 * static_cast<double>(random() % 8));
      const int from = static_cast<int>(random() % places), to = (from + 2) % places;
      std::pair nearest(forever, -1);
      for (int i = 0; i < fleet.size(); ++i) {
        if (i != off_shift) nearest = std::min(nearest, {distance(carts[i], from), i});
      }
      const Time start = sim.now();
      const Vehicle cart = co_await fleet.fetch(std::to_string(from));
      CHECK(cart.index() == nearest.second);
      CHECK(sim.now() - start == nearest.first);
      co_await cart.drive(std::to_string(to));
      carts[cart.index()] = {carts[cart.index()].home, to, sim.now()};
    }
  }

  bool return_home = false;
  std::mt19937 random{1};
  std::vector<Known> carts;
  Simulation sim;
};

TEST_CASE("in a large fleet too, the nearest vehicle on shift comes, also from its way home") {
  for (const bool return_home : {false, true}) {
    Ring ring;
    ring.return_home = return_home;
    Network roads;
    FleetOptions options{.return_home = return_home};
    for (int i = 0; i < Ring::places; ++i)
      roads.one_way(std::to_string(i), std::to_string((i + 1) % Ring::places), 1);
    while (ring.carts.size() < 40) {
      ring.carts.push_back({static_cast<int>(ring.random() % Ring::places)});
      options.homes.push_back(std::to_string(ring.carts.back().home));
    }
    Fleet& fleet = ring.sim.add<Fleet>("carts", roads, options);
    fleet.unit(Ring::off_shift).follow(ShiftTable{{{0, 0}, {1e6, 1}}});
    const Handle jobs = ring.sim.spawn("jobs", ring.jobs(fleet));
    ring.sim.run();
    CHECK(!jobs.alive());
  }
}

// A car comes from a home of its own to the start of a road, and leaves at its end by an exit of its own.
struct Car {
  std::string name;
  Time for_a_zone, at_road;
  Time fails = 0, repaired = 0, arrival = 0;
};

// Zone by zone, a car starts into one when the car ahead has started out of it. `starts` has the times of
// that car, and then of this one. It fails somewhere on the way.
void work_out(Car& car, std::vector<Time>& starts, Stream& chance) {
  Time now = std::max(car.at_road, starts[1]);
  car.fails = now + static_cast<double>(starts.size()) * chance.random();
  car.repaired = car.fails + (chance.random() < 0.5 ? 0 : 9 * chance.random());
  for (std::size_t zone = 0; zone < starts.size(); ++zone) {
    if (zone + 1 < starts.size()) now = std::max(now, starts[zone + 1]);
    if (now >= car.fails) now = std::max(now, car.repaired);
    starts[zone] = now;
    const bool breaks = now < car.fails && car.fails < now + car.for_a_zone;
    now += car.for_a_zone + (breaks ? car.repaired - car.fails : 0);
  }
  car.arrival = now;
}

Process commute(Simulation& sim, Fleet& fleet, const Car* car) {
  const Vehicle vehicle = co_await fleet.fetch(car->name);
  const std::string exit = "exit " + car->name;
  co_await sim.hold_until(car->at_road - car->for_a_zone);
  co_await vehicle.drive(exit);
  CHECK(sim.now() == doctest::Approx(car->arrival).epsilon(1e-9));
}

Process break_down(Simulation& sim, Fleet::Unit& unit, const Car* car) {
  co_await sim.hold_until(car->fails);
  const Lease down = co_await unit.take_down();
  co_await sim.hold_until(car->repaired);
}

TEST_CASE("cars of several speeds that fail on one road arrive when they would zone by zone") {
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    CAPTURE(seed);
    Simulation sim({.replication = seed}), twin({.replication = seed});  // The twin foretells the speeds.
    FleetOptions options{.speed = Equilikely{1, 3}, .zone_length = 1};
    Network roads;
    std::vector<Car> cars;
    for (const std::string name : {"0", "1", "2", "3", "4", "5", "6", "7"}) {
      sim.stream(name);
      cars.push_back({name, 1 / twin.stream(name).draw(options.speed), 0});
      options.homes.push_back(name);
      roads.one_way(name, "a", 1);
      roads.one_way("b", "exit " + name, 1);
    }
    Stream& chance = twin.stream("chance");
    std::vector<Time> starts(3 + seed % 30);
    roads.one_way("a", "b", static_cast<double>(starts.size() - 1));
    Fleet& fleet = sim.add<Fleet>("cars", roads, options);
    Time at_road = 1;
    for (int i = 0; i < fleet.size(); ++i) {
      cars[i].at_road = at_road += 1.5 * chance.random();
      work_out(cars[i], starts, chance);
      sim.spawn(cars[i].name, commute(sim, fleet, &cars[i]));
      sim.spawn(cars[i].name, break_down(sim, fleet.unit(i), &cars[i]));
    }
    sim.run();
    REQUIRE(sim.warnings().empty());
  }
}

}  // namespace
