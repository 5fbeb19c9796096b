// An inventory system whose demands come one by one (Leemis and Park's sis3 and sis4).
#pragma once

#include "inventory_model.hpp"

namespace models {

struct SisEvents : InventoryModel {
  static constexpr auto name = "sis-events";
  static constexpr auto about = "An (s, S) inventory whose demands come one by one";

  Distribution interdemand = param("interdemand", Exponential{1.0 / 30}, "time between demands", {.min = 0});
  Distribution amount = param("amount", Constant{1}, "items in one demand", {.min = 0});
  double periods = param_periods();

  Stream& gaps = sim.stream("demand");
  Stream& lags = sim.stream("lag");
  Stream& amounts = sim.stream("amount");

  SisEvents() : InventoryModel(Uniform{0, 1}) {}

  Process demands() {
    for (;;) {
      co_await sim.hold(gaps.draw(interdemand));
      sell(amounts.draw(amount));
    }
  }

  Process reviews() {
    do {
      review();
      co_await sim.hold(1);
    } while (end_period(sim.now() < periods));
  }

  void start() {
    if (interdemand.mean() == 0) refuse("interdemand", "with gaps of 0, the clock would never move");
    sim.spawn("demand", demands());
    sim.spawn("reviews", reviews());
  }

  double progress() const { return sim.now() / periods; }

  void theory(Theory& theory) const {
    if (!interdemand.get_if<Exponential>()) return;
    set_means(theory, exact::poisson_inventory(policy(), 1 / interdemand.mean(), masses(amount)));
  }
};

}  // namespace models
