// A call center: the call rate changes by the hour, staff by the shift, and callers lose patience.
#pragma once

#include <sojourn/textbook.hpp>

using namespace sojourn;
using namespace sojourn::textbook;

struct CallCenter : Model {
  static constexpr auto name = "call-center";
  static constexpr auto about = "Impatient callers, hourly call rates and staff shifts, in minutes";
  static constexpr auto time_unit = "minute";

  std::vector<double> rates =
      param("rates", std::vector<double>{12,  8,   6,   6,   8,   14, 30, 60, 110, 150, 160, 150,
                                         130, 140, 145, 130, 110, 90, 70, 55, 45,  35,  25,  18},
            "calls an hour, for each hour in turn; the list repeats", {.min = 0});
  std::vector<double> staff = param("staff", std::vector<double>{2, 4, 12, 11, 7, 4},
                                    "agents on each shift in turn", {.min = 0, .max = 1e6, .whole = true});
  Time shift = param("shift", 240.0, "length of a shift", {.min = 1, .max = 1e9});
  Distribution service = param("service", Exponential{4}, "length of a call", {.min = 0});
  Distribution patience =
      param("patience", Exponential{3}, "longest that a caller waits", {.min = 0, .infinite = true});
  Time target = param("target", 0.5, "a call answered within this time is answered well", {.min = 0});

  Tally& abandoned = sim.add<Tally>("abandoned", "share of callers who hang up");
  Tally& service_level = sim.add<Tally>("service_level", "share of callers answered within the target");
  Tally& delay = sim.add<Tally>("delay", "time in the queue, of all callers", Metric::Quantity::time);
  Resource& agents = sim.add<Resource>("agents", 0);

  CallCenter() { number_streams(sim, {"arrivals", "service", "patience"}); }

  Process caller() {
    const Time arrival = sim.now();
    const Time length = sim.stream("service").draw(service);
    auto agent = co_await within(sim.draw(patience), agents.acquire());
    const Time waited = sim.now() - arrival;
    abandoned.add(!agent);
    service_level.add(agent && waited <= target);
    delay.add(waited);
    observe(
        {{"arrival", arrival}, {"delay", waited}, {"abandoned", !agent}, {"service", agent ? length : 0}});
    if (agent) co_await sim.hold(length);
  }

  Process arrivals(RateTable day) {
    for (;;) {
      co_await sim.hold_until(day.next_arrival(sim));
      sim.spawn("patience", caller(), {.label = "caller"});
    }
  }

  void start() override {
    std::vector<double> per_minute = rates;
    for (double& rate : per_minute) rate /= 60;
    agents.follow(ShiftTable::every(shift, staff));
    sim.spawn("arrivals", arrivals(RateTable::every(60, per_minute)));
  }

  void report(Report& report) const override {
    report.remove("agents.delay");
    report.count("calls", static_cast<double>(delay.count()), "calls answered or abandoned");
  }

  void theory(Theory& theory) const override {
    call_center_theory(theory, rates, staff, service, patience, target);
  }
};
