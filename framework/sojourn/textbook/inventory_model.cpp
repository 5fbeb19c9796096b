// Declares an inventory's parameters, ends its periods, and names its exact values.
#include "sojourn/textbook/inventory_model.hpp"

#include <string>

#include "sojourn/textbook/job_model.hpp"

namespace sojourn::textbook {

InventoryModel::InventoryModel(std::initializer_list<std::string_view> streams, const Distribution& usual_lag)
    : minimum(param("minimum", 20, "s: a review orders if the level is below this", {.min = 0})),
      maximum(param("maximum", 80, "S: an order brings the level up to this", {.min = 0})),
      lag(param("lag", usual_lag, "time from order to delivery, in periods", {.min = 0, .max = 1})),
      costs{param("setup_cost", 1000.0, "cost of placing an order", {.min = 0}),
            param("holding_cost", 25.0, "cost of holding an item for a period", {.min = 0}),
            param("shortage_cost", 700.0, "cost of owing an item for a period", {.min = 0}),
            param("item_cost", 8000.0, "price of an item", {.min = 0})},
      stock(sim.add<Stock>("level", maximum, costs)) {
  if (minimum > maximum) refuse("minimum", "it cannot be above maximum, " + std::to_string(maximum));
  number_streams(sim, streams);
}

double InventoryModel::param_periods() {
  periods_ = param("periods", forever, "periods to run", {.min = 1, .whole = true});
  if (periods_ < forever) sim.scheduler().facts.ends = true;
  return periods_;
}

bool InventoryModel::end_period(bool more) {
  more = more && sim.now() + 1 <= horizon();
  if (!more) {
    stock.order_up_to(maximum);
    sim.stop();
  }
  const Accounts period = stock.end_period();
  observe({{"period", sim.now()},
           {"level", period.level},
           {"demand", period.demand},
           {"order", period.order},
           {"setups", period.setups},
           {"holding", period.holding},
           {"shortage", period.shortage},
           {"cost", period.cost(costs)}});
  return more;
}

exact::Policy InventoryModel::policy() const { return {minimum, maximum, masses(lag)}; }

void InventoryModel::steady_demand_theory(Theory& theory, const Distribution& demand) const {
  set_means(theory, exact::steady_inventory(policy(), masses(demand)));
}

void InventoryModel::single_demands_theory(Theory& theory, const Distribution& interdemand,
                                           const Distribution& amount) const {
  if (interdemand.get_if<Exponential>())
    set_means(theory, exact::poisson_inventory(policy(), 1 / interdemand.mean(), masses(amount)));
}

void InventoryModel::set_means(Theory& theory, const std::optional<exact::Inventory>& means) const {
  if (!means) return;
  const auto [demand, setups, holding, shortage] = *means;
  const Accounts period{
      .demand = demand, .order = demand, .setups = setups, .holding = holding, .shortage = shortage};
  theory.set("demand", demand);
  theory.set("order", demand);
  theory.set("setups", setups);
  theory.set("holding", holding);
  theory.set("shortage", shortage);
  theory.set("cost", period.cost(costs));
  theory.set("total_cost", period.total_cost(costs));
}

}  // namespace sojourn::textbook
