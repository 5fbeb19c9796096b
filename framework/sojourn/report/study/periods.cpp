// Each metric period by period, for --every.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "sojourn/report/study/sections.hpp"
#include "sojourn/text/time_units.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t most_period_columns = 72, most_shaded_periods = 400;

// One metric, or the capacity of a resource, in each period.
struct PeriodRow {
  Estimate metric;  // of the whole run
  std::vector<Interval> values = {}, differences = {};
};

// A pool has figures for all its units together, and those of many single units would bury the rest.
std::vector<PeriodRow> metric_rows(const Scenario& scenario, std::vector<std::string>& notes) {
  constexpr int most_of_units = 12;
  std::map<std::string_view, const Estimate*> others;
  for (const Estimate& metric : scenario.metrics) others[metric.name] = &metric;
  std::vector<PeriodRow> rows;
  for (std::size_t place = 0; place < scenario.periods.front().metrics.size(); ++place) {
    const std::string& name = scenario.periods.front().metrics[place].name;
    const auto own = others.extract(name);
    if (own && own.mapped()->detail) continue;
    PeriodRow& row = rows.emplace_back(PeriodRow{own ? *own.mapped() : Estimate{{}, name}});
    for (const Scenario::Period& period : scenario.periods) {
      const Scenario::Period::Value& value = period.metrics[place];
      row.values.push_back(value);
      if (value.difference) row.differences.push_back(*value.difference);
    }
  }
  std::erase_if(others, [](const auto& one) { return one.second->detail; });
  const auto lacking = mapped(others, [](const auto& one) { return one.second->name; });
  if (!lacking.empty()) notes.push_back("Known only for a whole run: " + listed(lacking, 8) + ".");
  const auto is_of_a_unit = [&](const PeriodRow& row) {
    return !row.metric.group.empty() && find_estimate(scenario, row.metric.group + ".utilization");
  };
  if (std::ranges::count_if(rows, is_of_a_unit) <= most_of_units) return rows;
  notes.emplace_back("The periods of a pool's single units are in --format csv and json.");
  std::erase_if(rows, is_of_a_unit);
  return rows;
}

PeriodRow capacity_row(const Scenario& scenario, const RunningMean& capacity) {
  const auto value = [&](const Scenario::Period& period) {
    const auto after = std::ranges::upper_bound(capacity.times, (period.from + period.to) / 2);
    const auto known = after - capacity.times.begin();
    return Interval{known > 0 ? capacity.values[known - 1] : no_value};
  };
  return {{{}, capacity.name, "units on duty, in the first replication"}, mapped(scenario.periods, value)};
}

Json period_axis(const Results& results, const Scenario& scenario) {
  const bool daily = std::abs(results.cycle * seconds_in(results.time_unit).value_or(0) - 86400) < 1e-6;
  const char* title = daily ? "time of day" : results.cycle > 0 ? "time in the cycle" : "simulated time";
  return time_axis(results, title, scenario.periods.front().from, scenario.periods.back().to, daily);
}

// A period stands at its middle, unless its values run from the start up to its end.
Chart period_chart(const Results& results, const Scenario& scenario, const PeriodRow& row) {
  const bool columns = !results.cumulative && row.values.size() <= most_period_columns;
  ChartSeries series{row.metric.name, columns ? "columns" : "curve"};
  for (const Interval& value : row.values) {
    const Scenario::Period& period = scenario.periods[series.x.size()];
    series.add(results.cumulative ? period.to : (period.from + period.to) / 2, value);
    if (!std::isnan(value.low)) series.label = with_confidence(results, "estimate");
  }
  const Json y{{"title", with_unit(results, row.metric.name, row.metric)}, {"zero", columns}};
  const bool constant = series.visible() && !series.varies();
  return {row.metric.name, row.metric.about, period_axis(results, scenario), y, {series}, {}, constant};
}

// All metrics at a glance. Each is a row, shaded from its own lowest value to its own highest.
Chart heat_chart(const Results& results, const Scenario& scenario, std::span<const PeriodRow> rows) {
  const char* note = "Each row has its own scale. A strong shade is a high value, which may be good or bad.";
  Chart chart{titled("Each metric in each period", scenario), note};
  chart.x["title"] = "metric, and its range";
  chart.y = period_axis(results, scenario);
  for (const PeriodRow& row : rows) {
    const ChartSeries means{.y = mapped(row.values, &Interval::mean)};
    if (!means.varies()) continue;
    const double low = means.range().low, high = means.range().high;
    const std::string range = cell_words(number_cell(low)) + " to " + cell_words(number_cell(high));
    chart.x["labels"].push_back(JsonList{row.metric.name, range});
    chart.more["shades"].push_back(mapped(means.y, [&](double y) { return (y - low) / (high - low); }));
  }
  return chart;
}

void add_period_table(const Results& results, const Scenario& scenario, std::span<const PeriodRow> shown,
                      Document& out) {
  CellRows rows{{"period"}};
  for (const Scenario::Period& period : scenario.periods) rows.push_back({period_label(results, period)});
  bool withheld = false;
  const auto add_column = [&](const std::string& heading, std::vector<Interval> values) {
    if (values.empty()) return;
    rows[0].emplace_back(heading);
    values.resize(scenario.periods.size());  // The first scenario may have fewer periods to differ from.
    for (std::size_t i = 0; i < values.size(); ++i) {
      rows[i + 1].push_back(estimate_cell(values[i]));
      withheld |= scenario.reps > 1 && std::isfinite(values[i].mean) && std::isnan(values[i].half_width);
    }
  };
  for (const PeriodRow& row : shown) {
    add_column(with_unit(results, row.metric.name, row.metric), row.values);
    add_column(with_unit(results, row.metric.name + ", difference", row.metric), row.differences);
  }
  std::string title = results.cumulative ? "From the start to the end of each period" : "By period";
  if (results.cycle > 0) title += ", over cycles of " + time_in_words(results.cycle, results.time_unit);
  title = titled(with_confidence(results, title, scenario.reps > 1), scenario);
  out.table(title, std::move(rows), SIZE_MAX, true);
  if (withheld) out.text("A number has no interval where too few runs saw anything, or a few decide it.");
}

}  // namespace

std::string period_label(const Results& results, const Scenario::Period& period) {
  const auto words = [&](double time) { return time_in_words(time, results.time_unit); };
  if (results.cumulative) return "to " + words(period.to);
  const double unit = seconds_in(results.time_unit).value_or(no_value), from = period.from * unit / 60,
               to = period.to * unit / 60;
  const auto whole = [](double x) { return std::abs(x - std::round(x)) < 1e-6; };
  const double day = std::floor(from / 1440 + 1e-9), start = std::round(from - 1440 * day),
               end = std::round(to - 1440 * day);
  if (!whole(from) || !whole(to) || end > 1440) return words(period.from) + " to " + words(period.to);
  if (end - start == 1440) return fmt::format("day {:.0f}", day + 1);
  const bool one_day = std::ranges::all_of(results.scenarios, [&](const Scenario& scenario) {
    return scenario.periods.empty() || scenario.periods.back().to * unit < 86400.5;
  });
  const auto clock = [](double minutes) {
    return fmt::format("{:02.0f}:{:02.0f}", std::floor(minutes / 60), std::fmod(std::abs(minutes), 60));
  };
  return (one_day ? "" : fmt::format("day {:.0f} ", day + 1)) + clock(std::abs(start)) + "-" + clock(end);
}

void periods_section(const Results& results, const Scenario& scenario, Document& out) {
  if (scenario.periods.empty()) return;
  std::vector<std::string> notes;
  std::vector<PeriodRow> all = metric_rows(scenario, notes);
  for (const RunningMean& capacity : scenario.first_run.over_time.capacities)
    if (out.draws && ChartSeries{.y = capacity.values}.varies() && !find_estimate(scenario, capacity.name))
      all.push_back(capacity_row(scenario, capacity));
  const std::span<const PeriodRow> rows = out.first_few(all, out.room.charts, "metrics");
  if (out.draws && !results.cumulative && scenario.periods.size() <= most_shaded_periods)
    out.charts("", {heat_chart(results, scenario, rows)});
  if (out.draws)
    out.charts(results.cumulative ? "Each metric from the start to the end of each period." : "",
               mapped(rows, [&](const PeriodRow& row) { return period_chart(results, scenario, row); }));
  out.fold("The periods as a table", [&] {
    add_period_table(results, scenario, rows, out);
    for (const std::string& note : notes) out.text(note);
  });
}

}  // namespace sojourn::detail
