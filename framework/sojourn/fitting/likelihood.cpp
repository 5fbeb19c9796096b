// The likelihood of exact and of rounded values, and the search for its peak.
#include "sojourn/fitting/likelihood.hpp"

#include <algorithm>

#include "sojourn/fitting/maximize.hpp"

namespace sojourn::detail::fitting {
namespace {

/// Values that a density can take in place of the user's. A 0 among values that are never negative stands
/// for something small, and rounded ties are spread to give their step's variance.
SortedValues as_exact(const SortedValues& values, const Measurement& measurement) {
  const double step = measurement.step > 0 ? measurement.step : values.points[1].value;
  std::vector<Point> points;
  points.reserve(values.points.size());
  for (const auto& [value, count] : values.points) {
    const bool zero = value == measurement.floor;
    const double middle = zero ? step / 4 : value, reach = (zero ? step / 2 : step) / std::sqrt(12.0);
    if (measurement.rounded && count > 1) {
      points.insert(points.end(), {{middle - reach, count / 2}, {middle + reach, count / 2}});
    } else {
      points.push_back({middle, count});
    }
  }
  return SortedValues(std::move(points));
}

std::optional<Distribution> member_of(const Family& family, const Theta& theta) try {
  return family.make(theta);
} catch (const InputError&) {
  return std::nullopt;  // The parameters are past the distribution's limits.
}

double rounded_log_likelihood(const Family& family, const Theta& theta, const std::vector<PointGroup>& groups,
                              double step) {
  const auto d = member_of(family, theta);
  if (!d) return -unbounded;
  const LogDensity log_density = family.log_density(theta);
  double total = 0, last = -unbounded, up_to_last = 0;
  for (const auto& [least, most, mean, count] : groups) {
    const double below = least - last < 1.5 * step ? up_to_last : d->cdf(least - step / 2);
    last = most;
    up_to_last = d->cdf(most + step / 2);
    // Far out in a tail, the difference of two shares has no digits left.
    const double share = up_to_last - below;
    total += count * (share > 1e-10 ? std::log(share / (most - least + step)) : log_density(mean));
  }
  return std::isfinite(total) ? total : -unbounded;
}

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

/// Moves all the parameters but a whole one to the peak of `likelihood`. Each value of `values` stands for
/// those within `half_step` of it.
Theta search_parameters(const Family& family, const std::function<double(const Theta&)>& likelihood,
                        const Theta& start, const SortedValues& values, double floor, double half_step,
                        double tolerance) {
  const int first = family.roles[0] == Role::whole, size = family.size() - first;
  std::vector<Coordinate> coordinates;
  Position from{};
  for (int i = 0; i < size; ++i) {
    coordinates.push_back(coordinate_for(family.roles[first + i], values, floor, half_step));
    from[i] = coordinates[i].position(start[first + i]);
  }
  const auto theta_at = [&](const Position& at) {
    Theta theta = start;
    for (int i = 0; i < size; ++i) theta[first + i] = coordinates[i].parameter(at[i]);
    return theta;
  };
  // Past a limit the likelihood is flat, so a penalty there leads the search back.
  const auto penalized = [&](const Position& at) {
    const Theta theta = theta_at(at);
    double penalty = 0;
    for (int i = 0; i < size; ++i) penalty += std::pow(at[i] - coordinates[i].position(theta[first + i]), 2);
    return std::isfinite(penalty) ? likelihood(theta) - penalty : -unbounded;
  };
  return theta_at(maximize_from(penalized, from, size, tolerance));
}

std::optional<Fitted> fitted(const Family& family, const Theta& theta, double log_likelihood) {
  const auto d = std::isfinite(log_likelihood) ? member_of(family, theta) : std::nullopt;
  return d ? std::optional(Fitted{theta, *d, log_likelihood}) : std::nullopt;
}

}  // namespace

std::optional<Fitted> fit_family(const Family& family, const SortedValues& values,
                                 const Measurement& measurement, const Theta* nearby) {
  const bool rounded = measurement.rounded && !family.counts;
  std::optional<SortedValues> changed;
  if (rounded || (!family.counts && values.min() == measurement.floor))
    changed = as_exact(values, measurement);
  const SortedValues& exact = changed ? *changed : values;
  const auto estimate = rounded && nearby ? FirstEstimate{*nearby} : family.estimate(exact);
  if (!estimate.exists()) return std::nullopt;

  const double tolerance = nearby ? 0.01 : 1e-5;
  Theta theta = estimate.theta;
  if (!estimate.final) {
    const SortedValues few = exact.thinned();
    const auto likelihood = [&](const Theta& t) { return family.log_likelihood(t, few); };
    theta = search_parameters(family, likelihood, nearby ? *nearby : theta, exact, measurement.floor, 0,
                              rounded ? 0.01 : tolerance);
  }
  if (!rounded) return fitted(family, theta, family.log_likelihood(theta, exact));

  const double step = measurement.step;
  const std::vector<PointGroup> groups = values.groups(nearby ? 20 : 100);
  const auto likelihood = [&](const Theta& t) { return rounded_log_likelihood(family, t, groups, step); };
  const auto best_from = [&](const Theta& start) {
    return search_parameters(family, likelihood, start, values, measurement.floor, step / 2, tolerance);
  };
  if (family.roles[0] == Role::whole && !nearby) {
    const auto with = [&](double whole) { return best_from({whole, theta[1]}); };
    const double least = std::max(2.0, theta[0] - 1);  // Rounding adds variance, and so hides stages.
    theta[0] = maximize_whole([&](double whole) { return likelihood(with(whole)); }, least, 4 * least);
  }
  theta = best_from(theta);
  return fitted(family, theta,
                rounded_log_likelihood(family, theta, nearby ? groups : values.groups(unbounded), step));
}

std::optional<Fitted> fit_censored(const Family& family, const SortedValues& all, const Censoring& values,
                                   const Measurement& measurement) {
  const auto start = family.roles[0] == Role::whole ? std::nullopt : fit_family(family, all, measurement);
  if (!start) return std::nullopt;
  const SortedValues finished = as_exact(values.finished, measurement).thinned(), cut = values.cut.thinned();
  const std::vector<PointGroup> groups = values.finished.groups(100);
  const auto likelihood = [&](const Theta& t) {
    const auto d = member_of(family, t);
    if (!d) return -unbounded;
    return cut.n * cut.average([&](double x) { return std::log1p(-d->cdf(x)); }) +
           (measurement.rounded ? rounded_log_likelihood(family, t, groups, measurement.step)
                                : family.log_likelihood(t, finished));
  };
  const Theta theta =
      family.name == "exponential" && !measurement.rounded
          ? Theta{all.mean * all.n / finished.n}
          : search_parameters(family, likelihood, start->theta, all, measurement.floor, 0, 1e-7);
  return fitted(family, theta, likelihood(theta));
}

}  // namespace sojourn::detail::fitting
