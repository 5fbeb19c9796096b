// Runs a conveyor: works out when each wait for an arrival or a gap is due, and sets one timer for the first.
//
// A wait may be due too early, and is then set again, but never too late. It is checked afresh whenever
// the item that was in its way sets out or leaves.
#include "sojourn/movement/conveyor.hpp"

#include <algorithm>
#include <utility>

#include "sojourn/error.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::movement {

using detail::Access;
using detail::number_text;
using detail::Rider;

Conveyor::Conveyor(const ConveyorOptions& options)
    : options_(options), belt_(options.length, options.loop), motor_([this] {
        down_.set_count(motor_.down() ? 1 : 0);
        settle();
      }) {
  if (!(options.length > 0 && options.length < forever))
    fail("the length is finite and above 0, not " + number_text(options.length));
  set_speed(options.speed, {});
}

Conveyor::~Conveyor() {
  for (detail::Belt::Item& item : belt_.items) static_cast<Rider&>(item).conveyor = nullptr;
}

detail::Boarding Conveyor::board(double at, double size) { return {*this, at, size}; }

void Conveyor::set_speed(double speed, SourceLine where) {
  if (!(speed >= 0 && speed < forever))
    fail("the speed is finite and not negative, not " + number_text(speed), where);
  options_.speed = speed;
  settle();
}

double Conveyor::checked_position(double x) const {
  if (!(x >= -belt_.slack() && x <= options_.length + belt_.slack()))
    fail("the position " + number_text(x) + " is off the belt, which runs from 0 to " +
         number_text(options_.length));
  return options_.loop && x >= options_.length ? 0 : x;
}

void Conveyor::catch_up() {
  const Time elapsed = now() - std::exchange(updated_, now());
  if (elapsed == 0) return;
  occupied_area_ += std::min(occupied_, options_.length) * elapsed;
  belt_.clock_slack = std::max(belt_.clock_slack, rate_ * now() * 0x1p-46);
  const double reading = belt_.odometer() + rate_ * elapsed;
  belt_.run_to(pending() ? std::min(reading, aimed_at_) : reading);
}

void Conveyor::expire() {
  catch_up();
  belt_.run_to(aimed_at_);
  settle();
}

void Conveyor::recheck_boarder(double at) {
  if (const auto first = boarders_.lower_bound(at); first != boarders_.end()) first->second->recheck();
}

// A commit may withdraw another wait here, which leaves its work to the loop that is running.
void Conveyor::settle() {
  if (std::exchange(settling_, true)) return;
  catch_up();
  while (!unchecked_.empty() || (!due_.empty() && due_.begin()->due <= belt_.odometer() + belt_.slack())) {
    auto& wait = unchecked_.empty() ? *due_.begin() : static_cast<detail::BeltWait&>(unchecked_.front());
    wait.unlist();
    wait.check();
  }
  settling_ = false;

  const bool still = motor_.down() || size() == 0 || (!options_.accumulating && belt_.any_standing());
  const double was = std::exchange(rate_, still ? 0 : options_.speed);
  if (due_.empty() || rate_ != was || due_.begin()->due != aimed_at_) cancel();
  if (!due_.empty() && rate_ > 0 && !pending()) {
    aimed_at_ = due_.begin()->due;
    Access::set(*this, Access::scheduler(*this), now() + (aimed_at_ - belt_.odometer()) / rate_, 0);
  }
  Access::changed(*this);
}

void Conveyor::remove(Rider& rider) {
  catch_up();
  if (rider.wait) {
    detail::refuse_for(&Access::fiber(*rider.wait), *this, "the item left the belt while it was on its way");
    rider.wait->withdraw();
  }
  unchecked_.splice(unchecked_.end(), rider.held_up);
  belt_.erase(rider);
  items_.set_count(size() - 1);
  occupied_ = size() > 0 ? occupied_ - rider.size : 0;
  Access::notice(*this, Happening::Kind::released, Access::fiber(rider.process), rider.number);
  settle();
}

Ride& Ride::operator=(Ride&& other) noexcept {
  std::unique_ptr<Rider> taken = std::move(other.rider_);
  leave();
  rider_ = std::move(taken);
  if (rider_) rider_->ride = this;
  return *this;
}

void Ride::leave() noexcept {
  const std::unique_ptr<Rider> rider = std::move(rider_);
  if (rider && rider->conveyor) rider->conveyor->remove(*rider);
}

Conveyor& Ride::conveyor(SourceLine where) const {
  if (rider_ && rider_->conveyor) return *rider_->conveyor;
  throw Error(detail::to_string(where) + ": this Ride is on no belt: it has left, or has been moved from");
}

detail::Riding Ride::to(double x, SourceLine where) const { return {conveyor(where), x, this}; }

double Ride::position(SourceLine where) const {
  Conveyor& on = conveyor(where);
  on.catch_up();
  return std::max(on.belt_.next(on.belt_.look(*rider_).at, 0), 0.0);
}

}  // namespace sojourn::movement

namespace sojourn::detail {

BeltWait::BeltWait(movement::Conveyor& conveyor, double position)
    : Wait(conveyor), on(conveyor), x(position) {}

void BeltWait::unlist() {
  Wait::unlink();
  TreeHook::unlink();
}

void BeltWait::recheck() {
  unlist();
  on.unchecked_.push_back(*this);
}

bool BeltWait::reached(Belt::Item& item, double mark) {
  const auto [at, in_the_way] = on.belt_.look(item, mark);
  due = on.belt_.odometer() + (mark - at);
  if (!in_the_way && due <= on.belt_.odometer() + on.belt_.slack()) return true;
  if (!Access::armed(*this)) return false;
  if (in_the_way) static_cast<Rider*>(in_the_way)->held_up.push_back(*this);
  if (!in_the_way) on.due_.insert(*this);
  return false;
}

void BeltWait::withdrawn() { on.settle(); }

bool Boarding::try_now() {
  on.catch_up();
  x = on.checked_position(x);
  if (!(size > 0 && size <= on.options_.length))
    on.fail("a size is above 0 and at most the length of the belt, not " + number_text(size));
  if (size < 100 * on.belt_.slack())
    on.fail("an item of size " + number_text(size) + " is lost in the rounding of so long a run");
  since = on.now();
  if (on.boarders_.contains(x) || !board()) return false;
  on.settle();
  return true;
}

bool Boarding::board() {
  const Belt::Gap gap = on.belt_.gap(x, size);
  if (gap.ahead && !reached(*gap.ahead, gap.at + gap.ahead->size)) return false;
  Rider& rider = *(ride.rider_ = std::make_unique<Rider>());
  rider.size = size;
  rider.conveyor = &on;
  rider.ride = &ride;
  rider.process = process();
  rider.number = ++Access::scheduler(on).leases;
  on.belt_.insert(rider, gap);
  on.occupied_ += size;
  on.items_.set_count(on.size() + 1);
  if (on.measured()) on.delay_.add(on.now() - since);
  Access::notice(on, Happening::Kind::acquired, &Access::fiber(*this), rider.number);
  return true;
}

void Boarding::enlist() {
  queued = on.boarders_.emplace(x, this);
  on.queue_.set_count(on.boarders_.size());
  on.recheck_boarder(x);
  Access::changed(on, Change::Kind::joined, Access::fiber(*this).id);
  on.settle();
}

void Boarding::leave_queue() {
  on.boarders_.erase(*queued);
  on.queue_.set_count(on.boarders_.size());
  on.recheck_boarder(x);
}

void Boarding::check() {
  if (!board()) return;
  leave_queue();
  commit();
}

void Boarding::withdraw() noexcept {
  if (!queued) return;
  unlist();
  leave_queue();
  Access::changed(on, Change::Kind::gave_up, Access::fiber(*this).id);
}

std::string Boarding::describe() const { return "a gap at " + number_text(x) + " on " + on.name(); }

bool Riding::try_now() {
  const Rider* item = ride->rider_.get();
  if (!item || item->conveyor != &on) on.fail("the Ride has changed since `to` was called");
  if (item->wait) on.fail("the item is on its way already, and has one goal at a time");
  on.catch_up();
  goal = on.belt_.next(on.checked_position(x), item->goal);
  if (goal < item->goal - on.belt_.slack())
    on.fail("the item is at " + number_text(item->goal) + " and cannot go back to " + number_text(x));
  return goal <= item->goal + on.belt_.slack();
}

// It is tried again, since another branch of its race may have set the item going.
void Riding::enlist() {
  if (Access::in_group(*this)) try_now();
  rider = ride->rider_.get();
  rider->wait = this;
  since = on.now();
  on.belt_.start(*rider, goal);
  recheck();
  on.unchecked_.splice(on.unchecked_.end(), rider->held_up);
  on.settle();
}

void Riding::check() {
  if (!reached(*rider, goal)) return;
  on.belt_.stop(*rider, goal);
  rider->wait = nullptr;
  commit();
}

// The item may now leave from the middle of a queue, so whoever is behind it may be sooner than was thought.
void Riding::withdraw() noexcept {
  Rider* const item = std::exchange(rider, nullptr);
  if (!item) return;
  unlist();
  item->wait = nullptr;
  on.catch_up();
  on.belt_.stop(*item, on.belt_.look(*item).at);
  if (Access::scheduler(on).ending) return;
  for (Belt::Item& other : on.belt_.items)
    on.unchecked_.splice(on.unchecked_.end(), static_cast<Rider&>(other).held_up);
  for (auto first = on.boarders_.begin(); first != on.boarders_.end();
       first = on.boarders_.upper_bound(first->first))
    first->second->recheck();
}

std::string Riding::describe() const { return "its arrival at " + number_text(x) + " on " + on.name(); }

}  // namespace sojourn::detail
