// The parts of a study's report, and what they share. study_report.cpp has their order.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sojourn/analysis/results.hpp"
#include "sojourn/report/cells.hpp"
#include "sojourn/report/document.hpp"

namespace sojourn::detail {

/// A section about one scenario. It adds nothing if there is nothing to show.
using Section = void(const Results& results, const Scenario& scenario, Document& out);
Section results_section, periods_section, map_section, movement_section, flow_section, over_time_section,
    distributions_section, running_means_section, batch_means_section, inputs_section;

/// The parts about the whole study.
using StudyPart = void(const Results& results, Document& out);
StudyPart add_verdict, add_answer, add_findings, add_settings, add_search_charts, add_sweep, add_notes;

inline constexpr const char* no_replay_words =
    "There is no replay, as its window has either nothing in it or too much. --window sets it.";

/// Whether the study sets scenarios side by side, though it may have been cut short after the first.
inline bool is_sweep(const Results& results) { return !results.varied.empty() && !results.scenarios.empty(); }

/// One metric in each scenario that has it.
using SweptMetric = std::vector<std::pair<const Scenario*, const Estimate*>>;

/// The metrics that are not details, in the order of their first mention.
std::vector<SweptMetric> swept_metrics(const Results& results);

/// Null if the scenario has no such metric.
const Estimate* find_estimate(const Scenario& scenario, std::string_view name);

/// What a metric means; empty if the scenario has no such metric.
std::string about_metric(const Scenario& scenario, std::string_view name);

/// The first part of a name, with its number if it has one: "ward.3" for "ward.3.beds".
std::string_view outermost_part(std::string_view name);

/// Such as "min"; empty if the model names no unit of time.
std::string time_symbol(const Results& results);

/// That symbol, if the metric is a time; otherwise empty.
std::string unit_of(const Results& results, const Estimate& metric);

/// Such as "delay (min)", or the plain title if there is no such unit.
std::string with_unit(const Results& results, const std::string& title, const Estimate& metric);

/// A metric's estimate, rounded to its interval, and its exact value. A single run keeps six decimals.
Json metric_cell(const Results& results, const Scenario& scenario, const Estimate& metric);
Json theory_cell(const Scenario& scenario, const Estimate& metric);

/// Why a metric has no estimate or no interval, unless the line on the method says so already.
std::string withheld_text(const Estimate& metric);

/// Such as "estimate (95%)" if there are `intervals`, and otherwise the plain word.
std::string with_confidence(const Results& results, const std::string& word, bool intervals = true);

/// What the exact values are called: "theory", or "long-run theory" beside the estimates of a horizon.
std::string theory_heading(const Results& results);

/// Such as "a, b and c", or "a, b, c and 2 more".
std::string listed(std::vector<std::string> names, std::size_t most, std::string_view conjunction = "and");

/// The title of a table, with the scenario that it is about if there are several.
std::string titled(const std::string& title, const Scenario& scenario);

/// Where a metric is lowest and highest, as far as the runs can tell; empty for a lone estimate.
std::string extremes_words(const Results& results, const SweptMetric& swept);

/// A sentence for each reason why an estimate or an interval of these metrics is withheld.
std::vector<std::string> withheld_lines(const std::vector<SweptMetric>& metrics);

/// The name of the server whose utilization is the highest beyond the noise; empty if none stands out.
std::string bottleneck_of(const Scenario& scenario);

/// The routes and times of the study, or else those that a page has of the first replication.
const FlowSummary& flow_of(const Scenario& scenario);

/// Such as "waiting at beds".
std::string part_words(const FlowSummary::Part& part);

/// Such as "08:00-09:00", "day 2 08:00-09:00", "day 3" or "100 to 200".
std::string period_label(const Results& results, const Scenario::Period& period);

/// The end of as much of a replay as a page has room for, given the times at which something happens in it.
double replay_end(std::vector<double> times, double end, const Document& out);

/// An axis of simulated time, in hours and days if the model names its unit. With `clock`, it reads "08:00".
Json time_axis(const Results& results, const std::string& title, double min, double max, bool clock = false);

}  // namespace sojourn::detail
