// What each feature costs: one queue of eight servers at load 0.9, with one thing changed.
#include <array>
#include <cmath>
#include <vector>

#include "measure.hpp"
#include "part.hpp"
#include "sojourn/sojourn.hpp"

namespace bench::features {
namespace {

using namespace sojourn;

constexpr int customers = 200'000;
constexpr double erlang_c = 1.876916;  // The mean stay, however eight such servers are shared out.

// A feature adds a process `customer`, and may hide any of these.
struct Shop {
  static constexpr double exact = erlang_c;
  static constexpr bool own_stream = false;
  static void start() {}
  double answer() const { return stay.mean(); }

  Simulation sim;
  Tally& stay = sim.add<Tally>("stay");
  Distribution gap = Exponential{1 / 7.2}, work = Exponential{1};
  int turn = 0;
};

struct Plain : Shop {
  Resource& desk = sim.add<Resource>("desk", 8);
  Process customer() {
    const Time arrival = sim.now();
    co_await desk.use(work);
    stay.add(sim.now() - arrival);
  }
};

// Where no formula gives the mean stay, the answer is the work that was done for each customer.
struct ByWork : Plain {
  static constexpr double exact = 1;
  double answer() const { return desk.busy_time() / customers; }
};

struct OwnStream : Plain {
  static constexpr bool own_stream = true;
};

struct NamedStream : Plain {
  Process customer() {
    const Time arrival = sim.now();
    co_await desk.use(sim.stream("work").draw(work));
    stay.add(sim.now() - arrival);
  }
};

// Its customers take a reference, and the kernel checks that what it refers to will last.
struct Borrowing : Plain {
  Process customer() { return visit(*this, stay); }
  static Process visit(Plain& shop, Tally& stays) {
    const Time arrival = shop.sim.now();
    co_await shop.desk.use(shop.work);
    stays.add(shop.sim.now() - arrival);
  }
};

struct InZone : Plain {
  Zone& shop = sim.add<Zone>("shop");
  Process customer() {
    const Time arrival = sim.now();
    const auto visit = shop.enter();
    co_await desk.use(work);
    stay.add(sim.now() - arrival);
  }
};

struct Subroutines : Plain {
  Task<void> serve() { co_await desk.use(work); }
  Task<void> visit() { co_await serve(); }
  Process customer() {
    const Time arrival = sim.now();
    co_await visit();
    stay.add(sim.now() - arrival);
  }
};

template <Preemption rule>
struct Priorities : Shop {
  Resource& desk = sim.add<Resource>("desk", 8, rule);
  Process customer() {
    const Time arrival = sim.now();
    const int priority = ++turn % 3;
    co_await desk.use(work, {.priority = priority});
    stay.add(sim.now() - arrival);
  }
};

struct ShortestFirst : ByWork {
  Process customer() {
    const Time arrival = sim.now(), size = sim.draw(work);
    co_await desk.use(size, {.priority = size});
    stay.add(sim.now() - arrival);
  }
};

struct ShortestRemaining : Shop {
  static constexpr double exact = 1;
  double answer() const { return desk.busy_time() / customers; }
  Resource& desk = sim.add<Resource>("desk", 8, Preemption::resume, QueueOrder::shortest_remaining);
  Process customer() {
    const Time arrival = sim.now();
    co_await desk.use(work);
    stay.add(sim.now() - arrival);
  }
};

struct LeaseWork : Plain {
  Process customer() {
    const Time arrival = sim.now();
    Lease lease = co_await desk.acquire();
    co_await lease.work(work);
    stay.add(sim.now() - arrival);
  }
};

struct Patience : Plain {
  Process customer() {
    const Time arrival = sim.now();
    const auto lease = co_await within(1000, desk.acquire());
    co_await sim.hold(work);
    stay.add(sim.now() - arrival);
  }
};

struct Interruptible : Plain {
  Process customer() {
    const Time arrival = sim.now();
    const Lease lease = co_await desk.acquire();
    const auto served = co_await interruptible(sim.hold(work));
    if (served) stay.add(sim.now() - arrival);
  }
};

struct Interrupts : Plain {
  Process timer(Handle served) {
    co_await sim.hold(work);
    served.interrupt();
  }
  Process customer() {
    const Time arrival = sim.now();
    const Lease lease = co_await desk.acquire();
    sim.spawn("timers", timer(sim.this_process()));
    try {
      co_await sim.hold(forever);
    } catch (const Interrupt&) {
      stay.add(sim.now() - arrival);
    }
  }
};

struct Shifts : ByWork {
  void start() { desk.follow(ShiftTable{{{0, 7}, {8, 10}, {16, 8}}, 24}); }
};

struct Failures : ByWork {
  Process failures() {
    for (;;) {
      co_await desk.worked(Exponential{20});
      const Lease down = co_await desk.take_down();
      co_await sim.hold(Exponential{0.5});
    }
  }
  void start() { sim.spawn("failures", failures()); }
};

// Of a thousand units, one is nearly always idle.
template <int units>
struct Pool : Shop {
  static constexpr double exact = units == 8 ? erlang_c : 1;
  ResourcePool& desks = sim.add<ResourcePool>("desks", units, Selection::longest_idle);
  void start() { gap = Exponential{1 / (0.9 * units)}; }
  Process customer() {
    const Time arrival = sim.now();
    co_await desks.use(work);
    stay.add(sim.now() - arrival);
  }
};

struct Skills : Pool<8> {
  static constexpr double exact = 1;
  double answer() const { return desks.busy_time() / customers; }
  std::array<std::vector<int>, 3> able{{{0, 1, 2, 3, 4}, {3, 4, 5, 6, 7}, {0, 1, 2, 5, 6, 7}}};
  Process customer() {
    const Time arrival = sim.now();
    const Lease lease = co_await desks.acquire_among(able[++turn % 3]);
    co_await sim.hold(work);
    stay.add(sim.now() - arrival);
  }
};

struct Nearest : Pool<8> {
  Process customer() {
    const Time arrival = sim.now();
    const int place = ++turn * 3 % 8;
    const Lease lease = co_await desks.acquire_best([place](int unit) { return std::abs(unit - place); });
    co_await sim.hold(work);
    stay.add(sim.now() - arrival);
  }
};

struct AcquireAll : Plain {
  Resource& room = sim.add<Resource>("room", 8);
  Process customer() {
    const Time arrival = sim.now();
    const auto both = co_await acquire_all(desk.acquire(), room.acquire());
    co_await sim.hold(work);
    stay.add(sim.now() - arrival);
  }
};

struct EitherDesk : Shop {
  Resource &left = sim.add<Resource>("left", 4), &right = sim.add<Resource>("right", 4);
  Process customer() {
    const Time arrival = sim.now();
    const auto lease = co_await any_of(left.acquire(), right.acquire());
    co_await sim.hold(work);
    stay.add(sim.now() - arrival);
  }
};

struct ForkJoin : ByWork {
  Resource& lab = sim.add<Resource>("lab", 8);
  Process customer() {
    const Time arrival = sim.now();
    co_await all_of(desk.use(work), lab.use(work));
    stay.add(sim.now() - arrival);
  }
};

// One core of rate 8 is M/M/1 with sharing.
template <int cores>
struct Sharing : Shop {
  static constexpr double exact = cores == 1 ? 1 / (8 - 7.2) : erlang_c;
  SharedServer& cpu = sim.add<SharedServer>("cpu", 8 / cores, cores);
  Process customer() {
    const Time arrival = sim.now();
    co_await cpu.use(work);
    stay.add(sim.now() - arrival);
  }
};

struct Tokens : Shop {
  Container& tokens = sim.add<Container>("tokens", 8, 8);
  Process customer() {
    const Time arrival = sim.now();
    co_await tokens.get(1);
    co_await sim.hold(work);
    co_await tokens.put(1);
    stay.add(sim.now() - arrival);
  }
};

struct Tools : Shop {
  Store<int>& tools = sim.add<Store<int>>("tools");
  void start() {
    for (int i = 0; i < 8; ++i) tools.try_put(i % 4);
  }
};

// Each kind of tool serves every fourth customer, so it is an E4/M/2 queue.
struct Matching : Tools {
  static constexpr double exact = 3.509;
  Process customer() {
    const Time arrival = sim.now();
    const int kind = ++turn % 4;
    const int tool = co_await tools.get_if([kind](int item) { return item == kind; });
    co_await sim.hold(work);
    co_await tools.put(tool);
    stay.add(sim.now() - arrival);
  }
};

struct BestTool : Tools {
  Process customer() {
    const Time arrival = sim.now();
    const int kind = ++turn % 4;
    const int tool = co_await tools.get_best([kind](int item) { return std::abs(item - kind); });
    co_await sim.hold(work);
    co_await tools.put(tool);
    stay.add(sim.now() - arrival);
  }
};

// Four in a batch, whose last waits for no gap and whose first for three.
struct Batches : Shop {
  static constexpr double exact = 1.5 / 7.2;
  Store<Time>& line = sim.add<Store<Time>>("line");
  Process customer() { co_await line.put(sim.now()); }
  Process oven() {
    for (const BatchOptions four{.max = 4, .limit = 100};;) {
      const std::vector<Time> batch = co_await line.get_batch(four);
      for (const Time arrival : batch) stay.add(sim.now() - arrival);
    }
  }
  void start() { sim.spawn("oven", oven()); }
};

// Each customer joins the shorter of two queues that are picked at random.
template <int servers>
struct Farm : Shop {
  static constexpr double exact = 1;
  double answer() const {
    double busy = 0;
    for (const Resource& server : farm) busy += server.busy_time();
    return busy / customers;
  }
  ComponentList<Resource> farm = sim.add_each<Resource>("server", servers);
  void start() { gap = Exponential{1 / (0.9 * servers)}; }
  Process customer() {
    const Time arrival = sim.now();
    Resource& one = farm[sim.draw(Equilikely{0, servers - 1})];
    Resource& other = farm[sim.draw(Equilikely{0, servers - 1})];
    Resource& chosen = one.in_use() + one.waiting() <= other.in_use() + other.waiting() ? one : other;
    co_await chosen.use(work);
    stay.add(sim.now() - arrival);
  }
};

template <class Feature>
Process arrivals(Simulation& sim, Feature& shop) {
  for (int i = 0; i < customers; ++i) {
    co_await sim.hold(shop.gap);
    sim.spawn("service", shop.customer(), {.own_stream = Feature::own_stream});
  }
}

// A lap is a whole run, with the making of its components. Every customer must be served.
template <class Feature>
Totals lap_of(std::uint64_t seed) {
  Feature shop{Simulation({.seed = seed})};
  Simulation& sim = shop.sim;
  shop.start();
  sim.spawn("arrivals", arrivals(sim, shop));
  sim.run();
  check_answer("the count of customers", static_cast<double>(shop.stay.count()), customers, 0);
  return {customers, 0, customers * shop.answer()};
}

Row against_plain(const std::string& name, const std::string& about, Totals (*lap)(std::uint64_t),
                  double exact) {
  return {name, about, [=](int laps) {
            const auto speeds = race({{"plain", fresh_runs(lap_of<Plain>), erlang_c, 0.06},
                                      {name, fresh_runs(lap), exact, exact == 1 ? 0.005 : 0.08}},
                                     laps);
            return Figures{speeds[1].cost(), speeds[1].over(speeds[0])};
          }};
}

template <class Feature>
Row feature(const std::string& name, const std::string& about) {
  return against_plain(name, about, lap_of<Feature>, Feature::exact);
}

}  // namespace
}  // namespace bench::features

bench::Part bench::feature_part() {
  using namespace features;
  return {"features",
          "What changes",
          {{"Time"}, {"Ratio", 2}},
          {feature<Plain>("plain", "Nothing"),
           feature<OwnStream>("own-stream", "A stream for each customer"),
           feature<NamedStream>("named-stream", "`sim.stream(name)`"),
           feature<Borrowing>("reference", "A parameter is a reference"),
           feature<InZone>("zone", "A `Zone`"),
           feature<Subroutines>("subroutines", "Two nested tasks"),
           feature<Priorities<Preemption::none>>("priorities", "Three priorities"),
           feature<Priorities<Preemption::resume>>("preemption", "The same, with eviction"),
           feature<ShortestFirst>("shortest-first", "The work is the priority"),
           feature<ShortestRemaining>("shortest-remaining", "The same, with eviction"),
           feature<LeaseWork>("lease-work", "`lease.work`"),
           feature<Patience>("patience", "`within`"),
           feature<Interruptible>("interruptible", "`interruptible`"),
           feature<Interrupts>("interrupts", "An `Interrupt` is thrown at each"),
           feature<Shifts>("shifts", "A `ShiftTable`"),
           feature<Failures>("failures", "`take_down`"),
           feature<Pool<8>>("pool", "A `ResourcePool`"),
           feature<Pool<1000>>("pool-1000", "One of 1,000 units"),
           feature<Skills>("skills", "`acquire_among`"),
           feature<Nearest>("nearest", "`acquire_best`"),
           feature<AcquireAll>("acquire-all", "Two resources at once"),
           feature<EitherDesk>("either-desk", "`any_of` two resources"),
           feature<ForkJoin>("fork-join", "`all_of` two visits"),
           feature<Sharing<1>>("sharing", "A `SharedServer`"),
           feature<Sharing<8>>("sharing-8", "One of eight cores"),
           feature<Tokens>("container", "A `Container`"),
           feature<Matching>("matching", "`get_if`"),
           feature<BestTool>("best-item", "`get_best`"),
           feature<Batches>("batches", "`get_batch`"),
           feature<Farm<100>>("farm-100", "100 resources"),
           feature<Farm<10'000>>("farm-10000", "10,000 resources")}};
}
