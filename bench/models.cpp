// The workloads as a user would write them.
#include "models.hpp"

#include <memory>

#include "sojourn/sojourn.hpp"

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

struct Mm1Unmeasured : Mm1 {
  explicit Mm1Unmeasured(CalendarKind calendar) : Mm1(calendar) { line.set_measured(false); }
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

struct Tandem : World {
  using World::World;
  Distribution gap = Exponential{1 / 1.6}, work = Exponential{1};
  ComponentList<Resource> stations = sim.add_each<Resource>("station", tandem_stations, 2);

  Process customer() {
    const Time arrival = sim.now();
    for (Resource& station : stations) co_await station.use(work);
    tally.add(sim.now() - arrival);
  }
  Process arrivals() {
    for (;;) {
      co_await sim.hold(gap);
      sim.spawn("customers", customer());
    }
  }
  void start() { sim.spawn("arrivals", arrivals()); }
};

// Fujimoto, "Performance of Time Warp under synthetic workloads", 1990.
struct Phold {
  explicit Phold(CalendarKind calendar) : sim({.calendar = calendar}) {
    for (Store<int>& box : boxes) {
      for (int i = 0; i < phold_messages; ++i) box.try_put(i);
      sim.spawn("processes", process(box));
    }
  }
  Simulation sim;
  ComponentList<Store<int>> boxes = sim.add_each<Store<int>>("box", phold_processes);
  std::int64_t messages = 0;

  Process process(Store<int>& box) {
    for (;; ++messages) {
      const int message = co_await box.get();
      const double u = sim.stream().random();
      Store<int>& to = u < 0.25 ? boxes[static_cast<int>(u * 4 * phold_processes)] : box;
      to.put_after(0.1 + sim.draw(Exponential{0.9}), message);
    }
  }
};

// The think, type and receive model of Leemis and Park, "Discrete-Event Simulation: A First Course".
Process terminal_user(Simulation& sim) {
  for (;;) {
    co_await sim.hold(Uniform{0, 10});
    for (auto keys = sim.draw(Equilikely{5, 15}); keys > 0; --keys) co_await sim.hold(Uniform{0.15, 0.35});
    for (auto characters = sim.draw(Equilikely{50, 300}); characters > 0; --characters)
      co_await sim.hold(1.0 / 120);
  }
}

Contender holding(const std::shared_ptr<Simulation>& sim, int processes) {
  return [sim, processes](Time until) {
    sim->run_until(until);
    return Totals{1.0 * sim->events(), 1.0 * sim->events(), processes * until};
  };
}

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
Contender mm1_unmeasured(CalendarKind calendar) { return queue<Mm1Unmeasured>(calendar); }
Contender mmc(CalendarKind calendar) { return queue<Mmc>(calendar); }
Contender renege(CalendarKind calendar) { return queue<Renege>(calendar); }
Contender tandem(CalendarKind calendar) { return queue<Tandem>(calendar); }

Contender phold(CalendarKind calendar) {
  return [model = std::make_shared<Phold>(calendar)](Time until) {
    model->sim.run_until(until);
    return Totals{1.0 * model->messages, 1.0 * model->sim.events(), phold_processes * phold_messages * until};
  };
}

Contender ttr(CalendarKind calendar) {
  auto sim = std::make_shared<Simulation>(SimulationOptions{.calendar = calendar});
  for (int i = 0; i < ttr_users; ++i) sim->spawn("users", terminal_user(*sim));
  return holding(sim, ttr_users);
}

Contender hold(CalendarKind calendar, int processes, Holds holds) {
  auto sim = std::make_shared<Simulation>(SimulationOptions{.calendar = calendar});
  for (int i = 0; i < processes; ++i)
    sim->spawn("holds", holds == Holds::skewed ? skewed_holds(*sim) : even_holds(*sim));
  return holding(sim, processes);
}

}  // namespace bench
