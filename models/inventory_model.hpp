// What the inventory models share: the (s, S) policy with backlog, deliveries, and each period's accounts.
#pragma once

#include <cmath>
#include <sojourn/sojourn.hpp>

#include "theory.hpp"

namespace models {

/// Charts draw a level as steps, which miss the troughs that it slides to, so those get a chart of their own.
struct Stock : Level {
  using Level::Level;
  double trough = value();

  std::vector<Gauge> gauges() const override {
    return {Level::gauges().front(), {"level before delivery", this, [](const Component& c) {
                                        return static_cast<const Stock&>(c).trough;
                                      }}};
  }
};

/// Each period, a model calls `review`, takes demand with `drain` or `sell`, and calls `end_period`.
struct InventoryModel : Model {
  static constexpr Time until = forever;
  static constexpr bool report_any_time = true;

  int minimum = param("minimum", 20, "s: a review orders if the level is below this", {.min = 0});
  int maximum = param("maximum", 80, "S: an order brings the level up to this", {.min = 0});
  Distribution lag;
  double setup_cost = param("setup_cost", 1000.0, "cost of placing an order", {.min = 0});
  double holding_cost = param("holding_cost", 25.0, "cost of holding an item for a period", {.min = 0});
  double shortage_cost = param("shortage_cost", 700.0, "cost of owing an item for a period", {.min = 0});
  double item_cost = param("item_cost", 8000.0, "price of an item", {.min = 0});

  explicit InventoryModel(const Distribution& usual_lag = 0.0)
      : lag(param("lag", usual_lag, "time from order to delivery, in periods", {.min = 0, .max = 1})) {
    if (minimum > maximum) refuse("minimum", "it cannot be above maximum, " + std::to_string(maximum));
  }

  /// Declares the parameter `periods`. There are 100 unless `until` ends the run.
  double param_periods() {
    return param("periods", horizon() < forever ? forever : 100, "periods to run", {.min = 1, .whole = true});
  }

  /// Starts a period, with an order if the level is low.
  void review() {
    period_ = {.start = sim.now(), .level = position_};
    if (position_ < minimum) sim.spawn("lag", delivery(order_up()));
  }

  /// This period's demand, which takes the level down at a constant rate.
  void drain(double items) { period_.rate = items; }

  /// A demand at this instant.
  void sell(double items) {
    account();
    take(items);
    level_.set(position_ - on_order_);
  }

  /// Ends a period, and gives whether another follows. After the last, it tops up and stops the run.
  bool end_period(bool more) {
    account();
    take(period_.rate);
    more = more && sim.now() + 1 <= horizon();
    if (!more && position_ < maximum) order_up();
    if (!more) sim.stop();
    const auto& [start, level, rate, demand, order, setups, holding, shortage] = period_;
    demand_.add(demand);
    order_.add(order);
    setups_.add(setups);
    holding_.add(holding);
    shortage_.add(shortage);
    cost_.add(cost(setups, holding, shortage));
    total_cost_.add(cost(setups, holding, shortage) + item_cost * order);
    observe({{"period", sim.now()},
             {"level", level},
             {"demand", demand},
             {"order", order},
             {"setups", setups},
             {"holding", holding},
             {"shortage", shortage},
             {"cost", cost(setups, holding, shortage)}});
    return more;
  }

  void report(Report& report) const {
    report.remove("level");  // It is there to be drawn; holding and shortage are its two parts.
    report.value("periods", static_cast<double>(demand_.count()), "periods counted");
  }

  exact::Policy policy() const { return {minimum, maximum, masses(lag)}; }

  /// Gives the theory the long-run means, if there are any, and their costs.
  void set_means(Theory& theory, const std::optional<exact::Inventory>& means) const {
    if (!means) return;
    const auto [demand, setups, holding, shortage] = *means;
    theory.set("demand", demand);
    theory.set("order", demand);
    theory.set("setups", setups);
    theory.set("holding", holding);
    theory.set("shortage", shortage);
    theory.set("cost", cost(setups, holding, shortage));
    theory.set("total_cost", cost(setups, holding, shortage) + item_cost * demand);
  }

 private:
  struct Period {
    double start = 0, level = 0, rate = 0, demand = 0, order = 0, setups = 0, holding = 0, shortage = 0;
  };

  Period period_;
  double position_ = maximum;  // The level plus what is on order. Whole demands keep it free of rounding.
  double on_order_ = 0;
  Time accounted_ = 0;

  Stock& level_ = sim.add<Stock>("level", maximum, "items on the shelf, less items owed");
  Tally& demand_ = sim.add<Tally>("demand", "items demanded in a period");
  Tally& order_ = sim.add<Tally>("order", "items ordered in a period");
  Tally& setups_ = sim.add<Tally>("setups", "orders placed in a period");
  Tally& holding_ = sim.add<Tally>("holding", "items on the shelf");
  Tally& shortage_ = sim.add<Tally>("shortage", "items owed");
  Tally& cost_ = sim.add<Tally>("cost", "setup, holding and shortage cost of a period");
  Tally& total_cost_ = sim.add<Tally>("total_cost", "the same, with the items bought");

  double cost(double setups, double holding, double shortage) const {
    return setup_cost * setups + holding_cost * holding + shortage_cost * shortage;
  }

  void take(double items) {
    position_ -= items;
    period_.demand += items;
  }

  double order_up() {
    const double items = maximum - position_;
    position_ = maximum;
    on_order_ += items;
    period_.order += items;
    period_.setups += 1;
    return items;
  }

  Process delivery(double items) {
    co_await sim.hold(lag);
    account();
    on_order_ -= items;
    level_.trough = level_.value();
    level_.add(items);
  }

  // Adds the areas above and below zero, for the level's straight path since the last call.
  void account() {
    const Time span = sim.now() - accounted_;
    const double to = position_ - on_order_ - period_.rate * (sim.now() - period_.start);
    const double from = to + period_.rate * span;
    const Time stocked = to >= 0 ? span : from <= 0 ? 0 : from / period_.rate;
    period_.holding += stocked * (std::fmax(from, 0) + std::fmax(to, 0)) / 2;
    period_.shortage -= (span - stocked) * (std::fmin(from, 0) + std::fmin(to, 0)) / 2;
    level_.slide(to);
    accounted_ = sim.now();
  }
};

}  // namespace models
