// Each check, with its threshold.
#include "sojourn/analysis/soundness.hpp"

#include <algorithm>
#include <cmath>

namespace sojourn::detail {
namespace {

using Rule = Doubt::Rule;

constexpr double fewest_effective_pieces = 12;
constexpr double most_correlation = 0.25;
constexpr double most_correlation_after_passing = 0.5;
constexpr double most_rise = 3.5;
constexpr double most_error_in_mean_square = 0.1;
constexpr std::size_t fewest_runs_that_saw_it = 10;

// With fewer draws, chance alone often moves the mean square of a light tail by a tenth.
constexpr double many_draws = 20'000;

// How many saw what the metric counts. For a share that is nearly always 1, that is any other value.
std::size_t that_saw_it(std::span<const Batch> groups, bool share) {
  const auto not_zero = std::ranges::count_if(groups, [](Batch b) { return b.total != 0; });
  const auto not_one =
      std::ranges::count_if(groups, [](Batch b) { return std::abs(b.total - b.weight) > 1e-9 * b.weight; });
  return static_cast<std::size_t>(share ? std::min(not_zero, not_one) : not_zero);
}

// Nothing in the runs tells what cannot happen from what has yet to, so such a metric gets no interval.
Doubt doubt_of_constant(const Round& round, const Column& column, const Measurement& measurement) {
  const double mean = measurement.interval.mean, weight = total_weight(measurement.groups);
  const bool always = column.label.kind == Metric::Kind::share && std::abs(mean - 1) < 1e-9;
  if (!round.random || (mean != 0 && !always) || column.label.kind == Metric::Kind::quantile) return {};
  const bool observations = column.label.is_mean() && !column.counts.empty();
  return {always ? Rule::all_seen : Rule::none_seen,
          observations ? weight : static_cast<double>(round.runs()), observations ? "" : "runs"};
}

// A distribution that is drawn less than twice a run sets the scene, and more runs would tell no more of it.
Doubt doubt_of_draws(const Round& round, Rule missed) {
  for (const auto& [law, column] : round.draws) {
    const PointEstimate seen = ratio_estimate(column.groups);
    const double count = total_weight(column.groups);
    if (count < 2 * static_cast<double>(round.runs()) || !std::isfinite(seen.value)) continue;
    // The wait in a queue has no variance if the service time has no third moment.
    if (column.tail_index <= (round.long_run() ? 3 : 2)) return {Rule::infinite_tail, column.tail_index, law};
    if (!(std::abs(seen.value - column.mean_square) > most_error_in_mean_square * column.mean_square))
      continue;
    if (count >= many_draws ||
        (seen.value < column.mean_square && !(seen.interval(0.999).high >= column.mean_square)))
      return {missed, seen.value / column.mean_square, law};
  }
  return {};
}

Doubt doubt_of_value(const Measurement& measurement) {
  if (!measurement.possible) return {Rule::unpooled};
  return {std::isfinite(measurement.interval.mean) ? Rule::none : Rule::no_value};
}

// What holds for every metric of the long run.
Doubt doubt_of_long_runs(const Round& round) {
  if (round.deadlock) return {Rule::deadlock};
  if (round.uncut) return {Rule::reset};
  if (round.asleep > pieces_in_run * round.piece) return {Rule::asleep, round.asleep};
  return {};
}

double piece_correlation(const Measurement& measurement) {
  return lag1_correlation(ratio_estimate(measurement.pieces).residuals, pieces_in_run) * pieces_in_run /
         (pieces_in_run - 1);
}

// A number that is known only for a whole run has a long-run value if it is the same for a quarter of the
// run.
Doubt doubt_of_whole_runs(const Measurement& measurement) {
  std::vector<Batch> early;
  for (std::size_t i = pieces_in_run / 4 - 1; i < measurement.pieces.size(); i += pieces_in_run)
    early.push_back(measurement.pieces[i]);
  PointEstimate change = measurement.interval.source;
  change.add(ratio_estimate(early), -1);
  if (!(std::abs(change.value) <= 2 * change.standard_error()))
    return {Rule::run_length, std::abs(change.value) / change.standard_error()};
  const std::vector<double>& residuals = measurement.interval.source.residuals;
  const bool few = measurement.interval.half_width > 0 &&
                   effective_count(residuals) < std::fmin(std::ssize(residuals) / 5.0, 12);
  return {few ? Rule::heavy_tail : Rule::none};
}

bool is_cut_into_pieces(const Column& column, const Measurement& measurement) {
  return column.label.adds_up() || measurement.bounded;
}

}  // namespace

bool has_few_deciders(std::span<const double> residuals) {
  return effective_count(residuals) < fewest_effective_pieces;
}

bool is_rare(std::span<const Batch> parts, bool share) {
  return 2 * that_saw_it(parts, share) < parts.size();
}

Doubt doubt_of_residuals(const PointEstimate& estimate) {
  const double n = std::max<double>(static_cast<double>(estimate.residuals.size()), 20),
               skew = estimate.skewness();
  return {std::abs(skew) > 2.4 * std::sqrt(n / 20) ? Rule::skewed : Rule::none, skew};
}

Doubt doubt_of_groups(std::span<const Batch> groups, const PointEstimate& estimate, bool share) {
  const std::size_t seen = that_saw_it(groups, share);
  if (seen < 2 || (seen < fewest_runs_that_saw_it && 2 * seen <= groups.size()))
    return {Rule::few_runs, static_cast<double>(seen)};
  return doubt_of_residuals(estimate);
}

Doubt doubt_of_given_runs(const Round& round, const Column& column, const Measurement& measurement) {
  if (Doubt doubt = doubt_of_value(measurement)) return doubt;
  if (round.runs() == 1) return {round.random ? Rule::one_run : Rule::none};
  const bool constant =
      measurement.interval.half_width == 0 && measurement.interval.source.standard_error() == 0;
  if (constant && std::ranges::count_if(measurement.groups, [](Batch b) { return b.weight != 0; }) > 1)
    return doubt_of_constant(round, column, measurement);
  if (Doubt doubt = measurement.bounded ? Doubt{} : doubt_of_draws(round, Rule::tail_unseen)) {
    if (doubt.rule == Rule::infinite_tail) doubt.rule = Rule::no_variance;
    return doubt;
  }
  PointEstimate ratio = ratio_estimate(measurement.groups);
  return doubt_of_groups(measurement.groups, ratio, measurement.bounded);
}

double rise_within_runs(std::span<const Batch> pieces) {
  const PointEstimate whole = ratio_estimate(pieces);
  std::vector<Batch> rises(pieces.size() / pieces_in_run, {0, 1});
  for (std::size_t i = 0; i < pieces.size(); ++i)
    rises[i / pieces_in_run].total +=
        i % pieces_in_run < pieces_in_run / 2 ? -whole.residuals[i] : whole.residuals[i];
  const PointEstimate rise = ratio_estimate(rises);
  return std::abs(rise.value) > 1e-12 * std::abs(whole.value) ? rise.value / rise.standard_error() : 0;
}

Doubt doubt_of_round(const Round& round, const Column& column, const Measurement& measurement) {
  const bool long_run = round.long_run();
  if (Doubt doubt = long_run ? doubt_of_long_runs(round) : Doubt{}) return doubt;
  if (Doubt doubt = doubt_of_value(measurement)) return doubt;
  const bool whole_runs = long_run && !is_cut_into_pieces(column, measurement);
  if (Doubt doubt = whole_runs ? doubt_of_whole_runs(measurement) : Doubt{}) return doubt;

  const std::vector<Batch>& parts = long_run && !whole_runs ? measurement.pieces : measurement.groups;
  const PointEstimate ratio = ratio_estimate(parts);
  if (ratio.standard_error() == 0 && std::ranges::count_if(parts, [](Batch b) { return b.weight != 0; }) > 1)
    return doubt_of_constant(round, column, measurement);
  Doubt of_draws = measurement.bounded ? Doubt{} : doubt_of_draws(round, Rule::tail_missed);
  if (whole_runs || of_draws.rule == Rule::infinite_tail) return of_draws;

  const bool few = has_few_deciders(ratio.residuals);
  if (few && is_rare(parts, measurement.bounded)) return {Rule::rare};
  if (long_run) {
    const double rise = rise_within_runs(parts), correlation = piece_correlation(measurement);
    if (correlation > most_correlation || std::abs(rise) > most_rise)
      return {
          rise > most_rise && correlation > most_correlation_after_passing ? Rule::growth : Rule::unsettled,
          correlation};
  }
  return few ? Doubt{Rule::heavy_tail} : of_draws;
}

std::vector<Doubt> RoundJudge::judge(const Round& round, const std::vector<Measurement>& measurements) {
  std::vector<Doubt> doubts;
  for (std::size_t i = 0; i < measurements.size(); ++i) {
    const Column& column = round.columns()[i];
    const Measurement& measurement = measurements[i];
    Doubt doubt = doubt_of_round(round, column, measurement);
    // Only what chance cannot explain takes a pass back. A finer sieve would bias the answer.
    const bool by_chance = doubt.rule == Rule::rare || doubt.rule == Rule::heavy_tail ||
                           doubt.rule == Rule::tail_missed ||
                           (doubt.rule == Rule::run_length && doubt.number <= most_rise) ||
                           (doubt.rule == Rule::unsettled && doubt.number <= most_correlation_after_passing);
    if (doubt && !by_chance) passed_.erase(column.label.name);
    if (passed_.contains(column.label.name)) {
      doubt = {};
    } else if (!doubt && measurement.interval.half_width != 0) {
      passed_.insert(column.label.name);
      doubt = {Rule::unconfirmed};
    }
    doubts.push_back(std::move(doubt));
  }
  // While a queue still grows, what has not happened may well be on its way.
  if (std::ranges::count(doubts, Rule::growth, &Doubt::rule) > 0)
    for (Doubt& doubt : doubts)
      if (doubt.rule == Rule::none_seen) doubt.rule = Rule::none_yet;
  return doubts;
}

bool may_pass_later(const Doubt& doubt) {
  return !doubt.leaves_estimate() && doubt.rule != Rule::no_value && doubt.rule != Rule::unpooled &&
         doubt.rule != Rule::infinite_tail && doubt.rule != Rule::deadlock;
}

}  // namespace sojourn::detail
