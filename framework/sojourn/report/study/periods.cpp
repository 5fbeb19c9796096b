// Each metric period by period, for --every.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "sojourn/report/study/sections.hpp"
#include "sojourn/text/time_units.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t most_period_columns = 72, most_shaded_periods = 400, most_period_curves = 6;

// The names of the metrics that have periods. A pool has figures for all its units together, and those of
// many single units would bury the rest.
std::vector<std::string> period_metrics(const Scenario& scenario, std::vector<std::string>& notes) {
  constexpr int most_of_units = 12;
  std::map<std::string_view, const Estimate*> others;
  for (const Estimate& metric : scenario.metrics) others[metric.name] = &metric;
  std::vector<std::string> names, lacking;
  for (const auto& value : scenario.periods.front().metrics)
    if (const auto own = others.extract(value.name); !own || !own.mapped()->detail)
      names.push_back(value.name);
  for (const auto& [name, metric] : others)
    if (!metric->detail) lacking.emplace_back(name);
  if (!lacking.empty()) notes.push_back("Known only for a whole run: " + listed(lacking, 8) + ".");
  const auto is_of_a_unit = [&](const std::string& name) {
    const Estimate* metric = find_estimate(scenario, name);
    return metric && find_estimate(scenario, metric->group + ".utilization");
  };
  if (std::ranges::count_if(names, is_of_a_unit) <= most_of_units) return names;
  notes.emplace_back("The periods of a pool's single units are in --format csv and json.");
  std::erase_if(names, is_of_a_unit);
  return names;
}

// One metric in each period, or its difference from the first scenario's; none if it has no such thing.
std::vector<Interval> period_values(const Scenario& scenario, const std::string& name, bool differences) {
  std::vector<Interval> values;
  const std::vector<RunningMean>& capacities = scenario.first_run.over_time.capacities;
  const auto capacity = std::ranges::find(capacities, name, &RunningMean::name);
  for (std::size_t place = 0; const Scenario::Period& period : scenario.periods) {
    while (place < period.metrics.size() && period.metrics[place].name != name) ++place;
    if (place < period.metrics.size()) {
      const Scenario::Period::Value& value = period.metrics[place];
      if (!differences || value.difference)
        values.push_back(differences ? Interval(*value.difference) : Interval(value));
    } else if (capacity != capacities.end() && !differences) {
      const auto after =
          std::ranges::upper_bound(capacity->times, (period.from + period.to) / 2) - capacity->times.begin();
      values.push_back({after > 0 ? capacity->values[after - 1] : no_value});
    }
  }
  return values;
}

Json period_axis(const Results& results, std::span<const Scenario> scenarios) {
  double end = 0;
  for (const Scenario& one : scenarios) end = std::max(end, one.periods.empty() ? 0 : one.periods.back().to);
  const bool daily = std::abs(results.cycle * seconds_in(results.time_unit).value_or(0) - 86400) < 1e-6;
  const char* title = daily ? "time of day" : results.cycle > 0 ? "time in the cycle" : "simulated time";
  return time_axis(results, title, scenarios.front().periods.front().from, end, daily);
}

// A period stands at its middle, unless its values run from the start up to its end.
ChartSeries period_series(const Results& results, const Scenario& scenario, const std::string& name,
                          bool differences) {
  ChartSeries series{scenario.label, "curve"};
  for (const Interval& value : period_values(scenario, name, differences)) {
    const Scenario::Period& period = scenario.periods[series.x.size()];
    series.add(results.cumulative ? period.to : (period.from + period.to) / 2, value);
    if (scenario.periods.size() <= most_shaded_periods) series.names.push_back(period_label(results, period));
  }
  return series;
}

// A curve for each scenario, or columns for a lone one.
Json period_chart(const Results& results, std::span<const Scenario> scenarios, const std::string& name,
                  bool differences, const Document& out) {
  std::vector<ChartSeries> series;
  for (const Scenario& scenario : scenarios) {
    series.push_back(period_series(results, scenario, name, differences));
    series.back().color = static_cast<int>(series.size()) - 1;
  }
  ChartSeries& first = series.front();
  if (std::ranges::none_of(series, &ChartSeries::varies))
    return json_if(series.size() == 1 && first.visible(), name);
  const bool columns = series.size() == 1 && !results.cumulative && first.y.size() <= most_period_columns;
  if (columns) first.style = "columns";
  const bool intervals = std::ranges::any_of(first.low, [](double x) { return !std::isnan(x); });
  if (series.size() == 1) first.label = intervals ? with_confidence(results, "estimate") : name;
  const std::string title = differences ? "Difference in " + name : name,
                    about = about_metric(scenarios[0], name);
  return out.chart(title, about, period_axis(results, scenarios),
                   {{"title", with_unit(results, title, about)}, {"zero", columns}, {"signed", differences}},
                   series);
}

// All metrics at a glance. Each is a row, shaded from its own lowest value to its own highest.
Json heat_chart(const Results& results, const Scenario& scenario, const std::vector<std::string>& names,
                const Document& out) {
  if (!out.draws || results.cumulative || scenario.periods.size() > most_shaded_periods) return {};
  Json rows{{"title", "metric, and its range"}}, more;
  for (const std::string& name : std::span(names).first(std::min(names.size(), out.room.charts))) {
    const ChartSeries means{.y = period_series(results, scenario, name, false).y};
    if (!means.varies()) continue;
    const double low = means.range().first, high = means.range().second;
    rows["labels"].push_back(
        JsonList{name, cell_words(number_cell(low)) + " to " + cell_words(number_cell(high))});
    more["shades"].push_back(json_list(means.y, [&](double y) { return (y - low) / (high - low); }));
  }
  if (more.is_null()) return {};
  return out.chart(titled("Each metric in each period", scenario),
                   "Each row has its own scale. A strong shade is a high value, which may be good or bad.",
                   rows, period_axis(results, {&scenario, 1}), {}, more);
}

void add_period_table(const Results& results, const Scenario& scenario, std::span<const std::string> names,
                      Document& out) {
  CellRows rows{{"period"}};
  for (const Scenario::Period& period : scenario.periods) rows.push_back({period_label(results, period)});
  bool withheld = false;
  for (const std::string& name : names) {
    for (const bool differences : {false, true}) {
      const std::vector<Interval> values = period_values(scenario, name, differences);
      if (values.empty()) continue;
      rows[0].emplace_back(
          with_unit(results, differences ? name + ", difference" : name, about_metric(scenario, name)));
      for (std::size_t i = 0; i < values.size(); ++i) {
        rows[i + 1].push_back(estimate_cell(values[i]));
        withheld |= scenario.reps > 1 && std::isfinite(values[i].mean) && std::isnan(values[i].half_width);
      }
    }
  }
  std::string title = results.cumulative ? "From the start to the end of each period" : "By period";
  if (results.cycle > 0) title += ", over cycles of " + time_in_words(results.cycle, results.time_unit);
  out.table(titled(with_confidence(results, title, scenario.reps > 1), scenario), std::move(rows), SIZE_MAX,
            true);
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
  std::vector<std::string> names = period_metrics(scenario, notes);
  for (const RunningMean& capacity : scenario.first_run.over_time.capacities) {
    if (!out.draws || !ChartSeries{.y = capacity.values}.varies() || find_estimate(scenario, capacity.name))
      continue;
    names.push_back(capacity.name);
    out.text(capacity.name + " is the mean number of units on duty, in the first replication.");
  }
  out.charts("", {heat_chart(results, scenario, names, out)});
  out.charts(
      results.cumulative ? "Each metric from the start to the end of each period." : "", names,
      [&](const std::string& name) { return period_chart(results, {&scenario, 1}, name, false, out); });
  out.fold("The periods as a table", [&] {
    add_period_table(results, scenario, out.first_few(names, out.room.charts, "metrics"), out);
    for (const std::string& note : notes) out.text(note);
  });
}

void add_period_curves(const Results& results, Document& out) {
  if (!out.draws || results.scenarios.front().periods.empty()) return;
  std::vector<std::string> notes;
  const std::vector<std::string> names = period_metrics(results.scenarios.front(), notes);
  const auto scenarios = out.first_few(results.scenarios, most_period_curves, "scenarios' curves");
  const auto draw = [&](bool differences) {
    out.charts(
        with_confidence(results, "A band about a curve is its interval") + ".", names,
        [&](const std::string& name) { return period_chart(results, scenarios, name, differences, out); });
  };
  draw(false);
  if (results.compared) out.fold("Each scenario less the first, period by period", [&] { draw(true); });
}

}  // namespace sojourn::detail
