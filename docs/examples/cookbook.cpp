// The recipes of the cookbook. Each is set up in `main`, and prints its answer between two marks.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <sojourn/sojourn.hpp>
#include <thread>
using namespace sojourn;

// [balking]
Process balking_customer(Simulation& sim, Resource& desk) {
  if (desk.waiting() >= 2) {
    std::printf("%g: the queue is too long\n", sim.now());
    co_return;
  }
  co_await desk.use(10);
}
// [/balking]

// [shortest]
Process shopper(Simulation& sim, ComponentList<Resource> tills) {
  const auto present = [](const Resource& till) { return till.in_use() + till.waiting(); };
  Resource& till = *std::ranges::min_element(tills, {}, present);
  co_await till.use(10);
  std::printf("%g: leaves %s\n", sim.now(), till.name().c_str());
}
// [/shortest]

Process job(Simulation& sim, Resource& machine, Time work) {
  co_await machine.use(work);
  std::printf("%g: a job of %g is done\n", sim.now(), work);
}

// [breakdowns]
Process failures(Simulation& sim, Resource& machine, Resource& crew) {
  for (;;) {
    co_await machine.worked(6);
    const Lease down = co_await machine.take_down();
    co_await crew.use(2);
    std::printf("%g: repaired\n", sim.now());
  }
}
// [/breakdowns]

// [breaks]
Process lunch(Simulation& sim, Resource& clerk) {
  co_await sim.hold_until(4);
  const Lease rest = co_await clerk.take_break();
  std::printf("%g: the break starts\n", sim.now());
  co_await sim.hold(1);
}
// [/breaks]

// [ratio]
struct Order {
  Time due, work;
};

Process press(Simulation& sim, Store<Order>& orders) {
  const auto critical_ratio = [&](const Order& order) { return (order.due - sim.now()) / order.work; };
  for (;;) {
    const Order order = co_await orders.get_best(critical_ratio);
    co_await sim.hold(order.work);
    std::printf("%g: the order due at %g is done\n", sim.now(), order.due);
  }
}
// [/ratio]

// [setups]
Process painter(Simulation& sim, Resource& booth, Store<char>& parts) {
  for (char loaded = 'r';;) {
    const char color = co_await parts.get_best([&](char wanted) { return wanted != loaded; });
    const Lease lease = co_await booth.acquire();
    if (color != loaded) co_await lease.work(3);
    loaded = color;
    co_await lease.work(1);
    std::printf("%g: a part is painted %c\n", sim.now(), color);
  }
}
// [/setups]

// [batching]
Process oven(Simulation& sim, Store<int>& trays, int number) {
  for (;;) {
    const std::vector<int> load = co_await trays.get_batch({.max = 3, .limit = 5});
    std::printf("%g: oven %d takes a load of %d\n", sim.now(), number, static_cast<int>(load.size()));
    co_await sim.hold(10);
  }
}
// [/batching]

// [assembly]
Process assembler(Simulation& sim, Store<int>& frames, Store<int>& wheels) {
  for (;;) {
    const int frame = co_await frames.get();
    const std::vector<int> pair = co_await wheels.get(2);
    co_await sim.hold(1);
    std::printf("%g: frame %d has wheels %d and %d\n", sim.now(), frame, pair[0], pair[1]);
  }
}
// [/assembly]

// [blocking]
Process part(Simulation& sim, Resource& lathe, Resource& mill) {
  Lease at_lathe = co_await lathe.acquire();
  co_await sim.hold(1);
  const Lease at_mill = co_await mill.acquire();
  at_lathe.release();
  std::printf("%g: a part leaves the lathe\n", sim.now());
  co_await sim.hold(5);
}
// [/blocking]

// [ageing]
Process patient(Simulation& sim, Resource& doctor, int grade) {
  const Lease lease = co_await doctor.acquire({.priority = grade + sim.now() / 3});
  std::printf("%g: a patient of grade %d is seen\n", sim.now(), grade);
  co_await sim.hold(10);
}
// [/ageing]

// [pacing]
void run_in_real_time(Simulation& sim, int frames, Time step, std::chrono::milliseconds pause) {
  const auto start = std::chrono::steady_clock::now();
  for (int frame = 1; frame <= frames; ++frame) {
    std::this_thread::sleep_until(start + frame * pause);
    sim.run_until(frame * step);
  }
}
// [/pacing]

template <class Make>
Process arrivals(Simulation& sim, std::vector<Time> times, Make make) {
  for (const Time time : times) {
    co_await sim.hold_until(time);
    sim.spawn("arrivals", make());
  }
}

// One world for one recipe.
struct Recipe {
  explicit Recipe(const char* title) : name(title) { std::printf("# [%s]\n", name); }

  template <class Make>
  void arrive(std::vector<Time> times, Make make) {
    sim.spawn("source", arrivals(sim, std::move(times), make));
  }

  void finish(Time until = forever) {
    sim.run_until(until);
    std::printf("# [/%s]\n", name);
  }

  const char* name;
  Simulation sim;
};

void queues() {
  Recipe balking("balking");
  Resource& counter = balking.sim.add<Resource>("desk");
  balking.arrive({0, 1, 2, 3}, [&] { return balking_customer(balking.sim, counter); });
  balking.finish();

  Recipe shortest("shortest");
  const auto tills = shortest.sim.add_each<Resource>("till", 2);
  shortest.arrive({0, 1, 2}, [&] { return shopper(shortest.sim, tills); });
  shortest.finish();

  Recipe ageing("ageing");
  Resource& doctor = ageing.sim.add<Resource>("doctor");
  ageing.arrive({0, 9}, [&] { return patient(ageing.sim, doctor, 1); });
  ageing.arrive({1}, [&] { return patient(ageing.sim, doctor, 3); });
  ageing.finish();

  Recipe ratio("ratio");
  auto& orders = ratio.sim.add<Store<Order>>("orders");
  for (const Order order : {Order{10, 10}, Order{24, 8}, Order{12, 2}}) orders.try_put(order);
  ratio.sim.spawn("press", press(ratio.sim, orders));
  ratio.finish();

  Recipe setups("setups");
  auto& parts = setups.sim.add<Store<char>>("parts");
  for (const char color : {'b', 'r', 'b', 'r'}) parts.try_put(color);
  setups.sim.spawn("painter", painter(setups.sim, setups.sim.add<Resource>("booth"), parts));
  setups.finish();
}

void servers() {
  Recipe breakdowns("breakdowns");
  Resource& machine = breakdowns.sim.add<Resource>("machine");
  breakdowns.sim.spawn("failures", failures(breakdowns.sim, machine, breakdowns.sim.add<Resource>("crew")));
  breakdowns.sim.spawn("jobs", job(breakdowns.sim, machine, 14));
  breakdowns.finish();

  Recipe breaks("breaks");
  Resource& clerk = breaks.sim.add<Resource>("clerk");
  for (const Time work : {6, 1}) breaks.sim.spawn("jobs", job(breaks.sim, clerk, work));
  breaks.sim.spawn("lunch", lunch(breaks.sim, clerk));
  breaks.finish();

  Recipe pacing("pacing");
  pacing.sim.spawn("jobs", job(pacing.sim, pacing.sim.add<Resource>("machine"), 3));
  run_in_real_time(pacing.sim, 4, 1, std::chrono::milliseconds(10));
  pacing.finish(4);
}

void materials() {
  Recipe batching("batching");
  auto& trays = batching.sim.add<Store<int>>("trays");
  for (const int time : {1, 2, 3, 4}) trays.put_after(time, time);
  for (const int number : {1, 2}) batching.sim.spawn("ovens", oven(batching.sim, trays, number));
  batching.finish();

  Recipe assembly("assembly");
  auto& frames = assembly.sim.add<Store<int>>("frames");
  auto& wheels = assembly.sim.add<Store<int>>("wheels");
  for (const int n : {1, 2}) frames.put_after(5 * n, n);
  for (const int n : {1, 2, 3, 4}) wheels.put_after(3 * n, n);
  assembly.sim.spawn("assembler", assembler(assembly.sim, frames, wheels));
  assembly.finish();

  Recipe blocking("blocking");
  const auto machines = blocking.sim.add_each<Resource>("machine", 2);
  blocking.arrive({0, 0, 0}, [&] { return part(blocking.sim, machines[0], machines[1]); });
  blocking.finish();
}

int main() {
  queues();
  servers();
  materials();
}
