// Writes `--format csv` and `--replications`.
#include <fmt/format.h>

#include <cmath>
#include <map>

#include "sojourn/report/formats.hpp"
#include "sojourn/text/quoting.hpp"

namespace sojourn::detail {
namespace {

// The parameters that tell the scenarios apart: what `cell` gives for each name, with a comma after it.
std::string leading_cells(const Results& results, const auto& cell) {
  std::string cells;
  for (const auto* names : {&results.varied, &results.tabled})
    for (const std::string& name : *names) cells += csv_cell(cell(name)) + ",";
  return cells;
}

// One row's numbers. Those that do not apply are left empty.
struct CsvRow {
  std::string_view metric;
  const Interval& estimate;
  std::optional<Difference> difference = {};
  const Estimate* whole = nullptr;  // if the row is of a whole run
  double from = no_value, to = no_value, batch = no_value;
};

// A row's cells from its metric on, or their headings. A study has the columns of a flag only if it used it.
std::string csv_line(const Results& results, const Scenario& scenario, const CsvRow& row, bool periods,
                     bool batches, bool headings) {
  const Difference difference = row.difference.value_or(Difference{});
  const bool judged = row.whole && !row.whole->detail && !std::isnan(difference.half_width);
  std::string line;
  const auto column = [&](const char* heading, const auto& value, bool present = true) {
    if (present) line += (headings ? heading : csv_cell(value)) + ",";
  };
  column("metric", row.metric);
  column("mean", row.estimate.mean);
  column("half_width", row.estimate.half_width);
  column("theory", row.whole ? row.whole->theory : no_value);
  column("reps", std::to_string(scenario.reps));
  column("difference", difference.mean, results.compared);
  column("difference_half_width", difference.half_width, results.compared);
  column("significant", judged ? fmt::to_string(difference.significant) : "", results.compared);
  column("from", row.from, periods);
  column("to", row.to, periods);
  column("batch", row.batch, batches);
  column("lag1", row.whole ? row.whole->lag1 : no_value, batches);
  column("difference_low", difference.low, results.compared);
  column("difference_high", difference.high, results.compared);
  column("low", row.estimate.low);
  column("high", row.estimate.high);
  column("withheld", row.whole && row.whole->withheld ? row.whole->withheld->rule : "");
  column("question", scenario.question.kind == Question::Kind::long_run ? "long-run" : "horizon");
  column("partial", "true", results.partial);
  line.back() = '\n';
  return line;
}

}  // namespace

std::string results_csv(const Results& results) {
  bool periods = false, batches = false;
  for (const Scenario& scenario : results.scenarios) {
    periods |= !scenario.periods.empty();
    for (const Estimate& metric : scenario.metrics) batches |= !metric.batch_means.empty();
  }
  std::string text = leading_cells(results, std::identity());
  text += csv_line(results, {}, {"", {}}, periods, batches, true);
  for (const Scenario& scenario : results.scenarios) {
    const std::string lead = leading_cells(results, [&](auto& name) { return scenario.setting(name); });
    const auto add = [&](const CsvRow& row) {
      text += lead + csv_line(results, scenario, row, periods, batches, false);
    };
    for (const Estimate& metric : scenario.metrics) add({metric.name, metric, metric.difference, &metric});
    for (const auto& [from, to, values] : scenario.periods)
      for (const auto& value : values) add({value.name, value, value.difference, nullptr, from, to});
    for (const Estimate& metric : scenario.metrics)
      for (double batch = 0; const double mean : metric.batch_means)
        add({.metric = metric.name, .estimate = {mean}, .batch = ++batch});
  }
  return text;
}

void write_replications_csv(const Results& results, const TextSink& sink) {
  std::map<std::string_view, std::size_t> places;
  std::string line = "replication";
  for (const Scenario& scenario : results.scenarios)
    for (const Estimate& metric : scenario.metrics)
      if (places.emplace(metric.name, places.size()).second) line += "," + csv_cell(metric.name);
  const auto is_taken = [&](auto& name) { return places.contains(name) || name == "replication"; };
  sink(leading_cells(results, [&](auto& name) { return is_taken(name) ? "varied." + name : name; }));
  sink(line + "\n");
  for (const Scenario& scenario : results.scenarios) {
    std::vector<const Estimate*> columns(places.size());
    for (const Estimate& metric : scenario.metrics) columns[places.at(metric.name)] = &metric;
    const std::string lead = leading_cells(results, [&](auto& name) { return scenario.setting(name); });
    for (std::uint64_t run = 0; run < scenario.reps; ++run) {
      line = lead + std::to_string(scenario.first_replication + run);
      for (const Estimate* metric : columns) line += "," + (metric ? csv_cell(metric->values.at(run)) : "");
      sink(line + "\n");
    }
  }
}

}  // namespace sojourn::detail
