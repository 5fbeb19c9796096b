// Turns each of a study's doubts into what it means for a search.
#include "sojourn/search/evidence.hpp"

#include <algorithm>
#include <cmath>

#include "sojourn/analysis/soundness.hpp"

namespace sojourn::detail {

// How far off a metric may be that the runs have hardly seen. With no such bound, a point that is far inside
// a limit, such as one that never loses a job, could never be shown to meet it.
static double rough_bound(const Round& round, const Measurement& measurement) {
  constexpr double times_more = 9;             // It may be ten times what was seen.
  constexpr double observations_missed = 300;  // Rare events come in bursts.
  constexpr double runs_missed = 7;            // What is due in so many runs is missed 1 time in 1,000.
  constexpr double runs_to_believe_zero = 30;
  const double mean = measurement.interval.mean, runs = static_cast<double>(round.runs());
  if (measurement.label().kind != Metric::Kind::share)
    return mean == 0 && runs < runs_to_believe_zero ? forever : times_more * std::abs(mean);
  const double weight = total_weight(measurement.groups);
  return times_more * std::min(mean, 1 - mean) + std::min(observations_missed / weight, runs_missed / runs);
}

Evidence Evidence::plus(const Evidence& other, double factor) const {
  Evidence sum = *this;
  sum.estimate.add(other.estimate, factor);
  sum.grade = std::max(grade, other.grade);
  // A bound stays, even where the estimates cancel.
  if (sum.grade != Grade::sound)
    sum.estimate.slack = estimate.slack + std::abs(factor * other.estimate.slack);
  sum.may_fall |= factor > 0 ? other.may_fall : other.may_rise;
  sum.may_rise |= factor > 0 ? other.may_rise : other.may_fall;
  if (incurable.empty()) sum.incurable = other.incurable;
  return sum;
}

Evidence evidence_of(const Round& round, const std::vector<Measurement>& measurements,
                     const std::string& metric) {
  using enum Evidence::Grade;
  constexpr double drift = 1.5;  // in standard errors
  const auto found = std::ranges::find(measurements, metric, &Measurement::name);
  if (found == measurements.end()) return {};
  const Doubt doubt = round.long_run() ? doubt_of_round(round, *found) : doubt_of_given_runs(round, *found);
  PointEstimate estimate = found->interval.source;
  if (doubt.is(Doubt::infinite_tail, Doubt::no_variance))
    return {estimate, unsettled, true, true, in_words(doubt).text};
  if (doubt.is(Doubt::asleep, Doubt::reset, Doubt::run_length)) return {estimate, unsettled, true, true};
  if (doubt.is(Doubt::growth, Doubt::unsettled)) {
    const double rise = rise_within_runs(found->pieces);
    return {estimate, unsettled, (rise < -drift), (rise > drift)};
  }
  if (doubt) estimate.slack += rough_bound(round, *found);
  return {estimate, doubt ? rough : sound};
}

Evidence evidence_of(const Scenario& scenario, const std::string& metric) {
  const auto found = std::ranges::find(scenario.metrics, metric, &Estimate::name);
  if (found == scenario.metrics.end()) return {.incurable = metric + " was not reported"};
  if (!found->withheld) return {found->source};
  const auto& [rule, text] = *found->withheld;
  const bool hardly_seen = rule == "rare" || (rule != "streams" && !std::isnan(found->mean));
  return {.estimate = {found->mean}, .grade = Evidence::Grade::rough, .incurable = hardly_seen ? "" : text};
}

}  // namespace sojourn::detail
