// A tidal port: tankers cross the bar at high water, behind tugs, and pump their oil into a tank ashore.
// run: until=2000 --reps 3
#include <sojourn/sojourn.hpp>
using namespace sojourn;

struct Port : Model {
  static constexpr auto name = "port";
  static constexpr auto about = "A port with tides and tugs; times are in hours, and oil in kilotonnes";
  static constexpr Time tide_period = 12.42;
  static constexpr double pump_rate = 5, tank_size = 300;

  int berth_count = param("berths", 3, "berths", {.min = 1});
  int tug_count = param("tugs", 3, "tugs; a cargo over 60 needs two", {.min = 2});
  Time window = param("window", 4.0, "hours of high water in each tide", {.above = 0, .max = tide_period});
  Time tow = param("tow", 1.5, "time behind the tugs", {.min = 0});
  double pipe = param("pipeline", 6.0, "oil that leaves the tank in an hour", {.above = 0});
  Distribution gap = param("gap", Exponential{12}, "time between ships", {.min = 0});
  Distribution cargo = param("cargo", Equilikely{20, 80}, "oil aboard", {.min = 0, .max = tank_size});
  Distribution papers = param("papers", Uniform{4, 12}, "time to clear customs", {.min = 0});

  Resource& berths = sim.add<Resource>("berths", berth_count);
  Resource& tugs = sim.add<Resource>("tugs", tug_count);
  Container& tank = sim.add<Container>("tank", tank_size, 0);
  Level& high_water = sim.add<Level>("high_water", 0, "share of time that the bar can be crossed");
  Tally& turnaround = sim.add<Tally>("turnaround", "hours from arrival to the open sea");

  Process tide() {
    for (;;) {
      high_water.set(1);
      co_await sim.hold(window);
      high_water.set(0);
      co_await sim.hold(tide_period - window);
    }
  }

  static bool is_high(double water) { return water == 1; }
  static bool is_low(double water) { return water == 0; }

  Process cross_bar(int tugs_needed) {
    for (;;) {
      co_await high_water.until(is_high);
      const auto won = co_await any_of(tugs.acquire({.units = tugs_needed}), high_water.until(is_low));
      if (won.index() == 1) continue;  // the tide fell before the tugs came
      co_await sim.hold(tow);          // `won` holds the tugs
      co_return;
    }
  }

  Process ship() {
    const Time arrival = sim.now(), customs = sim.draw(papers);
    const double oil = sim.draw(cargo);
    const Lease berth = co_await berths.acquire();
    co_await cross_bar(oil > 60 ? 2 : 1);
    co_await tank.put(oil);  // waits for room ashore
    co_await all_of(sim.hold(oil / pump_rate), sim.hold(customs));
    co_await cross_bar(1);
    turnaround.add(sim.now() - arrival);
  }

  Process pipeline() {
    for (;;) {
      co_await tank.get(1);
      co_await sim.hold(1 / pipe);
    }
  }

  Process arrivals() {
    for (;;) {
      co_await sim.hold(gap);
      sim.spawn("ships", ship(), {.own_stream = true});
    }
  }

  void start() override {
    sim.spawn("tide", tide());
    sim.spawn("pipeline", pipeline());
    sim.spawn("arrivals", arrivals());
  }
};

int main(int argc, char** argv) { return sojourn::main<Port>(argc, argv); }
