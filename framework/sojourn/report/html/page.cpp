// Puts a study's page together: its head and its sections, within a limit on its size.
#include "sojourn/report/html/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "sojourn/analysis/findings.hpp"
#include "sojourn/report/html/page_sections.hpp"
#include "sojourn/report/table_parts.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {

// The sections about one scenario, in order. Each is a function of the type Section, in a file beside this
// one, and its line here is all the declaration that it needs.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define SOJOURN_SECTION(title, function) \
  {title, [] {                           \
     Section function;                   \
     return &function;                   \
   }()}
// NOLINTEND(bugprone-macro-parentheses)
const std::pair<const char*, Section*> scenario_sections[] = {
    SOJOURN_SECTION("By period", periods_section),
    SOJOURN_SECTION("Results", results_section),
    SOJOURN_SECTION("Map", map_section),
    SOJOURN_SECTION("Movement", movement_section),
    SOJOURN_SECTION("Where the time goes", time_spent_section),
    SOJOURN_SECTION("Over time", over_time_section),
    SOJOURN_SECTION("Distributions", distributions_section),
    SOJOURN_SECTION("Running means", running_means_section),
    SOJOURN_SECTION("Batch means", batch_means_section),
    SOJOURN_SECTION("Parameters and streams", inputs_section),
};
#undef SOJOURN_SECTION

namespace {

constexpr std::size_t page_bytes = 2'000'000;

// The findings that a joined one stands for, each with its own evidence.
std::vector<std::string> findings_in_full(const Results& results, const std::vector<Finding>& joined,
                                          std::size_t most) {
  std::vector<std::string> lines;
  std::unordered_set<std::string_view> seen;
  for (const Scenario& scenario : results.scenarios) {
    for (const Finding& finding : scenario.findings) {
      const std::string& text = finding.text;
      if (lines.size() == most) return lines;
      const auto shows_it = [&](const Finding& line) { return line.text.find(text) != std::string::npos; };
      if (seen.insert(text).second && std::ranges::none_of(joined, shows_it))
        lines.push_back(scenario.label.empty() ? text : scenario.label + ": " + text);
    }
  }
  return lines;
}

void add_findings(const Results& results, const PageLimits& limits, Blocks& blocks) {
  const std::vector<Finding> findings = joined_findings(results);
  if (findings.empty()) return;
  const std::size_t most = std::min<std::size_t>(limits.rows, 50);
  JsonList items;
  for (std::size_t i = 0; i < std::min(findings.size(), most); ++i)
    items.push_back(Json::object({{"kind", to_string(findings[i].kind)}, {"text", findings[i].text}}));
  if (items.size() < findings.size())
    items.push_back(Json::object({{"text", fmt::format("And {} more.", findings.size() - items.size())}}));
  blocks.add(Json::object({{"kind", "findings"},
                           {"title", counted(findings.size(), "finding")},
                           {"items", items},
                           {"more", findings_in_full(results, findings, most)}}));
}

Blocks scenario_blocks(const Results& results, const Scenario& scenario, const PageLimits& limits) {
  Blocks blocks;
  for (const auto& [title, section] : scenario_sections) {
    const Blocks inner = section(results, scenario, limits);
    if (inner.empty()) continue;
    if (results.scenarios.size() == 1) {
      blocks.heading(title);
    } else {
      blocks.subheading(title);
    }
    blocks.append(inner);
  }
  return blocks;
}

std::vector<JsonList> study_facts(const Results& results) {
  std::vector<JsonList> facts{{"Engine", results.engine}, {"Seed", std::to_string(results.seed)}};
  if (results.scenarios.empty()) return facts;
  const auto [least, most] =
      std::minmax_element(results.scenarios.begin(), results.scenarios.end(),
                          [](const Scenario& a, const Scenario& b) { return a.reps < b.reps; });
  facts.push_back({"Replications", least->reps == most->reps
                                       ? std::to_string(most->reps)
                                       : fmt::format("{} to {}", least->reps, most->reps)});
  if (results.scenarios.size() > 1) facts.push_back({"Scenarios", results.scenarios.size()});
  if (!results.time_unit.empty()) facts.push_back({"Unit of time", results.time_unit});
  return facts;
}

std::string page_within(const Results& results, const PageLimits& limits) {
  Blocks blocks;
  blocks.add({{"kind", "question"}, {"lines", question_lines(results)}});
  blocks.command(results.command);
  if (results.partial) {
    blocks.notice("Partial results", "bad", {"The study was cut short. This page shows what had finished."});
  }
  add_findings(results, limits, blocks);
  add_search(results, limits, blocks);
  if (results.scenarios.size() > 1) {
    add_sweep(results, limits, blocks);
    add_periods_of_sweep(results, limits, blocks);
    blocks.heading("One scenario at a time");
    const auto drawn =
        std::count_if(results.scenarios.begin(), results.scenarios.end(),
                      [](const Scenario& one) { return !one.first_run.over_time.series.empty(); });
    if (drawn > 0 && results.scenarios.back().first_run.over_time.series.empty()) {
      blocks.text(fmt::format("Only the first {} have charts over time, and a replay.", drawn));
    }
  }
  std::vector<std::pair<std::string, Blocks>> options;
  for (const Scenario& scenario : first_few(results.scenarios, limits.scenarios, "scenarios", blocks)) {
    options.emplace_back(scenario.label, scenario_blocks(results, scenario, limits));
  }
  blocks.choice("Scenario", options);
  return blocks.page(results.model, results.about, study_facts(results));
}

}  // namespace

std::string study_page(const Results& results) {
  // Fineness goes first, then the scenarios without pictures, and then everything alike. The last page has
  // so few strings, each of bounded length, that it always fits.
  for (PageLimits limits;;) {
    std::string page = page_within(results, limits);
    if (page.size() < page_bytes || limits.rows == 1) return page;
    if (limits.points > 200) {
      limits.points /= 2;
      limits.replay /= 2;
    } else if (limits.scenarios > 1 && results.scenarios.size() > 1) {
      limits.scenarios = std::min(limits.scenarios, results.scenarios.size()) / 2;
    } else {
      limits.charts = (limits.charts + 1) / 2;
      limits.rows = (limits.rows + 1) / 2;
      limits.replay /= 2;
    }
  }
}

}  // namespace sojourn::detail
