// Starts and ends the runs of vehicles.
#include "sojourn/movement/traffic.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

namespace sojourn::detail {

double Cart::progress(Time now) const { return std::min(at + rate * (now - since), until); }

double Cart::zone(Time now) const { return std::min(std::floor(progress(now) + slack(now)) + 1, until); }

Mover::State Cart::use() const {
  if (job == Mover::State::idle) return job;
  return down ? Mover::State::down : blocked ? Mover::State::blocked : job;
}

void Cart::expire() {
  if (rate > 0) at = until;
  traffic->unsettled_.push_back(this);
  traffic->settle();
}

Traffic::Traffic(const Component& owner, const Roads& roads, std::size_t count, double zone_length,
                 double vehicle_length)
    : paths(Paths::shared(roads)),
      carts(count),
      owner_(owner),
      scheduler_(Access::scheduler(owner)),
      zone_length_(zone_length),
      vehicle_length_(vehicle_length),
      lanes_(zone_length > 0 ? roads.links.size() : 0),
      occupants_(roads.closed.size()),
      idle_at_(roads.closed.size()) {}

bool Traffic::station(int index, int home) {
  Cart& cart = carts[index];
  cart.origin = cart.place = cart.goal = cart.home = home;
  cart.index = index;
  cart.traffic = this;
  cart.accounted = now();
  list_if_idle(cart);
  return zone_length_ == 0 || !std::exchange(occupants_[home], &cart);
}

double Traffic::zones(const Link& link) const { return std::ceil(link.length / zone_length_ * (1 - 1e-12)); }

// With the distance to it. A place that is passed at this very instant still counts.
std::pair<int, double> Traffic::next_place(const Cart& cart) const {
  const double done = cart.progress(now());
  if (cart.link) return {cart.place, cart.link->length * (1 - done / zones(*cart.link))};
  int place = cart.origin;
  double length = 0;
  while (place != cart.place && length < done - cart.slack(now())) {
    const Link& link = paths->next(place, cart.place);
    length += link.length;
    place = link.to;
  }
  return {place, std::max(length - done, 0.0)};
}

double Traffic::distance(const Cart& cart, int goal) const {
  if (cart.origin == cart.place) return paths->distance(cart.place, goal);
  const auto [place, left] = next_place(cart);
  return left + paths->distance(place, goal);
}

// It looks outward from the goal, at no more places than there are carts to ask instead.
int Traffic::nearest_idle(int goal) const {
  std::pair best(forever, -1);
  const auto consider = [&](const Cart& cart) { best = std::min(best, {distance(cart, goal), cart.index}); };
  for (const Cart& cart : idle_on_the_road_) consider(cart);
  const auto& [found, distances, places] = paths->to(goal);
  for (std::size_t i = 0; i < std::min(places.size(), carts.size()); ++i) {
    if (best.second >= 0 && distances[places[i]] > best.first) return best.second;
    for (const Cart& cart : idle_at_[places[i]]) consider(cart);
  }
  return -1;
}

void Traffic::set_job(Cart& cart, Mover::State job) {
  cart.account(now());
  cart.job = job;
  list_if_idle(cart);
}

void Traffic::list_if_idle(Cart& cart) {
  cart.IdleHook::unlink();
  if (cart.job == Mover::State::idle)
    (cart.origin == cart.place ? idle_at_[cart.place] : idle_on_the_road_).push_back(cart);
}

// A run along a link goes on as it is, since those behind count on it.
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

void Traffic::send_home(Cart& cart) {
  if (cart.origin != cart.place || cart.place == cart.home) return send(cart, cart.home);
  pause(cart);
  cart.goal = cart.home;
  Access::set(cart, scheduler_, now(), last_priority);
}

// Those behind it have counted on its run, so it and each of them now goes only to the end of its zone. One
// that is blocked stays so: it keeps its turn, and its part in a gridlock.
void Traffic::set_down(Cart& cart, bool down) {
  const auto cut_short = [&](Cart& one) {
    if (one.blocked) return;
    if (one.link) one.until = one.zone(now());
    pause(one);
    unsettled_.push_back(&one);
  };
  cart.account(now());
  cart.down = down;
  if (!cart.link) return cut_short(cart);
  WaitList<Cart>& lane = lanes_[cart.link->lane];
  std::for_each(lane.iterator_to(cart), lane.end(), cut_short);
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
    list_if_idle(cart);
    if (zone_length_ > 0) occupants_[cart.place] = &cart;
    if (cart.wait) std::exchange(cart.wait, nullptr)->commit();
    return;
  }
  if (zone_length_ == 0) {
    set_out(cart, cart.goal, 1);
    return run(cart, paths->distance(cart.origin, cart.goal));
  }
  const Link& link = paths->next(cart.place, cart.goal);
  WaitList<Cart>& lane = lanes_[link.lane];
  const bool spur = paths->dead_end(link.to);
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

// How far the cart can run. If that is no more than `at`, it waits. Once a leader that is no slower has left
// the next zone, it will be out of each later one in time.
double Traffic::room_behind(Cart& cart, Cart& leader, double at) {
  const double zone = leader.zone(now()) - 1;
  if (zone > at) return leader.rate >= rate(cart, leader.link) ? leader.until - 1 : zone;
  block(cart, &leader);
  if (leader.rate > 0 && zone + 1 < leader.until)
    Access::set(cart, scheduler_, std::max(leader.since + (zone + 1 - leader.at) / leader.rate, now()), 0);
  return at;
}

// Where roads meet, the one that has been blocked for longest goes first.
void Traffic::block(Cart& cart, Cart* blocker) {
  cart.blocked = true;
  cart.blocker = blocker;
  std::vector<Cart*>& turns = blocker->followers;
  turns.insert(std::ranges::upper_bound(turns, cart.blocked_since, {}, &Cart::blocked_since), &cart);
}

// It gives up its zone or its place, and is at its place.
void Traffic::vacate(Cart& cart) {
  cart.ListHook::unlink();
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
  list_if_idle(cart);
  if (vehicle_length_ > 0 && paths->dead_end(cart.origin))
    cart.at = std::min(vehicle_length_, paths->next(cart.origin, to).length) * scale;
}

void Traffic::run(Cart& cart, double until) {
  cart.until = until;
  cart.at = std::min(cart.at, until);
  cart.since = now();
  cart.rate = rate(cart, cart.link);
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
const Cart& Traffic::head(const Cart& cart) const {
  const Cart* last = &cart;
  for (std::size_t steps = 0; last->blocker && steps < carts.size(); ++steps) last = last->blocker;
  return *last;
}

Mover Traffic::mover(const Cart& cart) const {
  using State = Mover::State;
  const State state = cart.down ? State::down : cart.blocked ? State::blocked : cart.job;
  if (cart.origin == cart.place)
    return {.id = cart.index, .state = state, .from = cart.place, .to = cart.place};
  const double whole = cart.link ? zones(*cart.link) : cart.until, at = cart.progress(now()) / whole;
  return {cart.index,        state, at,          cart.rate > 0 ? cart.until / whole : at,
          cart.rate / whole, 0,     cart.origin, cart.place};
}

}  // namespace sojourn::detail
