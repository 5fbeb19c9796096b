// Student's t, Holm's method, batch means and MSER-5.
#include "sojourn/stats/intervals.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <limits>
#include <numeric>

namespace sojourn::detail {
namespace {

using StudentLaw = boost::math::students_t_distribution<
    double, boost::math::policies::policy<boost::math::policies::promote_double<false>>>;

constexpr double most_slice_correlation = 0.8;

std::vector<Batch> join_batches(const std::vector<Batch>& slices, std::size_t used, std::size_t count) {
  std::vector<Batch> batches(count);
  for (std::size_t i = 0; i < used; ++i) {
    batches[i * count / used].total += slices[i].total;
    batches[i * count / used].weight += slices[i].weight;
  }
  return batches;
}

// How far each batch's total is from what the mean of them all gives for its weight.
struct Residuals {
  explicit Residuals(const std::vector<Batch>& batches) {
    const Batch all = join_batches(batches, batches.size(), 1).front();
    weight = all.weight;
    for (const Batch& batch : batches) values.push_back(batch.total - all.total / all.weight * batch.weight);
    squares = std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
    only_rounding = std::sqrt(squares) <= 1e-10 * std::abs(all.total);
  }

  double correlation() const {
    return std::inner_product(values.begin() + 1, values.end(), values.begin(), 0.0) / squares;
  }

  std::vector<double> values;
  double weight, squares;
  bool only_rounding;
};

}  // namespace

double student_t(double confidence, double degrees) {
  return quantile(complement(StudentLaw(degrees), (1 - confidence) / 2));
}

double student_p(double t, double degrees) {
  return std::isinf(t) ? 0 : 2 * cdf(StudentLaw(degrees), -std::abs(t));
}

double Sample::half_width(double confidence) const {
  if (count() < 2 || !std::isfinite(mean())) return std::numeric_limits<double>::quiet_NaN();
  return student_t(confidence, moments_.weight() - 1) * standard_error();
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

BatchMeans batch_means(const std::vector<Batch>& slices) {
  constexpr double too_short = std::numeric_limits<double>::quiet_NaN();
  if (slices.size() < fewest_slices) return {too_short, "too few events"};
  const auto batches = join_batches(slices, slices.size(), batch_count);
  std::size_t zeros = 0;
  for (const Batch& batch : batches) {
    if (!(batch.weight > 0)) return {too_short, "a batch with no observations"};
    zeros += batch.total == 0;
  }
  if (zeros > batch_count / 2) return {too_short, "most batches are all zeros"};

  const Residuals residuals(batches);
  if (residuals.only_rounding) return {0, ""};
  const double correlation = Residuals(slices).correlation();
  if (!(correlation <= most_slice_correlation)) return {too_short, "a trend, or slow swings"};
  // A cut-off alone is not enough. A short run of a queue that passes it has, as a rule, missed the long busy
  // periods, so its mean and its variance are both too low. This factor is empirical: it keeps the coverage
  // of such runs above 90%, and fades as a run grows.
  const double widening = 1 / (1 - std::max(correlation, 0.0));
  return {widening * std::sqrt(residuals.squares * batch_count / (batch_count - 1)) / residuals.weight, ""};
}

std::size_t mser5_truncation(const std::vector<Batch>& slices) {
  const std::size_t count = slices.size() / 5;
  if (count < 2) return 0;
  const auto batches = join_batches(slices, 5 * count, count);
  const Residuals residuals(batches);
  if (residuals.only_rounding) return 0;

  // Sums over the batches kept, of residuals r and weights w. Their own mean is off by r / w.
  double r = 0, w = 0, rr = 0, rw = 0, ww = 0;
  const double rounding = 1e-12 * residuals.squares / (residuals.weight * residuals.weight);
  double least = std::numeric_limits<double>::infinity();
  std::size_t best = 0;
  for (std::size_t first = count; first-- > 0;) {
    const double residual = residuals.values[first], weight = batches[first].weight;
    r += residual, w += weight;
    rr += residual * residual, rw += residual * weight, ww += weight * weight;
    const double variance = (rr - 2 * (r / w) * rw + (r / w) * (r / w) * ww) / (w * w);
    if (first <= count / 2 && variance <= least + rounding) least = std::min(least, variance), best = first;
  }
  return 5 * best;
}

}  // namespace sojourn::detail
