// The workloads as a user would write them.
#include <memory>

#include "sojourn/sojourn.hpp"
#include "workload.hpp"

namespace bench {
namespace {

using namespace sojourn;

struct World {
  explicit World(CalendarKind calendar) : sim({.calendar = calendar}) {}
  Simulation sim;
  Tally& tally = sim.add<Tally>("answer");
};

struct Mm1 : World {
  using World::World;
  Store<Time>& line = sim.add<Store<Time>>("line");

  Process arrivals() {
    for (;;) {
      co_await sim.hold(Exponential{1 / 0.9});
      co_await line.put(sim.now());
    }
  }
  Process server() {
    for (;;) {
      const Time arrival = co_await line.get();
      co_await sim.hold(Exponential{1});
      tally.add(sim.now() - arrival);
    }
  }
  void start() {
    sim.spawn("arrivals", arrivals());
    sim.spawn("service", server());
  }
};

struct Mmc : World {
  using World::World;
  Resource& servers = sim.add<Resource>("servers", 8);

  Process customer() {
    const Time arrival = sim.now();
    const Lease lease = co_await servers.acquire();
    co_await sim.hold(Exponential{1});
    tally.add(sim.now() - arrival);
  }
  Process arrivals() {
    for (;;) {
      co_await sim.hold(Exponential{1 / 7.2});
      sim.spawn("customers", customer());
    }
  }
  void start() { sim.spawn("arrivals", arrivals()); }
};

struct Renege : World {
  using World::World;
  Resource& servers = sim.add<Resource>("servers", 100);

  Process customer() {
    const auto lease = co_await within(Exponential{2}, servers.acquire());
    tally.add(lease ? 0 : 1);
    if (lease) co_await sim.hold(Exponential{1});
  }
  Process arrivals() {
    for (;;) {
      co_await sim.hold(Exponential{1.0 / 110});
      sim.spawn("customers", customer());
    }
  }
  void start() { sim.spawn("arrivals", arrivals()); }
};

template <class Model>
Contender queue(CalendarKind calendar) {
  auto model = std::make_shared<Model>(calendar);
  model->start();
  return [model](Time until) {
    model->sim.run_until(until);
    return Totals{1.0 * model->tally.count(), 1.0 * model->sim.events(), model->tally.sum()};
  };
}

Process even_holds(Simulation& sim) {
  for (;;) co_await sim.hold(Exponential{1});
}

Process skewed_holds(Simulation& sim) {
  for (;;) co_await sim.hold(Exponential{sim.stream().random() < 63.0 / 64 ? 0.001 : 63.937});
}

}  // namespace

Contender mm1(CalendarKind calendar) { return queue<Mm1>(calendar); }
Contender mmc(CalendarKind calendar) { return queue<Mmc>(calendar); }
Contender renege(CalendarKind calendar) { return queue<Renege>(calendar); }

Contender hold(CalendarKind calendar, int processes, Holds holds) {
  auto sim = std::make_shared<Simulation>(SimulationOptions{.calendar = calendar});
  for (int i = 0; i < processes; ++i)
    sim->spawn("holds", holds == Holds::skewed ? skewed_holds(*sim) : even_holds(*sim));
  return [sim, processes](Time until) {
    sim->run_until(until);
    return Totals{1.0 * sim->events(), 1.0 * sim->events(), processes * until};
  };
}

}  // namespace bench
