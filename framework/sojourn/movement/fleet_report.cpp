// What a fleet tells reports, the deadlock check and the replay.
#include <algorithm>

#include "sojourn/deadlock/contention.hpp"
#include "sojourn/movement/fleet.hpp"

namespace sojourn::movement {

void Fleet::reset_statistics() {
  pool_.set_measured(measured());
  pool_.reset_statistics();
  for (detail::Cart& cart : traffic_.carts) {
    cart.accounted = now();
    cart.spent = {};
  }
}

// The pool counts a vehicle that is down during a job as on offer and busy.
void Fleet::report(Report& report) const {
  using enum detail::Mover::State;
  const auto spent = [&](const detail::Cart& cart, detail::Mover::State use) {
    return cart.spent[static_cast<int>(use)] + (cart.use() == use ? now() - cart.accounted : 0);
  };
  const auto total = [&](detail::Mover::State use) {
    Time sum = 0;
    for (const detail::Cart& cart : traffic_.carts) sum += spent(cart, use);
    return sum;
  };
  const Time offered = pool_.capacity_time() - total(down), out = pool_.down_time() + total(down);
  report.share(name() + ".utilization", total(empty) + total(loaded) + total(blocked), offered,
               "share of vehicles in use", Metric::Quantity::load);
  report.share(name() + ".empty", total(empty), offered, "share on their way to a job");
  report.share(name() + ".loaded", total(loaded), offered, "share at a job, driving or standing");
  report.share(name() + ".blocked", total(blocked), offered, "share in use and waiting for another vehicle");
  if (out > 0)
    report.late_time_average(name() + ".down", out, pool_.queue().elapsed(), "vehicles out of service");
  pool_.queue().report_as(report, name() + ".in_queue", "number waiting to be given a vehicle");
  pool_.delay().report_as(report, name() + ".delay", "time until a vehicle is given", Metric::Quantity::time);
  report.left_waiting(name(), waiting());
  for (int i = 0; i < size() && size() <= 32; ++i) {
    const detail::Cart& cart = traffic_.carts[i];
    report.share(pool_.unit(i).name() + ".utilization",
                 spent(cart, empty) + spent(cart, loaded) + spent(cart, blocked),
                 pool_.unit(i).capacity_time() - spent(cart, down), "share of its time on offer in use");
  }
  for (const detail::Cart& cart : traffic_.carts) {
    if (traffic_.head(cart).blocker) return report.warn(Finding::Kind::deadlock, name(), gridlock_text(cart));
  }
}

std::string Fleet::whereabouts(const detail::Cart& cart) const {
  const std::string &from = place_name(cart.origin), &to = place_name(cart.place);
  return pool_.unit(cart.index).name() + (cart.origin == cart.place ? " at " : " between " + from + " and ") +
         to;
}

// The cart is in one, or waits for one.
std::string Fleet::gridlock_text(const detail::Cart& cart) const {
  std::vector<const detail::Cart*> circle{&traffic_.head(cart)};
  while (circle.back()->blocker != circle.front()) circle.push_back(circle.back()->blocker);
  std::ranges::rotate(circle, std::ranges::min_element(circle));
  const Time since = std::ranges::max(circle, {}, &detail::Cart::blocked_since)->blocked_since;
  std::string text = "gridlock since " + detail::time_text(since) + ": " + whereabouts(*circle[0]);
  for (std::size_t i = 1; i < std::min<std::size_t>(circle.size(), 8); ++i)
    text += (i == 1 ? " waits for " : ", which waits for ") + whereabouts(*circle[i]);
  return text + (circle.size() > 8 ? ", and so on round " + std::to_string(circle.size()) + " vehicles"
                                   : ", which waits for the first");
}

// A drive that a parked vehicle holds up waits for that one's holder, which the pool knows.
void Fleet::list_contention(detail::Contention& contention) const {
  detail::Contention units;
  detail::Access::list_contention(pool_, units);
  for (const detail::Cart& cart : traffic_.carts) {
    if (!cart.wait) continue;
    contention.supplies.push_back({.capacity = 1, .passing = {{cart.wait, 1}}});
    if (const detail::Cart& head = traffic_.head(cart); &head != &cart && head.parked())
      contention.supplies.back().holds = units.supplies[head.index].holds;
  }
}

detail::ComponentFacts Fleet::component_facts() const {
  return {.kind = detail::ComponentFacts::Kind::server, .scenery = this};
}

std::vector<detail::Mover> Fleet::movers() const {
  std::vector<detail::Mover> movers;
  movers.reserve(traffic_.carts.size());
  for (const detail::Cart& cart : traffic_.carts) movers.push_back(traffic_.mover(cart));
  return movers;
}

std::vector<int> Fleet::way(const detail::Mover& mover) const {
  if (traffic_.carts[mover.id].link) return {mover.from, mover.to};
  std::vector<int> places{mover.from};
  while (places.back() != mover.to) places.push_back(traffic_.paths->next(places.back(), mover.to).to);
  return places;
}

}  // namespace sojourn::movement
