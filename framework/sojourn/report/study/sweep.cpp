// A grid of scenarios: each metric against what was varied, and the paired differences.

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "sojourn/report/study/sections.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t curves_per_chart = 6;  // the colors of the palette
constexpr std::size_t rows_per_chart = 20;

// The scenarios that share a chart: the label of each curve, and the scenario at each x of it.
struct SweepView {
  std::string label;
  Json axis;
  std::vector<std::pair<std::string, std::multimap<double, const Scenario*>>> curves;
};

// The different values of a parameter, in order; none unless all are finite numbers.
std::vector<double> sweep_values(const Results& results, const std::string& name) {
  std::set<double> values;
  for (const Scenario& scenario : results.scenarios) {
    const double value = read_number(scenario.setting(name)).value_or(no_value);
    if (!std::isfinite(value)) return {};
    values.insert(value);
  }
  return {values.begin(), values.end()};
}

// Without a number to plot against, each scenario is a row of a sideways chart.
std::vector<SweepView> views_by_row(const Results& results) {
  std::vector<SweepView> views;
  for (std::size_t i = 0; const Scenario& scenario : results.scenarios) {
    if (i % rows_per_chart == 0) views.push_back({"from " + scenario.label, {{"title", "scenario"}}, {{}}});
    views.back().axis["labels"].push_back(scenario.label);
    views.back().curves.front().second.emplace(i++ % rows_per_chart, &scenario);
  }
  return views;
}

// The x axis is the number with the most values. Each setting of the other parameters is a curve.
std::vector<SweepView> sweep_views(const Results& results) {
  const auto value_count = [&](const std::string& name) { return sweep_values(results, name).size(); };
  const std::string along = std::ranges::max(results.varied, {}, value_count);
  const std::vector<double> values = sweep_values(results, along);
  if (values.size() < 2) return views_by_row(results);
  Json axis{{"title", along}, {"min", values.front()}, {"max", values.back()}};
  axis["whole"] = std::ranges::all_of(values, [](double x) { return x == std::floor(x); });
  axis["log"] = values.size() > 2 && values[0] > 0 && values[(values.size() - 1) / 2] * 8 < values.back();
  std::vector<SweepView> views;
  std::map<std::string, std::size_t> places;
  for (const Scenario& scenario : results.scenarios) {
    std::vector<std::string> settings;
    for (const std::string& name : results.varied)
      if (name != along)
        settings.push_back((name == "name" ? "" : name + "=").append(scenario.setting(name)));
    const auto [place, is_new] = places.emplace(joined(settings, " "), places.size());
    const std::size_t view = place->second / curves_per_chart, curve = place->second % curves_per_chart;
    if (view == views.size()) views.push_back({"from " + place->first, axis, {}});
    if (is_new) views[view].curves.push_back({place->first, {}});
    views[view].curves[curve].second.emplace(*read_number(scenario.setting(along)), &scenario);
  }
  return views;
}

// The estimates of every curve, then their exact values; or both as differences from the first scenario.
Chart sweep_chart(const Results& results, const SweepView& view, const SweptMetric& swept, bool differences) {
  const Estimate& base = *swept.front().second;
  const bool rows = view.axis.contains("labels");
  std::vector<ChartSeries> series, exacts;
  ChartSeries means;
  bool gaps = false, positive = !differences;
  for (const auto& [label, points] : view.curves) {
    ChartSeries ours{label, rows ? "points" : "curve", static_cast<int>(series.size())};
    ChartSeries exact{exacts.empty() ? theory_heading(results) : "", rows ? "marks" : "exact", -1};
    for (const auto& [x, scenario] : points) {
      const Estimate* metric = find_estimate(*scenario, base.name);
      Interval shown;
      if (metric && !differences) shown = *metric;
      if (metric && differences) shown = metric->difference.value_or(Difference{{0 * base.mean, 0, 0, 0}});
      ours.add(x, shown);
      means.add(x, shown.mean);
      exact.add(x, metric ? metric->theory - (differences ? base.theory : 0) : no_value);
      gaps |= !std::isfinite(shown.mean);
    }
    positive &= !(ours.range().low <= 0);
    if (label.empty()) ours.label = with_confidence(results, "estimate", base.half_width > 0);
    if (std::ranges::count_if(exact.y, [](double y) { return std::isfinite(y); }) == 1) exact.style = "marks";
    series.push_back(std::move(ours));
    if (exact.visible()) exacts.push_back(std::move(exact));
  }
  if (!means.visible()) return {};
  series.insert(series.end(), exacts.begin(), exacts.end());

  // A curve that shoots up, as a wait does near saturation, would flatten the rest of itself on a linear
  // axis.
  const bool steep = positive && means.range().high > 30 * means.range().low;
  const std::string title = differences ? "Difference in " + base.name : base.name;
  std::vector<std::string> notes = withheld_lines({swept});
  notes.insert(notes.begin(), {base.about, differences ? "" : extremes_words(results, swept)});
  std::erase(notes, "");
  const std::string axis = with_unit(results, title, base) + (steep ? ", on a log scale" : "");
  const Json y{{"title", axis}, {"log", steep}, {"signed", differences}};
  // What is left of a metric with gaps may be flat, but the metric is not known to be constant.
  return {title, joined(notes, "\n"), view.axis, y, series, {}, !gaps && !means.varies()};
}

void add_sweep_charts(const Results& results, const std::vector<SweptMetric>& metrics, bool differences,
                      Document& out) {
  if (!out.draws) return;
  const std::vector<SweepView> all = sweep_views(results);
  const std::span<const SweepView> views = out.first_few(all, out.room.charts, "sets of charts");
  out.choice("Show", mapped(views, &SweepView::label), [&](std::size_t i) {
    out.charts(differences ? "Each scenario less the first, replication by replication." : "", metrics,
               [&](const SweptMetric& swept) { return sweep_chart(results, views[i], swept, differences); });
  });
}

std::string difference_verdict(const Difference& difference) {
  if (std::isnan(difference.half_width)) return "";
  if (difference.significant) return difference.mean < 0 ? "significantly lower" : "significantly higher";
  return difference.mean == 0 && difference.half_width == 0 ? "the same" : "not significant";
}

void add_sweep_table(const Results& results, const SweptMetric& swept, Document& out) {
  const Estimate& first = *swept.front().second;
  const bool intervals =
      std::ranges::any_of(swept, [](const auto& one) { return one.second->half_width > 0; });
  CellRows rows{JsonList(results.varied.begin(), results.varied.end())};
  rows[0].insert(rows[0].end(), {with_confidence(results, "estimate", intervals), theory_heading(results),
                                 with_confidence(results, "difference", intervals), "verdict", "withheld"});
  for (const auto& [scenario, metric] : out.first_few(swept, out.room.rows, "scenarios")) {
    const Difference difference = metric->difference.value_or(Difference{});
    JsonList& row = rows.emplace_back();
    for (const std::string& name : results.varied) row.emplace_back(scenario->setting(name));
    row.insert(row.end(),
               {metric_cell(results, *scenario, *metric), theory_cell(*scenario, *metric),
                std::isnan(difference.mean) ? Json("") : estimate_cell(difference, unit_of(results, first)),
                difference_verdict(difference), withheld_text(*metric)});
  }
  out.table(first.name + (first.about.empty() ? "" : ": ") + first.about, std::move(rows));
  if (swept.size() > 2) out.text(extremes_words(results, swept));
}

}  // namespace

void add_sweep(const Results& results, Document& out) {
  std::vector<SweptMetric> metrics = swept_metrics(results);
  if (metrics.size() > out.room.charts)  // Numbered units would crowd out the rest.
    std::ranges::stable_partition(
        metrics, [](const SweptMetric& swept) { return swept.front().second->group.empty(); });
  std::vector<std::string> varied = results.varied;
  if (!results.scenarios.front().name.empty()) varied.front() = "the scenario";
  out.section("Varying " + joined(varied, " and "), [&] {
    add_sweep_charts(results, metrics, false, out);
    out.fold(results.compared ? "The estimates and differences as tables" : "The estimates as tables", [&] {
      for (const SweptMetric& swept : out.first_few(metrics, out.room.charts, "metrics"))
        add_sweep_table(results, swept, out);
    });
  });
  if (results.compared)
    out.section("Paired differences", [&] { add_sweep_charts(results, metrics, true, out); });
}

}  // namespace sojourn::detail
