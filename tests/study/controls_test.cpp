// Control variates: a narrower interval around the same answer, or no change at all.
#include <doctest/doctest.h>

#include <cmath>
#include <cstdlib>

#include "drifter.hpp"
#include "sojourn/analysis/ridge.hpp"
#include "sojourn/random/parts.hpp"

using namespace sojourn;
using namespace sojourn::test;

namespace {

// Its variates are from 0.25 to 0.75, and it is wrong about their mean.
struct Misstated : Uniform {
  Misstated() : Uniform(0.25, 0.75) {}
  double mean() const { return 0.51; }
};

// One job comes in a unit of time. With the usual service, Pollaczek and Khinchine give a delay of 13/48.
struct Till : Model {
  static constexpr auto name = "till";

  Distribution service = param("service", Uniform{0.25, 0.75});
  std::string source = param("source", "parameter", "", {"parameter", "misstated", "changing", "fresh"});
  Resource& till = sim.add<Resource>("till", 1);
  Tally& wait = sim.add<Tally>("wait");
  Tally& delay = sim.add<Tally>("delay");
  Tally& work = sim.add<Tally>("work");
  Tally& coin = sim.add<Tally>("coin");
  int jobs = 0;

  double draw_work() {
    if (source == "parameter") return sim.draw(service);
    if (source == "misstated") return sim.draw(Misstated{});
    const double shift = source == "fresh" ? (++jobs % 2 - 0.5) / 4 : (sim.stream().random() - 0.5) / 4;
    if (source == "changing") return sim.draw(Uniform{0.25 + shift, 0.75 + shift});
    return sim.draw(Sum({Uniform{0.25, 0.75}, shift}));  // Each is likely to have the last one's address.
  }

  Process job() {
    const Time arrival = sim.now(), needed = draw_work();
    co_await till.use(needed);
    wait.add(sim.now() - arrival);
    delay.add(sim.now() - arrival - needed);
    work.add(needed);
    coin.add(sim.stream("coin").random());
  }

  Process arrivals() {
    for (;;) {
      co_await sim.hold(Exponential{1});
      sim.spawn("service", job());
    }
  }

  void start() override { sim.spawn("arrivals", arrivals()); }
};

Results till_study(std::vector<std::string> params, bool controls = true, Study study = {}) {
  study.params = std::move(params);
  study.reps = 16;
  study.controls = controls;
  study.metrics = "wait,delay,work,coin";
  return run_study<Till>(study);
}

// Other tests take the long run through the sanitizers, with fewer studies.
bool too_slow() {
  if (!std::getenv("SOJOURN_SANITIZE")) return false;
  MESSAGE("skipped: its studies are too long for the sanitizers");
  return true;
}

}  // namespace

TEST_CASE("control variates narrow the interval of a queue, and its metrics still add up") {
  if (too_slow()) return;
  const Scenario on = till_study({}).scenarios[0], off = till_study({}, false).scenarios[0];
  CHECK((near(on.metric("delay"), 13.0 / 48) && near(on.metric("work"), 0.5)));
  CHECK(on.metric("delay").half_width < off.metric("delay").half_width / std::sqrt(2));
  CHECK(on.metric("wait").mean ==
        doctest::Approx(on.metric("delay").mean + on.metric("work").mean).epsilon(1e-10));
  CHECK(on.metric("delay").values == off.metric("delay").values);
  CHECK(on.metric("coin").mean == off.metric("coin").mean);  // No draw that they know of explains it.
  CHECK(on.method.find("control variates") != std::string::npos);
  CHECK(off.method.find("control variates") == std::string::npos);
  CHECK(till_study({}, true, {.threads = 3}).scenarios[0].metric("delay").high == on.metric("delay").high);
}

TEST_CASE("control variates use no moment that may be wrong") {
  if (too_slow()) return;
  CHECK(near(till_study({"source=misstated"}).scenarios[0].metric("work"), 0.5));
  CHECK(near(till_study({"source=changing"}).scenarios[0].metric("work"), 0.5));
  for (const bool controls : {true, false})
    CHECK(near(till_study({"source=fresh"}, controls, {.max_events = 10'000'000}).scenarios[0].metric("work"),
               0.5));
  CHECK(!detail::has_exact_moments(Truncated(Normal{0, 1}, 0, 2)));
  CHECK(!detail::has_exact_moments(Sum({Exponential{1}, Misstated{}})));
}

TEST_CASE("a long tail or a rare branch rules out control variates") {
  for (const char* law : {"lognormal(mean=1,sd=1.5)", "pareto(6,1)", "exponential(1)+discrete(0:99999,50:1)",
                          "mixture(exponential(1):99999,50:1)", "bernoulli(0.0001)"})
    CHECK_MESSAGE(detail::has_long_tail(parse_distribution(law)), law);
  for (const char* law : {"lognormal(mean=1,sd=1)", "gamma(0.5,1)", "normal(0,1)", "poisson(3)",
                          "bernoulli(0.01)", "exponential(1)+uniform(0,1)"})
    CHECK_MESSAGE(!detail::has_long_tail(parse_distribution(law)), law);
  CHECK(till_study({"service=discrete(0.5:9999,1:1)"}).scenarios[0].method.find("control") ==
        std::string::npos);
}

TEST_CASE("on a horizon, control variates save runs under a precision, and leave given runs alone") {
  const auto runs = [](bool controls) {
    return till_study({"until=100"}, controls, {.precision = {"delay=2%"}}).scenarios[0].reps;
  };
  CHECK(runs(true) < runs(false) / 2);
  CHECK(till_study({"until=100"}).scenarios[0].metric("delay").mean ==
        till_study({"until=100"}, false).scenarios[0].metric("delay").mean);
}

TEST_CASE("control variates leave a comparison what common random numbers give it") {
  if (too_slow()) return;
  const Study study{.vary = {"service=uniform(0.25,0.75),uniform(0.251,0.751)"}, .compare = true};
  const Scenario on = till_study({}, true, study).scenarios[1],
                 off = till_study({}, false, study).scenarios[1];
  CHECK(on.metric("delay").difference->half_width < 1.2 * off.metric("delay").difference->half_width);
  CHECK(on.metric("work").difference->mean == doctest::Approx(0.001).epsilon(1e-5));
}

TEST_CASE("least squares find known coefficients, though two columns are the same") {
  Stream stream;
  std::vector<std::vector<double>> columns(3);
  std::vector<double> response;
  for (int row = 0; row < 50; ++row) {
    const double a = stream.random(), b = 1000 * stream.random();
    for (const double sign : {1.0, -1.0}) {
      columns[0].push_back(5 + sign * a);
      columns[1].push_back(sign * b);
      columns[2].push_back(sign * b);
      response.push_back(sign * (3 * a - 0.002 * b));
    }
  }
  const detail::RidgeFit fit = detail::ridge_on(columns)(response);
  CHECK(fit.coefficients[0] == doctest::Approx(3).epsilon(1e-3));
  CHECK(1000 * (fit.coefficients[1] + fit.coefficients[2]) == doctest::Approx(-2).epsilon(1e-3));
  CHECK(fit.predictions[7] == doctest::Approx(response[7]).epsilon(1e-2));
}
