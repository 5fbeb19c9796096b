// Hands out the vehicles of a fleet, through a pool, and sends them on their way.
#include "sojourn/movement/fleet.hpp"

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

Driving::Driving(movement::Fleet& of, const movement::Vehicle& held, int place)
    : Wait(of), fleet(of), vehicle(held), cart(of.traffic_.carts[held.index()]), goal(place) {}

bool Driving::try_now() {
  if (vehicle.fleet_ != &fleet || vehicle.index() != cart.index)
    fleet.fail("the Vehicle has changed since `drive` was called");
  if (cart.wait) fleet.fail("the vehicle is driving already, and has one goal at a time");
  const auto name = [&](int place) { return excerpt(fleet.place_name(place)); };
  if (fleet.traffic_.distance(cart, goal) == forever)
    fleet.fail("there is no path to " + name(goal) + " for " + fleet.whereabouts(cart));
  if (fleet.options_.return_home && fleet.traffic_.paths->distance(goal, cart.home) == forever)
    fleet.fail("there is no path from " + name(goal) + " back home to " + name(cart.home));
  return cart.parked() && cart.goal == goal && !cart.down;
}

// It is tried again, since another branch of its race may have set the vehicle going.
void Driving::enlist() {
  if (Access::in_group(*this)) try_now();
  const double speed = Access::fiber(*this).stream->draw(fleet.options_.speed);
  if (!(speed > 0 && speed < forever)) fleet.fail("a speed is finite and above 0, not " + number_text(speed));
  cart.speed = speed;
  cart.wait = this;
  fleet.traffic_.send(cart, goal);
  fleet.traffic_.settle();
}

void Driving::withdraw() noexcept {
  if (cart.wait != this) return;
  cart.wait = nullptr;
  fleet.traffic_.halt(cart);
}

std::string Driving::describe() const {
  std::string text = fleet.name() + " to reach " + fleet.place_name(goal);
  if (!cart.blocker) return text;
  if (fleet.traffic_.head(cart).blocker) return text + ", in a " + fleet.gridlock_text(cart);
  return text + ", but " + fleet.whereabouts(cart) + " waits for " +
         (cart.blocker->job == Mover::State::idle ? "the idle " : "") + fleet.whereabouts(*cart.blocker);
}

}  // namespace sojourn::detail

namespace sojourn::movement {

Fleet::Fleet(Network network, FleetOptions options)
    : network_(std::move(network)),
      options_(std::move(options)),
      pool_(static_cast<double>(options_.homes.size())),
      traffic_(*this, network_.roads_, options_.homes.size(), options_.zone_length, options_.vehicle_length) {
  for (const double length : {options_.zone_length, options_.vehicle_length}) {
    if (!(length >= 0 && length < forever))
      fail("the length of a zone or a vehicle is finite and not negative, not " +
           detail::number_text(length));
  }
  for (int i = 0; i < size(); ++i) {
    if (!traffic_.station(i, place_number(options_.homes[i], {})))
      fail("with zones a place holds one vehicle, but " + detail::excerpt(options_.homes[i]) +
           " is the home of two");
    units_.push_back(std::unique_ptr<Unit>(new Unit(*this, i)));
  }
}

int Fleet::place_number(std::string_view name, SourceLine where) const {
  if (const auto found = network_.numbers_.find(std::string(name)); found != network_.numbers_.end())
    return found->second;
  const std::vector<std::string> names = detail::names_of(network_.places_);
  fail("there is no place " + detail::excerpt(name) + ": " +
           (names.empty() ? "the network is empty" : detail::suggestion(name, names)),
       where);
}

Fleet::Unit& Fleet::unit(int index, SourceLine where) const {
  pool_.unit(index, where);
  return *units_[index];
}

Task<Vehicle> Fleet::fetch(std::string_view place, FetchOptions options, SourceLine where) {
  return bring(place_number(place, where), options, where);
}

// A short cut for a large fleet: it gives the unit that the pool would choose after asking each, or none.
Lease Fleet::try_nearest(int place, Request request) {
  const int index = traffic_.nearest_idle(place);
  if (index < 0) return {};
  auto claim = pool_.acquire_among({index}, request);
  detail::Access::bind_unawaited(claim, detail::Access::scheduler(*this).current);
  return claim.try_now() ? claim.take() : Lease();
}

Task<Vehicle> Fleet::bring(int place, FetchOptions options, SourceLine where) {
  const Request request{.priority = options.priority};
  Vehicle vehicle;
  vehicle.fleet_ = this;
  if (options.vehicle >= 0) {
    auto named = pool_.acquire_among({options.vehicle}, request, where);
    vehicle.lease_ = co_await detail::OnLine<decltype(named)>{named, where};
  } else if (vehicle.lease_ = try_nearest(place, request); !vehicle) {
    const auto distance = [this, place](int i) { return traffic_.distance(traffic_.carts[i], place); };
    auto nearest = pool_.acquire_best(distance, request);
    vehicle.lease_ = co_await detail::OnLine<decltype(nearest)>{nearest, where};
  }
  detail::Driving driving(*this, vehicle, place);
  traffic_.set_job(driving.cart, detail::Mover::State::empty);
  co_await detail::OnLine<detail::Driving>{driving, where};
  traffic_.set_job(driving.cart, detail::Mover::State::loaded);
  detail::Access::changed(*this);
  co_return vehicle;
}

Fleet::Unit::Unit(Fleet& fleet, int index)
    : cart_(fleet.traffic_.carts[index]),
      unit_(fleet.pool_.unit(index)),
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
  if (kept_ && !cart_.down) {
    cart_.traffic->set_job(cart_, detail::Mover::State::idle);
    if (return_home_) cart_.traffic->send_home(cart_);
  }
  cart_.traffic->settle();
  if (!cart_.down) kept_.release();
}

Vehicle& Vehicle::operator=(Vehicle&& other) noexcept {
  if (this == &other) return *this;
  release();
  fleet_ = other.fleet_;
  lease_ = std::move(other.lease_);
  return *this;
}

void Vehicle::release() noexcept {
  if (!lease_) return;
  Fleet::Unit& unit = *fleet_->units_[index()];
  if (const Wait* wait = std::exchange(unit.cart_.wait, nullptr))
    detail::refuse_for(&detail::Access::fiber(*wait), *fleet_,
                       "the vehicle was released while it was driving");
  unit.kept_ = std::move(lease_);
  unit.update();
}

detail::Driving Vehicle::drive(std::string_view place, SourceLine where) const {
  if (lease_) return {*fleet_, *this, fleet_->place_number(place, where)};
  throw Error(detail::to_string(where) + ": this Vehicle has been released, or moved from");
}

}  // namespace sojourn::movement
