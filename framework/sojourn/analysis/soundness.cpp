// Each check, with its threshold.
#include "sojourn/analysis/soundness.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sojourn/text/numbers.hpp"
#include "sojourn/text/quoting.hpp"

namespace sojourn::detail {
namespace {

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
Doubt doubt_of_constant(const Round& round, const Measurement& measurement) {
  const MetricLabel& label = measurement.label();
  const double mean = measurement.interval.mean;
  const bool always = label.kind == Metric::Kind::share && std::abs(mean - 1) < 1e-9;
  if (!round.random || (mean != 0 && !always) || label.kind == Metric::Kind::quantile) return {};
  const Doubt::Rule& rule = always ? Doubt::all_seen : Doubt::none_seen;
  if (label.is_mean() && !measurement.column->counts.empty()) return {rule, total_weight(measurement.groups)};
  return {rule, static_cast<double>(round.runs()), " runs"};
}

// A distribution that is drawn less than twice a run sets the scene, and more runs would tell no more of it.
Doubt doubt_of_draws(const Round& round, const Doubt::Rule& missed, const Doubt::Rule& infinite) {
  for (const auto& [law, column] : round.draws) {
    const PointEstimate seen = ratio_estimate(column.groups);
    const double count = total_weight(column.groups), tail = column.tail_index, known = column.mean_square;
    if (count < 2 * static_cast<double>(round.runs()) || !std::isfinite(seen.value)) continue;
    // The wait in a queue has no variance if the service time has no third moment.
    if (tail <= (round.long_run() ? 3 : 2))
      return {infinite, tail,
              excerpt(law) + " has no " +
                  (tail <= 1   ? "mean"
                   : tail <= 2 ? "variance"
                               : "third moment")};
    if (!(std::abs(seen.value - known) > most_error_in_mean_square * known)) continue;
    if (count >= many_draws || (seen.value < known && !(seen.interval(0.999).high >= known)))
      return {missed, 0,
              fmt::format("the runs have seen too little of {}, whose draws have {:.0f}% of its mean square",
                          excerpt(law), 100 * (seen.value / known))};
  }
  return {};
}

Doubt doubt_of_value(const Measurement& measurement) {
  if (measurement.groups.empty()) return Doubt::unpooled;
  return std::isfinite(measurement.interval.mean) ? Doubt::none : Doubt::not_finite;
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
    return {Doubt::run_length, std::abs(change.value) / change.standard_error()};
  const std::vector<double>& residuals = measurement.interval.source.residuals;
  const bool few = measurement.interval.half_width > 0 &&
                   effective_count(residuals) < std::fmin(std::ssize(residuals) / 5.0, 12);
  return few ? Doubt::heavy_tail : Doubt::none;
}

bool has_two_weights(std::span<const Batch> parts) {
  return std::ranges::count_if(parts, [](Batch b) { return b.weight != 0; }) > 1;
}

}  // namespace

bool has_few_deciders(std::span<const double> residuals) {
  return effective_count(residuals) < fewest_effective_pieces;
}

bool is_rare(std::span<const Batch> parts, bool share) {
  return 2 * that_saw_it(parts, share) < parts.size();
}

Doubt doubt_of_residuals(const PointEstimate& estimate) {
  const double n = std::max<double>(static_cast<double>(estimate.residuals.size()), 20);
  return std::abs(estimate.skewness()) > 2.4 * std::sqrt(n / 20) ? Doubt::skewed : Doubt::none;
}

Doubt doubt_of_groups(std::span<const Batch> groups, bool share) {
  const std::size_t seen = that_saw_it(groups, share);
  if (seen < 2 || (seen < fewest_runs_that_saw_it && 2 * seen <= groups.size()))
    return {Doubt::few_runs, static_cast<double>(seen)};
  return doubt_of_residuals(ratio_estimate(groups));
}

Doubt doubt_of_given_runs(const Round& round, const Measurement& measurement) {
  if (round.deadlock) return Doubt::deadlock;
  if (Doubt doubt = doubt_of_value(measurement)) return doubt;
  if (round.runs() == 1) return round.random ? Doubt::one_run : Doubt::none;
  const Interval& interval = measurement.interval;
  if (interval.half_width == 0 && interval.source.standard_error() == 0 &&
      has_two_weights(measurement.groups))
    return doubt_of_constant(round, measurement);
  const Doubt of_draws =
      measurement.bounded ? Doubt() : doubt_of_draws(round, Doubt::tail_unseen, Doubt::no_variance);
  return of_draws ? of_draws : doubt_of_groups(measurement.groups, measurement.bounded);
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

Doubt doubt_of_round(const Round& round, const Measurement& measurement) {
  const bool long_run = round.long_run();
  if (round.deadlock) return Doubt::deadlock;
  if (round.uncut) return Doubt::reset;
  if (long_run && round.asleep > pieces_in_run * round.piece) return {Doubt::asleep, round.asleep};
  if (Doubt doubt = doubt_of_value(measurement)) return doubt;
  const bool whole_runs = long_run && !measurement.label().adds_up() && !measurement.bounded;
  if (Doubt doubt = whole_runs ? doubt_of_whole_runs(measurement) : Doubt()) return doubt;

  const std::vector<Batch>& parts = long_run && !whole_runs ? measurement.pieces : measurement.groups;
  const PointEstimate ratio = ratio_estimate(parts);
  if (ratio.standard_error() == 0 && has_two_weights(parts)) return doubt_of_constant(round, measurement);
  Doubt of_draws =
      measurement.bounded ? Doubt() : doubt_of_draws(round, Doubt::tail_missed, Doubt::infinite_tail);
  if (whole_runs || of_draws.is(Doubt::infinite_tail)) return of_draws;

  const bool few = has_few_deciders(ratio.residuals);
  if (few && is_rare(parts, measurement.bounded)) return Doubt::rare;
  if (long_run) {
    const double rise = rise_within_runs(parts);
    const double correlation =
        lag1_correlation(ratio.residuals, pieces_in_run) * pieces_in_run / (pieces_in_run - 1);
    if (rise > most_rise && correlation > most_correlation_after_passing) return Doubt::growth;
    if (correlation > most_correlation || std::abs(rise) > most_rise) return {Doubt::unsettled, correlation};
  }
  return few ? Doubt::heavy_tail : of_draws;
}

std::set<std::string> judge_round(const Round& round, std::vector<Measurement>& measurements,
                                  std::set<std::string> passed) {
  bool grows = false;
  for (Measurement& measurement : measurements) {
    Doubt& doubt = measurement.doubt = doubt_of_round(round, measurement);
    // Only what chance cannot explain takes a pass back. A finer sieve would bias the answer.
    const bool by_chance = doubt.is(Doubt::rare, Doubt::heavy_tail, Doubt::tail_missed) ||
                           (doubt.is(Doubt::run_length) && doubt.number <= most_rise) ||
                           (doubt.is(Doubt::unsettled) && doubt.number <= most_correlation_after_passing);
    if (doubt && !by_chance) passed.erase(measurement.name());
    if (passed.contains(measurement.name())) {
      doubt = {};
    } else if (!doubt && measurement.interval.half_width != 0) {
      passed.insert(measurement.name());
      doubt = Doubt::unconfirmed;
    }
    grows |= doubt.is(Doubt::growth);
  }
  // While a queue still grows, what has not happened may well be on its way.
  for (Measurement& measurement : measurements)
    if (grows && measurement.doubt.is(Doubt::none_seen)) measurement.doubt.rule = &Doubt::none_yet;
  return passed;
}

void withhold(Interval& interval, const Doubt& doubt) {
  if (doubt) interval = {.mean = doubt.leaves_estimate() ? interval.mean : no_value};
  // As one observation, it gives no interval. Yet it differs from what other runs saw often enough for one.
  if (doubt.is(Doubt::none_seen, Doubt::all_seen)) interval.source = {interval.mean, {0}};
}

void withhold(Estimate& estimate, const Doubt& doubt) {
  withhold(static_cast<Interval&>(estimate), doubt);
  estimate.withheld = doubt ? std::optional(in_words(doubt)) : std::nullopt;
}

Withheld in_words(const Doubt& doubt) {
  const auto count = static_cast<std::uint64_t>(std::fmin(std::abs(doubt.number), 1e19));
  return {doubt.rule->name,
          fmt::format(fmt::runtime(doubt.rule->text), fmt::arg("number", doubt.number),
                      fmt::arg("count", count_text(count)), fmt::arg("subject", doubt.subject))};
}

}  // namespace sojourn::detail
