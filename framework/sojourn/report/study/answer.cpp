// The opening of a report: the question, and what was found, in a few sentences.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "sojourn/analysis/findings.hpp"
#include "sojourn/report/study/sections.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

// The question, or that of each scenario if they differ.
std::vector<std::string> question_lines(const Results& results) {
  constexpr std::size_t most_listed = 12;
  std::set<std::string_view> asked;
  std::vector<std::string> lines;
  for (const Scenario& scenario : results.scenarios) {
    asked.insert(scenario.question.text);
    if (lines.size() < most_listed) lines.push_back(scenario.label + ": " + scenario.question.text);
  }
  if (results.scenarios.size() > most_listed) lines.emplace_back("And so on; --format json has them all.");
  return asked.size() == 1 ? std::vector{results.scenarios.front().question.text} : lines;
}

// Up to three of those with an estimate. The model's own come before its components', of which the
// longest delays lead. What merely repeats the inputs of a textbook model comes last.
std::vector<SweptMetric> main_metrics(std::vector<SweptMetric> metrics) {
  std::erase_if(metrics, [](const SweptMetric& swept) {
    return std::ranges::all_of(swept, [](const auto& one) { return std::isnan(one.second->mean); });
  });
  std::ranges::stable_sort(metrics, {}, [](const SweptMetric& swept) {
    const std::string& name = swept.front().second->name;
    const double delay = name.ends_with(".delay") ? std::fmax(swept.front().second->mean, 0) : -1;
    return std::tuple(
        is_listed(name, "|jobs|jobs.rate|interarrival|service|periods|periods.rate|demand|order|"),
        !is_listed(name, "|cost|profit|"), std::ranges::count(name, '.'), -delay);
  });
  metrics.resize(std::min<std::size_t>(metrics.size(), 3));
  return metrics;
}

std::string estimates_words(const Results& results, const std::vector<SweptMetric>& metrics) {
  const Scenario& scenario = results.scenarios.front();
  std::vector<std::string> clauses;
  bool intervals = false;
  for (const SweptMetric& swept : metrics) {
    const Estimate& metric = *swept.front().second;
    clauses.push_back(metric.name + " is " + cell_words(metric_cell(results, scenario, metric)));
    if (!withheld_text(metric).empty()) clauses.back() += " (with no interval)";
    intervals |= metric.half_width > 0;
  }
  if (clauses.empty()) return "";
  const std::string basis = intervals ? fmt::format("With {:g}% confidence", 100 * results.confidence)
                                      : "In " + counted(scenario.reps, "run");
  return fmt::format("{}, {}.", basis, listed(clauses, clauses.size()));
}

// A textbook model calls its `server.utilization` just `utilization`.
std::string server_name(const Estimate* load) {
  return load->name == "utilization" ? "server" : load->name.substr(0, load->name.rfind('.'));
}

// The servers whose utilization may be the highest, in that order; none unless some other's is clearly lower.
std::vector<const Estimate*> busiest_servers(const Scenario& scenario) {
  std::vector<const Estimate*> loads;
  for (const Estimate& metric : scenario.metrics) {
    if (metric.detail || metric.quantity != Metric::Quantity::load) continue;
    // A list of servers counts member by member, if they are there. They come just before it.
    if (!loads.empty() && loads.back()->group == server_name(&metric)) continue;
    const bool noise_unknown =
        scenario.reps == 1 && scenario.first_run.random && std::isnan(metric.half_width);
    if (noise_unknown || std::isnan(metric.mean)) return {};
    loads.push_back(&metric);
  }
  if (loads.empty()) return loads;
  std::ranges::stable_sort(loads, std::greater(), [](const Estimate* load) { return load->mean; });
  const double least = std::fmin(loads.front()->low, loads.front()->mean) - 1e-9;
  const auto is_lower = [&](const Estimate* load) { return std::fmax(load->high, load->mean) < least; };
  if (std::erase_if(loads, is_lower) == 0) loads.clear();
  return loads;
}

std::string bottleneck_words(const Results& results, const Scenario& scenario) {
  const std::vector<const Estimate*> loads = busiest_servers(scenario);
  if (loads.empty()) return "";
  if (loads.size() == 1)
    return fmt::format("The bottleneck is {}, with the highest utilization in the table: {}.",
                       server_name(loads.front()),
                       cell_words(metric_cell(results, scenario, *loads.front())));
  return "The busiest are " + listed(mapped(loads, server_name), 4) + ", which cannot be told apart.";
}

std::string comparison_words(const Results& results, const std::vector<SweptMetric>& metrics) {
  bool paired = false;
  std::size_t tested = 0, significant = 0;
  for (const SweptMetric& swept : metrics) {
    for (const auto& [scenario, metric] : swept) {
      if (!metric->difference) continue;
      paired |= !std::isnan(metric->difference->half_width);
      tested += std::abs(metric->difference->mean) + metric->difference->half_width > 0;
      significant += metric->difference->significant;
    }
  }
  const std::string text =
      "Differences: from " + results.scenarios.front().label + ", paired by replication. ";
  if (!paired) return text + "None can be judged without intervals; add --reps.";
  return text + fmt::format("{} of {} are significant at {:g}%, allowing for their number (Holm).",
                            significant, tested, 100 * (1 - results.confidence));
}

}  // namespace

std::string bottleneck_of(const Scenario& scenario) {
  const std::vector<const Estimate*> loads = busiest_servers(scenario);
  return loads.size() == 1 ? server_name(loads.front()) : "";
}

std::string extremes_words(const Results& results, const SweptMetric& swept) {
  SweptMetric known = swept;
  std::erase_if(known, [](const auto& one) { return std::isnan(one.second->mean); });
  if (known.size() < 2) return "";
  std::ranges::stable_sort(known, {}, [](const auto& one) { return one.second->mean; });
  const std::string& name = known.front().second->name;
  const bool partly = known.size() < swept.size();
  const double least = known.front().second->mean, most = known.back().second->mean;
  if (most - least <= 1e-11 * std::abs(most))
    return name + " is the same in each scenario" + (partly ? " with an estimate." : ".");
  std::vector<std::string> clauses;
  for (const bool highest : {false, true}) {
    std::vector<std::string> rivals;
    for (const auto& [scenario, metric] : std::span(known).subspan(1))
      if (highest ? metric->may_be_highest : metric->may_be_lowest) rivals.push_back(scenario->label);
    const auto& [scenario, metric] = known.front();
    if (rivals.size() + 1 < known.size())
      clauses.push_back(fmt::format("{} at {}, with {}{}{}", highest ? "highest" : "lowest", scenario->label,
                                    cell_words(metric_cell(results, *scenario, *metric)),
                                    rivals.empty() ? "" : ", or perhaps at ", listed(rivals, 6, "or")));
    std::ranges::reverse(known);
  }
  if (clauses.empty()) return fmt::format("The runs cannot tell where {} is lowest or highest.", name);
  return fmt::format("{}{} is {}.", partly ? "Where it has an estimate, " : "", name,
                     joined(clauses, "; and "));
}

std::vector<std::string> withheld_lines(const std::vector<SweptMetric>& metrics) {
  struct Like {
    std::vector<std::string> names, reasons;
    std::set<const Scenario*> scenarios;
  };
  std::map<std::pair<bool, std::string>, Like> by_rule;
  for (const SweptMetric& swept : metrics) {
    for (const auto& [scenario, metric] : swept) {
      if (withheld_text(*metric).empty()) continue;
      Like& like = by_rule[{!std::isnan(metric->mean), metric->withheld->rule}];
      if (like.names.empty() || like.names.back() != metric->name) like.names.push_back(metric->name);
      like.reasons.push_back(metric->withheld->text);
      like.scenarios.insert(scenario);
    }
  }
  return mapped(by_rule, [](const auto& group) {
    const auto& [names, reasons, scenarios] = group.second;
    const std::string where = listed(mapped(scenarios, &Scenario::label), 2);
    const bool alike = std::ranges::count(reasons, reasons.front()) == std::ssize(reasons);
    return (group.first.first ? "No interval for " : "No estimate for ") + listed(names, 4) +
           (where.empty() ? "" : " at " + where) + ": " + reasons.front() + (alike ? "." : " (or the like).");
  });
}

void add_answer(const Results& results, Document& out) {
  std::vector<std::string> lines = question_lines(results);
  if (results.partial) lines.emplace_back("PARTIAL RESULTS: the study was cut short.");
  const std::vector<SweptMetric> metrics = swept_metrics(results), chief = main_metrics(metrics);
  if (is_sweep(results)) {
    for (const SweptMetric& swept : chief) lines.push_back(extremes_words(results, swept));
    if (results.compared) lines.push_back(comparison_words(results, metrics));
  } else if (!results.scenarios.empty()) {
    lines.push_back(estimates_words(results, chief));
    lines.push_back(bottleneck_words(results, results.scenarios.front()));
  }
  for (const std::string& line : withheld_lines(metrics)) lines.push_back(line);
  std::erase(lines, "");
  if (!lines.empty())
    out.notice(lines.front(), results.partial ? "bad" : "", {lines.begin() + 1, lines.end()});
}

void add_findings(const Results& results, Document& out) {
  for (const Finding& one : joined_findings(results))
    out.add({{"kind", "finding"}, {"text", fmt::format("Finding ({}): {}.", to_string(one.kind), one.text)}});
}

}  // namespace sojourn::detail
