// The simple inventory system (Leemis and Park's sis2).
#pragma once

#include "inventory_model.hpp"

namespace models {

struct Sis : InventoryModel {
  static constexpr auto name = "sis";
  static constexpr auto about = "An (s, S) inventory with a random demand in each period";

  Distribution demand = param("demand", Equilikely{10, 50}, "items demanded in a period", {.min = 0});
  double periods = param_periods();

  Stream& demands = sim.stream("demand");
  Stream& lags = sim.stream("lag");

  Process shop() {
    do {
      review();
      drain(demands.draw(demand));
      co_await sim.hold(1);
    } while (end_period(sim.now() < periods));
  }

  void start() { sim.spawn("demand", shop()); }

  double progress() const { return sim.now() / periods; }

  void theory(Theory& theory) const { set_means(theory, exact::steady_inventory(policy(), masses(demand))); }
};

}  // namespace models
