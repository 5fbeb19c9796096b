// Each table that speeds up a draw, against its plain twin.
#include <algorithm>
#include <cmath>

#include "sojourn/random/numerics/guide_table.hpp"
#include "sojourn/random/numerics/special.hpp"
#include "support.hpp"

namespace {

/// Levels all over (0, 1), many of them far into a tail or on the edge of a cell.
std::vector<double> awkward_levels() {
  std::vector<double> levels;
  Stream stream;
  for (int i = 0; i < 60; ++i) {
    const double edge = std::ldexp(8 + i % 8, -4 - i / 3);
    for (const double p : {std::pow(stream.random(), 1 + i % 7), edge, std::nextafter(edge, 0)})
      levels.insert(levels.end(), {p, 1 - p});
  }
  return levels;
}

}  // namespace

TEST_CASE("a guide table finds what a binary search finds") {
  Stream stream;
  for (const int size : {1, 2, 3, 8, 100, 1000}) {
    std::vector<double> shares{1};
    while (std::ssize(shares) < size) {
      const double u = stream.random();
      shares.push_back(shares.size() % 2 == 0 ? std::pow(u, 9) : std::floor(u * 17) / 16);
    }
    std::ranges::sort(shares);
    std::vector<double> numbers{0, 1 - 0x1p-53};
    for (const double share : shares)
      numbers.insert(numbers.end(), {share, std::nextafter(share, 0), stream.random()});
    const GuideTable guide(shares);
    for (const double u : numbers) {
      if (u < 1) CHECK(shares.data() + guide.place(u) == &*std::ranges::upper_bound(shares, u));
    }
  }
}

TEST_CASE("quantiles by series agree with Boost's to 1e-12") {
  const std::vector<double> levels = awkward_levels();
  const auto agree = [](double x, double plain) { return std::abs(x - plain) <= 1e-12 * plain; };
  for (const double a : {0.001, 0.05, 0.3, 1.0, 2.5, 40.0, 1e4}) {
    for (const double p : levels)
      CHECK_MESSAGE(agree(gamma_quantile(a, p), plain_gamma_quantile(a, p)), a, " ", p);
    for (const double b : {0.05, 0.7, 1.0, 3.7, 300.0}) {
      for (const double p : levels)
        CHECK_MESSAGE(agree(beta_quantile(a, b, p), plain_beta_quantile(a, b, p)), a, " ", b, " ", p);
    }
  }
}

TEST_CASE("Student's quantiles by series agree with Boost's to 1e-12") {
  for (const double df : {1.0, 2.5, 5.0, 30.0, 1e4}) {
    for (const double p : awkward_levels()) {
      const double plain = plain_student_quantile(df, p), x = student_quantile(df, p);
      CHECK_MESSAGE((x == plain || std::abs(x - plain) <= 1e-12 * std::abs(plain)), df, " ", p);
    }
  }
}

TEST_CASE("a quantile has the same bits whether or not its series was remembered") {
  const std::vector<double> levels = awkward_levels();
  std::vector<double> first;
  first.reserve(levels.size());
  for (const double p : levels) first.push_back(gamma_quantile(3.21, p));
  for (int shape = 1; shape < 100; ++shape) {
    for (const double p : levels) gamma_quantile(shape, p);
  }
  for (std::size_t i = levels.size(); i-- > 0;) CHECK(gamma_quantile(3.21, levels[i]) == first[i]);
}

TEST_CASE("a count is the quantile of its number, before and after its table is made") {
  for (const char* text : {"poisson(0.01)", "poisson(4)", "poisson(100)", "poisson(3000)", "binomial(7,0.5)",
                           "binomial(400,0.999)", "binomial(5000,0.2)", "pascal(1,0.9)", "pascal(30,0.7)"}) {
    const Distribution d = parse_distribution(text);
    Stream stream, twin;
    int wrong = 0;
    for (int i = 0; i < 3000; ++i) {
      const double k = stream.draw(d), u = twin.random();
      wrong += !(d.cdf(k - 1) < u && u <= d.cdf(k));
    }
    CHECK_MESSAGE(wrong == 0, std::string(text));
  }
}
