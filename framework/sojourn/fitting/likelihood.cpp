// The likelihood of exact, rounded and censored values, and the search for its peak.
#include "sojourn/fitting/likelihood.hpp"

#include <algorithm>

#include "sojourn/error.hpp"
#include "sojourn/fitting/maximize.hpp"

namespace sojourn::detail::fitting {
namespace {

/// Values that a density can take in place of the user's. A 0 among values that are never negative stands
/// for something small, and rounded ties are spread to give their step's variance.
SortedValues as_exact(const SortedValues& values, const Measurement& measurement) {
  const double step = measurement.step > 0 ? measurement.step : values.points[1].value;
  std::vector<Point> points;
  for (const auto& [value, count] : values.points) {
    const bool zero = value == measurement.floor, spread = measurement.rounded && count > 1;
    const double middle = zero ? step / 4 : value, reach = (zero ? step / 2 : step) / std::sqrt(12.0);
    if (spread) points.push_back({middle - reach, count / 2});
    points.push_back(spread ? Point{middle + reach, count / 2} : Point{middle, count});
  }
  return SortedValues(std::move(points));
}

std::optional<Distribution> member_of(const Family& family, const Theta& theta) try {
  return family.make(theta);
} catch (const InputError&) {
  return std::nullopt;  // The parameters are past the distribution's limits.
}

/// The log likelihood of parameters. It is minus infinity, and never NaN, if the values are impossible.
struct Likelihood {
  double operator()(const Theta& theta) const {
    const auto d = member_of(family, theta);
    if (!d) return -unbounded;
    const LogDensity log_density = family.log_density(theta);
    double total = 0, last = -unbounded, up_to_last = 0;
    for (const auto& [least, most, mean, count] : finished) {
      const double below = step == 0 || least - last < 1.5 * step ? up_to_last : d->cdf(least - step / 2);
      last = most;
      if (step > 0) up_to_last = d->cdf(most + step / 2);
      // An exact value has no share. Far out in a tail, the difference of two has no digits left.
      const double share = up_to_last - below;
      total += count * (share > 1e-10 ? std::log(share / (most - least + step)) : log_density(mean));
    }
    for (const auto& [value, count] : cut) total += count * std::log1p(-d->cdf(value));
    return std::isfinite(total) ? total : -unbounded;
  }

  const Family& family;
  double step;  ///< 0 unless the values are rounded
  std::vector<PointGroup> finished = {};
  std::vector<Point> cut = {};
};

/// One parameter as a search sees it: on a scale on which a step of 1 is modest, between two limits.
struct Coordinate {
  double position(double parameter) const {
    const double distance = std::clamp(sign * (parameter - origin), limits.first, limits.second);
    return (logarithmic ? std::log(distance) : distance) / unit;
  }
  double parameter(double position) const {
    const double distance = logarithmic ? std::exp(position * unit) : position * unit;
    return origin + sign * std::clamp(distance, limits.first, limits.second);
  }

  bool logarithmic;
  double origin, sign, unit;
  std::pair<double, double> limits;
};

Coordinate coordinate_for(Role role, const SortedValues& values, double floor, double half_step) {
  const double low = values.min() + half_step, high = values.max() - half_step;
  switch (role) {
    case Role::location: return {false, 0, 1, values.sd / 8, {-unbounded, unbounded}};
    case Role::share: return {false, 0, 1, 0.06, {0, 1}};
    case Role::bottom:
      return {true, low, -1, 0.6, gap_range(values, low, values.points[1].value, low - floor)};
    case Role::top:
      return {true, high, 1, 0.6, gap_range(values, high, values.points.end()[-2].value, unbounded)};
    default: return {true, 0, 1, 0.12, {1e-200, 1e200}};
  }
}

/// Moves all the parameters but a whole one to the peak of the likelihood, with the ends beyond `values`.
Theta climb(const Likelihood& likelihood, Theta theta, const SortedValues& values, double floor,
            double tolerance) {
  const std::vector<Role>& roles = likelihood.family.roles;
  const int first = roles[0] == Role::whole, size = likelihood.family.size() - first;
  std::vector<Coordinate> coordinates;
  Position from{};
  for (int i = 0; i < size; ++i) {
    coordinates.push_back(coordinate_for(roles[first + i], values, floor, likelihood.step / 2));
    from[i] = coordinates[i].position(theta[first + i]);
  }
  // Past a limit the likelihood is flat, so a penalty there leads the search back.
  const auto move_to = [&](const Position& at) {
    double penalty = 0;
    for (int i = 0; i < size; ++i) {
      theta[first + i] = coordinates[i].parameter(at[i]);
      penalty += std::pow(at[i] - coordinates[i].position(theta[first + i]), 2);
    }
    return std::isfinite(penalty) ? likelihood(theta) - penalty : -unbounded;
  };
  move_to(maximize_from(move_to, from, size, tolerance));
  return theta;
}

std::optional<Fitted> fitted(const Family& family, const Theta& theta, double log_likelihood) {
  const auto d = std::isfinite(log_likelihood) ? member_of(family, theta) : std::nullopt;
  return d ? std::optional(Fitted{theta, *d, log_likelihood}) : std::nullopt;
}

}  // namespace

std::optional<Fitted> fit_family(const Family& family, const Sample& sample, const Theta* nearby) {
  const auto& [values, measurement, censoring] = sample;
  const bool rounded = measurement.rounded && !family.counts, whole = family.roles[0] == Role::whole;
  std::optional<SortedValues> changed;
  if (rounded || (!family.counts && values.min() == measurement.floor))
    changed = as_exact(values, measurement);
  const SortedValues& exact = changed ? *changed : values;
  const auto estimate = rounded && nearby ? FirstEstimate{*nearby} : family.estimate(exact);
  if (!estimate.exists() || (whole && censoring)) return std::nullopt;
  Theta theta = estimate.final || !nearby ? estimate.theta : *nearby;
  if (estimate.final && !rounded && !censoring)
    return fitted(family, theta, family.log_likelihood(theta, exact));

  const SortedValues& finished = censoring ? censoring->finished : values;
  Likelihood likelihood{family, rounded ? measurement.step : 0};
  likelihood.finished = rounded ? finished.groups(nearby ? 20 : 100)
                                : as_exact(finished.thinned(), measurement).groups(unbounded);
  if (censoring) likelihood.cut = censoring->cut.thinned().points;
  const auto best_from = [&](const Theta& start) {
    return climb(likelihood, start, rounded ? values : exact, measurement.floor, nearby ? 0.01 : 1e-5);
  };
  if (whole && !nearby) {
    const double least = std::max(2.0, theta[0] - 1);  // Rounding adds variance, and so hides stages.
    theta[0] =
        maximize_whole([&](double k) { return likelihood(best_from({k, theta[1]})); }, least, 4 * least);
  }
  const bool has_formula = censoring && !rounded && family.name == "exponential";
  theta = has_formula ? Theta{values.mean * values.n / finished.n} : best_from(theta);
  if (rounded && !nearby) likelihood.finished = finished.groups(unbounded);
  return fitted(family, theta,
                rounded || censoring ? likelihood(theta) : family.log_likelihood(theta, exact));
}

}  // namespace sojourn::detail::fitting
