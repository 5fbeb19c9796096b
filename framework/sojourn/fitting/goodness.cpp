// The Kolmogorov-Smirnov and Anderson-Darling distances, and a parametric bootstrap of the second.
#include "sojourn/fitting/goodness.hpp"

#include <algorithm>

namespace sojourn::detail::fitting {
namespace {

/// The integral of (g - u)^2 / (u (1 - u)) from `from` to `to`, where g starts at `start` and has this slope.
double weighted_square(double from, double to, double start, double slope) {
  const double at_0 = start - slope * from, at_1 = at_0 + slope - 1, width = to - from;
  return at_0 * at_0 * std::log1p(width / from) + at_1 * at_1 * std::log1p(width / (1 - to)) -
         (slope - 1) * (slope - 1) * width;
}

/// Whether some value, rounded to `step`, takes more than a few percent of the draws.
bool is_coarse(double step, const Distribution& d) {
  return d.quantile(0.75) - d.quantile(0.25) < 30 * step || d.cdf(d.quantile(0.001) + step) > 0.03;
}

}  // namespace

// The values' own distribution function g is followed against the fitted one, u. It jumps at an exact value.
// Across the range that a rounded value or a count stands for, it rises in a straight line, as in C. Czado,
// T. Gneiting and L. Held, "Predictive model assessment for count data", 2009. So it does across a group of
// neighbors in a very large sample.
Distances distances(const SortedValues& values, const Distribution& d, double width) {
  constexpr double lowest = 1e-300, highest = 1 - 1e-15;
  const std::vector<PointGroup> groups = values.groups(1 << 16);
  double ks = 0, integral = 0, u = lowest, below = 0;
  for (const auto& [least, most, mean, count] : groups) {
    const double before = below / values.n, after = (below + count) / values.n;
    below += count;
    double from = d.cdf(least - width / 2), to = most - least + width > 0 ? d.cdf(most + width / 2) : from;
    ks = std::max({ks, std::abs(before - from), std::abs(after - to)});

    // A fitted end may lie right on a value, which would make the integral infinite.
    if (width == 0 && groups.size() > 1) {
      if (before == 0 && from == 0) from = to = d.cdf(groups[1].least) / 2;
      if (most == values.max() && most == d.support().max) from = to = (1 + u) / 2;
    }
    from = std::clamp(from, u, highest);
    to = std::clamp(to, from, highest);
    integral += weighted_square(u, from, before, 0);
    if (to - from > 1e-9) integral += weighted_square(from, to, before, (after - before) / (to - from));
    u = to;
  }
  return {ks, std::max(0.0, values.n * (integral + weighted_square(u, highest, 1, 0)))};
}

// Sampling stops early once the answer is clearly large: J. Besag and P. Clifford, "Sequential Monte Carlo
// p-values", 1991.
double bootstrap_p(const Family& family, const Fitted& fit, Measurement measurement, double n, double ad) {
  // Chance passes 5 three times in a thousand when no parameter is fitted, and less often when some are.
  if (ad > 5) return least_p;
  if (ad < 1e-9) return 1;
  constexpr int most_trials = 199, enough_further = 40;
  // Fine rounding hardly changes the distance's distribution, and nor does n beyond these sizes.
  measurement.rounded =
      family.counts || (measurement.rounded && is_coarse(measurement.step, fit.distribution));
  if (!measurement.rounded) measurement.step = 0;
  const double most_draws = family.counts ? 1000 : measurement.rounded ? 500 : 200;
  std::vector<double> draws(static_cast<std::size_t>(std::min(n, most_draws)));
  Stream stream;
  int trials = 0, further = 0;
  for (int attempt = 0; attempt < 2 * most_trials && trials < most_trials; ++attempt) {
    for (double& x : draws) x = stream.draw(fit.distribution);
    const Sample sample{SortedValues::of(draws, measurement.step), measurement};
    if (sample.values.points.size() < 2 || !std::isfinite(sample.values.sd)) continue;
    const auto again = fit_family(family, sample, &fit.theta);
    if (!again) continue;
    ++trials;
    further += distances(sample.values, again->distribution, measurement.step).ad >= ad - 1e-9;
    if (further == enough_further) return static_cast<double>(further) / trials;
  }
  return (further + 1.0) / (trials + 1);
}

}  // namespace sojourn::detail::fitting
