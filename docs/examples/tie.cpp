// A newcomer passes someone who was granted a unit at the same instant; tie.py is the same model in SimPy.
#include <cstdio>
#include <sojourn/sojourn.hpp>
using namespace sojourn;

Process visit(Simulation& sim, Resource& desks, const char* name, Time arrival) {
  co_await sim.hold(arrival);
  const Lease lease = co_await desks.acquire();
  std::printf("%g: %s\n", sim.now(), name);
  co_await sim.hold(5);
}

int main() {
  Simulation sim;
  Resource& desks = sim.add<Resource>("desks", 2);
  sim.spawn("visits", visit(sim, desks, "A", 0));
  sim.spawn("visits", visit(sim, desks, "B", 0));
  sim.spawn("visits", visit(sim, desks, "waiter", 1));
  sim.run_until(2);
  sim.spawn("visits", visit(sim, desks, "newcomer", 3));
  sim.run();
}
