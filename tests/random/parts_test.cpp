// Scaled distributions, and what is found by walking through a distribution's parts.
#include "sojourn/random/parts.hpp"

#include <cmath>

#include "support.hpp"

TEST_CASE("C++ scales and shifts a distribution as its text does") {
  CHECK((0.5 + 2 * Beta{2, 3}).text() == "0.5+2*beta(2,3)");
  CHECK((Gamma{2, 1} / 4 - 1).text() == "0.25*gamma(2,1)-1");
  CHECK((10 - Distribution(Gamma{2, 1}) * 3).text() == "10-3*gamma(2,1)");
  CHECK((Poisson{3} + 1).support().whole);
  CHECK((60 * Exponential{0.5}).get_if<Exponential>()->mean() == 30);
  CHECK_THROWS_AS(Poisson{3} / 0, InputError);

  Stream stream, twin;
  const Distribution scaled = 0.5 + 2 * Beta{2, 3};
  for (int i = 0; i < 20; ++i) CHECK(stream.draw(scaled) == 0.5 + 2 * twin.draw(Beta{2, 3}));
}

TEST_CASE("each value of a scaled list keeps its share, however its product rounds") {
  for (const double factor : {0.1, 1.0 / 60, 7.0, -0.1, -1.0 / 3}) {
    const Distribution d = factor * Equilikely{-5, 34};
    for (int k = -5; k <= 34; ++k) {
      const double x = factor * k, rank = factor > 0 ? k + 6 : 35 - k;
      CHECK(d.cdf(x) == near(rank / 40));
      CHECK(d.cdf(std::nextafter(x, -HUGE_VAL)) == near((rank - 1) / 40));
      CHECK(d.quantile(d.cdf(x)) == x);
    }
    CHECK(d.support().whole == (factor == 7));
  }
  CHECK(Truncated{-0.1 * Equilikely{1, 9}, -0.1 * 6, -0.1 * 3}.mean() == near(-0.45));
  CHECK(Truncated{-0.1 * Equilikely{1, 9}, -0.1 * 6, -0.1 * 3}.variance() == near(0.0125));
  CHECK((6 * Poisson{2}).pmf(12) == near(2 * std::exp(-2)));
}

TEST_CASE("the tail index is the order of the first infinite moment") {
  const std::pair<const char*, double> cases[] = {
      {"lognormal(0,2)", HUGE_VAL},
      {"pareto(2.5,1)", 2.5},
      {"pareto(1.5,1,100)", HUGE_VAL},
      {"1+3*student(4)", 4},
      {"mixture(pareto(3,1):1, pareto(1.5,1):0.01, 2:1)", 1.5},
      {"sum(poisson(2), pareto(2,1))", 2},
      {"truncate(pareto(2,1), 5)", 2},
      {"truncate(pareto(2,1), 0, 50)", HUGE_VAL},
      {"truncate(exponential(1)-pareto(2,1), -3)", HUGE_VAL},
      {"truncate(pareto(3,1)-pareto(2,1), -3)", 3},
  };
  for (const auto& [text, index] : cases)
    CHECK_MESSAGE(tail_index(parse_distribution(text)) == index, std::string(text));
}

TEST_CASE("a resample redraws each empirical part, and leaves the rest") {
  const ColumnLoader loader = [](const std::string&, const std::string&) {
    return std::vector<double>{1, 2, 2, 3, 4, 5, 7, 8};  // mean 4, variance 5.5
  };
  const Distribution d = parse_distribution(
      "1+2*mixture(truncate(empirical(a), 0):1, sum(1, empirical(b)):1)+uniform(0,2)", loader);
  CHECK(empirical_parts(d).size() == 2);
  CHECK(empirical_parts(d)[1].source() == "b");
  CHECK(empirical_parts(Gamma{2, 1}).empty());

  Stream stream;
  constexpr int trials = 1000;
  double total = 0, squares = 0;
  for (int i = 0; i < trials; ++i) {
    const Distribution again = resampled(d, stream);
    REQUIRE(again.text() == d.text());
    const std::vector<Empirical> parts = empirical_parts(again);
    const double offset = parts[0].mean() + parts[1].mean() - 8;
    total += offset;
    squares += offset * offset;
  }
  CHECK(std::abs(total / trials) < 0.15);
  CHECK(squares / trials == near(2 * 5.5 / 8, 0.1));
}

TEST_CASE("blocks go on in the order of the observations, and each stream keeps its own place") {
  const ColumnLoader loader = [](const std::string&, const std::string&) {
    std::vector<double> values(1000);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = static_cast<double>(i);
    return values;
  };
  const Distribution d = parse_distribution("blocks(empirical(f), 20)", loader),
                     same = parse_distribution(d.text(), loader);
  Stream stream, twin, other(Engine::xoshiro, 7);
  double last = -2, sum = 0;
  int followed = 0, differed = 0;
  for (int i = 0; i < 100'000; ++i) {
    const double x = stream.draw(d);
    other.draw(d);
    differed += twin.draw(i % 2 ? d : same) != x;
    followed += x == last + 1 || (last == 999 && x == 0);
    sum += last = x;
  }
  CHECK(differed == 0);
  CHECK(followed == doctest::Approx(95'000).epsilon(0.003));
  CHECK(sum / 100'000 == doctest::Approx(499.5).epsilon(0.04));
  CHECK(sojourn::detail::has_dependence(1 + 2 * d));
  CHECK(sojourn::detail::has_dependence(sojourn::detail::resampled(d, stream)));
  CHECK(!sojourn::detail::has_dependence(parse_distribution("empirical(f)", loader)));
  for (const char* bad :
       {"blocks(exponential(1),5)", "blocks(empirical(f),0.5)", "truncate(blocks(empirical(f),5),1)"})
    CHECK_THROWS_AS(parse_distribution(bad, loader), InputError);
}

TEST_CASE("blocks cannot be truncated in C++ either, as their draws would become independent") {
  const BlockSample blocks(Empirical({1, 2, 3}), 5);
  CHECK_THROWS_AS(Truncated(blocks, 2), InputError);
}
