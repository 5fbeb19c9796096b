// The tests of fit, of independence and of Poisson arrivals: their values, their false alarms and their
// power.
#include <algorithm>
#include <numbers>

#include "drawn.hpp"
#include "sojourn/error.hpp"
#include "sojourn/fitting/arrivals.hpp"
#include "sojourn/fitting/order.hpp"
#include "sojourn/fitting/ranking.hpp"

using namespace sojourn;
using namespace sojourn::detail::fitting;

namespace {

Family family_named(const std::string& name) {
  for (const std::vector<Family>& families :
       {duration_families(0), continuous_families(-HUGE_VAL), count_families(0)}) {
    const auto found = std::ranges::find(families, name, &Family::name);
    if (found != families.end()) return *found;
  }
  throw Error("there is no family " + name);
}

/// Arrivals up to time 100 whose rate swings between 5 and 35, by thinning. `step` cuts each time short.
std::vector<double> swinging_arrivals(Stream& stream, double step) {
  std::vector<double> times;
  for (double t = stream.draw(Exponential{1.0 / 35}); t < 100; t += stream.draw(Exponential{1.0 / 35})) {
    if (35 * stream.random() < 20 + 15 * std::sin(t * 2 * std::numbers::pi / 24))
      times.push_back(step > 0 ? std::floor(t / step) * step : t);
  }
  return times;
}

std::vector<double> running_totals(std::vector<double> gaps) {
  for (std::size_t i = 1; i < gaps.size(); ++i) gaps[i] += gaps[i - 1];
  return gaps;
}

/// `counts[i]` arrivals, evenly spread over the period from i to i + 1.
std::vector<double> arrivals_with(const std::vector<int>& counts) {
  std::vector<double> times;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    for (int k = 0; k < counts[i]; ++k) times.push_back(static_cast<double>(i) + (k + 0.5) / counts[i]);
  }
  return times;
}

}  // namespace

TEST_CASE("the distances equal their textbook sums, in small samples and large") {
  Stream stream;
  const Distribution d = parse_distribution("gamma(2,1)");
  for (const int n : {7, 300, 60'000}) {
    std::vector<double> x = drawn("gamma(2,1.01)", n, stream);
    std::ranges::sort(x);
    double ks = 0, ad = -n;
    for (int i = 0; i < n; ++i) {
      const double u = d.cdf(x[i]);
      ks = std::max({ks, u - 1.0 * i / n, (i + 1.0) / n - u});
      ad -= ((2 * i + 1) * std::log(u) + (2 * (n - i) - 1) * std::log(1 - u)) / n;
    }
    const Distances found = distances(SortedValues::of(x), d, 0);
    CHECK(found.ks == within(ks, 1e-4));
    CHECK(found.ad == within(ad, 1e-3));
  }
  // Counts in just the right shares are at no distance.
  const SortedValues heads({{0, 10}, {1, 20}, {2, 10}});
  CHECK(distances(heads, parse_distribution("binomial(2,0.5)"), 1).ad < 1e-9);
  CHECK(distances(heads, parse_distribution("binomial(2,0.6)"), 1).ks == within(0.11, 1e-9));
}

TEST_CASE("the p-value allows for fitted parameters, as Stephens's tables do") {
  // M. A. Stephens, "EDF statistics for goodness of fit and some comparisons", 1974: the upper 5% points.
  // With nothing fitted, that point is 2.492.
  const auto p_at = [](const char* name, const Theta& theta, double ad) {
    const Family family = family_named(name);
    return bootstrap_p(family, {theta, family.make(theta), 0}, {.floor = -HUGE_VAL}, 100, ad);
  };
  CHECK(std::abs(p_at("normal", {3, 2}, 0.752) - 0.05) < 0.035);
  CHECK(std::abs(p_at("exponential", {3}, 1.321) - 0.05) < 0.035);
  CHECK(p_at("normal", {3, 2}, 2.492) == least_p);
}

TEST_CASE("p-values of true families are spread evenly, for exact values, rounded ones and counts") {
  if (!has_time_for_rates()) return;
  const struct {
    const char *text, *family;
    double step;
  } cases[] = {
      {"weibull(2,5)", "weibull", 0}, {"exponential(2)", "exponential", 1}, {"poisson(3)", "poisson", 1}};
  for (const auto& [text, name, step] : cases) {
    const Family family = family_named(name);
    const Measurement measurement{0, step, step > 0};
    Stream stream(Engine::xoshiro, 7);
    int small = 0, large = 0;
    for (int trial = 0; trial < 100; ++trial) {
      const SortedValues values = SortedValues::of(drawn(text, 80, stream, step));
      const Fitted fit = *fit_family(family, {values, measurement});
      const double p =
          bootstrap_p(family, fit, measurement, values.n, distances(values, fit.distribution, step).ad);
      small += p <= 0.2;
      large += p > 0.8;
    }
    CHECK_MESSAGE((small >= 8 && small <= 32 && large >= 8 && large <= 32), std::string(text), ": ", small,
                  ", ", large);
  }
}

TEST_CASE("nothing fits two humps") {
  Stream stream;
  Ranking ranking = rank_fits(drawn("mixture(gamma(30,0.1):1, gamma(90,0.1):1)", 500, stream));
  test_fits(ranking);
  CHECK(!best_fit(ranking));
}

TEST_CASE("drift and correlation are told apart, and independent values show neither") {
  Stream stream;
  int alarms = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const OrderCheck check =
        check_order(drawn(trial % 2 == 0 ? "pareto(1,1)" : "poisson(1)", 20 + 2 * trial, stream));
    alarms += check.drifts || check.correlated || check.sorted;
  }
  CHECK(alarms <= 2);

  std::vector<double> rising = drawn("exponential(1)", 1000, stream),
                      linked = drawn("normal(0,1)", 1000, stream);
  for (std::size_t i = 1; i < 1000; ++i) {
    rising[i] *= 1 + static_cast<double>(i) / 500;
    linked[i] += 0.5 * linked[i - 1];
  }
  CHECK((check_order(rising).drifts && !check_order(rising).correlated));
  CHECK((check_order(linked).correlated && !check_order(linked).drifts));
  CHECK(check_order(linked).correlation == within(0.48, 0.15));
  CHECK(check_order(running_totals(rising)).sorted);
}

TEST_CASE("arrivals are Poisson whatever their rate does, and bursts and appointments are not") {
  Stream stream;
  int passed = 0;
  for (int trial = 0; trial < 20; ++trial)
    passed +=
        check_poisson(swinging_arrivals(stream, trial % 2 == 0 ? 0.02 : 0), trial % 4 < 2 ? 1 : 0).poisson ==
        true;
  CHECK(passed >= 19);

  const PoissonCheck bursts =
      check_poisson(running_totals(drawn("hyperexponential(mean=1,sd=2)", 1000, stream)), 60);
  CHECK((bursts.poisson == false && bursts.local_cv > 1.2));
  const PoissonCheck even = check_poisson(running_totals(drawn("erlang(2,1)", 1000, stream)), 60);
  CHECK((even.poisson == false && even.local_cv < 0.85 && even.cv == within(std::sqrt(0.5), 0.1)));
  CHECK(check_poisson(running_totals(std::vector<double>(200, 10)), 0).poisson == false);
  CHECK(!check_poisson(swinging_arrivals(stream, 1), 1).poisson);
  CHECK(!check_poisson({1, 2, 4}, 0).poisson);
}

TEST_CASE("each period's count is averaged over the cycles that cover it") {
  using Rates = std::vector<double>;
  CHECK(arrival_rates({0.1, 0.3, 0.3, 0.45}, 0.1, 0, 0).rates == Rates{0, 1, 0, 2, 1});
  CHECK(arrival_rates({1000.5, 1001.5}, 1, 0, 1000.5).start == 1000);

  // The log starts and stops in busy hours, so the hours beyond its ends were not watched.
  const ArrivalRates cut = arrival_rates(arrivals_with({0, 0, 30, 10, 20, 34, 12}), 1, 3, 0);
  CHECK(cut.rates == Rates{11, 20, 32});
  CHECK(cut.cycles == Rates{2, 1, 2});
  // It starts and stops in quiet hours, which were.
  CHECK(arrival_rates(arrivals_with({0, 30, 2, 1, 34, 0}), 1, 3, 0).rates == Rates{0.5, 32, 1});

  // It stops a fifth of the way through a period. Other cycles stand in for that one, if there are any.
  std::vector<double> times = arrivals_with({100, 50, 100, 50, 100});
  times.resize(320);
  CHECK(arrival_rates(times, 1, 2, 0).rates == Rates{100, 50});
  CHECK(arrival_rates(times, 1, 0, 0).rates.back() == 20);
  CHECK(arrival_rates(times, 1, 0, 0).last_share == within(0.195, 1e-9));

  const ArrivalRates days_off = arrival_rates(arrivals_with({40, 50, 0, 0, 40, 50}), 1, 2, 0);
  CHECK((days_off.empty_cycles == 1 && days_off.overdispersed && !cut.overdispersed));
  CHECK_THROWS_AS(arrival_rates({1, 2}, 2, 5, 0), InputError);
  CHECK_THROWS_AS(arrival_rates({1, 2e9}, 1, 24, 0), InputError);
}
