// Runs a conveyor: works out when each wait for an arrival or a gap is due, and sets its timer.
//
// A wait may be due too early, and is then set again, but never too late. It is checked afresh whenever
// the item that was in its way sets out or leaves.
//
// A change of speed makes every timer wrong. Their waits are then kept in order, and only the first has its
// timer set, so that later changes cost the same however many wait.
#include "sojourn/movement/conveyor.hpp"

#include <algorithm>
#include <utility>

#include "sojourn/error.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::movement {

using detail::Access;
using detail::number_text;

Conveyor::Conveyor(const ConveyorOptions& options)
    : options_(options), belt_(options.length, options.loop), motor_([this] {
        down_.set_count(motor_.down() ? 1 : 0);
        set_speed(speed());
      }) {
  if (!(options.length > 0 && options.length < forever))
    fail("the length is finite and above 0, not " + number_text(options.length));
  set_speed(options.speed, {});
}

Conveyor::~Conveyor() {
  for (detail::Belt::Item& item : belt_.items) static_cast<detail::Rider&>(item).conveyor = nullptr;
}

detail::Boarding Conveyor::board(double at, double size) { return {*this, at, size}; }

void Conveyor::set_speed(double speed, SourceLine where) {
  if (!(speed >= 0 && speed < forever))
    fail("the speed is finite and not negative, not " + number_text(speed), where);
  options_.speed = speed;
  catch_up();
  settle();
}

[[gnu::always_inline]] inline double Conveyor::checked_position(double x) const {
  if (!(x >= -belt_.slack() && x <= options_.length + belt_.slack()))
    fail("the position " + number_text(x) + " is off the belt, which runs from 0 to " +
         number_text(options_.length));
  return options_.loop && x >= options_.length ? 0 : x;
}

void Conveyor::occupy(double length) {
  occupied_area_ += std::min(occupied_, options_.length) * (now() - std::exchange(updated_, now()));
  occupied_ = belt_.items.empty() ? 0 : occupied_ + length;
  items_.set_count(belt_.items.size());
}

// Counts the queue afresh. The first who waits there, or else further on, is checked when it next settles.
void Conveyor::recheck_boarder(double at) {
  queue_.set_count(boarders_.size());
  const auto first = boarders_.lower_bound(at);
  if (first == boarders_.end()) return;
  first->second->unlist();
  unchecked_.push_back(*first->second);
}

// It settles again, so that those which are due but for rounding all arrive at this one reading.
[[gnu::noinline]] void Conveyor::change_rate(double rate) {
  rate_ = rate;
  changed_ = now();
  changed_reading_ = belt_.odometer();
  for (; !timed_.empty(); timed_.pop_front()) {
    auto& wait = static_cast<detail::BeltWait&>(timed_.front());
    wait.cancel();
    if (!wait.detail::TreeHook::is_linked()) due_.insert(wait);
  }
  settle();
}

// A commit may withdraw another wait here, and so call this again.
[[gnu::always_inline]] inline void Conveyor::settle() {
  while (!unchecked_.empty() || (!due_.empty() && due_.begin()->due <= belt_.odometer() + belt_.slack())) {
    auto& wait = unchecked_.empty() ? *due_.begin() : static_cast<detail::BeltWait&>(unchecked_.front());
    wait.unlist();
    wait.check();
  }
  const bool still = motor_.down() || belt_.items.empty() || (!options_.accumulating && belt_.any_standing());
  if (const double rate = still ? 0 : options_.speed; rate != rate_) change_rate(rate);
  if (!due_.empty() && !due_.begin()->Wait::is_linked()) due_.begin()->set_timer();
  Access::changed(*this);
}

Ride& Ride::operator=(Ride&& other) noexcept {
  std::unique_ptr<detail::Rider> taken = std::move(other.rider_);
  leave();
  rider_ = std::move(taken);
  if (rider_) rider_->ride = this;
  return *this;
}

void Ride::leave() noexcept {
  const std::unique_ptr<detail::Rider> rider = std::move(rider_);
  if (!rider || !rider->conveyor) return;
  Conveyor& on = *rider->conveyor;
  on.catch_up();
  if (rider->wait) {
    detail::refuse_for(&Access::fiber(*rider->wait), on, "the item left the belt while it was on its way");
    rider->wait->withdraw();
  }
  on.unchecked_.splice(on.unchecked_.end(), rider->held_up);
  on.belt_.erase(*rider);
  on.occupy(-rider->size);
  Access::notice(on, Happening::Kind::released, Access::fiber(rider->process), rider->number);
  on.settle();
}

Conveyor& Ride::conveyor(SourceLine where) const {
  if (rider_ && rider_->conveyor) return *rider_->conveyor;
  throw Error(detail::to_string(where) + ": this Ride is on no belt: it has left, or has been moved from");
}

detail::Riding Ride::to(double x, SourceLine where) const { return {conveyor(where), x, this}; }

double Ride::position(SourceLine where) const {
  Conveyor& on = conveyor(where);
  on.catch_up();
  return std::max(on.belt_.next(on.belt_.locate(*rider_).at, 0), 0.0);
}

}  // namespace sojourn::movement

namespace sojourn::detail {

BeltWait::BeltWait(movement::Conveyor& conveyor, double position)
    : Wait(conveyor), on(conveyor), x(position) {}

void BeltWait::unlist() {
  Wait::unlink();
  if (TreeHook::is_linked()) on.due_.erase(on.due_.iterator_to(*this));
  cancel();
}

[[gnu::always_inline]] inline bool BeltWait::reached(Belt::Item& item, double mark) {
  const auto [at, in_the_way] = on.belt_.look(item, mark);
  if (!in_the_way && mark - at <= on.belt_.slack()) return true;
  if (!Access::armed(*this)) return false;
  due = on.belt_.odometer() + (mark - at);
  in_the_way ? static_cast<Rider*>(in_the_way)->held_up.push_back(*this) : set_timer();
  return false;
}

// While the belt stands, the time is infinite.
void BeltWait::set_timer() {
  on.timed_.push_back(*this);
  Access::set(*this, Access::scheduler(on), on.changed_ + (due - on.changed_reading_) / on.rate_, 0);
}

void BeltWait::expire() {
  on.belt_.run_to(due, on.rate_ * on.now());
  unlist();
  check();
  on.settle();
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
  const Belt::Sight gap = on.belt_.gap(x, size);
  if (gap.ahead && !reached(*gap.ahead, gap.at + gap.ahead->size)) return false;
  Rider& rider = *(ride.rider_ = std::make_unique<Rider>());
  rider.size = size;
  rider.conveyor = &on;
  rider.ride = &ride;
  rider.process = process();
  rider.number = ++Access::scheduler(on).leases;
  on.belt_.insert(rider, gap);
  on.occupy(size);
  if (on.measured()) on.delay_.add(on.now() - since);
  Access::notice(on, Happening::Kind::acquired, &Access::fiber(*this), rider.number);
  return true;
}

void Boarding::enlist() {
  queued = on.boarders_.emplace(x, this);
  on.recheck_boarder(x);
  Access::changed(on, Change::Kind::joined, Access::fiber(*this).id);
  on.settle();
}

void Boarding::check() {
  if (!board()) return;
  on.boarders_.erase(*queued);
  on.recheck_boarder(x);
  commit();
}

void Boarding::withdraw() noexcept {
  if (!queued) return;
  unlist();
  on.catch_up();
  on.boarders_.erase(*queued);
  on.recheck_boarder(x);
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
  on.unchecked_.splice(on.unchecked_.end(), rider->held_up);
  check();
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
  on.belt_.stop(*item, on.belt_.locate(*item).at);
  if (Access::scheduler(on).ending) return;
  for (Belt::Item& other : on.belt_.items)
    on.unchecked_.splice(on.unchecked_.end(), static_cast<Rider&>(other).held_up);
  for (auto first = on.boarders_.begin(); first != on.boarders_.end();
       first = on.boarders_.upper_bound(first->first))
    on.recheck_boarder(first->first);
}

std::string Riding::describe() const { return "its arrival at " + number_text(x) + " on " + on.name(); }

}  // namespace sojourn::detail
