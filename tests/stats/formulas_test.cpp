// The queueing and inventory formulas, against published values and cases that can be done by hand.
#include <doctest/doctest.h>

#include <cmath>

#include "sojourn/error.hpp"
#include "sojourn/stats/inventory.hpp"
#include "sojourn/stats/queueing.hpp"

using namespace sojourn::exact;

namespace {

// Six decimals, as tables print them.
bool rounds_to(double value, double printed) { return std::abs(value - printed) < 1e-6; }

Masses midpoints(double a, double b) {
  constexpr int n = 100000;
  Masses masses;
  for (int i = 0; i < n; ++i) masses.push_back({a + (b - a) * (i + 0.5) / n, 1.0 / n});
  return masses;
}

Masses equilikely(int a, int b) {
  Masses masses;
  for (int i = a; i <= b; ++i) masses.push_back({1.0 * i, 1.0 / (b - a + 1)});
  return masses;
}

double cost(const Inventory& means) {
  return 1000 * means.setups + 25 * means.holding + 700 * means.shortage;
}

}  // namespace

TEST_CASE("Pollaczek-Khinchine gives the book's delays for one, two and three types") {
  CHECK(rounds_to(fcfs_delay({{0.5, 1.5, 1.0 / 12}}), 2.333333));
  CHECK(rounds_to(fcfs_delay({{1.0 / 4, 2, 4.0 / 12}, {1.0 / 6, 2, 16.0 / 12}}), 5.916667));
  CHECK(rounds_to(fcfs_delay({{1.0 / 4, 1, 4.0 / 12}, {1.0 / 6, 1.5, 1.0 / 12}, {1.0 / 8, 3, 16.0 / 12}}),
                  8.055556));
}

TEST_CASE("a saturated queue has no finite mean") {
  CHECK(std::isinf(fcfs_delay({{1, 1, 1}})));
  CHECK(std::isinf(erlang_c_delay(4, 2, 2)));
  CHECK(std::isinf(feedback_wait({0.5, 1.5, 0}, 0.25)));
  const auto delays = priority_delays({{0.5, 1, 1}, {0.6, 1, 1}}, true);
  CHECK(delays[0] == doctest::Approx(1));
  CHECK(std::isinf(delays[1]));
}

TEST_CASE("priority without pre-emption conserves work") {
  const std::vector<Traffic> classes{{0.2, 1, 0.5}, {0.1, 2, 0}, {0.1, 3, 9}};
  const auto delays = priority_delays(classes, false);
  CHECK(delays[0] == doctest::Approx((0.2 * 1.5 + 0.1 * 4 + 0.1 * 18) / 2 / 0.8));
  CHECK(0.2 * delays[0] + 0.2 * delays[1] + 0.3 * delays[2] == doctest::Approx(0.7 * fcfs_delay(classes)));
}

TEST_CASE("with pre-emption, the first classes see a queue of their own") {
  // Equal exponential services: the first k classes together are M/M/1, with delay load / (1 - load).
  const auto delays = priority_delays({{0.2, 1, 1}, {0.3, 1, 1}, {0.4, 1, 1}}, true);
  CHECK(delays[0] == doctest::Approx(0.25));
  CHECK((0.2 * delays[0] + 0.3 * delays[1]) / 0.5 == doctest::Approx(1));
  CHECK((0.2 * delays[0] + 0.3 * delays[1] + 0.4 * delays[2]) / 0.9 == doctest::Approx(9));
}

TEST_CASE("Takács' feedback queue gives the book's wait, and the plain queue at beta = 0") {
  CHECK(rounds_to(feedback_wait({0.5, 1.5, 1.0 / 12}, 0.2), 19.166667));
  CHECK(rounds_to(feedback_wait({0.5, 1.5, 1.0 / 12}, 0), 3.833333));
}

TEST_CASE("Erlang C holds from one server to many thousands") {
  CHECK(erlang_c_delay(1, 0.9, 1) == doctest::Approx(9));
  CHECK(rounds_to(erlang_c_delay(8, 7.2, 1), 0.876916));
  // Halfin and Whitt's limit: with one standard deviation to spare, 22.34% of jobs wait.
  CHECK(std::abs(erlang_c_delay(1001000, 1e6, 1) * 1000 - 0.2234) < 1e-3);
}

TEST_CASE("Erlang A") {
  CHECK(rounds_to(erlang_a(100, 110, 1, 2, 0)->abandoned, 0.094618));

  SUBCASE("with patience equal to service, the number of callers is Poisson") {
    const ErlangA one = *erlang_a(1, 2, 1, 1, 0);
    CHECK(one.abandoned == doctest::Approx((1 + std::exp(-2)) / 2));
    CHECK(one.service_level == doctest::Approx(std::exp(-2)));
    CHECK(erlang_a(1, 2, 1, 1, 1e3)->service_level == doctest::Approx(1 - one.abandoned));
  }
  SUBCASE("with endless patience, it is M/M/1") {
    const ErlangA patient = *erlang_a(1, 0.5, 1, 1e9, 3);
    CHECK(patient.delay == doctest::Approx(1));
    CHECK(patient.service_level == doctest::Approx(1 - 0.5 * std::exp(-1.5)));
  }
  SUBCASE("in heavy overload, the excess gives up") {
    CHECK(erlang_a(10, 1000, 1, 50, 1)->abandoned == doctest::Approx(0.99));
    CHECK_FALSE(erlang_a(10, 1000, 1, 1e9, 1));
  }
}

TEST_CASE("M/M/1/K is a truncated geometric law at any load") {
  const auto paper = mm1k_shares(40.0 / 41, 1001);
  REQUIRE(paper.size() == 1002);
  CHECK(rounds_to(paper[0], 1.0 / 41));
  CHECK(rounds_to(paper[40], std::pow(40.0 / 41, 40) / 41));
  CHECK(mm1k_shares(1, 3)[2] == doctest::Approx(0.25));
  CHECK(mm1k_shares(10, 5000).back() == doctest::Approx(0.9));
  CHECK(mm1k_shares(0, 2) == std::vector<double>{1, 0, 0});
}

TEST_CASE("the machine shop gives the book's waits") {
  const Masses repair = midpoints(1, 2);
  CHECK(rounds_to(finite_source_wait(20, 100, repair), 1.799442));
  CHECK(rounds_to(finite_source_wait(60, 100, repair), 5.069761));
  CHECK(rounds_to(finite_source_wait(100, 100, repair), 50.000003));
  CHECK(finite_source_wait(1, 100, repair) == doctest::Approx(1.5));
  CHECK(finite_source_wait(1000000, 1e-3, Masses{{2, 1}}) == doctest::Approx(2e6));
  // Of two machines, one that fails finds the other down with probability 1 / (1 + 3).
  CHECK(finite_source_wait(2, 3, 1.0) == doctest::Approx(1.25));
  // Of three, it finds 0, 1 or 2 down in the proportions 9 : 6 : 2.
  CHECK(finite_source_wait(3, 3, 1.0) == doctest::Approx(27.0 / 17));
}

TEST_CASE("the traffic equations count repeat visits, and see a network with no way out") {
  const auto visits = *network_visits({1, 0}, {0, 1, 0.5, 0.25});
  CHECK(visits[0] == doctest::Approx(3));
  CHECK(visits[1] == doctest::Approx(4));
  CHECK_FALSE(network_visits({1, 0, 0}, {0, 0.5, 0, 0, 0.3, 0.7, 0, 1, 0}));
  CHECK_THROWS_AS(network_visits({1, 0}, {0}), sojourn::Error);
}

TEST_CASE("the (s, S) chain gives the book's values, without and with lag") {
  const Inventory prompt = *steady_inventory({20, 80}, equilikely(10, 50));
  CHECK(rounds_to(prompt.demand, 30));
  CHECK(rounds_to(prompt.setups, 0.385335));
  CHECK(rounds_to(prompt.holding, 42.805997));
  CHECK(rounds_to(prompt.shortage, 0.259697));
  CHECK(rounds_to(cost(prompt), 1637.272687));

  const Inventory late = *steady_inventory({20, 80, midpoints(0, 1)}, equilikely(10, 50));
  CHECK(rounds_to(late.holding, 29.789699));
  CHECK(rounds_to(late.shortage, 2.243399));
  CHECK(rounds_to(cost(late), 2700.456814));
}

TEST_CASE("one item, restocked each period, is on the shelf until the first Poisson demand") {
  const Inventory means = *poisson_inventory({1, 1}, 2, {{1, 1}});
  const double first = (1 - std::exp(-2)) / 2;
  CHECK(means.demand == doctest::Approx(2));
  CHECK(means.setups == doctest::Approx(1 - std::exp(-2)));
  CHECK(means.holding == doctest::Approx(first));
  CHECK(means.shortage == doctest::Approx(first));  // the mean level is 1 - 2 / 2
  // With a lag of a whole period, it is there only if the period before had no demand.
  CHECK(poisson_inventory({1, 1, {{1, 1}}}, 2, {{1, 1}})->holding == doctest::Approx(std::exp(-2) * first));
}

TEST_CASE("the chain declines what it cannot solve") {
  CHECK_FALSE(steady_inventory({20, 80}, {{2.5, 1}}));
  CHECK_FALSE(steady_inventory({20, 80}, {{0, 1}}));
  CHECK_FALSE(steady_inventory({20, 80}, {}));
  CHECK_FALSE(steady_inventory({0, 2000000000}, equilikely(10, 50)));
  CHECK_FALSE(poisson_inventory({20, 80}, 1e9, {{1, 1}}));
}

TEST_CASE("Erlang B and M/M/c/K agree with chains that can be solved by hand") {
  // At a load of 2 on 3 servers, the weights of 0 to 3 busy are 1, 2, 2 and 4/3.
  CHECK(rounds_to(erlang_b(3, 4, 0.5), 4.0 / 19));
  CHECK(erlang_b(0, 1, 1) == 1);
  CHECK(erlang_b(1, 0, 1) == 0);
  CHECK(rounds_to(mmck(3, 4, 0.5, 3).lost, 4.0 / 19));
  CHECK(rounds_to(mmck(5000, 4900, 1, 5000).lost, erlang_b(5000, 4900, 1)));

  // At a load of 3 on 2 servers, the weights of 0 to 4 jobs are 8, 24, 36, 54 and 81.
  const FiniteQueue node = mmck(2, 1.5, 2, 4);
  CHECK(rounds_to(node.lost, 81.0 / 203));
  CHECK(rounds_to(node.in_queue, 216.0 / 203));
  CHECK(rounds_to(node.in_node, 582.0 / 203));
  CHECK(rounds_to(node.utilization, 183.0 / 203));
  CHECK(rounds_to(node.wait, 582.0 / 122 / 1.5));
  CHECK(rounds_to(mmck(2, 0.5, 2, 2000).delay, 2.0 / 3));  // With so much room it is M/M/2 at a load of 1/2.

  CHECK_THROWS_AS(mmck(3, 1, 1, 2), sojourn::Error);
  CHECK_THROWS_AS(mmck(1, 0, 1, 2), sojourn::Error);
  CHECK_THROWS_AS(erlang_b(1, -1, 1), sojourn::Error);
}
