// What it costs to have a replication in hand: to make one, to make its decisions, and to reorder its ties.
#include <cstdint>

#include "measure.hpp"
#include "part.hpp"
#include "sojourn/sojourn.hpp"

namespace bench::steering {
namespace {

using namespace sojourn;

// Each job asks which of two desks to join. The model's own rule is the one with the shorter queue.
struct Router : Model {
  static constexpr auto name = "router";
  Distribution gap = param("gap", Exponential{1}), work = param("work", Exponential{1.5});
  ComponentList<Resource> desks = sim.add_each<Resource>("desk", 2);
  DecisionPoint& route = sim.add<DecisionPoint>("route", 2);
  Totals stays;

  Process job() {
    const Time arrival = sim.now();
    const auto left = desks[0].waiting(), right = desks[1].waiting();
    const int choice = co_await route.ask({left, right}, right < left ? 1 : 0);
    co_await desks[choice].use(work);
    ++stays.units;
    stays.sum += sim.now() - arrival;
  }
  Process arrivals() {
    for (;;) {
      co_await sim.hold(gap);
      sim.spawn("work", job());
    }
  }
  void start() override { sim.spawn("arrivals", arrivals()); }
};

// With one seed and one rule, all these ways to run it have the same answer.
Contender by_own_rule(ModelRun<Router>& run) {
  return [&run](double until) {
    run->sim.run_until(until);
    return run->stays;
  };
}

Contender by_policy(ModelRun<Router>& run) {
  return [&run](double until) {
    while (run->sim.now() < until) {
      const auto seen = run.next_decision();
      run.decide(seen->at(1) < seen->at(0) ? 1 : 0);
    }
    return run->stays;
  };
}

// It counts runs in place of time. Each must have a process that is ready to start.
template <class Started>
Contender making(Started started) {
  return [started, totals = Totals{}](double runs) mutable {
    for (; totals.units < runs; ++totals.units)
      totals.sum += started(static_cast<std::uint64_t>(totals.units));
    return totals;
  };
}

Figures side_by_side(const Contender& first, const Contender& second, double exact, int laps, double lap) {
  return compare({"the first", first, exact, 1e-3}, {"the second", second, exact, 1e-3}, laps, lap);
}

Figures model_run(int laps) {
  ModelRun<Router> kept;
  const auto restarted = [&kept](std::uint64_t replication) {
    kept.restart(replication);
    return !kept->sim.idle();
  };
  const auto made = [](std::uint64_t replication) {
    const ModelRun<Router> run{{.params = {"gap=exponential(0.9)"}, .replication = replication}};
    return !run->sim.idle();
  };
  return side_by_side(making(restarted), making(made), 1, laps, 5000);
}

Figures decision(int laps) {
  ModelRun<Router> plain, steered;
  return side_by_side(by_own_rule(plain), by_policy(steered), none, laps, 200'000);
}

Figures ties(int laps) {
  ModelRun<Router> first, shuffled{{.params = {"ties=random"}}};
  return side_by_side(by_own_rule(first), by_own_rule(shuffled), none, laps, 200'000);
}

}  // namespace
}  // namespace bench::steering

bench::Part bench::steering_part() {
  using namespace steering;
  return {"steering",
          "Nanoseconds for",
          {{"First"}, {"Second"}, {"Ratio", 2}},
          {{"model-run", "A `ModelRun`: restarted; made and dropped", model_run},
           {"decision", "A job with one decision: by the model's rule; by a policy outside", decision},
           {"ties", "A job: with `ties=first`; with `ties=random`", ties}}};
}
