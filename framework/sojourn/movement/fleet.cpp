// Hands out the vehicles of a fleet, through a pool, and sends them on their way.
#include "sojourn/movement/fleet.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "sojourn/error.hpp"
#include "sojourn/simulation/simulation.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/quoting.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn::detail {

/// A wait that errors and logs place on the user's line, although the framework awaits it.
template <class W>
struct OnLine {
  W& wait;
  SourceLine where;
};

template <class W>
struct AwaiterFor<OnLine<W>> {
  static auto make(const OnLine<W>& operand, Promise& promise) {
    promise.fiber->file = operand.where.file;
    promise.fiber->line = operand.where.line;
    return AwaiterFor<W>::make(operand.wait, promise);
  }
};

Driving::Driving(movement::Fleet& fleet, const movement::Vehicle& vehicle, int goal)
    : Wait(fleet), fleet_(&fleet), vehicle_(&vehicle), goal_(goal) {}

bool Driving::try_now() {
  const movement::Fleet& fleet = *fleet_;
  if (vehicle_->fleet_ != &fleet) fleet.fail("the Vehicle has changed since `drive` was called");
  const movement::Fleet::Unit& unit = *fleet.units_[vehicle_->index()];
  const Cart& cart = unit.cart_;
  if (cart.wait) fleet.fail("the vehicle is driving already, and has one goal at a time");
  const auto name = [&](int place) { return excerpt(fleet.place_name(place)); };
  if (unit.return_home_ && fleet.traffic_.paths.distance(goal_, unit.home_) == forever)
    fleet.fail("there is no path from " + name(goal_) + " back home to " + name(unit.home_));
  if (fleet.traffic_.distance(cart, goal_) == forever)
    fleet.fail("there is no path to " + name(goal_) + " for " + fleet.whereabouts(cart));
  return cart.origin == goal_ && cart.place == goal_ && cart.goal == goal_ && !cart.down;
}

// It is tried again, since another branch of its race may have set the vehicle going.
void Driving::enlist() {
  if (Access::in_group(*this)) try_now();
  const double speed = Access::fiber(*this).stream->draw(fleet_->options_.speed);
  if (!(speed > 0 && speed < forever))
    fleet_->fail("a speed is finite and above 0, not " + number_text(speed));
  cart_ = &fleet_->traffic_.carts[vehicle_->index()];
  cart_->wait = this;
  cart_->speed = speed;
  fleet_->traffic_.send(*cart_, goal_);
  fleet_->traffic_.settle();
}

void Driving::withdraw() noexcept {
  if (!cart_ || cart_->wait != this) return;
  cart_->wait = nullptr;
  fleet_->traffic_.halt(*cart_);
}

void Driving::withdrawn() { fleet_->traffic_.settle(); }

std::string Driving::describe() const {
  std::string text = fleet_->name() + " to reach " + fleet_->place_name(goal_);
  if (!cart_ || !cart_->blocker) return text;
  const std::string gridlock = fleet_->gridlock_text(*cart_);
  if (!gridlock.empty()) return text + ", in a " + gridlock;
  return text + ", but " + fleet_->whereabouts(*cart_) + " waits for " +
         (cart_->blocker->held ? "" : "the idle ") + fleet_->whereabouts(*cart_->blocker);
}

Wait::Stance Driving::stance() const { return cart_ && !cart_->pending() ? Stance::queued : Stance::timed; }

void Driving::inspect(WaitFacts& facts) const {
  facts.since = cart_ ? cart_->blocked_since : 0;
  facts.customer = false;
}

}  // namespace sojourn::detail

namespace sojourn::movement {

Fleet::Fleet(Network network, FleetOptions options)
    : network_(std::move(network)),
      options_(std::move(options)),
      pool_(static_cast<double>(options_.homes.size())),
      traffic_(*this, network_.roads_, home_numbers(), options_.zone_length, options_.vehicle_length) {
  for (const double length : {options_.zone_length, options_.vehicle_length}) {
    if (!(length >= 0 && length < forever))
      fail("the length of a zone or a vehicle is finite and not negative, not " +
           detail::number_text(length));
  }
  for (const detail::Cart& cart : traffic_.carts)
    units_.push_back(std::unique_ptr<Unit>(new Unit(*this, cart.index, cart.place)));
}

Fleet::~Fleet() {
  for (const auto& unit : units_) {
    if (unit->holder_) unit->holder_->fleet_ = nullptr;
  }
}

int Fleet::place_number(std::string_view name, SourceLine where) const {
  if (const auto found = network_.numbers_.find(name); found != network_.numbers_.end()) return found->second;
  std::vector<std::string> names;
  names.reserve(network_.places_.size());
  for (const detail::Ground::Place& place : network_.places_) names.push_back(place.name);
  fail("there is no place " + detail::excerpt(name) + ": " +
           (names.empty() ? "the network is empty" : detail::suggestion(name, names)),
       where);
}

std::vector<int> Fleet::home_numbers() const {
  std::vector<int> homes;
  std::set<int> taken;
  for (const std::string& home : options_.homes) {
    if (!taken.insert(homes.emplace_back(place_number(home, {}))).second && options_.zone_length > 0)
      fail("with zones a place holds one vehicle, but " + detail::excerpt(home) + " is the home of two");
  }
  return homes;
}

Fleet::Unit& Fleet::unit(int index, SourceLine where) const {
  pool_.unit(index, where);
  return *units_[index];
}

Task<Vehicle> Fleet::fetch(std::string_view place, FetchOptions options, SourceLine where) {
  return bring(place_number(place, where), options, where);
}

Task<Vehicle> Fleet::bring(int place, FetchOptions options, SourceLine where) {
  Vehicle vehicle;
  if (options.vehicle < 0) {
    const auto distance = [this, place](int i) { return traffic_.distance(traffic_.carts[i], place); };
    auto nearest = pool_.acquire_best(distance, {.priority = options.priority});
    const detail::OnLine<decltype(nearest)> wait{nearest, where};
    vehicle.lease_ = co_await wait;
  } else {
    auto listed = pool_.acquire_among({options.vehicle}, {.priority = options.priority});
    const detail::OnLine<decltype(listed)> wait{listed, where};
    vehicle.lease_ = co_await wait;
  }
  Unit& unit = *units_[vehicle.index()];
  vehicle.fleet_ = this;
  unit.holder_ = &vehicle;
  unit.cart_.account(now());
  unit.cart_.held = true;
  unit.cart_.loaded = false;
  detail::Driving driving(*this, vehicle, place);
  const detail::OnLine<detail::Driving> wait{driving, where};
  co_await wait;
  unit.cart_.account(now());
  unit.cart_.loaded = true;
  detail::Access::changed(*this);
  co_return vehicle;
}

Fleet::Unit::Unit(Fleet& fleet, int index, int home)
    : cart_(fleet.traffic_.carts[index]),
      unit_(fleet.pool_.unit(index)),
      home_(home),
      return_home_(fleet.options_.return_home),
      motor_([this] {
        cart_.traffic->set_down(cart_, motor_.down());
        update();
      }) {}

// The pool would evict a holder, so it hears only of the failure of an idle vehicle.
Task<Lease> Fleet::Unit::take_down() {
  if (!motor_.down() && unit_.in_use() == 0) kept_ = co_await unit_.take_down();
  co_return co_await motor_.stop();
}

// It sets out for home last in its instant, so that a fetch which comes then finds it where it is.
void Fleet::Unit::update() {
  if (!holder_ && !cart_.down) {
    cart_.account(unit_.sim().now());
    cart_.held = false;
    if (return_home_) cart_.traffic->send_later(cart_, home_);
  }
  cart_.traffic->settle();
  if (!cart_.down) kept_.release();
}

Vehicle& Vehicle::operator=(Vehicle&& other) noexcept {
  if (this == &other) return *this;
  release();
  fleet_ = std::exchange(other.fleet_, nullptr);
  lease_ = std::move(other.lease_);
  if (fleet_) fleet_->units_[index()]->holder_ = this;
  return *this;
}

void Vehicle::release() noexcept {
  Fleet* const fleet = std::exchange(fleet_, nullptr);
  if (!fleet) return;
  Fleet::Unit& unit = *fleet->units_[index()];
  if (const Wait* wait = std::exchange(unit.cart_.wait, nullptr))
    detail::refuse_for(&detail::Access::fiber(*wait), *fleet,
                       "the vehicle was released while it was driving");
  unit.holder_ = nullptr;
  unit.kept_ = std::move(lease_);
  unit.update();
}

detail::Driving Vehicle::drive(std::string_view place, SourceLine where) const {
  if (fleet_) return {*fleet_, *this, fleet_->place_number(place, where)};
  throw Error(detail::to_string(where) + ": this Vehicle has been released, or moved from");
}

}  // namespace sojourn::movement
