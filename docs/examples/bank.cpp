// A whole model: customers leave a bank when the queue is too slow.
// run: until=1000 --reps 3
#include <sojourn/sojourn.hpp>
using namespace sojourn;

struct Bank : Model {
  static constexpr auto name = "bank";
  static constexpr auto about = "Customers leave when the queue is too slow";

  int staff = param("tellers", 2, "tellers on duty");
  Distribution interarrival = param("interarrival", Exponential{1.0}, "time between customers");
  Distribution service = param("service", Uniform{1.0, 2.0}, "time at the desk");
  Distribution patience = param("patience", Exponential{5.0}, "longest wait");

  Resource& tellers = sim.add<Resource>("tellers", staff);
  Tally& gave_up = sim.add<Tally>("gave_up", "share who leave unserved");

  Process customer() {
    const Time work = sim.draw(service);
    auto lease = co_await within(sim.draw(patience), tellers.acquire());
    gave_up.add(lease ? 0 : 1);
    if (lease) co_await sim.hold(work);
  }

  Process arrivals() {
    for (;;) {
      co_await sim.hold(interarrival);
      sim.spawn("customers", customer(), {.own_stream = true});
    }
  }

  void start() override { sim.spawn("arrivals", arrivals()); }
};

int main(int argc, char** argv) { return sojourn::main<Bank>(argc, argv); }
