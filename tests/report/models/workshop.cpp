// Users' models with a pool, breakdowns, breaks, stores and a sloping level; and with many components.
#include <sojourn/sojourn.hpp>
using namespace sojourn;

struct Workshop : Model {
  static constexpr auto name = "workshop";
  static constexpr auto about = "Lathes that fail and take breaks, a buffer, a painter and a drum of paint";
  static constexpr auto time_unit = "minute";
  static constexpr Time until = 2 * 24 * 60;

  Store<int>& orders = sim.add<Store<int>>("orders");
  ResourcePool& lathes = sim.add<ResourcePool>("lathes", 3);
  Store<int>& buffer = sim.add<Store<int>>("buffer", 3);
  Resource& booth = sim.add<Resource>("booth", 1);
  Level& paint = sim.add<Level>("paint", 100, "litres in the drum");

  Process customers() {
    for (;;) {
      co_await sim.hold(Exponential{5});
      co_await orders.put(0);
    }
  }

  Process turner() {
    for (;;) {
      const int part = co_await orders.get();
      co_await lathes.use(Uniform{6, 14});
      co_await buffer.put(part);
    }
  }

  Process painter() {
    for (;;) {
      co_await buffer.get();
      co_await booth.use(Uniform{3, 6});
    }
  }

  // Lathe 1 is down from 100 to 130 in every 130, and the painter rests for 15 after each 240.
  Process failures() {
    for (;;) {
      co_await sim.hold(100);
      const Lease down = co_await lathes.unit(1).take_down();
      co_await sim.hold(30);
    }
  }

  Process breaks() {
    for (;;) {
      co_await sim.hold(240);
      const Lease rest = co_await booth.take_break();
      co_await sim.hold(15);
    }
  }

  Process refills() {
    paint.set_rate(-0.25);
    for (;;) {
      co_await sim.hold(320);
      paint.set(100);
    }
  }

  void start() override {
    sim.spawn("customers", customers());
    for (int i = 0; i < 3; ++i) sim.spawn("turner", turner());
    sim.spawn("painter", painter());
    sim.spawn("failures", failures());
    sim.spawn("breaks", breaks());
    sim.spawn("refills", refills());
  }
};

struct Crowd : Model {
  static constexpr auto name = "crowd";
  static constexpr auto about = "A delivery of many items, and a tour of many desks";

  int count = param("desks", 50, "desks to visit");
  int items = param("items", 0, "items put at time 0");
  Store<int>& shelf = sim.add<Store<int>>("shelf");

  Process tour() {
    for (int i = 0; i < items; ++i) co_await shelf.put(i);
    for (int i = 0; i < count; ++i) co_await sim.add<Resource>("desk." + std::to_string(i)).use(1);
  }

  void start() override { sim.spawn("tour", tour()); }
};

struct WorkCell : SubModel {
  Time pace = param("pace", 1.0, "mean time at each machine");
  std::vector<Resource*> machines;

  WorkCell() {
    for (const char* machine : {"saw", "drill", "mill", "grinder", "washer", "gauge", "press", "packer"})
      machines.push_back(&add<Resource>(machine, 1));
  }
};

struct Plant : Model {
  static constexpr auto name = "plant";
  static constexpr auto about = "Three lines of cells, each of eight machines";
  static constexpr Time until = 300;

  std::vector<WorkCell*> cells;

  Plant() {
    for (int i = 0, count = param("cells", 30, "cells in all"); i < count; ++i)
      cells.push_back(&submodel<WorkCell>("cell." + std::to_string(i)));
  }

  Process part(std::size_t line) {
    for (std::size_t i = line; i < cells.size(); i += 3)
      for (Resource* machine : cells[i]->machines) co_await machine->use(Uniform{0, 2 * cells[i]->pace});
  }

  Process orders() {
    for (std::size_t i = 0;; ++i) {
      sim.spawn("part", part(i % 3));
      co_await sim.hold(2);
    }
  }

  void start() override { sim.spawn("orders", orders()); }
};

int main(int argc, char** argv) { return sojourn::main<Workshop, Crowd, Plant>(argc, argv); }
