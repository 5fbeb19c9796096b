// Each job is sent to a fast machine or a slow one, and stays in that machine's queue.
#include <sojourn/sojourn.hpp>
using namespace sojourn;

struct Shop : Model {
  static constexpr auto name = "shop";
  static constexpr auto time_unit = "minute";

  Distribution gap = param("gap", Exponential{1.25}, "time between jobs");
  Distribution work = param("work", Exponential{1.0}, "time on the fast machine");
  double slowness = param("slowness", 4.0, "how many times as long the slow one takes", {.above = 0});

  Resource& fast = sim.add<Resource>("fast", 1);
  Resource& slow = sim.add<Resource>("slow", 1);
  Zone& shop = sim.add<Zone>("shop");
  DecisionPoint& route = sim.add<DecisionPoint>("route", 2);

  // [job]
  Process job() {
    const auto visit = shop.enter();
    const Time needs = sim.draw(work);
    const auto at_fast = fast.in_use() + fast.waiting(), at_slow = slow.in_use() + slow.waiting();
    const int choice = co_await route.ask({at_fast, at_slow}, at_slow < at_fast ? 1 : 0);
    co_await (choice == 0 ? fast : slow).use(choice == 0 ? needs : needs * slowness);
  }
  // [/job]

  Process arrivals() {
    for (;;) {
      co_await sim.hold(gap);
      sim.spawn("jobs", job());
    }
  }

  void start() override { sim.spawn("arrivals", arrivals()); }
};

int main(int argc, char** argv) { return sojourn::main<Shop>(argc, argv); }
