// A study run from C++: how many clerks keep the mean delay under a minute?
#include <cstdio>
#include <sojourn/sojourn.hpp>
using namespace sojourn;

// [model]
struct Desk : Model {
  static constexpr auto name = "desk";
  static constexpr auto about = "Clerks serve one queue";
  static constexpr Time until = 5000;

  int staff = param("clerks", 3, "clerks on duty", {.min = 1});
  Distribution service = param("service", Exponential{2.4}, "minutes at the desk", {.min = 0});

  Resource& clerks = sim.add<Resource>("clerks", staff);

  Process visit() { co_await clerks.use(sim.draw(service)); }

  Process arrivals() {
    for (;;) {
      co_await sim.hold(Exponential{1});
      sim.spawn("service", visit(), {.own_stream = true});
    }
  }

  void start() override { sim.spawn("arrivals", arrivals()); }

  void theory(Theory& theory) const override {
    if (service.mean() < staff) theory.set("clerks.utilization", service.mean() / staff);
  }
};
// [/model]

int main() {
  // [study]
  const Results results = run_study<Desk>({.params = {"warmup=100"}, .vary = {"clerks=3:5"}, .reps = 20});
  for (const Scenario& scenario : results.scenarios) {
    const Estimate& delay = scenario.metric("clerks.delay");
    std::printf("%s: %.2f ± %.2f\n", scenario.label.c_str(), delay.mean, delay.half_width);
  }
  // [/study]
}
