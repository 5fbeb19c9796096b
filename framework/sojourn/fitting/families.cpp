// The tables of families. A row is a name, the roles of the parameters, their first estimate, the logarithm
// of the density, and the distribution.
#include <algorithm>
#include <numbers>

#include "sojourn/fitting/family.hpp"
#include "sojourn/fitting/maximize.hpp"
#include "sojourn/random/distributions.hpp"
#include "sojourn/random/numerics/special.hpp"

namespace sojourn::detail::fitting {
namespace {

FirstEstimate provided(bool possible, const Theta& theta, bool final = true) {
  return possible ? FirstEstimate{theta, final} : FirstEstimate{};
}

FirstEstimate estimate_ends(const SortedValues& v) { return {{v.min(), v.max()}}; }

std::int64_t as_whole(double x) { return static_cast<std::int64_t>(x); }

/// Tries each shift with the other parameters at their best for it. NaN if there is no room for one.
double best_shift(const Family& base, const SortedValues& values, double floor) {
  constexpr double steps = 1 << 13;  // over the logarithms of the gaps that a continuous family may leave
  const double min = values.min();
  const std::pair gaps = gap_range(values, min, values.points[1].value, min - floor - base.counts);
  if (base.name == "exponential") return min;
  if (base.counts ? gaps.second < 0 : !(gaps.first > 0)) return NAN;
  const auto shift = [&](double step) {
    return min - (base.counts ? step : gaps.second * std::pow(gaps.first / gaps.second, step / steps));
  };
  const auto likelihood = [&, few = values.thinned()](double step) {
    const SortedValues moved = few.less(shift(step));
    const FirstEstimate estimate = base.estimate(moved);
    return estimate.exists() ? base.log_likelihood(estimate.theta, moved) : -unbounded;
  };
  return shift(maximize_whole(likelihood, 0, base.counts ? gaps.second : steps));
}

/// Adds each of the bases, and the same with one more parameter, its last, which is added to every value.
std::vector<Family> with_shifted(std::vector<Family> families, const std::vector<Family>& bases,
                                 double floor) {
  for (const Family& base : bases) {
    const int last = base.size();
    const auto estimate = [=](const SortedValues& values) {
      const double shift = best_shift(base, values, floor);
      FirstEstimate rest = std::isnan(shift) ? FirstEstimate{} : base.estimate(values.less(shift));
      rest.theta[last] = shift;
      return rest;
    };
    const auto density = [=](const Theta& t) {
      return [shift = t[last], inner = base.log_density(t)](double x) {
        return x < shift ? -unbounded : inner(x - shift);
      };
    };
    const auto make = [=](const Theta& t) { return t[last] + base.make(t); };
    families.insert(
        families.end(),
        {base, {"shifted " + base.name, base.roles, estimate, density, make, base.counts, base.name}});
    families.back().roles.push_back(Role::bottom);
  }
  return families;
}

/// count * log(p), which is 0 if the count is, even for a p of 0.
double times_log(double count, double p) { return count == 0 ? 0 : count * std::log(p); }

double log_choose(double n, double k) { return log_gamma(n + 1) - log_gamma(k + 1) - log_gamma(n - k + 1); }

LogDensity binomial_mass(const Theta& t) {
  return [t](double k) {
    return k > t[0] ? -unbounded : log_choose(t[0], k) + times_log(k, t[1]) + times_log(t[0] - k, 1 - t[1]);
  };
}

LogDensity pascal_mass(const Theta& t) {
  return
      [t](double k) { return log_choose(t[0] + k - 1, k) + times_log(k, t[1]) + t[0] * std::log1p(-t[1]); };
}

/// The binomial and the Pascal both tend to the Poisson as n grows, the one from a variance below the mean
/// and the other from above it. On the wrong side, the likelihood has no peak.
FirstEstimate estimate_trials(const SortedValues& v, bool pascal) {
  const double excess = v.sd * v.sd - v.mean;
  if (v.min() < 0 || (pascal ? excess <= 0 : excess >= 0 || v.max() < 2)) return {};
  const auto with = [&](double n) { return Theta{n, v.mean / (pascal ? n + v.mean : n)}; };
  const auto mass = pascal ? pascal_mass : binomial_mass;
  const auto likelihood = [&, few = v.thinned()](double n) { return few.average(mass(with(n))); };
  const double most = std::min(pascal ? 1e9 : unbounded, 100 * v.max());
  return {with(maximize_whole(likelihood, pascal ? 2 : v.max(), most))};
}

/// Solves log(k) - digamma(k) = log(mean) - mean(log) by Newton's method on 1 / k, from the start that
/// T. P. Minka gives in "Estimating a Gamma distribution", 2002.
FirstEstimate estimate_gamma(const SortedValues& v) {
  const double s = v.min() <= 0 ? 0 : -v.average([&](double x) { return std::log(x / v.mean); });
  if (!(s > 1e-7 && s < 1000)) return {};
  double k = (3 - s + std::sqrt((s - 3) * (s - 3) + 24 * s)) / (12 * s);
  for (int step = 0; step < 5; ++step)
    k = 1 / (1 / k + (std::log(k) - digamma(k) - s) / (k - k * k * trigamma(k)));
  return {{k, v.mean}};
}

/// The parameters are the shape and the mean, which a search can move one at a time.
LogDensity gamma_log_density(const Theta& t) {
  const double shape = t[0], scale = t[1] / t[0], lead = -log_gamma(shape) - std::log(scale);
  return [=](double x) { return lead + (shape - 1) * std::log(x / scale) - x / scale; };
}

FirstEstimate estimate_erlang(const SortedValues& v) {
  const double shape = estimate_gamma(v).theta[0];
  if (!(shape >= 1.4)) return {};  // With one stage it is the exponential.
  const Theta fewer{std::max(2.0, std::floor(shape)), v.mean}, more{fewer[0] + 1, v.mean};
  return {v.average(gamma_log_density(more)) > v.average(gamma_log_density(fewer)) ? more : fewer};
}

/// Newton's method on the shape k, at which the mean of log x, weighted by x^k, is 1 / k above its plain
/// mean. Each x is taken as a share of the largest, so that no x^k overflows.
FirstEstimate estimate_weibull(const SortedValues& v) {
  const SortedValues logs = v.with([&](Point& x) { x.value = std::log(x.value / v.max()); });
  double k = 1.28 / logs.sd;
  for (int step = 0; step < 50 && v.min() > 0; ++step) {
    const SortedValues weighted = logs.with([&](Point& y) { y.count *= std::exp(k * y.value); });
    const double change = (logs.mean + 1 / k - weighted.mean) / (weighted.sd * weighted.sd + 1 / (k * k));
    if (std::abs(change) < 1e-9 * k) return {{k, v.max() * std::pow(weighted.n / v.n, 1 / k)}};
    k += std::clamp(change, -k / 2, k);
  }
  return {};
}

LogDensity weibull_log_density(const Theta& t) {
  return [t, lead = std::log(t[0] / t[1])](double x) {
    const double y = std::log(x / t[1]);
    return lead + (t[0] - 1) * y - std::exp(t[0] * y);
  };
}

/// The parameters are the median, which is exp(mu), and sigma.
FirstEstimate estimate_lognormal(const SortedValues& v) {
  const SortedValues logs = v.with([](Point& x) { x.value = std::log(x.value); });
  return provided(v.min() > 0, {std::exp(logs.mean), logs.sd});
}

LogDensity lognormal_log_density(const Theta& t) {
  return [t, mu = std::log(t[0]), lead = -std::log(t[1] * std::sqrt(2 * std::numbers::pi))](double x) {
    const double y = std::log(x), z = (y - mu) / t[1];
    return lead - y - z * z / 2;
  };
}

/// Each phase has half the mean.
FirstEstimate estimate_phases(const SortedValues& v) {
  const double squared = v.sd / v.mean * (v.sd / v.mean),
               p = (1 + std::sqrt((squared - 1) / (squared + 1))) / 2;
  return provided(v.min() >= 0 && squared > 1, {p, v.mean / (2 * p), v.mean / (2 * (1 - p))}, false);
}

LogDensity phases_log_density(const Theta& t) {
  return [t, lead1 = std::log(t[0] / t[1]), lead2 = std::log((1 - t[0]) / t[2])](double x) {
    const double a = lead1 - x / t[1], b = lead2 - x / t[2];
    return std::max(a, b) + std::log(1 + std::exp(-std::abs(a - b)));
  };
}

FirstEstimate estimate_pareto(const SortedValues& v) {
  return provided(v.min() > 0, {1 / v.average([&](double x) { return std::log(x / v.min()); }), v.min()});
}

LogDensity pareto_log_density(const Theta& t) {
  return [t, lead = std::log(t[0] / t[1])](double x) {
    return x < t[1] ? -unbounded : lead - (t[0] + 1) * std::log(x / t[1]);
  };
}

/// The beta with the values' mean and variance. Its ends are 0 and 1, or else a little beyond the values.
FirstEstimate estimate_beta(const SortedValues& v, bool scaled) {
  const double low = scaled ? v.min() - v.sd / 10 : 0, high = scaled ? v.max() + v.sd / 10 : 1;
  const double mean = (v.mean - low) / (high - low), sd = v.sd / (high - low),
               total = mean * (1 - mean) / (sd * sd) - 1;
  return provided(scaled || (v.min() > 0 && v.max() < 1), {mean * total, (1 - mean) * total, low, high},
                  false);
}

LogDensity beta_log_density(const Theta& t) {
  const double width = t[3] - t[2],
               lead = log_gamma(t[0] + t[1]) - log_gamma(t[0]) - log_gamma(t[1]) - std::log(width);
  return [=](double x) {
    return lead + (t[0] - 1) * std::log((x - t[2]) / width) + (t[1] - 1) * std::log((t[3] - x) / width);
  };
}

Distribution scaled_beta(const Theta& t) {
  const Distribution stretched = (t[3] - t[2]) * Beta{t[0], t[1]};
  return t[2] == 0 ? stretched : t[2] + stretched;
}

/// The ends and the mode's share of the way between them, for a mean of (low + weight mode + high) /
/// (weight + 2).
FirstEstimate estimate_peak(const SortedValues& v, double weight) {
  const double low = v.min() - v.sd / 10, high = v.max() + v.sd / 10, mean = (v.mean - low) / (high - low);
  return {{low, high, std::clamp(((weight + 2) * mean - 1) / weight, 0.02, 0.9)}, false};
}

double mode_of(const Theta& t) { return std::min(t[1], t[0] + t[2] * (t[1] - t[0])); }

LogDensity triangular_log_density(const Theta& t) {
  return [t, mode = mode_of(t), peak = 2 / (t[1] - t[0])](double x) {
    return std::log(peak * (x < mode ? (x - t[0]) / (mode - t[0]) : (t[1] - x) / (t[1] - mode)) *
                    (x >= t[0] && x <= t[1]));
  };
}

LogDensity uniform_log_density(const Theta& t) {
  return [t, lead = -std::log(t[1] - t[0])](double x) { return x < t[0] || x > t[1] ? -unbounded : lead; };
}

/// The peak must stay above the floor: with only a tail left, a symmetric family would pass for others.
Distribution cut_at(const Distribution& d, double peak, double floor) {
  if (peak < floor) refuse_parameter("a fit", "its peak", "at least 0", peak);
  return std::isinf(floor) ? d : Truncated{d, floor};
}

LogDensity normal_log_density(double floor, const Theta& t) {
  const double mean = t[0], sd = t[1], kept = mean < floor ? NAN : normal_cdf((mean - floor) / sd);
  const double lead = -std::log(kept * sd * std::sqrt(2 * std::numbers::pi));
  return [=](double x) { return lead - (x - mean) / sd * ((x - mean) / sd) / 2; };
}

/// With many more degrees of freedom it is the normal.
double degrees_of(const Theta& t) { return std::clamp(t[2], 0.1, 200.0); }

/// With much of one tail cut off, it would mimic skewed times, and give them a tail that they lack.
FirstEstimate estimate_student(double floor, const SortedValues& v) {
  const double median = v.quantile(0.5), middle_half = v.quantile(0.75) - v.quantile(0.25);
  return provided(median - floor >= 4 * middle_half, {median, middle_half > 0 ? middle_half / 1.5 : v.sd, 5},
                  false);
}

LogDensity student_log_density(double floor, const Theta& t) {
  const double peak = t[0], scale = t[1], df = degrees_of(t);
  const double kept = peak < floor ? NAN : student_cdf(df, (peak - floor) / scale);
  const double lead =
      log_gamma((df + 1) / 2) - log_gamma(df / 2) - std::log(kept * scale * std::sqrt(df * std::numbers::pi));
  return [=](double x) {
    return lead - (df + 1) / 2 * std::log(1 + (x - peak) / scale * ((x - peak) / scale) / df);
  };
}

}  // namespace

std::vector<Family> count_families(double floor) {
  using enum Role;
  // clang-format off
  return with_shifted(
      {{"bernoulli", {share}, [](auto& v) { return provided(v.min() >= 0 && v.max() <= 1, {v.mean}); },
        [](auto& t) { return binomial_mass({1, t[0]}); }, [](auto& t) { return Bernoulli{t[0]}; }, true},
       {"binomial", {whole, share}, [](auto& v) { return estimate_trials(v, false); }, binomial_mass,
        [](auto& t) { return Binomial{as_whole(t[0]), t[1]}; }, true},
       {"equilikely", {bottom, top}, estimate_ends,
        [](auto& t) { return uniform_log_density({t[0], t[1] + 1}); },
        [](auto& t) { return Equilikely{as_whole(t[0]), as_whole(t[1])}; }, true}},
      {{"geometric", {share}, [](auto& v) { return provided(v.min() >= 0, {v.mean / (1 + v.mean)}); },
        [](auto& t) { return [t](double k) { return times_log(k, t[0]) + std::log1p(-t[0]); }; },
        [](auto& t) { return Geometric{t[0]}; }, true},
       {"poisson", {positive}, [](auto& v) { return provided(v.min() >= 0, {v.mean}); },
        [](auto& t) { return [t](double k) { return times_log(k, t[0]) - t[0] - log_gamma(k + 1); }; },
        [](auto& t) { return Poisson{t[0]}; }, true},
       {"pascal", {whole, share}, [](auto& v) { return estimate_trials(v, true); }, pascal_mass,
        [](auto& t) { return Pascal{as_whole(t[0]), t[1]}; }, true}},
      floor);
}

std::vector<Family> duration_families(double floor) {
  using enum Role;
  return with_shifted(
      {{"erlang", {whole, positive}, estimate_erlang, gamma_log_density,
        [](auto& t) { return Erlang{as_whole(t[0]), t[1] / t[0]}; }},
       {"hyperexponential", {share, positive, positive}, estimate_phases, phases_log_density,
        [](auto& t) { return Hyperexponential{t[0], t[1], t[2]}; }},
       {"pareto", {positive, bottom}, estimate_pareto, pareto_log_density,
        [](auto& t) { return Pareto{t[0], t[1]}; }}},
      {{"exponential", {positive}, [](auto& v) { return provided(v.min() >= 0, {v.mean}); },
        [](auto& t) { return [t, lead = -std::log(t[0])](double x) { return lead - x / t[0]; }; },
        [](auto& t) { return Exponential{t[0]}; }},
       {"gamma", {positive, positive}, estimate_gamma, gamma_log_density,
        [](auto& t) { return Gamma{t[0], t[1] / t[0]}; }},
       {"weibull", {positive, positive}, estimate_weibull, weibull_log_density,
        [](auto& t) { return Weibull{t[0], t[1]}; }},
       {"lognormal", {positive, positive}, estimate_lognormal, lognormal_log_density,
        [](auto& t) { return Lognormal{std::log(t[0]), t[1]}; }}},
      floor);
}

std::vector<Family> continuous_families(double floor) {
  using enum Role;
  std::vector<Family> families = duration_families(floor);
  families.insert(families.end(),
      {{"uniform", {bottom, top}, estimate_ends, uniform_log_density,
        [](auto& t) { return Uniform{t[0], t[1]}; }},
       {"triangular", {bottom, top, share}, [](auto& v) { return estimate_peak(v, 1); },
        triangular_log_density, [](auto& t) { return Triangular{t[0], mode_of(t), t[1]}; }},
       {"pert", {bottom, top, share}, [](auto& v) { return estimate_peak(v, 4); },
        [](auto& t) { return beta_log_density({1 + 4 * t[2], 5 - 4 * t[2], t[0], t[1]}); },
        [](auto& t) { return Pert{t[0], mode_of(t), t[1]}; }},
       {"beta", {positive, positive}, [](auto& v) { return estimate_beta(v, false); },
        [](auto& t) { return beta_log_density({t[0], t[1], 0, 1}); },
        [](auto& t) { return Beta{t[0], t[1]}; }},
       {"scaled beta", {positive, positive, bottom, top}, [](auto& v) { return estimate_beta(v, true); },
        beta_log_density, scaled_beta, false, "beta"},
       {"normal", {location, positive},
        [=](auto& v) { return FirstEstimate{{v.mean, v.sd}, v.mean - floor > 5 * v.sd}; },
        std::bind_front(normal_log_density, floor),
        [=](auto& t) { return cut_at(Normal{t[0], t[1]}, t[0], floor); }},
       {"student", {location, positive, positive}, std::bind_front(estimate_student, floor),
        std::bind_front(student_log_density, floor),
        [=](auto& t) { return cut_at(t[0] + t[1] * Student{degrees_of(t)}, t[0], floor); }}});
  return families;
  // clang-format on
}

std::pair<double, double> gap_range(const SortedValues& values, double end, double next, double room) {
  const double most = std::min(room, 10 * (values.max() - values.min()));
  return {std::min(most, std::max(std::min(std::abs(next - end), most) / 10, 1e-14 * std::abs(end))), most};
}

}  // namespace sojourn::detail::fitting
