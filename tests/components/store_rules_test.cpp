// Which item goes to whom, capacities that change, and what a store or a container refuses to get wrong.
#include <algorithm>
#include <vector>

#include "../world.hpp"
#include "sojourn/components/container.hpp"

using namespace sojourn;
using namespace sojourn::test;

namespace {

struct Order {
  Time due, work;
};

Process take_when_ready(World& w, Store<Time>& store) {
  co_await store.get_if([&](Time ready) { return ready <= w.sim.now(); });
  w.note("taken");
}

int parity(int tray) { return tray % 2; }

// Notes each load as its items, one digit for each.
template <class... Key>
Process bake(World& w, Store<int>& trays, BatchOptions options, Time work, Key... key) {
  for (;;) {
    const std::vector<int> load = co_await trays.get_batch(options, key...);
    std::string digits;
    for (const int tray : load) digits += std::to_string(tray);
    w.note(digits);
    co_await w.sim.hold(work);
  }
}

Process pour(World& w, Container& tank, double amount, int times, Time gap) {
  for (int i = 0; i < times; ++i) {
    co_await w.sim.hold(gap);
    if (amount > 0) co_await tank.put(amount);
    if (amount < 0) co_await tank.get(-amount);
  }
  w.note(amount > 0 ? "put" : "got");
}

}  // namespace

TEST_CASE_FIXTURE(World, "amounts such as 0.1 add up as decimals do") {
  SUBCASE("ten puts meet a get of 1") {
    auto& tank = sim.add<Container>("tank");
    start(pour, tank, -1, 1, 0);
    start(pour, tank, 0.1, 10, 1);
    CHECK(run() == "put@10 got@10");
    CHECK(tank.level() == 0);
  }
  SUBCASE("three fit in 0.3") {
    auto& tank = sim.add<Container>("tank", 0.3);
    start(pour, tank, 0.1, 3, 1);
    CHECK(run() == "put@3");
    CHECK(tank.level() == 0.3);
  }
  SUBCASE("twenty gets empty 2") {
    start(pour, sim.add<Container>("tank", 2, 2), -0.1, 20, 1);
    CHECK(run() == "got@20");
  }
  SUBCASE("however many there are") {
    auto& tank = sim.add<Container>("tank");
    start(pour, tank, -70'000, 1, 0);
    start(pour, tank, 0.7, 100'000, 1);
    sim.run();
    CHECK(log.find("got") != std::string::npos);
    CHECK(tank.level() == 0);
  }
  SUBCASE("but a true shortfall waits") {
    start(pour, sim.add<Container>("small", 2, 1 - 1e-12), -1, 1, 0);
    start(pour, sim.add<Container>("large", forever, 1e15 - 1), -1e15, 1, 0);
    CHECK(run().empty());
  }
}

TEST_CASE_FIXTURE(World, "a get_if whose test reads the clock is an error that names its line") {
  auto& store = sim.add<Store<Time>>("store");
  const auto fill = [&](int items, int waiters) {
    for (int i = 0; i < items; ++i) store.try_put(5);
    for (int i = 0; i < waiters; ++i) start(take_when_ready, store);
  };
  SUBCASE("in a large store that keeps changing") {
    fill(400, 100);
    for (int time = 1; time < 100; ++time) store.put_after(time, 1000);
  }
  SUBCASE("in one that never changes") { fill(1, 1); }
  SUBCASE("if a later item is taken in the place of one that is ready") {
    fill(400, 1);
    store.put_after(9, 0);
  }
  SUBCASE("if it runs out of patience") {
    fill(1, 0);
    start([](World& w, Store<Time>& s) -> Process { co_await within(9, take_when_ready(w, s)); }, store);
  }
  const std::string error = error_of([&] { sim.run(); });
  CHECK(text(error) == has("store_rules_test.cpp:18"));
  CHECK(text(error) == has("depends on more than the item"));
}

TEST_CASE_FIXTURE(World, "so is it in the report of a run that ends at a set time") {
  auto& store = sim.add<Store<Time>>("store");
  store.try_put(5);
  start(take_when_ready, store);
  sim.run_until(20);
  CHECK(text(error_of([&] { sim.report(); })) == has("depends on more than the item"));
  CHECK(sim.now() == 20);
}

TEST_CASE_FIXTURE(World, "an order that changes with time is an error, and get_best gives the least now") {
  const auto ratio = [&](const Order& order) { return (order.due - sim.now()) / order.work; };
  const auto fill = [](Store<Order>& store) {
    for (const Order order : {Order{20, 10}, Order{12, 2}, Order{24, 14}}) store.try_put(order);
  };
  SUBCASE("a priority store") {
    auto& store =
        sim.add<Store<Order>>("orders", [&](const Order& a, const Order& b) { return ratio(a) < ratio(b); });
    fill(store);
    at(11, [&] { store.try_get(); });
    CHECK(text(error_of([&] { sim.run(); })) == has("get_best"));
  }
  SUBCASE("get_best") {
    auto& store = sim.add<Store<Order>>("orders");
    fill(store);
    // At 10 all three have the ratio 1, so the oldest goes. At 11 the others have 1/2 and 13/14.
    start(
        [](World& w, Store<Order>& from, auto cost) -> Process {
          for (const Time time : {10, 11, 12}) {
            co_await w.sim.hold_until(time);
            const Order order = co_await from.get_best(cost);
            w.note(static_cast<int>(order.due));
          }
        },
        store, ratio);
    CHECK(run() == "20@10 12@11 24@12");
  }
}

TEST_CASE_FIXTURE(World, "a cost that is NaN names the line of its get, whoever puts the item") {
  auto& store = sim.add<Store<double>>("store");
  sim.spawn("taker", [](Store<double>& s) -> Process { co_await s.get_best(std::identity()); }(store));
  store.put_after(1, std::nan(""));
  const std::string error = error_of([&] { sim.run(); });
  CHECK(error.starts_with("store_rules_test.cpp:"));
  CHECK(text(error) == has("taker#1 at time 1: store: the cost of an item is NaN"));
}

TEST_CASE_FIXTURE(World, "what a get has been given keeps its room until the process runs") {
  SUBCASE("an item") {
    auto& store = sim.add<Store<int>>("store", 1);
    const Handle getter = spawn([](Store<int>& s) -> Process { co_await s.get(); }(store));
    at(1, [&] {
      store.try_put(1);
      CHECK(!store.try_put(2));
      getter.cancel();
    });
    sim.run_until(2);
    CHECK(store.size() == 1);
    CHECK(store.utilization() == 0.5);
  }
  SUBCASE("an amount") {
    auto& tank = sim.add<Container>("tank", 1);
    const Handle getter = start(pour, tank, -1, 1, 0);
    spawn([](Simulation& s, Container& to) -> Process {
      co_await s.hold(1);
      for (int i = 0; i < 2; ++i) co_await to.put(1);
    }(sim, tank));
    at(1, [&] { getter.cancel(); });
    sim.run_until(2);
    CHECK(tank.level() == 1);
  }
}

TEST_CASE_FIXTURE(World, "several takers never split a batch") {
  auto& trays = sim.add<Store<int>>("trays");
  for (int i = 0; i < 2; ++i) spawn(bake(*this, trays, {.max = 3, .limit = 5}, 20));
  SUBCASE("a full one goes at once") {
    for (const int tray : {1, 2, 3}) trays.put_after(tray, tray);
    CHECK(run() == "123@3");
    CHECK(sim.now() == 23);
  }
  SUBCASE("the limit runs from the oldest item, and takes in what comes just then") {
    for (const int tray : {1, 6}) trays.put_after(tray, tray);
    for (const int tray : {7, 9}) trays.put_after(tray, tray);
    trays.put_after(13, 0);
    CHECK(run() == "16@6 79@12 0@26");
  }
}

TEST_CASE_FIXTURE(World, "a batch waits for its min, and is all of one key") {
  auto& trays = sim.add<Store<int>>("trays");
  SUBCASE("min") {
    spawn(bake(*this, trays, {.min = 2, .max = 4, .limit = 1}, 0));
    for (const int tray : {1, 5, 9}) trays.put_after(tray, tray);
    CHECK(run() == "15@5");
    CHECK(sim.warnings().empty());
  }
  SUBCASE("a full lot passes an older one that may yet fill") {
    spawn(bake(*this, trays, {.max = 2, .limit = 8}, 0, parity));
    for (const int tray : {1, 2, 4}) trays.put_after(tray, tray);
    CHECK(run() == "24@4 1@9");
  }
  SUBCASE("but not one that is overdue") {
    spawn(bake(*this, trays, {.max = 2, .limit = 3}, 10, parity));
    for (const int tray : {0, 2, 3, 4, 6}) trays.put_after(tray, tray);
    CHECK(run() == "02@2 3@12 46@22");
  }
  SUBCASE("in the order of a priority store") {
    auto& sorted = sim.add<Store<int>>("sorted", std::greater<>());
    for (const int tray : {1, 4, 3, 8, 5, 2, 7}) sorted.try_put(tray);
    spawn(bake(*this, sorted, {.max = 3, .limit = 5}, 1, parity));
    CHECK(run() == "842@0 753@1 1@5");
  }
}

TEST_CASE_FIXTURE(World, "a batch that falls due just as a race's limit does is taken") {
  auto& trays = sim.add<Store<int>>("trays");
  trays.put_after(1, 1);
  start(
      [](World& w, Store<int>& from) -> Process {
        const auto load = co_await within(5, from.get_batch({.max = 2, .limit = 4}));
        w.note(load ? "taken" : "missed");
      },
      trays);
  CHECK(run() == "taken@5");
}

TEST_CASE("a batch that could never be made is refused") {
  const auto error = [](BatchOptions options) {
    World w;
    w.spawn(bake(w, w.sim.add<Store<int>>("trays", 4), options, 1));
    return text(error_of([&] { w.sim.run(); }));
  };
  CHECK(error({.min = 3, .max = 2}) == has("store_rules_test.cpp:"));
  CHECK(error({.min = 3, .max = 2}) == has("from 1 to its max, not 3"));
  CHECK(error({.min = -1, .max = 2}) == has("from 1 to its max, not -1"));
  CHECK(error({.max = 2, .limit = -1}) == has("limit of a batch is 0 or more, not -1"));
  CHECK(error({.max = 5}) == has("at most the whole capacity, not 5"));
  CHECK(error({}) == has("needs a max or a limit"));
  CHECK(error({.max = 5, .limit = 1}) == "no error");
}

TEST_CASE_FIXTURE(World, "gets are served by priority, and an urgent one passes a large one that waits") {
  const auto get = [](World& w, auto& from, int amount, int priority) -> Process {
    co_await w.sim.hold(1);
    co_await from.get(amount, {.priority = priority});
    w.note(priority);
  };
  auto& store = sim.add<Store<int>>("store");
  auto& tank = sim.add<Container>("tank", 9, 1);
  store.try_put(0);
  const auto ask = [&](auto& from) {
    start(get, from, 2, 3);
    for (const int priority : {4, 2, 1}) start(get, from, 1, priority);
  };
  SUBCASE("at a store") {
    ask(store);
    for (const int time : {2, 3, 4, 5}) store.put_after(time, 0);
  }
  SUBCASE("at a container") {
    ask(tank);
    spawn([](Simulation& s, Container& to) -> Process {
      for (const int time : {2, 3, 4, 5}) {
        co_await s.hold_until(time);
        co_await to.put(1);
      }
    }(sim, tank));
  }
  CHECK(run() == "2@1 1@2 3@4 4@5");
}

TEST_CASE_FIXTURE(World, "what is over a lowered capacity stays, and puts wait") {
  auto& store = sim.add<Store<int>>("store", 4);
  auto& tank = sim.add<Container>("tank", 4, 3);
  for (const int item : {7, 8, 9}) store.try_put(item);
  at(2, [&] {
    store.set_capacity(1);
    tank.set_capacity(1);
    store.put_after(0, 6);
  });
  start(pour, tank, 2, 1, 3);
  at(4, [&] { note(store.front() + static_cast<int>(10 * store.size())); });
  at(6, [&] {
    store.set_capacity(8);
    tank.set_capacity(10);
  });
  sim.run_until(8);
  CHECK(log == "37@4 put@6");
  CHECK(store.utilization() == (3 * 6 + 4 * 2) / (4 * 2 + 3 * 4 + 8 * 2.0));
  CHECK(tank.utilization() == (3 * 6 + 5 * 2) / (4 * 2 + 3 * 4 + 10 * 2.0));
  CHECK(text(error_of([&] { store.set_capacity(-1); })) == has("store_rules_test.cpp:"));
  CHECK(text(error_of([&] { tank.set_capacity(-1); })) == has("0 or more, not -1"));
  CHECK(text(error_of([&] { sim.add<Store<int>>("empty").front(); })) == has("less than size(), not 0"));
}

TEST_CASE_FIXTURE(World, "a look at the first item of a priority store compares few items") {
  long comparisons = 0;
  auto& store = sim.add<Store<int>>("store", [&](int a, int b) { return ++comparisons > 0 && a < b; });
  for (int i = 0; i < 2000; ++i) store.try_put(i * 7 % 2000);
  comparisons = 0;
  for (int i = 0; i < 1000; ++i) {
    REQUIRE(store.items()[0] == i);
    store.try_get();
  }
  CHECK(comparisons < 50 * 1000);
  CHECK(store.items()[500] == 1500);
  CHECK(store.items().back() == 1999);
}

TEST_CASE("gets and get_ifs receive the items that a search of two plain lists gives them") {
  struct Taker {
    int number;
    int kind;  // 4 takes any item
    bool operator()(int item) const { return kind == 4 || item % 4 == kind; }
  };
  const auto take = [](World& /*world*/, Store<int>& store, Taker taker, std::vector<int>& got) -> Process {
    int item = 0;
    if (taker.kind == 4) item = co_await store.get();
    if (taker.kind != 4) item = co_await store.get_if(taker);
    got[taker.number] = item;
  };
  const auto by_rest = [](int a, int b) { return a % 7 < b % 7; };
  for (const bool ordered : {false, true}) {
    std::vector<int> items, got(2001), expected(2001);
    std::vector<Taker> takers;
    World w;
    auto& store = ordered ? w.sim.add<Store<int>>("store", by_rest) : w.sim.add<Store<int>>("store");
    Stream stream;
    for (int step = 1; step <= 2000; ++step) {
      // Items pile up for a while, and then takers do.
      if (stream.random() < (step / 100 % 2 == 0 ? 0.7 : 0.3)) {
        store.try_put(items.emplace_back(4 * step + static_cast<int>(4 * stream.random())));
      } else {
        w.start(take, store, takers.emplace_back(Taker{step, static_cast<int>(5 * stream.random())}), got);
      }
      w.sim.run_until(step);
      if (ordered) std::ranges::stable_sort(items, by_rest);
      const auto met =
          std::ranges::find_if(takers, [&](Taker taker) { return std::ranges::any_of(items, taker); });
      if (met == takers.end()) continue;
      const auto item = std::ranges::find_if(items, *met);
      expected[met->number] = *item;
      items.erase(item);
      takers.erase(met);
    }
    CHECK(got == expected);
    CHECK(std::ranges::equal(store.items(), items));
  }
}
