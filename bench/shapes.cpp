// Loads that could push the sliced calendar off a cliff. Their baseline is the plain calendar.
#include <cmath>
#include <memory>

#include "measure.hpp"
#include "part.hpp"
#include "sojourn/sojourn.hpp"

namespace bench {
namespace {

using namespace sojourn;

struct Load {
  explicit Load(CalendarKind calendar) : sim({.calendar = calendar}) {}
  Simulation sim;
  Signal never;
  double sum = 0;  // of something that depends on the order of events

  Process one_instant(int id) {
    for (;;) {
      co_await sim.hold(1, {.priority = id % 3 - 1});
      sum += id * sim.stream().random();
      if (id % 4 == 0) co_await within(0, never.wait());
    }
  }
  Process whole_times(int id) {
    for (;;) {
      co_await sim.hold(Equilikely{1, 20});
      sum += id * sim.stream().random();
    }
  }
  Process wide_times(int /*id*/) {
    for (int i = 0; i < 10; ++i) {
      const double u = sim.stream().random();
      const Time delay = u < 0.01 ? forever : std::pow(10, 24 * sim.stream().random() - 9);
      co_await sim.hold(delay);
      sum += u * i;
    }
  }
  Process visitor() {
    for (int i = 0; i < 2; ++i) co_await sim.hold(Exponential{0.02});
    sum += sim.now();
  }
  Process crowds(int id) {
    if (id == 0) {
      for (;; co_await sim.hold(1)) {
        for (int i = 0; i < 1'000'000; ++i) sim.spawn("load", visitor());
      }
    }
    for (;;) co_await sim.hold(Exponential{1e-5});
  }
  Process cancelled_timers(int id) {
    for (;;) sum += (co_await within(Exponential{100}, sim.hold(Exponential{1}))).has_value() * id;
  }
};

using Script = Process (Load::*)(int);

// Both calendars must give the very same sum.
Row on_both_calendars(const std::string& name, const std::string& about, Time lap,
                      const std::function<Contender(CalendarKind)>& model) {
  return {name, about, [=](int laps) {
            return compare({name, model(CalendarKind::plain), none, 0},
                           {name, model(CalendarKind::sliced), none, 0}, std::min(laps, 3), lap);
          }};
}

Row shape(const std::string& name, const std::string& about, Script script, int processes, Time lap) {
  return on_both_calendars(name, about, lap, [=](CalendarKind calendar) -> Contender {
    auto load = std::make_shared<Load>(calendar);
    for (int id = 0; id < processes; ++id) load->sim.spawn("load", (*load.*script)(id));
    return [load](Time until) {
      load->sim.run_until(until);
      return Totals{1.0 * load->sim.events(), 1.0 * load->sim.events(), load->sum};
    };
  });
}

// Once the clock is near 1e15 the short delays vanish, so each lap is a fresh run.
Contender wide_times(CalendarKind calendar) {
  return fresh_runs([calendar](std::uint64_t /*seed*/) {
    Load load(calendar);
    for (int id = 0; id < 30'000; ++id) load.sim.spawn("load", load.wide_times(id));
    load.sim.run();
    return Totals{1.0 * load.sim.events(), 1.0 * load.sim.events(), load.sum};
  });
}

}  // namespace

Part shape_part() {
  return {"calendar",
          "Load",
          {{"`plain`"}, {"`sliced`"}, {"Ratio", 2}},
          {shape("one-instant", "100,000 events at each instant", &Load::one_instant, 100'000, 3),
           shape("whole-times", "Whole-number times", &Load::whole_times, 100'000, 40),
           on_both_calendars("wide-times", "Delays from 10^-9 to 10^15", 1, wide_times),
           shape("population-jump", "From 10 processes to 10^6 and back", &Load::crowds, 11, 1),
           shape("cancelled-timers", "99% of timers are cancelled", &Load::cancelled_timers, 100'000, 3)}};
}

}  // namespace bench
