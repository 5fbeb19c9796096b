// Stores, containers and the shared server.
#include <algorithm>
#include <memory>

#include "../world.hpp"
#include "sojourn/components/container.hpp"
#include "sojourn/components/shared_server.hpp"

using namespace sojourn;
using namespace sojourn::test;

namespace {

Process get_equal(World& w, Store<int>& store, int wanted) {
  w.note(co_await store.get_if([&](int item) { return item == wanted; }));
}

Process transfer(World& w, Container& tank, Time arrival, double change) {
  co_await w.sim.hold_until(arrival);
  if (change > 0) co_await tank.put(change);
  if (change < 0) co_await tank.get(-change);
  w.note(static_cast<int>(change));
}

Process share(World& w, SharedServer& cpu, Time arrival, int work, Time limit = forever) {
  co_await w.sim.hold_until(arrival);
  w.note(co_await within(limit, cpu.use(work)) ? work : -work);
}

}  // namespace

TEST_CASE_FIXTURE(World, "a get_if that is not met does not hold up the next") {
  auto& store = sim.add<Store<int>>("store");
  start(get_equal, store, 1);
  start(get_equal, store, 2);
  at(1, [&] { store.try_put(2); });
  CHECK(run() == "2@1");
}

TEST_CASE_FIXTURE(World, "a batch keeps its place, and those behind are served when it leaves") {
  auto& store = sim.add<Store<int>>("store");
  spawn([](Store<int>& s) -> Process { co_await within(5, s.get(3)); }(store));
  start(get_equal, store, 1);
  at(1, [&] { store.try_put(1); });
  CHECK(run() == "1@5");
}

TEST_CASE_FIXTURE(
    World, "a full store blocks puts in order, and a put that is withdrawn leaves its item with its owner") {
  using Item = std::unique_ptr<int>;
  auto& store = sim.add<Store<Item>>("store", 1);
  const auto offer = [](World& w, Store<Item>& s, int value, Time limit) -> Process {
    auto item = std::make_unique<int>(value);
    const auto put = co_await within(limit, s.put(std::move(item)));
    w.note(put ? value : -*item);  // NOLINT(bugprone-use-after-move): the rule under test
  };
  for (const int value : {1, 2, 3}) start(offer, store, value, value == 2 ? 1 : 10);
  at(4, [&] { note(**store.try_get()); });
  CHECK(run() == "1@0 -2@1 1@4 3@4");
  CHECK(store.delay().mean() == 4);
  CHECK(store.utilization() == 1);
}

TEST_CASE_FIXTURE(World, "a priority store gives items in order, and equal ones first come") {
  auto& store = sim.add<Store<int>>("store", [](int a, int b) { return a / 1000 < b / 1000; });
  std::vector<int> items, got;
  for (int i = 0; i < 500; ++i) items.push_back(static_cast<int>(sim.stream("items")() % 20) * 1000 + i);
  for (const int item : items) store.try_put(item);
  spawn([](Store<int>& s, std::vector<int>& out) -> Process {
    for (int i = 0; i < 250; ++i) out.push_back(co_await s.get_if([](int item) { return item % 2 == 0; }));
    for (const int item : co_await s.get(250)) out.push_back(item);
  }(store, got));
  sim.run();
  std::ranges::sort(items, {}, [](int item) { return std::pair(item % 2, item); });
  CHECK(got == items);
}

TEST_CASE_FIXTURE(World, "what could never fit is refused at once") {
  SUBCASE("a batch") {
    spawn([](Store<int>& s) -> Process { co_await s.get(5); }(sim.add<Store<int>>("store", 3)));
    CHECK(text(error_of([&] { sim.run(); })) == has("at most the whole capacity, not 5"));
  }
  SUBCASE("an amount") {
    start(transfer, sim.add<Container>("tank", 3, 0), 0, -5);
    CHECK(text(error_of([&] { sim.run(); })) == has("tank: an amount is at most the whole capacity, not 5"));
  }
  CHECK_THROWS_AS(sim.add<Store<int>>("none", 0), Error);
  CHECK_THROWS_AS(sim.add<Container>("over", 1, 2), Error);
  CHECK_THROWS_AS(sim.add<SharedServer>("still", 0), Error);
}

TEST_CASE_FIXTURE(World, "a container serves its gets, and its puts, first come") {
  auto& tank = sim.add<Container>("tank", 10, 4);
  start(transfer, tank, 0, -6);
  start(transfer, tank, 1, -1);
  start(transfer, tank, 2, 3);
  start(transfer, tank, 3, 8);
  start(transfer, tank, 4, 5);
  start(transfer, tank, 5, 1);
  start(transfer, tank, 6, -4);
  CHECK(run() == "3@2 -6@2 -1@2 8@3 -4@6 5@6 1@6");
  CHECK(tank.level() == 10);
  CHECK(tank.stock().area() == 4 * 2 + 8 * 3);
  CHECK(tank.delay().mean() == 1);
  CHECK(tank.put_delay().sum() == 3);
  CHECK(tank.queue().area() == 3);
}

TEST_CASE_FIXTURE(World, "a shared server splits its rate among the jobs present") {
  auto& cpu = sim.add<SharedServer>("cpu", 2);
  // The first has 8 left at 1, and 7 at 2. Three then get 2 each by 5; two get 1 each by 6; the last 4
  // take 2.
  start(share, cpu, 0, 10, forever);
  start(share, cpu, 1, 4, forever);
  start(share, cpu, 2, 50, 3);
  sim.run_until(16);
  CHECK(log == "-50@5 4@6 10@8");
  CHECK(cpu.utilization() == 0.5);
  CHECK(cpu.wait().mean() == 6.5);
}

TEST_CASE_FIXTURE(World, "an item that goes back because its reader was cancelled counts once") {
  auto& store = sim.add<Store<int>>("store");
  const Handle reader = start(get_equal, store, 1);
  at(2, [&] {
    store.try_put(1);
    reader.cancel();
  });
  at(5, [&] { store.try_get(); });
  sim.run();
  CHECK(store.delay().count() == 1);
  CHECK(store.delay().mean() == 3);
}

TEST_CASE_FIXTURE(World, "get_up_to gives a full batch at once, and what there is at its limit") {
  auto& store = sim.add<Store<int>>("store");
  const auto pack = [](World& w, Store<int>& s, Time from) -> Process {
    co_await w.sim.hold_until(from);
    for (;;) {
      const std::vector<int> box = co_await s.get_up_to(5, 6);
      w.note(static_cast<int>(box.size()));
    }
  };
  for (const int item : {1, 2, 3}) store.try_put(item);
  start(pack, store, 0);
  start(pack, store, 1);
  for (int i = 0; i < 6; ++i) store.put_after(8, i);
  store.put_after(13, 0);
  sim.run_until(14);
  CHECK(log == "3@6 0@7 5@8 2@13 0@14");
  CHECK(sim.warnings().empty());
}

TEST_CASE_FIXTURE(World, "get_up_to takes nothing if it loses a race, and refuses a negative limit") {
  auto& store = sim.add<Store<int>>("store", 2);
  store.try_put(1);
  spawn([](Store<int>& s) -> Process { co_await within(1, s.get_up_to(5, 3)); }(store));
  sim.run();
  CHECK(sim.now() == 1);
  CHECK(store.size() == 1);
  spawn([](Store<int>& s) -> Process { co_await s.get_up_to(1, -1); }(store));
  CHECK(text(error_of([&] { sim.run(); })) == has("the delay -1 is negative"));
}

TEST_CASE_FIXTURE(World, "items() shows the contents in the order in which they would come out") {
  const auto contents = [&](Store<int>& store) {
    for (const int item : {3, 1, 2, 5, 4}) store.try_put(item);
    store.try_get();
    const auto items = store.items();
    CHECK(items[1] == *std::next(items.begin()));
    return std::vector<int>(items.begin(), items.end());
  };
  CHECK(contents(sim.add<Store<int>>("plain")) == std::vector{1, 2, 5, 4});
  CHECK(contents(sim.add<Store<int>>("ordered", std::less<>())) == std::vector{2, 3, 4, 5});
  static_assert(std::ranges::forward_range<decltype(std::declval<Store<int>&>().items())>);
}

TEST_CASE_FIXTURE(World, "a message that finds the store full waits its turn among the puts") {
  auto& store = sim.add<Store<std::unique_ptr<int>>>("store", 1);
  store.put_after(3, std::make_unique<int>(3));
  store.put_after(1, std::make_unique<int>(1));
  start(
      [](World& w, Store<std::unique_ptr<int>>& s) -> Process {
        s.put_after(Constant{4}, std::make_unique<int>(4));
        co_await w.sim.hold(2);
        auto item = std::make_unique<int>(2);
        co_await s.put(std::move(item));
        co_await w.sim.hold(1);
        for (int i = 0; i < 3; ++i) w.note(**s.try_get());
      },
      store);
  at(5, [&] { note(**store.try_get()); });
  CHECK(run() == "1@5 2@6 3@6 4@6");
  CHECK(text(error_of([&] { store.put_after(-1, nullptr); })) == has("the delay -1 is negative"));
  CHECK(text(error_of([&] { store.put_after(Constant{1}, nullptr); })) == has("no process is running"));
}

TEST_CASE("messages that never get in are destroyed with the store") {
  int alive = 0;
  {
    Simulation sim;
    auto& store = sim.add<Store<Counted>>("store", 1);
    for (const Time delay : {1, 2, 9}) store.put_after(delay, Counted(alive));
    sim.run_until(5);
    CHECK(alive == 3);
  }
  CHECK(alive == 0);
}

TEST_CASE("n orders and n items, matched by key, need of the order of n squared tests") {
  for (const bool ordered : {false, true}) {
    World w;
    constexpr int n = 400;
    auto& store = ordered ? w.sim.add<Store<int>>("store", std::less<>()) : w.sim.add<Store<int>>("store");
    long tests = 0, matched = 0;
    const auto order = [](Store<int>& s, int key, long& tried, long& found) -> Process {
      const int item = co_await s.get_if([&](int candidate) { return ++tried > 0 && candidate == key; });
      found += item == key;
    };
    for (int i = 0; i < n; ++i) {
      w.spawn(order(store, i, tests, matched));
      w.sim.run();
      store.try_put(n - 1 - i);
    }
    w.sim.run();
    CHECK(matched == n);
    CHECK(tests < 4 * n * n);
  }
}

TEST_CASE_FIXTURE(World, "an item need not be assignable, and the store keeps no copy of one that has left") {
  struct Tagged {
    const int tag;
    const std::shared_ptr<int> shared;
  };
  const auto shared = std::make_shared<int>();
  const auto before = [](const Tagged& a, const Tagged& b) { return a.tag < b.tag; };
  for (Store<Tagged>* store :
       {&sim.add<Store<Tagged>>("plain"), &sim.add<Store<Tagged>>("ordered", before)}) {
    for (int tag = 0; tag < 50; ++tag) {
      store->try_put({tag, shared});
      if (tag % 2 == 1) CHECK(store->try_get()->tag == tag / 2);
    }
  }
  CHECK(shared.use_count() == 1 + 2 * 25);
}
