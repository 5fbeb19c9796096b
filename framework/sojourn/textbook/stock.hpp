// The stock of one item, with its orders, and the accounts of each period.
#pragma once

#include "sojourn/components/level.hpp"
#include "sojourn/components/tally.hpp"

namespace sojourn::textbook {

/// What it costs to run an inventory.
struct Costs {
  double setup = 0;     ///< Of placing an order.
  double holding = 0;   ///< Of holding an item for a period.
  double shortage = 0;  ///< Of owing an item for a period.
  double item = 0;      ///< Of buying an item.
};

/// The accounts of one period.
struct Accounts {
  double level = 0;     ///< The position as the period began, before any order.
  double demand = 0;    ///< Items taken.
  double order = 0;     ///< Items ordered.
  double setups = 0;    ///< Orders placed.
  double holding = 0;   ///< The integral over time of the items on the shelf.
  double shortage = 0;  ///< The integral over time of the items owed.

  /// The cost of the setups, the holding and the shortage.
  double cost(const Costs& costs) const {
    return costs.setup * setups + costs.holding * holding + costs.shortage * shortage;
  }
  /// The same, with the items ordered.
  double total_cost(const Costs& costs) const { return cost(costs) + costs.item * order; }
};

/// Demand that cannot be met is owed, and takes the level below 0. It reports `demand`, `order`, `setups`,
/// `holding`, `shortage`, `cost` and `total_cost`, each a mean over the periods that have ended, and
/// `periods`. Charts draw the level under the component's name.
class Stock : public Component {
 public:
  /// It starts with `initial` items, and none on order.
  Stock(double initial, const Costs& costs);

  /// The items on the shelf, less the items owed.
  double level() const { return position() - on_order_; }
  /// The level, plus the items on order.
  double position() const { return position_ - rate_ * (now() - drained_); }
  /// The items a period that demand is draining now.
  double rate() const { return rate_; }

  /// Places an order that brings the position up to `target`, and gives its number of items, to pass to
  /// receive(). If the position is no lower than that, it places none and gives 0.
  double order_up_to(double target);
  /// Puts items that were on order on the shelf.
  void receive(double items);
  /// From now to the end of the period, demand takes items steadily, at this many a period.
  void drain(double rate);
  /// A demand takes these items at once.
  void sell(double items);

  /// Ends the period, gives its accounts, and starts the next.
  Accounts end_period();

  void reset_statistics() override;
  void report(Report& report) const override;
  std::vector<Gauge> gauges() const override { return level_.gauges(); }

 private:
  void add_areas();
  void take(double items);

  Costs costs_;
  Accounts period_;
  // The position is kept apart from the level, since whole demands then keep it free of rounding.
  double position_, on_order_ = 0, rate_ = 0;
  Time drained_ = now(), accounted_ = now();  // Up to these times, position_ and period_ allow for the rate.
  Level level_;
  Tally demand_, order_, setups_, holding_, shortage_, cost_, total_cost_;
};

}  // namespace sojourn::textbook
