// Two stations on a belt: Rossetti, Simulation Modeling using the Kotlin Simulation Library, 8.4.2.
// run: until=2000 --reps 2
#include <sojourn/movement.hpp>
using namespace sojourn;
using namespace sojourn::movement;

struct Line : Model {
  static constexpr auto name = "belt";
  bool accumulating = param("accumulating", true, "whether parts close up behind one that stands");
  bool on_belt = param("on_belt", true, "whether parts stay on the belt while they are worked on");
  ComponentList<Resource> workers = sim.add_each<Resource>("worker", 2);
  Tally& stay = sim.add<Tally>("stay");

  // [part]
  Conveyor& belt =
      sim.add<Conveyor>("belt", ConveyorOptions{.length = 170, .speed = 30, .accumulating = accumulating});

  Process part(Time arrival) {
    const double stations[] = {70, 110}, means[] = {0.7, 0.9};
    Ride ride = co_await belt.board(0, 1);
    for (const int i : {0, 1}) {
      co_await ride.to(stations[i]);
      if (!on_belt) ride.leave();
      co_await workers[i].use(Exponential{means[i]});
      if (!on_belt) ride = co_await belt.board(stations[i], 1);
    }
    co_await ride.to(170);
    stay.add(sim.now() - arrival);
  }
  // [/part]

  Process arrivals() {
    for (;; sim.spawn("parts", part(sim.now()))) co_await sim.hold(Exponential{1});
  }
  void start() override { sim.spawn("arrivals", arrivals()); }
};

int main(int argc, char** argv) { return sojourn::main<Line>(argc, argv); }
