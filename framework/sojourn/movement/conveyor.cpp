// Runs a conveyor: watches for arrivals and gaps, and sets one timer for the first of them.
//
// A watch may be due too early, and is then set again, but never too late. It is looked at afresh whenever
// the item that was in its way sets out or leaves.
#include "sojourn/movement/conveyor.hpp"

#include <cmath>
#include <utility>

#include "sojourn/error.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::movement {

using detail::Access;
using detail::number_text;
using detail::Rider;

Conveyor::Conveyor(const ConveyorOptions& options)
    : options_(options), belt_(options.length, options.loop), motor_([this] {
        has_failed_ = true;
        down_.set_count(motor_.down() ? 1 : 0);
        settle();
      }) {
  if (!(options.length > 0 && options.length < forever))
    fail("the length is finite and above 0, not " + number_text(options.length));
  set_speed(options.speed, {});
}

Conveyor::~Conveyor() {
  for (const detail::Belt::Item& item : belt_.items())
    const_cast<Rider&>(static_cast<const Rider&>(item)).conveyor = nullptr;
}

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

double Conveyor::on_belt(double x) const {
  return options_.loop
             ? std::max(x - options_.length * std::floor((x + belt_.slack()) / options_.length), 0.0)
             : x;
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

void Conveyor::recheck(detail::BeltWatch& watch) {
  watch.drop();
  unchecked_.push_back(watch);
}

// A commit may withdraw another wait here, which leaves its work to the loop that is running.
void Conveyor::settle() {
  if (std::exchange(settling_, true)) return;
  catch_up();
  const auto is_due = [&] { return !due_.empty() && due_.begin()->due <= belt_.odometer() + belt_.slack(); };
  while (!unchecked_.empty() || is_due()) {
    detail::BeltWatch& watch = unchecked_.empty() ? *due_.begin() : unchecked_.front();
    watch.drop();
    watch.rider ? check_arrival(*watch.rider) : check_entrance(*watch.entrance);
  }
  settling_ = false;

  const bool still = motor_.down() || due_.empty() || (!options_.accumulating && belt_.any_standing());
  const double rate = still ? 0 : options_.speed;
  if (rate == 0) {
    cancel();
  } else if (!pending() || rate != rate_ || due_.begin()->due != aimed_at_) {
    cancel();
    aimed_at_ = due_.begin()->due;
    Access::set(*this, Access::scheduler(*this), now() + (aimed_at_ - belt_.odometer()) / rate, 0);
  }
  // With no watch due, items may still be closing up.
  const bool closing_up = due_.empty() && options_.accumulating && !motor_.down() && size() > 0;
  rate_ = closing_up ? options_.speed : rate;
  Access::changed(*this);
}

// If the item is not there yet, the watch is set.
bool Conveyor::reached(detail::BeltWatch* watch, detail::Belt::Item& item, double mark) {
  const auto [at, in_the_way] = belt_.look(item, mark);
  if (in_the_way) {
    if (watch) static_cast<Rider*>(in_the_way)->held_up.push_back(*watch);
    return false;
  }
  const double due = belt_.odometer() + (mark - at);
  if (due <= belt_.odometer() + belt_.slack()) return true;
  if (watch) {
    watch->due = due;
    due_.insert(*watch);
  }
  return false;
}

void Conveyor::check_arrival(Rider& rider) {
  if (!reached(&rider.arrival, rider, rider.goal)) return;
  belt_.stop(rider, rider.goal);
  std::exchange(rider.wait, nullptr)->commit();
}

void Conveyor::check_entrance(detail::Entrance& entrance) {
  if (entrance.queue.empty()) return static_cast<void>(entrances_.erase(entrances_.find(entrance.at)));
  auto& first = static_cast<detail::Boarding&>(entrance.queue.front());
  if (!try_board(first, &entrance.watch)) return;
  queue_.set_count(waiting() - 1);
  recheck(entrance.watch);
  first.commit();
}

bool Conveyor::try_board(detail::Boarding& wait, detail::BeltWatch* watch) {
  const detail::Belt::Gap gap = belt_.gap(wait.at_, wait.size_);
  if (gap.ahead && !reached(watch, *gap.ahead, gap.at + gap.ahead->size)) return false;
  Rider& rider = *(wait.ride_.rider_ = std::make_unique<Rider>());
  rider.size = wait.size_;
  rider.conveyor = this;
  rider.ride = &wait.ride_;
  rider.process = wait.process();
  rider.number = ++Access::scheduler(*this).leases;
  rider.id = ++boarded_;
  rider.arrival.rider = &rider;
  belt_.insert(rider, gap);
  occupied_ += rider.size;
  items_.set_count(size() + 1);
  if (measured()) delay_.add(now() - wait.since_);
  Access::notice(*this, Happening::Kind::acquired, &Access::fiber(wait), rider.number);
  return true;
}

// It may now leave from the middle of a queue, so whoever is behind it may be sooner than was thought.
void Conveyor::halt(Rider& rider) {
  catch_up();
  rider.arrival.drop();
  std::exchange(rider.wait, nullptr)->rider_ = nullptr;
  belt_.stop(rider, belt_.look(rider).at);
  if (Access::scheduler(*this).ending) return;
  for (const detail::Belt::Item& item : belt_.items())
    unchecked_.splice(unchecked_.end(), const_cast<Rider&>(static_cast<const Rider&>(item)).held_up);
  for (auto& [at, entrance] : entrances_) recheck(entrance.watch);
}

void Conveyor::remove(Rider& rider) {
  catch_up();
  if (rider.wait) {
    detail::refuse_for(&Access::fiber(*rider.wait), *this, "the item left the belt while it was on its way");
    halt(rider);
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

double Ride::position(SourceLine where) const {
  Conveyor& on = conveyor(where);
  on.catch_up();
  return on.on_belt(on.belt_.look(*rider_).at);
}

}  // namespace sojourn::movement

namespace sojourn::detail {

bool Boarding::try_now() {
  movement::Conveyor& on = *conveyor_;
  on.catch_up();
  at_ = on.checked_position(at_);
  if (!(size_ > 0 && size_ <= on.options_.length))
    on.fail("a size is above 0 and at most the length of the belt, not " + number_text(size_));
  if (size_ < 100 * on.belt_.slack())
    on.fail("an item of size " + number_text(size_) + " is lost in the rounding of so long a run");
  since_ = on.now();
  if (on.entrances_.contains(at_) || !on.try_board(*this, nullptr)) return false;
  on.settle();
  return true;
}

void Boarding::enlist() {
  movement::Conveyor& on = *conveyor_;
  entrance_ = &on.entrances_[at_];
  entrance_->at = at_;
  entrance_->watch.entrance = entrance_;
  if (entrance_->queue.empty()) on.recheck(entrance_->watch);
  entrance_->queue.push_back(*this);
  on.queue_.set_count(on.waiting() + 1);
  Access::changed(on, Change::Kind::joined, Access::fiber(*this).id);
  on.settle();
}

void Boarding::withdraw() noexcept {
  if (!entrance_) return;
  conveyor_->recheck(entrance_->watch);
  conveyor_->queue_.set_count(conveyor_->waiting() - 1);
  Access::changed(*conveyor_, Change::Kind::gave_up, Access::fiber(*this).id);
}

std::string Boarding::describe() const { return "a gap at " + number_text(at_) + " on " + conveyor_->name(); }

Riding::Riding(movement::Conveyor& conveyor, const movement::Ride& ride, double x)
    : Wait(conveyor), conveyor_(&conveyor), ride_(&ride), x_(x) {}

bool Riding::try_now() {
  movement::Conveyor& on = *conveyor_;
  const Rider* rider = ride_->rider_.get();
  if (!rider || rider->conveyor != &on) on.fail("the Ride has changed since `to` was called");
  if (rider->wait) on.fail("the item is on its way already, and has one goal at a time");
  on.catch_up();
  goal_ = on.belt_.next(on.checked_position(x_), rider->goal);
  if (goal_ < rider->goal - on.belt_.slack())
    on.fail("the item is at " + number_text(rider->goal) + " and cannot go back to " + number_text(x_));
  return goal_ <= rider->goal + on.belt_.slack();
}

// It is tried again, since another branch of its race may have set the item going.
void Riding::enlist() {
  movement::Conveyor& on = *conveyor_;
  if (Access::in_group(*this)) try_now();
  rider_ = ride_->rider_.get();
  rider_->wait = this;
  since_ = on.now();
  on.belt_.start(*rider_, goal_);
  on.recheck(rider_->arrival);
  on.unchecked_.splice(on.unchecked_.end(), rider_->held_up);
  on.settle();
}

void Riding::withdraw() noexcept {
  if (rider_) conveyor_->halt(*rider_);
}

void Riding::withdrawn() { conveyor_->settle(); }

std::string Riding::describe() const {
  return "its arrival at " + number_text(x_) + " on " + conveyor_->name();
}

Wait::Stance Riding::stance() const { return conveyor_->pending() ? Stance::timed : Stance::queued; }

void Riding::inspect(WaitFacts& facts) const {
  facts.since = since_;
  facts.customer = false;
}

}  // namespace sojourn::detail
