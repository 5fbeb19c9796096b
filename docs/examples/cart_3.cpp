// The tutorial's coffee cart, with a rush, impatience and a profit.
// run: --vary baristas=1:4 --reps 50 --compare --report cart.html
#include <sojourn/sojourn.hpp>
using namespace sojourn;

struct Cart : Model {
  static constexpr auto name = "cart";
  static constexpr auto about = "A morning at a coffee cart; times are in minutes";

  int staff = param("baristas", 1, "baristas at work", {.min = 1});
  Distribution brew = param("brew", Uniform{2, 4}, "time to make an order", {.min = 0});

  Resource& baristas = sim.add<Resource>("baristas", staff);
  Tally& wait = sim.add<Tally>("wait", "minutes from arrival to coffee");

  // [changes]
  Distribution patience = param("patience", Exponential{10}, "longest wait in line", {.min = 0});
  RateTable rates{{{0, 0.25}, {60, 0.8}, {150, 0.25}, {240, 0}}};
  Tally& lost = sim.add<Tally>("lost", "share who give up");

  Process customer() {
    const Time arrival = sim.now(), work = sim.draw(brew);
    const auto lease = co_await within(sim.draw(patience), baristas.acquire());
    lost.add(lease ? 0 : 1);
    if (!lease) co_return;
    co_await sim.hold(work);
    wait.add(sim.now() - arrival);
  }

  Process arrivals() {
    for (;;) {
      co_await sim.hold_until(rates.next_arrival(sim));
      sim.spawn("orders", customer(), {.own_stream = true});
    }
  }

  void report(Report& report) const override {
    report.value("profit", 3.0 * wait.count() - 60.0 * staff, "3 a cup, less 60 a barista");
  }
  // [/changes]

  void start() override { sim.spawn("arrivals", arrivals()); }
};

int main(int argc, char** argv) { return sojourn::main<Cart>(argc, argv); }
