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
    CHECK(text(error_of([&] { sim.run(); })) == has("cannot get 5 items"));
  }
  SUBCASE("an amount") {
    start(transfer, sim.add<Container>("tank", 3, 0), 0, -5);
    CHECK(text(error_of([&] { sim.run(); })) == has("tank: cannot get 5 of 3"));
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

TEST_CASE_FIXTURE(World, "a get_if tries its test again after a try_get") {
  auto& store = sim.add<Store<int>>("store");
  for (const int item : {1, 2}) store.try_put(item);
  start(
      [](World& w, Store<int>& s) -> Process {
        w.note(co_await s.get_if([&](int /*item*/) { return s.size() == 1; }));
      },
      store);
  at(3, [&] { store.try_get(); });
  CHECK(run() == "2@3");
}
