// Student's t, Holm's method, the one interval and MSER-5, against hand calculation.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "sojourn/random/stream.hpp"
#include "sojourn/stats/intervals.hpp"
#include "sojourn/stats/truncation.hpp"

using namespace sojourn;
using doctest::Approx;

namespace {

template <class F>
std::vector<detail::Batch> slices_of(int count, F value) {
  std::vector<detail::Batch> slices(count);
  for (int i = 0; i < count; ++i) slices[i] = {static_cast<double>(value(i)), 1};
  return slices;
}

// MSER-5 as its authors define it: the least sum of squares about the mean of what is kept, over its count
// squared.
std::size_t plain_mser5(const std::vector<detail::Batch>& slices) {
  std::vector<double> means(slices.size() / 5);
  for (std::size_t i = 0; i < 5 * means.size(); ++i) means[i / 5] += slices[i].total / 5;
  std::vector<double> scores;
  for (std::size_t d = 0; d <= means.size() / 2; ++d) {
    const auto kept = static_cast<double>(means.size() - d);
    double mean = 0, squares = 0;
    for (std::size_t i = d; i < means.size(); ++i) mean += means[i] / kept;
    for (std::size_t i = d; i < means.size(); ++i) squares += (means[i] - mean) * (means[i] - mean);
    scores.push_back(squares / (kept * kept));
  }
  return 5 * (std::min_element(scores.begin(), scores.end()) - scores.begin());
}

}  // namespace

TEST_CASE("Student's t matches its closed forms for one and two degrees of freedom") {
  CHECK(detail::student_t(0.95, 1) == Approx(std::tan(0.475 * M_PI)));
  CHECK(detail::student_t(0.99, 2) == Approx(0.99 * std::sqrt(2 / (1 - 0.99 * 0.99))));
  // 0 and 2 have the mean 1 and the standard error 1.
  CHECK(detail::ratio_estimate(slices_of(2, [](int i) { return 2 * i; })).p_value() == Approx(0.5));
  CHECK(detail::ratio_estimate(slices_of(5, [](int) { return 0.1; })).p_value() == 0);
}

TEST_CASE("Holm's method steps down, and stops at the first test that it keeps") {
  CHECK(detail::holm_rejections({0.04, 0.012, 0.016, 0.03}, 0.05) == std::vector{false, true, true, false});
  CHECK(detail::holm_rejections({0.04, 0.001}, 0.05) == std::vector{true, true});
  CHECK(detail::holm_rejections({0.02, 0.02, 0.02}, 0.05) == std::vector{false, false, false});
}

TEST_CASE("a skewed interval reaches further on the side of the long tail") {
  // Nine 0s and a 10 have the mean 1, the standard error 1 and the skewness sqrt(10), so Willink's a is 1/6.
  const auto estimate = detail::ratio_estimate(slices_of(10, [](int i) { return i == 0 ? 10 : 0; }));
  CHECK(estimate.skewness() == Approx(std::sqrt(10.0)));
  const auto [low, high] = estimate.interval(0.95);
  CHECK(low == Approx(1 - 3 * (std::cbrt(5.0 / 6 + 2.262157) - 1)));
  CHECK(high == Approx(1 - 3 * (std::cbrt(5.0 / 6 - 2.262157) - 1)));
  CHECK(estimate.interval(1 - estimate.p_value()).low == Approx(0));
  CHECK(detail::ratio_estimate(slices_of(10, [](int i) { return i % 2 ? 4 : -2; })).interval(0.95).high ==
        Approx(3.262157));
}

TEST_CASE("a ratio's error is that of its residuals, over the mean weight") {
  const auto estimate = detail::ratio_estimate(std::vector<detail::Batch>{{0, 0}, {3, 1}, {3, 3}, {10, 4}});
  CHECK(estimate.value == Approx(2));
  CHECK(estimate.standard_error() == Approx(std::sqrt((0 + 1 + 9 + 4) / 3.0 / 4) / 2));
}

TEST_CASE("the checks count the residuals that matter, and correlate neighbors within a run only") {
  CHECK(detail::effective_count(std::vector{1.0, -1.0, 1.0, -1.0, 0.0}) == Approx(4));
  CHECK(detail::effective_count(std::vector{3.0, -1.0, -1.0, -1.0}) == Approx(144.0 / 84));
  CHECK(detail::lag1_correlation(std::vector{1.0, 1.0, -1.0, -1.0}, 2) == Approx(0.5));
  CHECK(detail::lag1_correlation(std::vector{1.0, 1.0, -1.0, -1.0}, 4) == Approx(0.25));
}

TEST_CASE("MSER-5 agrees with its definition, and keeps all of a constant") {
  Stream noise;
  for (int trial = 0; trial < 50; ++trial) {
    const auto slices =
        slices_of(503, [&](int i) { return 3 * std::exp(-i / (1.0 + trial)) + noise.random(); });
    CHECK(detail::mser5_truncation(slices) == plain_mser5(slices));
  }
  CHECK(detail::mser5_truncation(slices_of(500, [](int) { return 0.1; })) == 0);
  CHECK(detail::mser5_truncation(slices_of(500, [](int i) { return i < 35 ? 0.0 : 0.1; })) == 35);
}
