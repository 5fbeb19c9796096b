// Starts and ends the runs of vehicles.
#include "sojourn/movement/traffic.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

namespace sojourn::detail {

double Cart::progress(Time now) const { return std::min(at + rate * (now - since), until); }

Mover::State Cart::use() const {
  using State = Mover::State;
  if (!held) return State::idle;
  if (down) return State::down;
  if (blocked) return State::blocked;
  return loaded ? State::loaded : State::empty;
}

void Cart::expire() {
  if (rate > 0) at = until;
  traffic->unsettled_.push_back(this);
  traffic->settle();
}

Traffic::Traffic(const Component& owner, const Roads& roads, const std::vector<int>& homes,
                 double zone_length, double vehicle_length)
    : paths(roads),
      carts(homes.size()),
      owner_(owner),
      scheduler_(Access::scheduler(owner)),
      zone_length_(zone_length),
      vehicle_length_(vehicle_length),
      lanes_(zone_length > 0 ? roads.links.size() : 0),
      occupants_(roads.closed.size()) {
  for (int i = 0; i < std::ssize(carts); ++i) {
    Cart& cart = carts[i];
    cart.origin = cart.place = cart.goal = homes[i];
    cart.index = i;
    cart.traffic = this;
    cart.accounted = now();
    if (zone_length > 0) occupants_[cart.place] = &cart;
  }
}

double Traffic::zones(const Link& link) const { return std::ceil(link.length / zone_length_ * (1 - 1e-12)); }

// With the distance to it. A place that is passed at this very instant still counts.
std::pair<int, double> Traffic::next_place(const Cart& cart) const {
  const double done = cart.progress(now());
  if (cart.link) return {cart.place, cart.link->length * (1 - done / zones(*cart.link))};
  int place = cart.origin;
  double length = 0;
  while (place != cart.place && length < done - 1e-12 * (done + cart.rate * now())) {
    const Link& link = paths.next(place, cart.place);
    length += link.length;
    place = link.to;
  }
  return {place, std::max(length - done, 0.0)};
}

double Traffic::distance(const Cart& cart, int goal) const {
  if (cart.origin == cart.place) return paths.distance(cart.place, goal);
  const auto [place, left] = next_place(cart);
  return left + paths.distance(place, goal);
}

// A run along a link goes on as it is, since others may have set their timers by it.
void Traffic::send(Cart& cart, int goal) {
  cart.goal = goal;
  if (cart.link && cart.rate > 0) return;
  if (!cart.link && cart.origin != cart.place) {
    const auto [place, left] = next_place(cart);
    pause(cart);
    cart.place = place;
    cart.until = cart.at + left;
  }
  unsettled_.push_back(&cart);
}

void Traffic::send_later(Cart& cart, int goal) {
  if (cart.origin != cart.place || cart.place == goal) return send(cart, goal);
  pause(cart);
  cart.goal = goal;
  Access::set(cart, scheduler_, now(), last_priority);
}

void Traffic::set_down(Cart& cart, bool down) {
  pause(cart);
  cart.down = down;
  unsettled_.push_back(&cart);
}

// It then neither runs nor waits.
void Traffic::pause(Cart& cart) {
  cart.account(now());
  cart.cancel();
  cart.at = cart.progress(now());
  cart.rate = 0;
  if (!std::exchange(cart.blocked, false)) cart.blocked_since = now();
  if (cart.blocker) std::erase(std::exchange(cart.blocker, nullptr)->followers, &cart);
}

// A commit may halt another vehicle, which leaves its work to the loop that is running.
void Traffic::settle() {
  if (std::exchange(settling_, true)) return;
  for (std::size_t i = 0; i < unsettled_.size(); ++i)  // NOLINT(modernize-loop-convert): it grows
    step(*unsettled_[i]);
  unsettled_.clear();
  settling_ = false;
  Access::changed(owner_);
}

void Traffic::step(Cart& cart) {
  if (cart.rate > 0 && cart.pending()) return;
  pause(cart);
  if (cart.down) return;
  if (cart.at < cart.until) return run(cart, cart.until);
  if (!cart.link || cart.at == zones(*cart.link)) return pass_place(cart);
  WaitList<Cart>& lane = lanes_[cart.link->lane];
  const double room = &cart == &lane.front() ? zones(*cart.link)
                                             : room_behind(cart, *std::prev(lane.iterator_to(cart)), cart.at);
  if (room > cart.at) run(cart, room);
}

void Traffic::pass_place(Cart& cart) {
  Cart* const occupant = occupants_[cart.place];
  if (occupant && occupant != &cart) return block(cart, occupant);
  if (cart.place == cart.goal) {
    vacate(cart);
    if (zone_length_ > 0) occupants_[cart.place] = &cart;
    if (cart.wait) std::exchange(cart.wait, nullptr)->commit();
    return;
  }
  if (zone_length_ == 0) {
    set_out(cart, cart.goal, 1);
    return run(cart, paths.distance(cart.origin, cart.goal));
  }
  const Link& link = paths.next(cart.place, cart.goal);
  WaitList<Cart>& lane = lanes_[link.lane];
  const bool spur = paths.dead_end(link.to);
  if (spur && occupants_[link.to]) return block(cart, occupants_[link.to]);
  double room = zones(link);
  if (!lane.empty() && &lane.back() != &cart) {
    if (spur || lane.back().link != &link) return block(cart, &lane.back());
    room = room_behind(cart, lane.back(), 0);
    if (room == 0) return;
  }
  set_out(cart, link.to, zones(link) / link.length);
  cart.link = &link;
  lane.push_back(cart);
  run(cart, room);
}

// The zones of the link that are behind the leader's. If that is no more than `at`, the cart waits.
double Traffic::room_behind(Cart& cart, Cart& leader, double at) {
  const double slack = 1e-12 * (leader.until + leader.rate * now());
  const double zone = std::min(std::floor(leader.progress(now()) + slack), leader.until - 1);
  if (zone > at) return zone;
  const bool moves_on = leader.rate > 0 && zone + 1 < leader.until;
  block(cart, moves_on ? nullptr : &leader);
  if (moves_on)
    Access::set(cart, scheduler_, std::max(leader.since + (zone + 1 - leader.at) / leader.rate, now()), 0);
  return at;
}

void Traffic::block(Cart& cart, Cart* blocker) {
  cart.blocked = true;
  cart.blocker = blocker;
  if (blocker) blocker->followers.push_back(&cart);
}

// It gives up its zone or its place, and is at its place.
void Traffic::vacate(Cart& cart) {
  cart.unlink();
  cart.link = nullptr;
  cart.origin = cart.place;
  cart.at = cart.until = 0;
  occupants_[cart.place] = nullptr;
  wake_followers(cart);
}

// One that backs out of a dead end leads with its other end, which has a start.
void Traffic::set_out(Cart& cart, int to, double scale) {
  vacate(cart);
  cart.place = to;
  if (vehicle_length_ > 0 && paths.dead_end(cart.origin))
    cart.at = std::min(vehicle_length_, paths.next(cart.origin, to).length) * scale;
}

void Traffic::run(Cart& cart, double until) {
  cart.until = until;
  cart.at = std::min(cart.at, until);
  cart.since = now();
  cart.rate = cart.link ? cart.speed * zones(*cart.link) / cart.link->length : cart.speed;
  Access::set(cart, scheduler_, now() + (until - cart.at) / cart.rate, 0);
  wake_followers(cart);
}

void Traffic::wake_followers(Cart& cart) {
  for (Cart* follower : cart.followers) {
    follower->blocker = nullptr;
    unsettled_.push_back(follower);
  }
  cart.followers.clear();
}

// After as many steps as there are vehicles, a chain that has not ended is in its circle.
std::vector<const Cart*> Traffic::gridlock(const Cart& cart) const {
  const Cart* member = &cart;
  for (std::size_t steps = 0; member && steps < carts.size(); ++steps) member = member->blocker;
  std::vector<const Cart*> circle;
  for (; member && (circle.empty() || member != circle.front()); member = member->blocker)
    circle.push_back(member);
  std::ranges::rotate(circle, std::ranges::min_element(circle));
  return circle;
}

Mover Traffic::mover(const Cart& cart) const {
  using State = Mover::State;
  const State state = cart.down ? State::down : cart.blocked ? State::blocked : cart.use();
  if (cart.origin == cart.place)
    return {.id = cart.index, .state = state, .from = cart.place, .to = cart.place};
  const double whole = cart.link ? zones(*cart.link) : cart.until, at = cart.progress(now()) / whole;
  return {cart.index,        state, at,          cart.rate > 0 ? cart.until / whole : at,
          cart.rate / whole, 0,     cart.origin, cart.place};
}

}  // namespace sojourn::detail
