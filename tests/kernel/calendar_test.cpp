// Both calendars against a std::set, under random schedules, ties and cancellations.
#include "sojourn/kernel/calendar/calendar.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <deque>
#include <set>
#include <tuple>

#include "sojourn/random/distribution.hpp"

namespace {

using namespace sojourn;
using detail::Alarm;

using Shape = Time (*)(Stream&, Time now);
const Shape shapes[] = {
    [](Stream& s, Time now) { return now + s.draw(Exponential{1}); },
    [](Stream& s, Time now) { return now + s.draw(Exponential{s.random() < 0.98 ? 0.001 : 64}); },
    [](Stream& s, Time now) { return std::ceil(now) + std::floor(4 * s.random()); },
    [](Stream& /*s*/, Time now) { return std::ceil(now); },
    [](Stream& s, Time now) { return now + std::pow(10, 24 * s.random() - 9); },
    [](Stream& s, Time now) { return now + std::pow(10, 600 * s.random() - 300); },
    [](Stream& s, Time now) { return std::fmax(now, 1e9) + std::floor(3000 * s.random()) * 0x1p-23; },
};

class Trial {
 public:
  Trial(CalendarKind kind, std::uint64_t seed) : random_(Engine::xoshiro, seed), calendar_(kind) {}

  // Wanders toward `population`, and gives the number of times that the calendar disagreed with the set.
  int wander(Shape shape, std::size_t population, double cancelled, int steps) {
    for (int step = 0; step < steps; ++step) {
      if (random_.random() < (expected_.size() < population ? 0.9 : 0.3)) {
        push(shape(random_, now_));
      } else if (!expected_.empty()) {
        random_.random() < cancelled ? cancel() : pop();
      }
      faults_ += calendar_.size() != expected_.size();
    }
    return faults_;
  }
  // The event loop's way: each alarm is put on as another is taken off, up to a time that may be too early.
  int churn(Shape shape, int steps) {
    for (int step = 0; step < steps; ++step) {
      const Time time = shape(random_, now_), until = random_.random() < 0.9 ? forever : shape(random_, now_);
      push(time);
      Alarm* due = calendar_.pop_due(until);
      Alarm* wanted = std::get<2>(*expected_.begin());
      faults_ += due != (wanted->time <= until ? wanted : nullptr);
      if (due) {
        now_ = due->time;
        expected_.erase(expected_.begin());
      }
      faults_ += !expected_.empty() && calendar_.bound() > std::get<0>(*expected_.begin());
      calendar_.count_events(1 << 16 >> step % 32);
    }
    return faults_;
  }
  // Each alarm that is taken off comes back one unit of time later, and some bring another for the present.
  int tick(int steps, double at_once) {
    for (int step = 0; step < steps; ++step) {
      pop();
      push(now_ + 1);
      if (random_.random() >= at_once) continue;
      push(now_);
      random_.random() < 0.2 ? cancel() : pop();
    }
    return faults_;
  }
  int drain() {
    while (!expected_.empty()) pop();
    return faults_ + (calendar_.peek() != nullptr);
  }

 private:
  void push(Time time) {
    Alarm& alarm = alarms_.emplace_back();
    alarm.key =
        detail::tie_break(random_.random() < 0.8 ? 0 : static_cast<int>(random_() % 5) - 2, alarms_.size());
    calendar_.push(alarm, time);
    expected_.emplace(time, alarm.key, &alarm);
  }
  void pop() {
    Alarm* wanted = std::get<2>(*expected_.begin());
    faults_ += calendar_.bound() > wanted->time;
    REQUIRE(calendar_.peek() == wanted);
    calendar_.remove(*wanted);
    now_ = wanted->time;
    expected_.erase(expected_.begin());
  }
  void cancel() {
    Alarm& alarm = alarms_[alarms_.size() - 1 - random_() % std::min(alarms_.size(), 2 * expected_.size())];
    if (expected_.erase({alarm.time, alarm.key, &alarm}) > 0) calendar_.remove(alarm);
  }

  Stream random_;
  std::deque<Alarm> alarms_;
  detail::Calendar calendar_;
  std::set<std::tuple<Time, std::uint64_t, Alarm*>> expected_;
  Time now_ = 0;
  int faults_ = 0;
};

}  // namespace

TEST_CASE("both calendars give events in order of time, priority and scheduling") {
  for (const CalendarKind kind : {CalendarKind::sliced, CalendarKind::plain}) {
    std::uint64_t seed = 0;
    for (const Shape shape : shapes) {
      CAPTURE(++seed);
      Trial trial(kind, seed);
      CHECK(trial.wander(shape, 10, 0.2, 1000) == 0);
      CHECK(trial.wander(shape, 100, 0.2, 4000) == 0);
      CHECK(trial.wander(shape, 4000, 0.1, 16000) == 0);
      CHECK(trial.wander(shape, 4000, 0.9, 6000) == 0);
      CHECK(trial.drain() == 0);
    }
  }
}

TEST_CASE("the sliced calendar keeps its order when the shape of the load keeps changing") {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    CAPTURE(seed);
    Trial trial(CalendarKind::sliced, seed);
    Stream choice(Engine::xoshiro, seed, 1);
    for (int phase = 0; phase < 12; ++phase)
      CHECK(trial.wander(shapes[choice() % 5], 1 << choice() % 13, choice.random(), 3000) == 0);
    CHECK(trial.drain() == 0);
  }
}

TEST_CASE("the calendar keeps its order as alarms move between the tree and the slices") {
  std::uint64_t seed = 0;
  for (const Shape shape : shapes) {
    CAPTURE(++seed);
    Trial trial(CalendarKind::sliced, seed);
    for (const std::size_t population : {1, 3, 40, 1000, 2600, 5, 600, 2}) {
      CHECK(trial.wander(shape, population, 0.2, 4000) == 0);
      CHECK(trial.churn(shape, 400) == 0);
    }
    CHECK(trial.drain() == 0);
  }
}

TEST_CASE("the sliced calendar keeps its order through one crowded instant after another") {
  Trial trial(CalendarKind::sliced, 1);
  CHECK(trial.wander(shapes[3], 4000, 0, 6000) == 0);
  for (const double at_once : {0.0, 0.5, 0.0, 0.5}) CHECK(trial.tick(16000, at_once) == 0);
  CHECK(trial.drain() == 0);
}

TEST_CASE("a long chain left by erasures does not overflow the stack when the calendar goes") {
  std::deque<Alarm> alarms;
  {
    detail::Calendar calendar(CalendarKind::plain);
    const auto push = [&](Time time) -> Alarm& {
      alarms.emplace_back().key = alarms.size();
      calendar.push(alarms.back(), time);
      return alarms.back();
    };
    for (int i = 300'000; i > 0; --i) {
      Alarm& first = push(3 * i);
      push(3 * i + 1);
      Alarm& last = push(3 * i + 2);
      calendar.remove(first);
      calendar.remove(last);
    }
    CHECK(calendar.size() == 300'000);
  }
  CHECK(alarms[1].queue == Alarm::Queue::none);
}
