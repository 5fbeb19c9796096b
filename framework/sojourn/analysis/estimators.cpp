// The ratio, which serves for means, shares, counts and plain values, and the quantile, which inverts one.
#include "sojourn/analysis/estimators.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace sojourn::detail {

// `own` is the mean of the runs' own quantiles, which they know more finely than the pooled counts do.
static Measurement measure_quantile(const Round& round, Measurement own,
                                    std::map<int, PooledQuantiles>& pools, double confidence) {
  const bool settled = round.runs() == 1 || (own.interval.half_width == 0 && !round.random);
  if (settled || std::isnan(own.interval.mean)) return own;
  const int parent = own.label().parent;
  const Column* tally = parent < 0 ? nullptr : &round.columns[parent];
  if (!tally || !tally->pooled || tally->counts.empty()) return {own.column};

  const PooledQuantiles& pooled = pools.try_emplace(parent, tally->counts).first->second;
  const double p = own.label().level;
  Measurement result{.column = own.column, .groups = pooled.above(p, tally->counts), .bounded = true};
  result.groups.resize(own.groups.size());
  const PointEstimate share = ratio_estimate(result.groups);
  result.interval = make_interval(pooled.estimate(p, share), pooled.interval(p, share, confidence));
  // It lies well within a value that many observations have, as a median delay of 0 does.
  const double odds = share.value / (1 - share.value) * p / (1 - p);
  if (own.interval.half_width == 0 &&
      (result.interval.source.slack > 0 || odds < 0.5 || odds > 2 || share.standard_error() == 0))
    return own;
  result.pieces = pooled.above(p, tally->piece_counts);
  result.pieces.resize(own.pieces.size());
  for (std::size_t i = result.pieces.size(); i-- > 0;)
    if (i % pieces_in_run > 0) result.pieces[i] = result.pieces[i] - result.pieces[i - 1];
  return result;
}

Interval make_interval(PointEstimate estimate, Bounds bounds) {
  return {estimate.value, bounds.low, bounds.high, (bounds.high - bounds.low) / 2, std::move(estimate)};
}

Interval ratio_interval(const Round& round, const MetricLabel& label, std::span<const Batch> groups,
                        double confidence) {
  PointEstimate estimate = ratio_estimate(groups);
  Bounds bounds = estimate.interval(confidence);
  if (label.kind == Metric::Kind::share && bounds.low < bounds.high)
    bounds = {std::max(bounds.low, std::min(0.0, estimate.value)),
              std::min(bounds.high, std::max(1.0, estimate.value))};
  if (!round.random && round.runs() == 1) estimate.residuals.clear();  // It is exact.
  return make_interval(std::move(estimate), bounds);
}

std::vector<Measurement> measure(const Round& round, double confidence) {
  std::vector<Measurement> all;
  std::map<int, PooledQuantiles> pools;  // by the place of the tally
  for (const Column& column : round.columns) {
    Measurement& ratio = all.emplace_back(Measurement{.column = &column, .groups = round.groups_of(column)});
    ratio.interval = ratio_interval(round, column.label, ratio.groups, confidence);
    ratio.bounded = column.label.kind == Metric::Kind::share;
    if (round.long_run()) ratio.pieces = round.pieces_of(column);
    if (column.label.kind == Metric::Kind::quantile)
      ratio = measure_quantile(round, ratio, pools, confidence);
  }
  return all;
}

}  // namespace sojourn::detail
