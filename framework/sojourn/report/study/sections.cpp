// The look-ups and the words that the sections share.
#include "sojourn/report/study/sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "sojourn/text/lists.hpp"
#include "sojourn/text/time_units.hpp"

namespace sojourn::detail {
namespace {

bool is_single_run(const Scenario& scenario, const Estimate& metric) {
  return scenario.reps == 1 && std::isnan(metric.half_width) && !std::isnan(metric.mean);
}

int book_decimals(double x) { return decimals_for(x, 16) == 0 ? 0 : std::max(6, decimals_for(x, 3)); }

}  // namespace

std::vector<SweptMetric> swept_metrics(const Results& results) {
  std::vector<SweptMetric> metrics;
  std::unordered_map<std::string_view, std::size_t> places;
  for (const Scenario& scenario : results.scenarios) {
    for (const Estimate& metric : scenario.metrics) {
      if (metric.detail) continue;
      const auto [place, is_new] = places.emplace(metric.name, places.size());
      (is_new ? metrics.emplace_back() : metrics[place->second]).emplace_back(&scenario, &metric);
    }
  }
  return metrics;
}

const Estimate* find_estimate(const Scenario& scenario, std::string_view name) {
  const auto found = std::ranges::find(scenario.metrics, name, &Estimate::name);
  return found == scenario.metrics.end() ? nullptr : &*found;
}

std::string about_metric(const Scenario& scenario, std::string_view name) {
  const Estimate* metric = find_estimate(scenario, name);
  return metric ? metric->about : "";
}

std::string_view outermost_part(std::string_view name) {
  const std::size_t dot = name.find('.'), next = name.find('.', dot + 1);
  return name.substr(0, name.find_first_not_of("0123456789", dot + 1) == next ? next : dot);
}

std::string time_symbol(const Results& results) {
  const TimeUnit* unit = time_unit_called(results.time_unit);
  return unit ? std::string(unit->symbol) : results.time_unit;
}

std::string unit_of(const Results& results, const Estimate& metric) {
  return metric.quantity == Metric::Quantity::time ? time_symbol(results) : "";
}

std::string with_unit(const Results& results, const std::string& title, const Estimate& metric) {
  const std::string unit = unit_of(results, metric);
  return unit.empty() ? title : fmt::format("{} ({})", title, unit);
}

Json metric_cell(const Results& results, const Scenario& scenario, const Estimate& metric) {
  const std::string unit = unit_of(results, metric);
  return is_single_run(scenario, metric) ? fixed_cell(metric.mean, book_decimals(metric.mean), unit)
                                         : estimate_cell(metric, unit);
}

Json theory_cell(const Scenario& scenario, const Estimate& metric) {
  if (is_single_run(scenario, metric)) return fixed_cell(metric.theory, book_decimals(metric.theory));
  return fixed_cell(metric.theory, std::max(decimals_for(metric), decimals_for(metric.theory, 3)));
}

std::string withheld_text(const Estimate& metric) {
  return metric.withheld && metric.withheld->rule != "one-run" ? metric.withheld->text : "";
}

std::string with_confidence(const Results& results, const std::string& word, bool intervals) {
  return intervals ? fmt::format("{} ({:g}%)", word, 100 * results.confidence) : word;
}

std::string theory_heading(const Results& results) {
  const auto on_horizon = [](const Scenario& one) { return one.question.kind == Question::Kind::horizon; };
  return results.theory_of_long_run && std::ranges::any_of(results.scenarios, on_horizon) ? "long-run theory"
                                                                                          : "theory";
}

std::string listed(std::vector<std::string> names, std::size_t most, std::string_view conjunction) {
  if (names.size() < 2) return joined(names, "");
  const std::string last =
      names.size() > most + 1 ? fmt::format("{} more", names.size() - most) : names.back();
  names.resize(std::min(names.size() - 1, most));
  return fmt::format("{} {} {}", joined(names, ", "), conjunction, last);
}

std::string titled(const std::string& title, const Scenario& scenario) {
  return scenario.label.empty() ? title : title + ", at " + scenario.label;
}

double replay_end(std::vector<double> times, double end, const Document& out) {
  std::ranges::sort(times);
  return times.size() > out.room.replay ? std::min(times[out.room.replay], end) : end;
}

Json time_axis(const Results& results, const std::string& title, double min, double max, bool clock) {
  const std::string& unit = results.time_unit;
  const auto seconds = seconds_in(unit);
  const std::string words = seconds || unit.empty() ? title : title + " (" + unit + ")";
  return {{"title", words}, {"min", min}, {"max", max}, {"seconds", json_or_null(seconds)}, {"clock", clock}};
}

}  // namespace sojourn::detail
