// Test and repair, with porters: Rossetti, Simulation Modeling using the Kotlin Simulation Library, 8.3.
// run: until=249600 --reps 2
#include <sojourn/movement.hpp>
using namespace sojourn;
using namespace sojourn::movement;

// The places are diagnosis, the three tests and repair. A porter walks straight from one to another.
constexpr const char* places[5] = {"D", "1", "2", "3", "R"};
constexpr double distance[5][5] = {{0, 40, 70, 90, 100},
                                   {43, 0, 10, 60, 80},
                                   {70, 15, 0, 65, 20},
                                   {90, 80, 60, 0, 25},
                                   {110, 85, 25, 30, 0}};

Network floor_plan() {
  Network floor;
  for (int from = 0; from < 5; ++from) {
    floor.no_through(places[from]);
    for (int to = 0; to < 5; ++to) {
      if (to != from) floor.one_way(places[from], places[to], distance[from][to]);
    }
  }
  return floor;
}

// A plan lists tests as {place, mean, sd}.
struct Shop : Model {
  static constexpr auto name = "porters";
  std::vector<std::tuple<int, double, double>> plans[4] = {
      {{2, 20, 4.1}, {3, 12, 4.2}, {2, 18, 4.3}, {1, 16, 4}},
      {{3, 12, 4}, {1, 15, 4}},
      {{1, 18, 4.2}, {3, 14, 4.4}, {1, 12, 4.3}},
      {{2, 24, 4}, {3, 30, 4}}};
  Triangular repairs[4] = {{30, 60, 80}, {45, 55, 70}, {30, 40, 60}, {35, 65, 75}};
  Resource &diagnosis = sim.add<Resource>("diagnosis", 2), &repair = sim.add<Resource>("repair", 3);
  ComponentList<Resource> tests = sim.add_each<Resource>("test", 3);
  Fleet& porters =
      sim.add<Fleet>("porters", floor_plan(),
                     FleetOptions{.homes = {"D", "D", "D"}, .speed = Triangular{22.86, 45.72, 52.5}});
  Tally &stay = sim.add<Tally>("stay"), &in_time = sim.add<Tally>("within_480");

  Task<void> carry(int from, int to) {
    const Vehicle porter = co_await porters.fetch(places[from]);
    co_await porter.drive(places[to]);
  }
  Process part(Time arrival, int at) {
    const int plan = std::array{0, 0, 1, 2, 2, 2, 3, 3}[sim.draw(Equilikely{0, 7})];
    co_await diagnosis.use(Exponential{30});
    for (const auto& [test, mean, sd] : plans[plan]) {
      co_await carry(std::exchange(at, test), test);
      co_await tests[test - 1].use(Lognormal::with_mean(mean, sd));
    }
    co_await carry(at, 4);
    co_await repair.use(repairs[plan]);
    stay.add(sim.now() - arrival);
    in_time.add(sim.now() - arrival <= 480);
  }
  Process arrivals() {
    for (;; sim.spawn("parts", part(sim.now(), 0))) co_await sim.hold(Exponential{20});
  }
  void start() override { sim.spawn("arrivals", arrivals()); }
};

int main(int argc, char** argv) { return sojourn::main<Shop>(argc, argv); }
