// Two guided carts on a loop: the simple AGV example of the Kotlin Simulation Library.
#include <cstdio>
#include <sojourn/movement.hpp>
using namespace sojourn;
using namespace sojourn::movement;

// [carts]
Fleet& add_carts(Simulation& sim) {
  Network track;
  track.one_way("I1", "I2", 48);
  track.one_way("I2", "I3", 72);
  track.one_way("I3", "I4", 48);
  track.one_way("I4", "I1", 72);
  track.two_way("I4", "exit", 36);
  track.two_way("I2", "home A", 6);
  track.two_way("I3", "home B", 6);
  const FleetOptions options{
      .homes = {"home A", "home B"}, .speed = 10, .zone_length = 12, .vehicle_length = 6};
  return sim.add<Fleet>("carts", track, options);
}

Process part(Simulation& sim, Fleet& carts, Tally& stay, int number) {
  co_await sim.hold_until(25 * number);
  const Vehicle cart = co_await carts.fetch("I1", {.vehicle = number % 2});  // They are chosen in turn.
  co_await sim.hold(20);
  co_await cart.drive("exit");
  co_await sim.hold(20);
  stay.add(sim.now() - 25 * number);
}
// [/carts]

int main() {
  Simulation sim;
  Fleet& carts = add_carts(sim);
  Tally& stay = sim.add<Tally>("stay");
  for (int number = 0; number < 20; ++number) sim.spawn("parts", part(sim, carts, stay, number));
  sim.run_until(480);
  const Report report = sim.report();
  std::printf("%d leave, with a stay of %g\n", static_cast<int>(stay.count()), stay.mean());
  std::printf("a delay of %g, and a utilization of %g\n", report.find("carts.delay")->value,
              report.find("carts.utilization")->value);
}
