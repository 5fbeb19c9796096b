// Moves the stock, and keeps its accounts.
#include "sojourn/textbook/stock.hpp"

#include <cmath>
#include <utility>

#include "sojourn/text/numbers.hpp"

namespace sojourn::textbook {

Stock::Stock(double initial, const Costs& costs)
    : costs_(costs), period_{.level = initial}, position_(initial), level_(initial) {}

// Adds the areas above and below zero, for the level's straight path since the last call.
void Stock::add_areas() {
  const Time span = now() - std::exchange(accounted_, now());
  if (span == 0) return;
  const double to = level(), from = to + rate_ * span;
  const Time stocked = to >= 0 ? span : from <= 0 ? 0 : from / rate_;
  period_.holding += stocked * (from + std::fmax(to, 0)) / 2;
  period_.shortage -= (span - stocked) * (std::fmin(from, 0) + to) / 2;
}

// Takes these items, and what has drained so far.
void Stock::take(double items) {
  add_areas();
  items += rate_ * (now() - std::exchange(drained_, now()));
  position_ -= items;
  period_.demand += items;
}

double Stock::order_up_to(double target) {
  if (std::isnan(target)) fail("an order cannot go up to NaN");
  if (target <= position()) return 0;
  take(0);
  const double items = target - std::exchange(position_, target);
  on_order_ += items;
  period_.order += items;
  period_.setups += 1;
  return items;
}

void Stock::receive(double items) {
  add_areas();
  on_order_ -= items;
  level_.set(level());
}

void Stock::drain(double rate) {
  if (!(rate >= 0)) fail("the demand " + detail::number_text(rate) + " is not 0 or more");
  take(0);
  rate_ = rate;
  level_.set_rate(-rate);
}

void Stock::sell(double items) {
  take(items);
  level_.set(level());
}

Accounts Stock::end_period() {
  take(0);
  if (std::exchange(rate_, 0) != 0) {
    level_.slide(level());  // This keeps the rounding of one period out of the next.
    level_.set_rate(0);
  }
  demand_.add(period_.demand);
  order_.add(period_.order);
  setups_.add(period_.setups);
  holding_.add(period_.holding);
  shortage_.add(period_.shortage);
  cost_.add(period_.cost(costs_));
  total_cost_.add(period_.total_cost(costs_));
  return std::exchange(period_, {.level = position_});
}

void Stock::reset_statistics() {
  level_.reset_statistics();
  for (Tally* tally : {&demand_, &order_, &setups_, &holding_, &shortage_, &cost_, &total_cost_})
    tally->reset_statistics();
}

void Stock::report(Report& report) const {
  // The level has no mean of its own, since holding and shortage are its two parts.
  if (!report.brief()) report.histogram(level_.histogram());
  demand_.report_as(report, "demand", "items demanded in a period");
  order_.report_as(report, "order", "items ordered in a period");
  setups_.report_as(report, "setups", "orders placed in a period");
  holding_.report_as(report, "holding", "items on the shelf");
  shortage_.report_as(report, "shortage", "items owed");
  cost_.report_as(report, "cost", "setup, holding and shortage cost of a period");
  total_cost_.report_as(report, "total_cost", "the same, with the items bought");
  report.count("periods", static_cast<double>(demand_.count()), "periods counted");
}

}  // namespace sojourn::textbook
