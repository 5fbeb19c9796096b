// Serves the queues of a container, and reports it.
#include "sojourn/components/container.hpp"

#include <cmath>
#include <limits>

#include "sojourn/text/numbers.hpp"

namespace sojourn {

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
  if (!(capacity > 0)) fail("a container's capacity is above 0, not " + number_text(capacity));
  if (initial < 0 || initial > capacity)
    fail("the initial level " + number_text(initial) + " is not between 0 and " + number_text(capacity));
  doubt_ = doubt_of(initial);
  space_.set(now(), capacity, initial);
}

void Container::set_capacity(double capacity, SourceLine where) {
  if (!(capacity >= 0)) fail("the capacity " + number_text(capacity) + " is negative or not a number", where);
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
  const auto attempt = [](Transfer& transfer) { return transfer.attempt(); };
  for (;;) {
    Transfer* met = getters_.first_met(attempt);
    if (!met) met = putters_.first_met(attempt);
    if (!met) return;
    met->withdraw();
    met->commit();
  }
}

bool Container::Transfer::try_now() {
  const auto refuse = [&](const std::string& why) {
    container_->fail((in_ ? "cannot put " : "cannot get ") + number_text(amount_) + why);
  };
  if (!(amount_ >= 0 && amount_ < forever)) refuse(": an amount is finite and not negative");
  if (amount_ > container_->capacity_ && amount_ - doubt_of(amount_) > container_->capacity_ &&
      !container_->resized_)
    refuse(" of " + number_text(container_->capacity_) + ", its whole capacity");
  if (rank.priority != 0) detail::check_priority(*container_, rank.priority);
  queue().number(*this, container_->now());
  if (queue().holds_up(rank.priority) || !attempt()) return false;
  if (!container_->getters_.empty()) container_->serve();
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
  facts.since = since;
  facts.partners = in_ ? &container_->readers_ : &container_->writers_;
}

std::string Container::Transfer::describe() const {
  return in_ ? "room for " + number_text(amount_) + " in " + container_->name()
             : number_text(amount_) + " from " + container_->name();
}

double Container::utilization() const {
  return level_.area() / (space_.limited() ? space_.area(now()) : std::nan(""));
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
  if (space_.limited())
    report.share(name() + ".utilization", level_.area(), space_.area(now()), "share of its room in use");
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
