// Wakes those who wait on a level, and reports it.
#include "sojourn/components/level.hpp"

#include <cmath>
#include <limits>
#include <utility>

#include "sojourn/text/numbers.hpp"

namespace sojourn {

bool Level::Reach::try_now() {
  if (std::isnan(threshold)) level->fail("reaches takes a number, not NaN");
  seen = threshold;
  return level->is_at(threshold);
}

void Level::Reach::enlist() {
  level->plain_ = false;
  side = threshold > level->value() ? 1 : -1;
  rank.key = side * threshold;
  detail::DemandQueue<Reach>& queue = level->thresholds(side);
  queue.number(*this, level->now());
  queue.join(*this);
  if (side * level->rate() > 0 && &queue.front() == this) level->aim();
}

void Level::Reach::withdraw() noexcept {
  if (queued) level->thresholds(side).leave(*this);
  if (level->arrival_.next == this) level->aim();
}

std::string Level::Reach::describe() const {
  return level->name() + " to reach " + detail::number_text(threshold);
}

Level::Level(double initial, std::string about)
    : TimeAverage(static_cast<const Component&>(*this), initial), about_(std::move(about)) {}

// On a slope the value is known only as well as the clock is, so a few roundings are allowed for.
bool Level::is_at(double x) const {
  constexpr double roundings = 4 * std::numeric_limits<double>::epsilon();
  const double slack = rate() == 0 ? 0 : roundings * (std::abs(value()) + std::abs(rate()) * now());
  return std::abs(value() - x) <= slack;
}

void Level::aim() {
  const detail::DemandQueue<Reach>& ahead = thresholds(rate());
  arrival_.next = rate() == 0 || ahead.empty() ? nullptr : &ahead.front();
  if (!arrival_.next) return arrival_.cancel();
  arrival_.set(sim(), now() + std::fmax((arrival_.next->threshold - value()) / rate(), 0));
}

void Level::set_rate(double rate, SourceLine where) {
  change(std::nullopt, rate, where);
  if (!watches_.empty()) check_slope(where);
}

void Level::check_slope(SourceLine where) const {
  if (rate() != 0)
    fail("until cannot tell when its condition comes true while the level has a rate: use reaches(x)", where);
}

// A slope may arrive at this very instant, with its timer yet to ring. A change must not make it miss.
void Level::change(std::optional<double> x, double rate, SourceLine where) {
  while (arrival_.next && is_at(arrival_.next->threshold)) arrival_.expire();
  set_line(x.value_or(value()), rate, where);
  tell_of_change();
}

void Level::slide(double x, SourceLine where) {
  TimeAverage::slide(x, where);
  tell_of_change();
}

// A commit may withdraw others that wait here, and a condition may throw. So each is tried where it stands at
// the front of the list, and then goes to the back.
void Level::tell_of_change() {
  detail::Access::changed(*this);
  plain_ = rate() == 0 && watches_.empty() && above_.empty() && below_.empty();
  for (detail::DemandQueue<Reach>* side : {&above_, &below_}) {
    while (!side->empty() && side->front().met()) {
      Reach& reached = side->front();
      side->leave(reached);
      reached.commit();
    }
  }
  aim();
  for (++changes_; !watches_.empty() && watches_.front().tried < changes_;) {
    Watch& watch = watches_.front();
    watch.tried = changes_;
    watches_.splice(watches_.end(), watches_, watches_.begin());
    if (watch.met()) watch.commit();
  }
}

void Level::report(Report& report) const {
  report_as(report, name(), about_.empty() ? "time average of " + name() : about_);
}

std::vector<Gauge> Level::gauges() const {
  const auto read = [](const Component& self) { return static_cast<const Level&>(self).value(); };
  return {{.name = name(), .component = this, .read = read, .average = this, .announced = true}};
}

}  // namespace sojourn
