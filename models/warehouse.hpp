// A warehouse: guided carts bring totes from the racks to a belt, which takes them past the packers.
#pragma once

#include <sojourn/movement.hpp>

using namespace sojourn;
using namespace sojourn::movement;

struct Warehouse : Model {
  static constexpr auto name = "warehouse";
  static constexpr auto about = "Guided carts that block each other, and a belt; lengths are in meters";
  static constexpr auto time_unit = "s";

  Distribution interarrival = param("interarrival", Exponential{40}, "time between orders", {.min = 0});
  int aisles = param("aisles", 4, "aisles, each with one rack", {.min = 1, .max = 100});
  int cart_count = param("carts", 5, "carts", {.min = 1, .max = 15});
  int packers = param("packers", 2, "packers along the belt", {.min = 1, .max = 10});
  Distribution pick = param("pick", Uniform{10, 30}, "time to load a tote at a rack", {.min = 0});
  Distribution pack = param("pack", Triangular{15, 25, 50}, "time to pack a tote, on the belt", {.min = 0});
  bool accumulating = param("accumulating", true, "whether totes close up behind one that stands");

  Fleet& carts = add_carts();
  Conveyor& belt =
      sim.add<Conveyor>("belt", ConveyorOptions{.length = 24, .speed = 0.5, .accumulating = accumulating});
  Tally& lead_time =
      sim.add<Tally>("lead_time", "time from an order to the end of the belt", Metric::Quantity::time);

  static std::string numbered(const char* kind, std::int64_t i) { return kind + std::to_string(i + 1); }

  // All roads are one-way: east along the top, down an aisle, west to the belt, and north past the bays.
  Fleet& add_carts() {
    Network floor;
    FleetOptions options{.speed = 1.5, .zone_length = 2, .return_home = true};
    std::string last = "belt";
    floor.place(last, 0, 0);
    for (int i = 0; i < cart_count; ++i) {
      const std::string junction = numbered("J", i), bay = numbered("bay ", i);
      floor.place(junction, 0, 30.0 * (i + 1) / cart_count);
      floor.place(bay, -6, 30.0 * (i + 1) / cart_count);
      floor.one_way(std::exchange(last, junction), junction, 30.0 / cart_count);
      floor.two_way(junction, bay, 6);
      options.homes.push_back(bay);
    }
    for (int i = 0; i < aisles; ++i) {
      const std::string top = numbered("N", i), rack = numbered("rack ", i), bottom = numbered("S", i);
      floor.place(top, 12 * (i + 1), 30);
      floor.place(rack, 12 * (i + 1), 15);
      floor.place(bottom, 12 * (i + 1), 0);
      floor.one_way(std::exchange(last, top), top, 12);
      floor.one_way(top, rack, 15);
      floor.one_way(rack, bottom, 15);
      floor.one_way(bottom, i == 0 ? "belt" : numbered("S", i - 1), 12);
    }
    return sim.add<Fleet>("carts", floor, options);
  }

  Process order(Time arrival, int packer) {
    const std::string rack = numbered("rack ", sim.draw(Equilikely{0, aisles - 1}));
    const Time picking = sim.draw(pick), packing = sim.draw(pack);
    Vehicle cart = co_await carts.fetch(rack);
    co_await sim.hold(picking);
    co_await cart.drive("belt");
    const Ride tote = co_await belt.board(0, 0.6);  // Until there is a gap, the cart blocks the road.
    cart.release();
    co_await tote.to(24.0 * (packer + 1) / (packers + 1));
    co_await sim.hold(packing);
    co_await tote.to(24);
    lead_time.add(sim.now() - arrival);
  }

  Process arrivals() {
    for (int packer = 0;; packer = (packer + 1) % packers) {
      co_await sim.hold(interarrival);
      sim.spawn("orders", order(sim.now(), packer), {.label = "order"});
    }
  }

  void start() override {
    if (interarrival.mean() == 0) refuse("interarrival", "orders must come some time apart");
    sim.spawn("arrivals", arrivals());
  }
};
