// A model with a bug, which docs/inside.md tracks down.
// run: until=800
#include <sojourn/sojourn.hpp>
using namespace sojourn;

struct Pharmacy : Model {
  static constexpr auto name = "pharmacy";

  Resource& counter = sim.add<Resource>("counter", 1);

  // [customer]
  Task<> wait_for_medicine() { co_await sim.hold(1); }

  Process customer() {
    const Lease lease = co_await counter.acquire();
    co_await sim.hold(2);
    co_await wait_for_medicine();
  }
  // [/customer]

  Process arrivals() {
    for (;;) {
      for (int i = 0; i < 2; ++i) sim.spawn("customer", customer());
      co_await sim.hold(8);
    }
  }

  void start() override { sim.spawn("arrivals", arrivals()); }
  void theory(Theory& theory) const override { theory.set("counter.utilization", 0.5); }
};

int main(int argc, char** argv) { return sojourn::main<Pharmacy>(argc, argv); }
