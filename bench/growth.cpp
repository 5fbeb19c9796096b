// How the cost of an event grows with the size of a model: its waiters, units, items or values.
#include <cmath>
#include <memory>
#include <vector>

#include "measure.hpp"
#include "part.hpp"
#include "sojourn/sojourn.hpp"

namespace bench::growth {
namespace {

using namespace sojourn;

// A case spawns its processes in start(). They count their steps in `done`, each of which should add 1 to
// total() on average: most often, it is a unit that has been held for an exponential time.
struct Case {
  int n;
  Simulation sim = {};
  double done = 0;

  int pick(int count) { return static_cast<int>(sim.draw(Equilikely{0, count - 1})); }
};

// Such a case has a process `user`, of which there are so many for each of n.
template <class C>
std::vector<Handle> spawn_users(C& model, int for_each = 1) {
  std::vector<Handle> users;
  users.reserve(for_each * model.n);
  for (int i = 0; i < for_each * model.n; ++i) users.push_back(model.sim.spawn("users", model.user()));
  return users;
}

template <QueueOrder order>
struct Line : Case {
  Resource& desk = sim.add<Resource>("desk", 1, order);
  double total() const { return desk.busy_time(); }
  void start() { spawn_users(*this); }
  Process user() {
    for (;; ++done) co_await desk.use(Exponential{1});
  }
};
using Fifo = Line<QueueOrder::fifo>;

struct Deadlines : Fifo {
  void start() { spawn_users(*this); }
  Process user() {
    for (;; ++done) {
      const Time due = sim.now() + sim.draw(Uniform{0, 1e4});
      co_await desk.use(Exponential{1}, {.priority = due});
    }
  }
};

struct Reneging : Fifo {
  void start() { spawn_users(*this); }
  Process user() {
    for (;;) {
      const auto lease = co_await within(Exponential(n), desk.acquire());
      if (!lease) continue;
      co_await sim.hold(Exponential{1});
      ++done;
    }
  }
};

struct Promotions : Fifo {
  void start() { sim.spawn("manager", manager(spawn_users(*this))); }
  Process manager(std::vector<Handle> users) {
    for (;;) {
      co_await sim.hold(1);
      desk.set_priority(users[pick(n)], sim.now());
    }
  }
};

struct LastWaiter : Fifo {
  std::uint64_t last = 0;
  void start() {
    spawn_users(*this);
    sim.spawn("watcher", watcher());
  }
  Process watcher() {
    for (;;) {
      co_await sim.hold(1);
      last = desk.waiters().back().id();
    }
  }
};

template <int most_units>
struct Evictions : Case {
  Resource& desk = sim.add<Resource>("desk", (most_units / 2 + 1) * n, Preemption::resume);
  double total() const { return desk.busy_time(); }
  void start() { spawn_users(*this, 2); }
  Process user() {
    for (;;) {
      co_await sim.hold(Exponential{0.2});
      const double priority = sim.stream().random();
      const int units = 1 + pick(most_units);
      co_await desk.use(Exponential{1}, {.units = units, .priority = priority});
      done += units;
    }
  }
};

struct Scaling : Evictions<1> {
  void start() {
    spawn_users(*this, 2);
    sim.spawn("scaler", scaler());
  }
  Process user() {
    for (;; ++done) co_await desk.use(Exponential{1});
  }
  Process scaler() {
    for (;;) {
      co_await sim.hold(1.0 / n);
      desk.set_capacity(n - pick(4));
    }
  }
};

struct Sharers : Case {
  SharedServer& cpu = sim.add<SharedServer>("cpu");
  double total() const { return sim.now(); }
  void start() { spawn_users(*this); }
  Process user() {
    for (;; ++done) co_await cpu.use(Exponential{1});
  }
};

template <int most_units>
struct Pairs : Case {
  Resource &cores = sim.add<Resource>("cores", 4 * most_units),
           &memory = sim.add<Resource>("memory", 4 * most_units);
  double total() const { return cores.busy_time(); }
  void start() { spawn_users(*this); }
  Process user() {
    for (;;) {
      const int some = 1 + pick(most_units), others = 1 + pick(most_units);
      const auto both =
          co_await acquire_all(cores.acquire({.units = some}), memory.acquire({.units = others}));
      co_await sim.hold(Exponential{1});
      done += some;
    }
  }
};

struct Hosts : Case {
  ComponentList<Resource> hosts = sim.add_each<Resource>("host", n);
  Resource& core = sim.add<Resource>("core", n);
  double total() const { return core.busy_time(); }
  void start() { spawn_users(*this, 2); }
  Process user() {
    for (;; ++done) {
      Resource& host = hosts[pick(n)];
      const auto both = co_await acquire_all(host.acquire(), core.acquire());
      co_await sim.hold(Exponential{1});
    }
  }
};

struct Units : Case {
  ResourcePool& pool = sim.add<ResourcePool>("pool", n);
  double total() const { return pool.busy_time(); }
  void start() { spawn_users(*this); }
  Process user() {
    for (;;) {
      co_await pool.use(Exponential{1});
      ++done;
      co_await sim.hold(Exponential{0.1});
    }
  }
};

struct AmongUnits : Units {
  void start() { spawn_users(*this, 2); }
  Process user() {
    for (std::vector<int> able(3);; ++done) {
      for (int& unit : able) unit = pick(n);
      const Lease lease = co_await pool.acquire_among(able);
      co_await sim.hold(Exponential{1});
    }
  }
};

// The store is an event list, whose first item moves on by 1 / n at each step.
template <bool peeks>
struct Agenda : Case {
  Store<double>& agenda = sim.add<Store<double>>("agenda", std::less<>());
  double first = 0;
  double total() const { return first * n; }
  void start() {
    for (int i = 0; i < n; ++i) agenda.try_put(sim.stream("agenda").draw(Exponential{1}));
    sim.spawn("reader", reader());
  }
  Process reader() {
    for (;; ++done) {
      first = co_await agenda.get();
      co_await sim.hold(1);
      agenda.try_put(first + sim.draw(Exponential{1}));
      if (peeks) first = agenda.items()[0];
    }
  }
};

struct Replies : Case {
  Store<int>& box = sim.add<Store<int>>("box");
  int callers = 0;
  double total() const { return sim.now() * n; }
  void start() { spawn_users(*this); }
  Process user() {
    for (const int self = ++callers;; ++done) {
      box.put_after(Exponential{1}, self);
      co_await box.get_if([self](int to) { return to == self; });
    }
  }
};

struct AnyBox : Case {
  ComponentList<Store<int>> boxes = sim.add_each<Store<int>>("box", n);
  double total() const { return sim.now(); }
  void start() {
    sim.spawn("reader", reader());
    sim.spawn("writer", writer());
  }
  Process reader() {
    for (;;) {
      std::vector<decltype(boxes[0].get())> gets;
      gets.reserve(n);
      for (Store<int>& box : boxes) gets.push_back(box.get());
      co_await any_of(std::move(gets));
      ++done;
    }
  }
  Process writer() {
    for (;;) {
      co_await sim.hold(Exponential{1});
      boxes[pick(n)].try_put(1);
    }
  }
};

// It asks for the area after each change.
struct Area : Case {
  Level& level = sim.add<Level>("level");
  double area = 0;
  double total() const { return area / ((n - 1) / 2.0); }
  void start() { sim.spawn("setter", setter()); }
  Process setter() {
    for (;; ++done) {
      level.set(pick(n));
      co_await sim.hold(1);
      area = level.area();
    }
  }
};

// It asks for a percentile after each observation. They lie between 1 and n, evenly by their logarithm.
struct Percentile : Case {
  Tally& tally = sim.add<Tally>("tally");
  double sum = 0;
  double total() const { return sum / std::pow(n, 0.95); }
  void start() { sim.spawn("adder", adder()); }
  Process adder() {
    for (const double span = std::log(n);; ++done) {
      co_await sim.hold(1);
      tally.add(std::exp(span * sim.stream().random()));
      sum += tally.quantile(0.95);
    }
  }
};

struct Names : Case {
  std::vector<std::string> names = {};
  double total() const { return sim.now(); }
  void start() {
    for (int i = 0; i < n; ++i) names.push_back("flow" + std::to_string(i));
    sim.spawn("source", source());
  }
  Process packet() {
    co_await sim.hold(Exponential{1});
    ++done;
  }
  Process source() {
    for (;;) {
      co_await sim.hold(Exponential{1});
      sim.spawn(names[pick(n)], packet());
    }
  }
};

// Runs for so many events, or so many seconds.
void run_for(Simulation& sim, double events, double seconds) {
  const double last = static_cast<double>(sim.events()) + events, end = cpu_seconds() + seconds;
  while (static_cast<double>(sim.events()) < last && cpu_seconds() < end && sim.advance(1000)) continue;
}

// Gives the nanoseconds of an event.
double time_events(const std::string& name, Simulation& sim, int n, int laps, const double& done,
                   const std::function<double()>& total) {
  run_for(sim, 6 * n + 2000, 0.05 * laps);
  const double done_before = done, total_before = total();
  std::vector<double> costs;
  for (int lap = 0; lap < laps; ++lap) {
    const double start = cpu_seconds();
    const std::uint64_t events = sim.events();
    run_for(sim, 100'000, 0.01);
    costs.push_back(1e9 * (cpu_seconds() - start) / static_cast<double>(sim.events() - events));
  }
  // The shortest lap has a few hundred steps.
  check_answer(name, (total() - total_before) / (done - done_before), 1, 0.35 / std::sqrt(laps));
  return median(costs);
}

template <class C>
double cost_at(const std::string& name, int n, int laps) {
  C model{n};
  model.start();
  return time_events(name, model.sim, n, laps, model.done, [&] { return model.total(); });
}

Row at_three_sizes(const std::string& name, const std::string& about,
                   double (*cost)(const std::string&, int, int)) {
  return {name, about, [=](int laps) {
            const double small = cost(name, 10, laps), medium = cost(name, 1000, laps);
            const double large = cost(name, 10'000, laps);
            return Figures{small, medium, large, large / small};
          }};
}

}  // namespace
}  // namespace bench::growth

bench::Part bench::growth_part() {
  using namespace growth;
  return {"growth",
          "What there are n of",
          {{"10"}, {"1,000"}, {"10,000"}, {"Ratio", 1}},
          {at_three_sizes("fifo", "Waiters at a resource", cost_at<Fifo>),
           at_three_sizes("random-order", "The same, in random order", cost_at<Line<QueueOrder::random>>),
           at_three_sizes("deadlines", "Priorities", cost_at<Deadlines>),
           at_three_sizes("reneging", "Waiters who give up", cost_at<Reneging>),
           at_three_sizes("set-priority", "Waiters, of which one is moved", cost_at<Promotions>),
           at_three_sizes("waiters", "Waiters, of which the last is read", cost_at<LastWaiter>),
           at_three_sizes("evictions", "Holders who may be evicted", cost_at<Evictions<1>>),
           at_three_sizes("evict-units", "The same, of 1 to 8 units", cost_at<Evictions<8>>),
           at_three_sizes("set-capacity", "Holders, as the capacity changes", cost_at<Scaling>),
           at_three_sizes("sharers", "Jobs at a `SharedServer`", cost_at<Sharers>),
           at_three_sizes("all1", "Waiters in `acquire_all`", cost_at<Pairs<1>>),
           at_three_sizes("all64", "The same, of 1 to 64 units", cost_at<Pairs<64>>),
           at_three_sizes("allhosts", "Resources in `acquire_all`", cost_at<Hosts>),
           at_three_sizes("units", "Units of a pool", cost_at<Units>),
           at_three_sizes("among", "The same, with `acquire_among`", cost_at<AmongUnits>),
           at_three_sizes("priority-store", "Items in a priority store", cost_at<Agenda<false>>),
           at_three_sizes("peek", "The same, with `items()[0]`", cost_at<Agenda<true>>),
           at_three_sizes("area", "Values of a level, with `area()`", cost_at<Area>),
           at_three_sizes("quantile", "Values of a tally, with `quantile()`", cost_at<Percentile>),
           at_three_sizes("names", "Names of streams", cost_at<Names>),
           at_three_sizes("get-if", "Waiters in `get_if`", cost_at<Replies>),
           at_three_sizes("any-of", "Stores in `any_of`", cost_at<AnyBox>)}};
}
