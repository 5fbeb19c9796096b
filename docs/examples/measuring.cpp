// A shop that closes, and a tank that drains: a Zone, an ArrivalLimit and a Level with a rate.
#include <cstdio>
#include <sojourn/sojourn.hpp>
using namespace sojourn;

namespace {

void measure_waits() {
  Simulation sim;
  Tally& wait = sim.add<Tally>("wait", "minutes in line");
  for (const double minutes : {2, 0, 7, 3}) wait.add(minutes);
  std::printf("%g waits, mean %g, longest %g\n", 1.0 * wait.count(), wait.mean(), wait.max());
}

// [tank]
Process refill(Simulation& sim, Level& tank) {
  tank.set_rate(-10);
  co_await tank.reaches(30);
  std::printf("30 left at time %g, mean so far %g\n", sim.now(), tank.mean());
  tank.add(70);  // The level steps up, and goes on falling.
}
// [/tank]

void drain_tank() {
  Simulation sim;
  sim.spawn("tank", refill(sim, sim.add<Level>("tank", 100)));
  sim.run();
}

// [shop]
struct Shop {
  Simulation sim;
  Resource& till = sim.add<Resource>("till", 1);
  Zone& shop = sim.add<Zone>("shop");

  Process customer() {
    const auto visit = shop.enter();
    co_await till.use(3);
  }

  Process arrivals() {
    ArrivalLimit door{sim, {.close = 7}};
    while (co_await door.next(2)) sim.spawn("customers", customer());
    co_await shop.drained();
    std::printf("empty at time %g, mean stay %g\n", sim.now(), shop.time().mean());
  }
};
// [/shop]

}  // namespace

int main() {
  measure_waits();
  drain_tank();
  Shop day;
  day.sim.spawn("arrivals", day.arrivals());
  day.sim.run();
}
