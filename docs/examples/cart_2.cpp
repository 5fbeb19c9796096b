// The tutorial's coffee cart, as a model with a command line.
// run: until=100000 warmup=1000
#include <sojourn/sojourn.hpp>
using namespace sojourn;

struct Cart : Model {
  static constexpr auto name = "cart";
  static constexpr auto about = "A coffee cart; times are in minutes";

  int staff = param("baristas", 1, "baristas at work", {.min = 1});
  Distribution gap = param("gap", Exponential{4}, "time between customers", {.min = 0});
  Distribution brew = param("brew", Uniform{2, 4}, "time to make an order", {.min = 0});

  Resource& baristas = sim.add<Resource>("baristas", staff);
  Tally& wait = sim.add<Tally>("wait", "minutes from arrival to coffee");

  Process customer() {
    const Time arrival = sim.now();
    co_await baristas.use(brew);
    wait.add(sim.now() - arrival);
  }

  Process arrivals() {
    for (;;) {
      co_await sim.hold(gap);
      sim.spawn("orders", customer(), {.own_stream = true});
    }
  }

  void start() override { sim.spawn("arrivals", arrivals()); }
};

int main(int argc, char** argv) { return sojourn::main<Cart>(argc, argv); }
