// Labels, numbered components, and waiting for any number of tasks.
#include <cstdio>
#include <sojourn/sojourn.hpp>
using namespace sojourn;

// [hello]
Process ticker(Simulation& sim, Time period) {
  for (;;) {
    co_await sim.hold(period);
    std::printf("tick at %g\n", sim.now());
  }
}

void hello() {
  Simulation sim;
  sim.spawn("ticker", ticker(sim, 2));
  sim.run_until(5);
}
// [/hello]

Task<Time> cut(Simulation& sim, Resource& saw, Time work) {
  co_await saw.use(work);
  co_return sim.now();
}

Process order(Simulation& sim, ComponentList<Resource> saws) {
  std::vector<Task<Time>> parts;
  parts.reserve(3);
  for (int i = 0; i < 3; ++i) parts.push_back(cut(sim, saws[i % 2], 1 + i));
  const std::vector<Time> ends = co_await all_of(std::move(parts));
  std::printf("parts cut at %g, %g and %g\n", ends[0], ends[1], ends[2]);
}

void workshop() {
  Simulation sim;
  sim.spawn(order(sim, sim.add_each<Resource>("saw", 2)), {.label = "order"});
  sim.run();
}

Process patient(Simulation& sim, Resource& doctors, int number, Time& work) {
  for (int visit = 0; visit < 2; ++visit) {
    const Lease doctor = co_await doctors.acquire();
    const Time length = sim.draw(Exponential{10});
    if (number == 3) work += length;
    co_await sim.hold(length);
  }
}

Time work_of_third_patient(int doctor_count, bool own_stream) {
  Time work = 0;
  Simulation sim;
  auto& doctors = sim.add<Resource>("doctors", doctor_count);
  for (int number = 1; number <= 5; ++number)
    sim.spawn("patients", patient(sim, doctors, number, work), {.own_stream = own_stream});
  sim.run();
  return work;
}

int main() {
  hello();
  workshop();
  for (const bool own : {false, true}) {
    std::printf("%s: %.2f with 1 doctor, %.2f with 4\n", own ? "own streams" : "one stream",
                work_of_third_patient(1, own), work_of_third_patient(4, own));
  }
}
