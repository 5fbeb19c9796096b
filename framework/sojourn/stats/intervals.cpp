// Residuals, Willink's interval, and Holm's method.
#include "sojourn/stats/intervals.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>

namespace sojourn::detail {
namespace {

using StudentLaw = boost::math::students_t_distribution<
    double, boost::math::policies::policy<boost::math::policies::promote_double<false>>>;

// Sums of powers, in units of the largest value, so that none overflows or vanishes.
struct PowerSums {
  explicit PowerSums(std::span<const double> values) {
    for (const double x : values) unit = std::max(unit, std::abs(x));
    if (unit == 0) return;
    for (const double x : values) {
      const double z = x / unit;
      squares += z * z;
      cubes += z * z * z;
      fourths += z * z * z * z;
    }
  }

  double unit = 0, squares = 0, cubes = 0, fourths = 0;
};

double willink_a(const PointEstimate& estimate) {
  const auto n = static_cast<double>(estimate.residuals.size());
  return n < 10 ? 0 : estimate.skewness() / (6 * std::sqrt(n));
}

}  // namespace

double student_t(double confidence, double degrees) {
  // It takes microseconds to find, and the same one is asked for by each metric and period in turn.
  thread_local struct {
    double confidence = 0, degrees = 0, t = 0;
  } latest;
  if (confidence != latest.confidence || degrees != latest.degrees)
    latest = {confidence, degrees, quantile(complement(StudentLaw(degrees), (1 - confidence) / 2))};
  return latest.t;
}

double total_weight(std::span<const Batch> batches) {
  double weight = 0;
  for (const Batch& batch : batches) weight += batch.weight;
  return weight;
}

void PointEstimate::add(const PointEstimate& other, double factor) {
  // The same numbers, summed in another order, differ by rounding alone.
  const double rounding = 1e-12 * std::abs(factor * other.value);
  const auto add_to = [&](double& sum, double x) {
    sum += factor * x;
    if (std::abs(sum) <= rounding) sum = 0;
  };
  add_to(value, other.value);
  residuals.resize(std::max(residuals.size(), other.residuals.size()));
  for (std::size_t i = 0; i < other.residuals.size(); ++i) add_to(residuals[i], other.residuals[i]);
  slack = value == 0 && standard_error() == 0 ? 0 : slack + std::abs(factor) * other.slack;
}

double PointEstimate::standard_error() const {
  if (residuals.empty()) return 0;
  const PowerSums sums(residuals);
  const auto n = static_cast<double>(residuals.size());
  return n < 2 ? no_value : sums.unit * std::sqrt(sums.squares * n / (n - 1));
}

double PointEstimate::skewness() const {
  const PowerSums sums(residuals);
  const auto n = static_cast<double>(residuals.size());
  return n < 3 || sums.unit == 0 ? 0
                                 : sums.cubes * n * std::sqrt(n - 1) / (n - 2) / std::pow(sums.squares, 1.5);
}

Bounds PointEstimate::interval(double confidence) const {
  const double error = standard_error();
  if (!(error > 0)) return {value - error - slack, value + error + slack};
  const double t = student_t(confidence, static_cast<double>(residuals.size() - 1)), a = willink_a(*this);
  const auto reach = [&](double r) {
    return error * (std::abs(a) < 1e-8 ? r : (std::cbrt(1 + 6 * a * (r - a)) - 1) / (2 * a));
  };
  return {value - reach(t) - slack, value - reach(-t) + slack};
}

double PointEstimate::p_value() const {
  const double x = std::copysign(std::fmax(std::abs(value) - slack, 0), value) / standard_error();
  if (std::isnan(x) || x == 0) return 1;
  const double a = willink_a(*this), t = a + x + 2 * a * x * x + 4 * a * a * x * x * x / 3;
  return std::isfinite(t) ? 2 * cdf(StudentLaw(static_cast<double>(residuals.size() - 1)), -std::abs(t)) : 0;
}

PointEstimate ratio_estimate(std::span<const Batch> groups) {
  Batch all;
  for (const Batch& group : groups) all += group;
  PointEstimate estimate{all.mean(), std::vector<double>(groups.size())};
  if (!std::isfinite(estimate.value)) return estimate;
  for (std::size_t i = 0; i < groups.size(); ++i)
    estimate.residuals[i] = (groups[i].total - estimate.value * groups[i].weight) / all.weight;
  if (estimate.standard_error() <= 1e-10 * std::abs(estimate.value)) {
    std::ranges::fill(estimate.residuals, 0);
    estimate.value = std::ranges::max(groups, {}, &Batch::weight).mean();  // This keeps 0.1 exactly 0.1.
  }
  return estimate;
}

double effective_count(std::span<const double> residuals) {
  const PowerSums sums(residuals);
  return sums.unit > 0 ? sums.squares * sums.squares / sums.fourths : 0;
}

double lag1_correlation(std::span<const double> residuals, std::size_t per_run) {
  const PowerSums sums(residuals);
  if (sums.unit == 0) return 0;
  double products = 0;
  for (std::size_t i = 0; i < residuals.size(); ++i)
    if (i % per_run > 0) products += residuals[i] / sums.unit * (residuals[i - 1] / sums.unit);
  return products / sums.squares;
}

std::vector<bool> holm_rejections(const std::vector<double>& p_values, double alpha) {
  std::vector<std::size_t> order(p_values.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](auto a, auto b) { return p_values[a] < p_values[b]; });
  std::vector<bool> rejected(order.size());
  for (std::size_t i = 0; i < order.size() && p_values[order[i]] * (order.size() - i) <= alpha; ++i)
    rejected[order[i]] = true;
  return rejected;
}

}  // namespace sojourn::detail
