// The test of L. Brown and others, "Statistical analysis of a telephone call center", 2005, on short runs of
// arrivals. Rounded times are first spread over their step, as S.-H. Kim and W. Whitt advise in "Are call
// center and hospital arrivals well modeled by nonhomogeneous Poisson processes?", 2014.
#include <algorithm>

#include "sojourn/fitting/arrivals.hpp"
#include "sojourn/fitting/goodness.hpp"

namespace sojourn::detail::fitting {
namespace {

/// The rate is taken as constant over this many gaps, within one period.
constexpr std::size_t run_gaps = 50;

/// Given the first and last of a run of Poisson arrivals, those between are uniform. The logarithms here turn
/// them into independent exponentials of mean 1, whatever the rate.
std::vector<double> standard_gaps(const std::vector<double>& times, double every) {
  const auto same_period = [&](std::size_t i, std::size_t j) {
    return every == 0 || period_of(times[i], every) == period_of(times[j], every);
  };
  std::vector<double> gaps;
  for (std::size_t first = 0, last = 0; first + 1 < times.size(); first = std::max(last, first + 1)) {
    for (last = first; last + 1 < times.size() && last - first < run_gaps && same_period(first, last + 1);)
      ++last;
    for (std::size_t i = first + 1; i < last; ++i) {
      const double before = times[last] - times[i - 1], after = times[last] - times[i];
      gaps.push_back(before == 0 ? 0
                                 : std::min(50.0, static_cast<double>(last - i) * std::log(before / after)));
    }
  }
  return gaps;
}

/// Kolmogorov's limiting distribution, with the correction for n of M. A. Stephens, 1970.
double kolmogorov_p(double ks, double n) {
  const double x = ks * (std::sqrt(n) + 0.12 + 0.11 / std::sqrt(n));
  double p = 0;
  for (int k = 1; k <= 30; ++k) p += (k % 2 == 1 ? 2 : -2) * std::exp(-2 * k * k * x * x);
  return x < 0.2 ? 1 : std::clamp(p, 0.0, 1.0);
}

}  // namespace

PoissonCheck check_poisson(const std::vector<double>& times, double every) {
  if (times.size() < 2 || times.front() == times.back()) return {};
  std::vector<double> gaps(times.size() - 1);
  for (std::size_t i = 0; i < gaps.size(); ++i) gaps[i] = times[i + 1] - times[i];
  const SortedValues raw = SortedValues::of(gaps);
  PoissonCheck check{.cv = raw.sd / raw.mean};

  const double step = grid_step(gaps);
  std::vector<double> spread = times;
  Stream stream;
  for (double& time : spread) time += step * stream.random();
  std::ranges::sort(spread);
  gaps = standard_gaps(spread, every);
  if (gaps.size() < times.size() / 2) gaps = standard_gaps(spread, 0);  // The periods hold too few each.
  if (gaps.size() < 30) return check;

  const SortedValues standard = SortedValues::of(gaps);
  check.local_cv = standard.sd / standard.mean;
  check.ks = distances(standard, Exponential{1}, 0).ks;
  check.p = kolmogorov_p(check.ks, standard.n);
  // A long log shows departures that are far too slight to change a queue.
  const bool passes = check.p > 0.01 || check.ks < 0.02;
  if (!passes || step < 2 * raw.mean) check.poisson = passes;
  return check;
}

}  // namespace sojourn::detail::fitting
