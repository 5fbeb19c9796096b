// Looks up times in a repeating table, and draws arrivals from a table of rates.
#include "sojourn/components/timetable.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "sojourn/random/distribution.hpp"
#include "sojourn/simulation/simulation.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn {
namespace detail {

Time common_cycle(Time a, Time b, int most_rounds) {
  const Time longer = std::fmax(a, b), shorter = std::fmin(a, b);
  for (int rounds = 1; rounds <= most_rounds && shorter > 0; ++rounds)
    if (const double fits = rounds * longer / shorter; std::abs(fits - std::round(fits)) <= 1e-12 * fits)
      return rounds * longer;
  return longer;
}

Timetable::Timetable(std::vector<Step> steps, Time cycle, bool capacities)
    : steps_(std::move(steps)), cycle_(cycle) {
  const std::string kind = capacities ? "shift table" : "rate table";
  if (steps_.empty() || steps_[0].from != 0) throw InputError(kind + ": the first row must be at time 0");
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    const auto refuse = [&](std::string_view why) {
      throw InputError(fmt::format("{}, row {}: {}", kind, i + 1, why));
    };
    auto& [from, value] = steps_[i];
    if (i > 0 && !(from > steps_[i - 1].from))
      refuse("time " + number_text(from) + " is not after the row before");
    if (!(from < cycle))
      refuse("time " + number_text(from) + " is not within the cycle, " + number_text(cycle));
    if (capacities && value >= static_cast<double>(unlimited)) {
      value = std::numeric_limits<int>::max();
    } else if (capacities && (value != std::floor(value) || value > 2e9)) {
      refuse(number_text(value) + " is not a whole number up to 2e9, or unlimited");
    }
    if (!(value >= 0 && value < forever))
      refuse(number_text(value) + " is not a finite number of at least 0");
    varies_ = varies_ || value != steps_[0].value;
  }
}

std::vector<Step> Timetable::evenly(Time length, const std::vector<double>& values) {
  std::vector<Step> steps;
  steps.reserve(values.size());
  for (const double value : values) steps.push_back({static_cast<double>(steps.size()) * length, value});
  return steps;
}

Time Timetable::start(Place place) const {
  return place.round == 0 ? steps_[place.row].from : place.round * cycle_ + steps_[place.row].from;
}

Timetable::Place Timetable::next(Place place) const {
  return place.row + 1 < steps_.size() ? Place{place.round, place.row + 1} : Place{place.round + 1, 0};
}

// It compares with start(), so that a row begins exactly at the time that next_change gave for it.
Timetable::Place Timetable::locate(Time time) const {
  if (varies_ && Scheduler::running) {
    RunFacts& facts = Scheduler::running->facts;
    if (cycle_ == forever)
      facts.settles = std::fmax(facts.settles, steps_.back().from);
    else if (cycle_ != facts.cycle)
      facts.cycle = common_cycle(facts.cycle, cycle_);
  }
  double round = cycle_ < forever ? std::floor(time / cycle_) : 0;
  if (round > 0x1p50)
    throw Error("time " + number_text(time) + " is too late to tell the rows of a table apart");
  if (start({round + 1, 0}) <= time && time < forever) ++round;
  if (round > 0 && start({round, 0}) > time) --round;
  const auto after = std::partition_point(steps_.begin() + 1, steps_.end(), [&](const Step& step) {
    return start({round, static_cast<std::size_t>(&step - steps_.data())}) <= time;
  });
  return {round, static_cast<std::size_t>(after - steps_.begin() - 1)};
}

Time Timetable::next_change(Time time) const {
  return steps_.size() == 1 ? forever : start(next(locate(time)));
}

}  // namespace detail

RateTable::RateTable(std::vector<Step> steps, Time cycle) : Timetable(std::move(steps), cycle, false) {
  for (std::size_t row = 0; row < size() && cycle < forever; ++row)
    per_round_ += steps_[row].value * (start(next({0, row})) - steps_[row].from);
}

RateTable RateTable::every(Time length, const std::vector<double>& rates) {
  return RateTable(evenly(length, rates), length * static_cast<double>(rates.size()));
}

// Inverts the cumulative rate.
Time RateTable::next_arrival(Simulation& sim, SourceLine where) const {
  double left = sim.draw(Exponential{1}, where);
  if (cycle_ < forever && per_round_ == 0) return forever;
  Time time = sim.now();
  for (Place place = locate(time); time < forever; time = start(place)) {
    const double rate = steps_[place.row].value;
    place = next(place);
    if (rate > 0) {
      const double expected = rate * (start(place) - time);
      if (left < expected) return time + left / rate;
      left -= expected;
    }
    if (place.row == 0 && cycle_ < forever) {
      place.round += std::floor(left / per_round_);
      left = std::fmod(left, per_round_);
      if (place.round > 0x1p50) return forever;
    }
  }
  return forever;
}

ShiftTable::ShiftTable(std::vector<Step> steps, Time cycle) : Timetable(std::move(steps), cycle, true) {}

std::pair<int, int> ShiftTable::range_from(Time time) const {
  const auto first = steps_.begin() + static_cast<std::ptrdiff_t>(cycle_ < forever ? 0 : locate(time).row);
  const auto [low, high] = std::ranges::minmax_element(first, steps_.end(), {}, &Step::value);
  return {static_cast<int>(low->value), static_cast<int>(high->value)};
}

ShiftTable ShiftTable::every(Time length, const std::vector<double>& capacities) {
  return ShiftTable(evenly(length, capacities), length * static_cast<double>(capacities.size()));
}

}  // namespace sojourn
