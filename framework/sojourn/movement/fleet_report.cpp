// What a fleet tells reports and the replay.
#include <algorithm>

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
               "share of vehicles in use");
  report.share(name() + ".empty", total(empty), offered, "share on their way to a job");
  report.share(name() + ".loaded", total(loaded), offered, "share at a job, driving or standing");
  report.share(name() + ".blocked", total(blocked), offered, "share in use and waiting for another vehicle");
  if (out > 0)
    report.late_time_average(name() + ".down", out, pool_.queue().elapsed(), "vehicles out of service");
  pool_.queue().report_as(report, name() + ".in_queue", "number waiting to be given a vehicle");
  pool_.delay().report_as(report, name() + ".delay", "time until a vehicle is given");
  report.left_waiting(name(), waiting());
  for (int i = 0; i < size() && size() <= 32; ++i) {
    const detail::Cart& cart = traffic_.carts[i];
    report.share(pool_.unit(i).name() + ".utilization",
                 spent(cart, empty) + spent(cart, loaded) + spent(cart, blocked),
                 pool_.unit(i).capacity_time() - spent(cart, down), "share of its time on offer in use");
  }
  for (const detail::Cart& cart : traffic_.carts) {
    if (std::string text = gridlock_text(cart); !text.empty())
      return report.warn(Finding::Kind::deadlock, name(), std::move(text));
  }
}

std::string Fleet::whereabouts(const detail::Cart& cart) const {
  const std::string &from = place_name(cart.origin), &to = place_name(cart.place);
  return pool_.unit(cart.index).name() + (cart.origin == cart.place ? " at " : " between " + from + " and ") +
         to;
}

// Empty if the cart is in none, and waits for none.
std::string Fleet::gridlock_text(const detail::Cart& cart) const {
  const std::vector<const detail::Cart*> circle = traffic_.gridlock(cart);
  if (circle.empty()) return {};
  Time since = 0;
  for (const detail::Cart* member : circle) since = std::max(since, member->blocked_since);
  std::string text = "gridlock since " + detail::time_text(since) + ": " + whereabouts(*circle[0]);
  for (std::size_t i = 1; i < std::min<std::size_t>(circle.size(), 8); ++i)
    text += (i == 1 ? " waits for " : ", which waits for ") + whereabouts(*circle[i]);
  if (circle.size() > 8)
    text += ", and so on through " + std::to_string(circle.size() - 8) + " more, the last of";
  return text + (circle.size() > 8 ? " which" : ", which") + " waits for the first";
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
  while (places.back() != mover.to) places.push_back(traffic_.paths.next(places.back(), mover.to).to);
  return places;
}

}  // namespace sojourn::movement
