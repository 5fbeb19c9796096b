// Chooses the sums and the metrics, fits the coefficients, and keeps the identities among metrics.
#include "sojourn/analysis/controls.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sojourn/analysis/ridge.hpp"
#include "sojourn/analysis/soundness.hpp"

namespace sojourn::detail {
namespace {

using Numbers = std::vector<double>;

constexpr double least_gain = 1.2;

// What the noise of the runs would hide must stay small beside the interval: the effects of their two ends,
// and of events too rare to have been met.
constexpr double most_gain = 25;

// A sum whose mean is this many standard errors from 0 shows draws that are not what they seem.
constexpr double most_drift = 6;

double dot(const Numbers& a, const Numbers& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

Numbers plus(Numbers sum, const Numbers& more, double factor) {
  for (std::size_t i = 0; i < more.size(); ++i) sum[i] += factor * more[i];
  return sum;
}

// A round's rows are the pieces of its groups, or on a horizon the groups themselves.
Numbers by_group(const Numbers& rows, const Round& round) {
  Numbers groups(round.groups());
  for (std::size_t i = 0; i < rows.size(); ++i) groups[i * groups.size() / rows.size()] += rows[i];
  return groups;
}

double group_variance(const Numbers& rows, const Round& round) {
  const Numbers groups = by_group(rows, round);
  return dot(groups, groups);
}

// The columns to regress on, with their names entered in `controls`. None if any sum is in doubt.
std::vector<Numbers> choose_sums(const Round& round, Controls& controls) {
  std::vector<Numbers> columns;
  if (round.long_tail || round.groups() < 8) return {};
  for (const auto& [key, source] : round.sources) {
    if (2 * source.runs < round.runs()) continue;  // Its parameters are those of a few runs only.
    for (std::size_t place = 0; place < source.width; ++place) {
      Numbers column = round.sums_of(key, place);
      if (dot(column, column) < 1e-12) continue;
      std::vector<Batch> groups;
      for (const double sum : by_group(column, round)) groups.push_back({sum, 1});
      const PointEstimate drift = ratio_estimate(groups);
      if (!(std::abs(drift.value) < most_drift * drift.standard_error())) return {};
      controls.sums.emplace_back(key, place);
      columns.push_back(std::move(column));
    }
  }
  return columns;
}

struct MetricFit {
  double weight;
  Numbers residuals, left = residuals;  // Before the correction, and after it.
  Numbers coefficients = {};            // For residuals of the estimate, and none if it is left as it is.
};

// The correction is made smaller until no few rows decide what is left.
void correct(MetricFit& metric, const RidgeFit& fit, const Round& round) {
  const double before = group_variance(metric.residuals, round);
  const double least = group_variance(plus(metric.residuals, fit.predictions, -1), round) / before;
  const double whole = 1 - std::sqrt(std::fmax(1 / most_gain - least, 0) / (1 - least));
  for (const double share : {whole, 0.75, 0.5}) {
    const Numbers left = plus(metric.residuals, fit.predictions, -share);
    if (!(group_variance(left, round) * least_gain < before) || has_few_deciders(left)) continue;
    metric.left = left;
    metric.coefficients = plus(Numbers(fit.coefficients.size()), fit.coefficients, share);
    return;
  }
}

// Those of the metrics that a correction could apply to, by name.
std::map<std::string, MetricFit> fit_metrics(const Round& round, const std::vector<Numbers>& columns) {
  std::map<std::string, MetricFit> metrics;
  if (columns.empty()) return metrics;
  const auto regress = ridge_on(columns);
  for (const Column& column : round.columns) {
    const MetricLabel& label = column.label;
    const bool whole_run = label.kind == Metric::Kind::observations ||
                           label.kind == Metric::Kind::left_waiting ||
                           (label.kind == Metric::Kind::value && !label.detail);
    if (!label.adds_up() && (round.long_run() || !whole_run)) continue;
    const std::vector<Batch> rows = round.long_run() ? round.pieces_of(column) : round.groups_of(column);
    PointEstimate estimate = ratio_estimate(rows);
    if (!(estimate.standard_error() > 0)) continue;
    MetricFit metric{total_weight(rows), std::move(estimate.residuals)};
    if (!is_rare(rows, label.kind == Metric::Kind::share)) correct(metric, regress(metric.residuals), round);
    metrics.emplace(label.name, std::move(metric));
  }
  return metrics;
}

// Metrics of the same weight may add up, as delay and service do to the wait. So one whose residuals are a
// combination of earlier ones' takes that combination of their coefficients. Those that are left as they are
// go first, and then those with the least variance.
void keep_identities(std::vector<MetricFit*> family, std::size_t sums) {
  // With as many metrics as rows, any would seem to be a combination of the others.
  if (family.size() + 2 > family.front()->residuals.size()) {
    for (MetricFit* metric : family) metric->coefficients.clear();
    return;
  }
  std::ranges::stable_sort(family, {}, [](const MetricFit* metric) {
    return std::pair(!metric->coefficients.empty(), dot(metric->left, metric->left));
  });
  std::vector<std::pair<Numbers, Numbers>> basis;  // Residuals at right angles, each with its coefficients.
  for (MetricFit* metric : family) {
    Numbers rest = metric->residuals, implied(sums);
    for (const auto& [residuals, coefficients] : basis) {
      const double factor = dot(rest, residuals) / dot(residuals, residuals);
      rest = plus(std::move(rest), residuals, -factor);
      implied = plus(std::move(implied), coefficients, factor);
    }
    if (dot(rest, rest) > 1e-12 * dot(metric->residuals, metric->residuals))
      basis.emplace_back(rest, plus(plus(Numbers(sums), metric->coefficients, 1), implied, -1));
    else
      metric->coefficients = dot(implied, implied) > 0 ? implied : Numbers();
  }
}

// Common random numbers may already cancel more noise than the corrections of two scenarios would add.
void leave_where_pairs_do_better(std::vector<std::map<std::string, MetricFit>>& scenarios,
                                 const Round& round) {
  for (auto& [name, first] : scenarios.front()) {
    const auto loses = [&, &name = name, &first = first](const auto& metrics) {
      const auto other = metrics.find(name);
      return other != metrics.end() &&
             !(group_variance(plus(first.left, other->second.left, -1), round) <
               group_variance(plus(first.residuals, other->second.residuals, -1), round));
    };
    if (std::none_of(scenarios.begin() + 1, scenarios.end(), loses)) continue;
    for (auto& metrics : scenarios)
      if (const auto metric = metrics.find(name); metric != metrics.end())
        metric->second.coefficients.clear();
  }
}

}  // namespace

std::vector<Controls> fit_controls(std::span<const Round* const> rounds) {
  std::vector<Controls> all(rounds.size());
  std::vector<std::map<std::string, MetricFit>> scenarios;
  for (std::size_t s = 0; s < rounds.size(); ++s) {
    scenarios.push_back(fit_metrics(*rounds[s], choose_sums(*rounds[s], all[s])));
    // A scenario that cannot be corrected would no longer be paired with the others.
    if (scenarios.back().empty()) return std::vector<Controls>(rounds.size());
  }
  leave_where_pairs_do_better(scenarios, *rounds.front());
  for (std::size_t s = 0; s < rounds.size(); ++s) {
    std::map<float, std::vector<MetricFit*>> families;  // Weights that are equal may differ by rounding.
    for (auto& [name, metric] : scenarios[s]) families[static_cast<float>(metric.weight)].push_back(&metric);
    for (const auto& [weight, family] : families) keep_identities(family, all[s].sums.size());
    for (const auto& [name, metric] : scenarios[s])
      if (!metric.coefficients.empty())
        all[s].metrics[name] = {
            plus(Numbers(all[s].sums.size()), metric.coefficients, metric.weight),
            group_variance(metric.residuals, *rounds[s]) / group_variance(metric.left, *rounds[s])};
  }
  return all;
}

void apply_controls(const Controls& controls, const Round& round, std::vector<Measurement>& measurements,
                    double confidence) {
  if (round.long_tail) return;
  std::vector<Numbers> sums;
  sums.reserve(controls.sums.size());
  for (const auto& [source, place] : controls.sums)
    sums.push_back(by_group(round.sums_of(source, place), round));
  std::vector<std::pair<Measurement*, Interval>> corrected;
  for (Measurement& measurement : measurements) {
    const auto correction = controls.metrics.find(measurement.name());
    if (correction == controls.metrics.end()) continue;
    std::vector<Batch> groups = measurement.groups;
    Bounds range;
    for (std::size_t g = 0; g < groups.size(); ++g) {
      range = {std::fmin(range.low, groups[g].mean()), std::fmax(range.high, groups[g].mean())};
      for (std::size_t j = 0; j < sums.size(); ++j)
        groups[g].total -= correction->second.coefficients[j] * sums[j][g];
    }
    corrected.emplace_back(&measurement, ratio_interval(round, measurement.label(), groups, confidence));
    // No estimate may go where no run has been. To keep the identities, none is corrected then.
    if (const double mean = corrected.back().second.mean; !(range.low < mean && mean < range.high)) return;
  }
  for (auto& [measurement, interval] : corrected) {
    measurement->gain =
        std::pow(measurement->interval.source.standard_error() / interval.source.standard_error(), 2);
    measurement->interval = std::move(interval);
  }
}

}  // namespace sojourn::detail
