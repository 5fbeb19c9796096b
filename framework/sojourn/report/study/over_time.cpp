// One replication over time: its levels and queues, its running means and its batch means.

#include <algorithm>
#include <cmath>

#include "sojourn/report/study/sections.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t most_steps_of_use = 240;

Chart time_chart(const Results& results, const Scenario& scenario, const std::string& name, const Json& y,
                 const std::vector<ChartSeries>& series, bool varies) {
  const Json x = time_axis(results, "simulated time", 0, scenario.first_run.end);
  const bool constant = !varies && series.front().visible();
  return {name, about_metric(scenario, name), x, y, series, {{"warmup", scenario.warmup}}, constant};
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

// The gauge with this suffix, of the same component; one with no stretches if there is none.
Series sibling(const Scenario& scenario, const Series& gauge, const char* suffix) {
  const std::vector<Series>& all = scenario.first_run.over_time.series;
  const std::string name = gauge.name.substr(0, gauge.name.rfind('.')) + suffix;
  const auto found = std::ranges::find(all, name, &Series::name);
  return found == all.end() ? Series() : *found;
}

Chart gauge_chart(const Results& results, const Scenario& scenario, const Series& gauge, std::size_t most) {
  const bool in_use = gauge.name.ends_with(".in_use");
  // Units in use swing from none to all so fast that only their mean over longer stretches can be read.
  const bool smoothed = in_use && gauge.stretches.size() > most_steps_of_use;
  ChartSeries ours = gauge_series(gauge, smoothed ? std::min(most, most_steps_of_use / 2) : most);
  ChartSeries capacity = gauge_series(in_use ? sibling(scenario, gauge, ".capacity") : Series(), most);
  ChartSeries down = gauge_series(in_use ? sibling(scenario, gauge, ".down") : Series(), most);
  if (smoothed) ours = {"", "area", 0, ours.x, ours.y};
  const bool varies = ours.varies() || capacity.varies();
  // A capacity far above what is used would flatten the rest.
  if (capacity.range().high > 10 * std::fmax(ours.range().high, 1)) capacity = {};
  if (down.range().high == 0) down = {};
  const bool whole = std::ranges::all_of(ours.y, [](double y) { return y == std::floor(y); });
  if (capacity.visible() || smoothed) ours.label = whole ? "in use" : "mean in use";
  if (!ours.low.empty()) ours.label = "mean of each stretch of time, and its range";
  // A mean would be a capacity that never was, so a stretch in which it changed has its highest.
  capacity = {"capacity", "limit", -1, capacity.x, capacity.high.empty() ? capacity.y : capacity.high};
  down = {"down or on a break", "area", 1, down.x, down.y};
  return time_chart(results, scenario, gauge.name, {{"title", gauge.name}, {"zero", true}, {"whole", whole}},
                    {ours, capacity, down}, varies);
}

Chart batch_chart(const Estimate* metric) {
  ChartSeries ours{"batch mean", "curve"};
  for (const double mean : metric->batch_means) ours.add(static_cast<double>(ours.x.size() + 1), mean);
  const ChartSeries whole{"estimate", "exact", -1, {1, ours.x.back()}, {metric->mean, metric->mean}};
  const Json x{{"title", "batch"}, {"min", 1}, {"max", ours.x.back()}, {"whole", true}};
  const std::string note = "lag-1 correlation " + cell_words(fixed_cell(metric->lag1, 2));
  return {metric->name, note, x, {{"title", metric->name}}, {ours, whole}, {}, !ours.varies()};
}

}  // namespace

void over_time_section(const Results& results, const Scenario& scenario, Document& out) {
  std::vector<Series> gauges = scenario.first_run.over_time.series;
  if (gauges.empty() && !results.scenarios.front().first_run.over_time.series.empty())
    out.text("Only the first few scenarios have charts over time, and a replay.");
  std::erase_if(gauges, [&](const Series& gauge) {
    return (gauge.name.ends_with(".capacity") || gauge.name.ends_with(".down")) &&
           !sibling(scenario, gauge, ".in_use").name.empty();
  });
  out.charts("Levels and queue lengths in the first replication.", gauges,
             [&](const Series& gauge) { return gauge_chart(results, scenario, gauge, out.room.points); });
}

void running_means_section(const Results& results, const Scenario& scenario, Document& out) {
  const auto draw = [&](const RunningMean& mean) {
    const ChartSeries ours{.label = "mean so far", .x = mean.times, .y = mean.values};
    const Estimate* metric = find_estimate(scenario, mean.name);
    ChartSeries exact{theory_heading(results), "exact", -1, {0, scenario.first_run.end}};
    exact.y.assign(2, metric && ours.visible() ? metric->theory : no_value);
    return time_chart(results, scenario, mean.name, {{"title", "mean " + mean.name}}, {ours, exact},
                      ours.varies());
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
             batched, batch_chart);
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
