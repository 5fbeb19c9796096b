// Adds what is known of the study as a whole.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sojourn/analysis/compare.hpp"
#include "sojourn/random/audit/overlap.hpp"
#include "sojourn/study/study_runner.hpp"
#include "sojourn/text/typography.hpp"

namespace sojourn::detail {

// A run that was too short to measure something may be a thousand written as 1.000.
static void check_until(const Plan& plan, Scenario& scenario) {
  const auto empty = std::ranges::find_if(
      scenario.metrics, [](const Estimate& metric) { return !metric.detail && std::isnan(metric.mean); });
  for (const auto& [name, text] : plan.fixed)
    if (name == "until" && empty != scenario.metrics.end() && without_thousands(text, '.'))
      scenario.findings.push_back(
          {Finding::Kind::input, "until",
           fmt::format("until={} ended the run at time {}, before {} had a value; did you mean until={}?",
                       text, scenario.param("until").text, empty->name, *without_thousands(text, '.'))});
}

Results gather_results(const Plan& plan, std::vector<Scenario> scenarios, bool partial) {
  Results results{.model = std::string(plan.model.name),
                  .about = std::string(plan.model.about),
                  .engine = to_string(plan.study.engine),
                  .seed = plan.study.seed,
                  .confidence = plan.study.confidence,
                  .command = plan.command(),
                  .partial = partial,
                  .scenarios = std::move(scenarios),
                  .time_unit = std::string(plan.model.time_unit),
                  .cycle = plan.measures.cycle,
                  .cumulative = plan.study.cumulative,
                  .theory_of_long_run = !plan.model.terminating};
  if (!plan.searches()) {
    for (const GridAxis& axis : plan.grid.axes()) results.varied.push_back(axis.name());
    results.tabled = plan.grid.table().columns;
  }
  const std::vector<std::string> correlated = seed_warnings(plan.stream_options());
  for (Scenario& scenario : results.scenarios) {
    for (const std::string& text : correlated)
      scenario.findings.push_back({Finding::Kind::correlated, {}, text});
    check_until(plan, scenario);
  }
  if (plan.study.compare && !results.scenarios.empty() &&
      results.scenarios.front().label == plan.grid.label(0))
    compare_with_first(results);
  mark_contenders(results);
  return results;
}

}  // namespace sojourn::detail
