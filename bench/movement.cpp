// A conveyor against a Resource for each foot of it, and how conveyors and fleets grow in cost with their
// size.
#include "sojourn/movement.hpp"

#include <string>
#include <vector>

#include "measure.hpp"
#include "part.hpp"

namespace bench::moving {
namespace {

using namespace sojourn;
using namespace sojourn::movement;

// The line of docs/examples/belt.cpp, with the work done on the belt. Its answer is the mean stay.
template <class Self>
struct BeltLine {
  Simulation sim;
  Totals totals;

  Process arrivals() {
    for (;;) {
      co_await sim.hold(Exponential{1});
      const Time first = sim.draw(Exponential{0.7}), second = sim.draw(Exponential{0.9});
      sim.spawn("parts", static_cast<Self*>(this)->part(sim.now(), first, second));
    }
  }
  void count(Time stay) {
    ++totals.units;
    totals.sum += stay;
  }
  Contender contender() {
    sim.spawn("arrivals", arrivals());
    return [this](double until) {
      sim.run_until(until);
      totals.events = static_cast<double>(sim.events());
      return totals;
    };
  }

 private:
  BeltLine() = default;
  friend Self;
};

// With a scale of 10 the belt is ten times as long, and its answer leaves the longer ride out.
struct OnConveyor : BeltLine<OnConveyor> {
  explicit OnConveyor(double times) : scale(times) {}
  double scale;
  Conveyor& belt = sim.add<Conveyor>("belt", ConveyorOptions{.length = 170 * scale, .speed = 30});

  Process part(Time arrival, Time first, Time second) {
    const Ride ride = co_await belt.board(0, 1);
    co_await ride.to(70 * scale);
    co_await sim.hold(first);
    co_await ride.to(110 * scale);
    co_await sim.hold(second);
    co_await ride.to(170 * scale);
    count(sim.now() - arrival - 170 * (scale - 1) / 30);
  }
};

struct OnCells : BeltLine<OnCells> {
  ComponentList<Resource> cells = sim.add_each<Resource>("cell", 170);

  Process part(Time arrival, Time first, Time second) {
    Lease cell;
    for (int foot = 0; foot < 170; ++foot) {
      if (foot == 70 || foot == 110) co_await sim.hold(foot == 70 ? first : second);
      cell = co_await cells[foot].acquire();
      co_await sim.hold(1 / 30.0);
    }
    count(sim.now() - arrival);
  }
};

// Jobs go between places that are drawn from all of a grid of one-way streets, whose edges are joined. Its
// answer is the mean time of a loaded drive over that of its path, which is 1 but for blocking.
struct Town {
  Town(int rows, int columns, double zone_length) : width(columns), height(rows) {
    for (int i = 0; i < rows * columns; ++i) names.push_back(std::to_string(i));
    Network streets;
    FleetOptions options{.zone_length = zone_length};
    for (int i = 0; i < rows * columns; ++i) {
      streets.one_way(names[i], names[i / columns * columns + (i + 1) % columns], 10);
      streets.one_way(names[i], names[(i + columns) % (rows * columns)], 10);
      if (i % 10 == 0) options.homes.push_back(names[i]);
    }
    carts = &sim.add<Fleet>("carts", streets, options);
    // With zones, a vehicle that stood idle would block a street.
    for (int i = 0; i < carts->size(); ++i)
      sim.spawn("jobs", jobs(zone_length > 0 ? 0 : 2.0 * (rows + columns)));
  }

  Process jobs(Time pause) {
    for (const Equilikely place{0, std::ssize(names) - 1};;) {
      co_await sim.hold(pause * sim.draw(Exponential{1}));
      const auto from = sim.draw(place), to = sim.draw(place);
      const Vehicle cart = co_await carts->fetch(names[from]);
      const Time start = sim.now();
      co_await cart.drive(names[to]);
      driven += sim.now() - start;
      shortest += 10.0 * ((to % width - from % width + width) % width +
                          (to / width - from / width + height) % height);
    }
  }
  // It counts events in place of time.
  Contender contender() {
    return [this](double events) {
      sim.advance(static_cast<std::uint64_t>(events) - sim.events());
      return Totals{events, events, events * driven / shortest};
    };
  }

  int width, height;
  std::vector<std::string> names;
  Simulation sim;
  Fleet* carts;
  double driven = 0, shortest = 0;
};

// The warm-up is long enough to find the paths to every place.
Figures compare_towns(double zone_length, int laps) {
  Town small(5, 10, zone_length), large(50, 100, zone_length);
  const double tolerance = zone_length > 0 ? 0.05 : 1e-6;
  return compare({"5 vehicles", small.contender(), 1, tolerance},
                 {"500 vehicles", large.contender(), 1, tolerance}, laps, 200'000,
                 zone_length > 0 ? 4e6 : 200'000);
}

}  // namespace
}  // namespace bench::moving

bench::Part bench::movement_part() {
  using namespace moving;
  return {"movement",
          "Nanoseconds for",
          {{"First"}, {"Second"}, {"Ratio", 1}},
          {{"belt-cells", "A part: on a `Conveyor`; on a `Resource` for each foot",
            [](int laps) {
              OnConveyor belt(1);
              OnCells cells;
              return compare({"conveyor", belt.contender(), none, 1e-6},
                             {"cells", cells.contender(), none, 1e-6}, laps, 20'000, 1000);
            }},
           {"belt-length", "A part: on 170 feet; on 1,700",
            [](int laps) {
              OnConveyor belt(1), longer(10);
              return compare({"short", belt.contender(), none, 0.05},
                             {"long", longer.contender(), none, 0.05}, laps, 100'000, 1000);
            }},
           {"fleet", "An event: of 5 vehicles on 50 places; of 500 on 5,000",
            [](int laps) { return compare_towns(0, laps); }},
           {"fleet-zones", "The same, with zones", [](int laps) { return compare_towns(1, laps); }}}};
}
