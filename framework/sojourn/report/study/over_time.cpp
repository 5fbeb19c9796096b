// One replication over time: its levels and queues, its running means and its batch means.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sojourn/report/study/sections.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t most_steps_of_use = 240;

Json time_chart(const Results& results, const Scenario& scenario, const std::string& name, const Json& y,
                const std::vector<ChartSeries>& series, const Document& out) {
  return out.chart(name, about_metric(scenario, name),
                   time_axis(results, "simulated time", 0, scenario.first_run.end), y, series,
                   {{"warmup", scenario.warmup}});
}

// If there is room, a sloping stretch is a line from its start to its end, so that a falling stock shows as a
// sawtooth. Otherwise each stretch is a step.
ChartSeries gauge_series(const Series& gauge, std::size_t most) {
  const std::vector<Stretch>& all = gauge.stretches;
  if (all.size() < 2) return {};
  const bool lines =
      2 * all.size() <= most && std::ranges::any_of(all, [](auto& one) { return one.slope != 0; }) &&
      std::ranges::all_of(all, [](auto& one) { return one.slope != 0 || one.low == one.high; });
  ChartSeries series{.style = lines ? "line" : "steps"};
  for (std::size_t i = 0; i + 1 < all.size(); ++i) {
    const auto& [time, low, mean, high, slope] = all[i];
    if (lines) {
      series.add(time, slope > 0 ? low : high);
      series.add(all[i + 1].time, slope > 0 ? high : low);
    } else {
      series.add(time, {low < high ? mean : low, low, high});
      if (i + 2 == all.size()) series.add(all.back().time, {series.y.back(), low, high});
    }
  }
  series.thin(most);
  if (series.low == series.high) series.low = series.high = {};
  return series;
}

// The gauge NAME.SUFFIX of the same component as NAME.in_use; or a series with no points.
ChartSeries beside_use(const std::vector<Series>& gauges, const std::string& name, const char* suffix,
                       std::size_t most) {
  const auto found = std::ranges::find(gauges, name.substr(0, name.rfind('.')) + suffix, &Series::name);
  return found == gauges.end() || !name.ends_with(".in_use") ? ChartSeries() : gauge_series(*found, most);
}

bool goes_with_use(const std::string& name, const std::vector<Series>& gauges) {
  if (!name.ends_with(".capacity") && !name.ends_with(".down")) return false;
  return std::ranges::count(gauges, name.substr(0, name.rfind('.')) + ".in_use", &Series::name) > 0;
}

Json gauge_chart(const Results& results, const Scenario& scenario, const Series& gauge, const Document& out) {
  const std::size_t most = out.room.points;
  const std::vector<Series>& gauges = scenario.first_run.over_time.series;
  // Units in use swing from none to all so fast that only their mean over longer stretches can be read.
  const bool smoothed = gauge.name.ends_with(".in_use") && gauge.stretches.size() > most_steps_of_use;
  const std::size_t steps = smoothed ? std::min(most, most_steps_of_use / 2) : most;
  std::vector<ChartSeries> series{gauge_series(gauge, steps),
                                  beside_use(gauges, gauge.name, ".capacity", most),
                                  beside_use(gauges, gauge.name, ".down", most)};
  ChartSeries &ours = series[0], &capacity = series[1], &down = series[2];
  if (smoothed) ours = {"", "area", 0, ours.x, ours.y};
  if (!ours.varies() && !capacity.varies()) return json_if(ours.visible(), gauge.name);
  // A capacity far above what is used would flatten the rest.
  if (capacity.range().second > 10 * std::fmax(ours.range().second, 1)) capacity = {};
  if (down.range().second == 0) down = {};
  const bool whole = std::ranges::all_of(ours.y, [](double y) { return y == std::floor(y); });
  if (capacity.visible() || smoothed) ours.label = whole ? "in use" : "mean in use";
  if (!ours.low.empty()) ours.label = "mean of each stretch of time, and its range";
  // A mean would be a capacity that never was, so a stretch in which it changed has its highest.
  capacity = {"capacity", "limit", -1, capacity.x, capacity.high.empty() ? capacity.y : capacity.high};
  down = {"down or on a break", "area", 1, down.x, down.y};
  return time_chart(results, scenario, gauge.name, {{"title", gauge.name}, {"zero", true}, {"whole", whole}},
                    series, out);
}

Json batch_chart(const Estimate& metric, const Document& out) {
  ChartSeries ours{"batch mean", "curve"};
  for (const double mean : metric.batch_means) ours.add(static_cast<double>(ours.x.size() + 1), mean);
  if (!ours.varies()) return metric.name;
  const double last = ours.x.back();
  return out.chart(metric.name,
                   std::isfinite(metric.lag1) ? fmt::format("lag-1 correlation {:.2f}", metric.lag1) : "",
                   {{"title", "batch"}, {"min", 1}, {"max", last}, {"whole", true}}, {{"title", metric.name}},
                   {ours, {"estimate", "exact", -1, {1, last}, {metric.mean, metric.mean}}});
}

}  // namespace

void over_time_section(const Results& results, const Scenario& scenario, Document& out) {
  const std::vector<Series>& gauges = scenario.first_run.over_time.series;
  if (gauges.empty() && !results.scenarios.front().first_run.over_time.series.empty())
    out.text("Only the first few scenarios have charts over time, and a replay.");
  std::vector<const Series*> charted;
  for (const Series& gauge : gauges)
    if (!goes_with_use(gauge.name, gauges)) charted.push_back(&gauge);
  out.charts("Levels and queue lengths in the first replication.", charted,
             [&](const Series* gauge) { return gauge_chart(results, scenario, *gauge, out); });
}

void running_means_section(const Results& results, const Scenario& scenario, Document& out) {
  const auto draw = [&](const RunningMean& mean) {
    const ChartSeries ours{.label = "mean so far", .x = mean.times, .y = mean.values};
    if (!ours.varies()) return json_if(ours.visible(), mean.name);
    const Estimate* metric = find_estimate(scenario, mean.name);
    const double theory = metric ? metric->theory : no_value;
    const ChartSeries exact{
        theory_heading(results), "exact", -1, {0, scenario.first_run.end}, {theory, theory}};
    return time_chart(results, scenario, mean.name, {{"title", "mean " + mean.name}}, {ours, exact}, out);
  };
  out.charts("Each mean so far, from time 0 of the first replication.",
             scenario.first_run.over_time.running_means, draw);
}

void batch_means_section(const Results& /*results*/, const Scenario& scenario, Document& out) {
  constexpr std::size_t most_printed = 100;
  std::vector<const Estimate*> batched;
  std::size_t longest = 0;
  for (const Estimate& metric : scenario.metrics) {
    if (!metric.batch_means.empty() && !metric.detail) batched.push_back(&metric);
    longest = std::max(longest, metric.batch_means.size());
  }
  if (batched.empty()) return;
  out.charts("Batches are long enough if each says little of the next, so that the correlation is near 0.",
             batched, [&](const Estimate* metric) { return batch_chart(*metric, out); });
  CellRows rows{{"batch"}, {"lag-1 correlation"}};
  for (std::size_t i = 0; i < longest; ++i) rows.push_back({std::to_string(i + 1)});
  for (const Estimate* metric : std::span(batched).first(std::min(batched.size(), out.room.charts))) {
    const int places = std::max(decimals_for(metric->mean), 2);
    rows[0].emplace_back(metric->name);
    rows[1].push_back(fixed_cell(metric->lag1, 3));
    for (std::size_t i = 0; i < longest; ++i)
      rows[i + 2].push_back(
          fixed_cell(i < metric->batch_means.size() ? metric->batch_means[i] : no_value, places));
  }
  const char* title = scenario.reps > 1 ? "Batch means of the first replication" : "Batch means";
  out.fold("The batches as a table",
           [&] { out.table(titled(title, scenario), rows, most_printed + 1, true); });
}

}  // namespace sojourn::detail
