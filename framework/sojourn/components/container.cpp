// Serves the queues of a container, and reports it.
#include "sojourn/components/container.hpp"

#include <cmath>
#include <limits>

#include "sojourn/text/numbers.hpp"

namespace sojourn {

using detail::check_value;
using detail::number_text;

namespace {

constexpr double one_rounding = std::numeric_limits<double>::epsilon();

// How far a double may be from the number that was meant, if a few operations made it. A whole one is exact.
double doubt_of(double amount) {
  const bool whole = amount >= 0x1p52 || static_cast<double>(static_cast<std::int64_t>(amount)) == amount;
  return whole ? 0 : 4 * one_rounding * amount;
}

}  // namespace

Container::Container(double capacity, double initial) : capacity_(capacity), level_(*this, initial) {
  check_value(*this, capacity > 0, "a container's capacity is above 0", capacity);
  check_value(*this, initial >= 0 && initial <= capacity, "the initial level is from 0 to the capacity",
              initial);
  doubt_ = doubt_of(initial);
  space_.set(now(), capacity, initial);
}

void Container::set_capacity(double capacity, SourceLine where) {
  check_value(*this, capacity >= 0, "a capacity is 0 or more", capacity, where);
  capacity_ = capacity;
  resized_ = true;
  space_.set(now(), capacity, level());
  detail::Access::changed(*this);
  serve();
}

void Container::set_level(double level, double rest, double doubt) {
  level_.set(level);
  rest_ = rest;
  doubt_ = doubt;
  if (resized_) space_.set(now(), capacity_, level);
}

// The two-sum of Knuth (The Art of Computer Programming, vol. 2, 4.2.2) keeps what an addition rounds off.
void Container::add(double amount) {
  const double before = level(), sum = before + amount, part = sum - before;
  const double rest = rest_ + ((before - (sum - part)) + (amount - part)), after = sum + rest;
  if (after < 0) return set_level(0, 0, 0);
  set_level(after, rest - (after - sum), doubt_ + doubt_of(std::abs(amount)));
}

// A commit can call back in here, so each round starts afresh.
void Container::serve() {
  for (;;) {
    Transfer* met = getters_.first_met();
    if (!met) met = putters_.first_met();
    if (!met) return;
    met->withdraw();
    met->commit();
  }
}

bool Container::Transfer::try_now() {
  Container& tank = *container_;
  check_value(tank, amount_ >= 0 && amount_ < forever, "an amount is finite and not negative", amount_);
  check_value(tank, tank.resized_ || amount_ - doubt_of(amount_) <= tank.capacity_,
              "an amount is at most the whole capacity", amount_);
  detail::check_priority(tank, rank.priority);
  queue().number(*this, tank.now());
  if (queue().holds_up(rank.priority) || !attempt()) return false;
  if (!tank.getters_.empty()) tank.serve();
  return true;
}

// What leaves it empty or full but for rounding leaves it exactly so.
bool Container::Transfer::attempt() {
  Container& tank = *container_;
  const double most = tank.capacity_ - tank.lent_, there = in_ ? most - tank.level() : tank.level();
  const double doubt = tank.doubt_ + doubt_of(amount_) + (in_ ? doubt_of(std::abs(most)) : 0);
  if (amount_ > there + doubt) return false;
  if (amount_ >= there - doubt && amount_ > 0) {
    tank.set_level(in_ ? most : 0, 0, in_ ? doubt_of(most) : 0);
  } else {
    tank.add(in_ ? amount_ : -amount_);
  }
  if (!in_) {
    lent_ = true;
    tank.lent_ += amount_;
    ++tank.loans_;
  }
  if (tank.measured()) (in_ ? tank.put_delay_ : tank.delay_).add_finite(tank.now() - since);
  const detail::Fiber& fiber = detail::Access::fiber(*this);
  (in_ ? tank.writers_ : tank.readers_).note(fiber.id);
  detail::Access::notice(tank, in_ ? Happening::Kind::put : Happening::Kind::got, &fiber);
  return true;
}

void Container::Transfer::end_loan(bool back) {
  Container& tank = *container_;
  lent_ = false;
  tank.lent_ = --tank.loans_ == 0 ? 0 : tank.lent_ - amount_;
  if (back) {
    tank.add(amount_);
    detail::Access::changed(tank);
  }
  if (back || !tank.putters_.empty()) tank.serve();
}

void Container::Transfer::set_queued(bool waits) {
  waits ? queue().join(*this) : queue().leave(*this);
  if (!in_) container_->queue_.set_count(queue().size());
  detail::Access::changed(*container_);
}

void Container::Transfer::inspect(detail::WaitFacts& facts) const {
  facts = {.since = since, .partners = in_ ? &container_->readers_ : &container_->writers_};
}

std::string Container::Transfer::describe() const {
  return in_ ? "room for " + number_text(amount_) + " in " + container_->name()
             : number_text(amount_) + " from " + container_->name();
}

void Container::reset_statistics() {
  level_.reset();
  queue_.reset();
  space_.reset(now());
  delay_.reset_statistics();
  put_delay_.reset_statistics();
}

void Container::report(Report& report) const {
  level_.report_as(report, name() + ".level", "amount in the container");
  space_.report(report, name(), level_.area(), now());
  queue_.report_as(report, name() + ".in_queue", "number waiting to get");
  delay_.report_as(report, name() + ".delay", "time spent waiting to get", Metric::Quantity::time);
  put_delay_.report_as(report, name() + ".put_delay", "time spent waiting to put", Metric::Quantity::time);
}

std::vector<Gauge> Container::gauges() const {
  using detail::read_as;
  std::vector<Gauge> gauges{
      {name() + ".level", this, read_as<Container, &Container::level>, &level_, nullptr, true},
      {name() + ".in_queue", this, read_as<Container, &Container::waiting>, &queue_, nullptr, true},
      {name() + ".capacity", this, read_as<Container, &Container::capacity>, nullptr, nullptr, true}};
  if (!space_.limited()) gauges.pop_back();
  return gauges;
}

}  // namespace sojourn
