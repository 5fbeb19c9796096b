// Puts the sections of a study's report in order.
#include <algorithm>

#include "sojourn/report/formats.hpp"
#include "sojourn/report/html/page.hpp"
#include "sojourn/report/study/sections.hpp"
#include "sojourn/report/table.hpp"

namespace sojourn::detail {
namespace {

struct ScenarioSection {
  const char* title;
  Section* write;
  bool printed = false;  // Otherwise only a page has it.
};

constexpr ScenarioSection scenario_sections[] = {
    {"Results", results_section, true},
    {"By period", periods_section, true},
    {"Map", map_section},
    {"Movement", movement_section},
    {"Where the time goes", flow_section, true},
    {"Over time", over_time_section},
    {"Distributions", distributions_section},
    {"Running means", running_means_section},
    {"Batch means", batch_means_section, true},
    {"Parameters and streams", inputs_section},
};

void add_scenarios(const Results& results, Document& out) {
  const auto shown = out.first_few(results.scenarios, out.room.scenarios, "scenarios");
  out.choice("Scenario", mapped(shown, &Scenario::label), [&](std::size_t i) {
    for (const ScenarioSection& section : scenario_sections)
      if (section.printed || out.draws)
        out.section(section.title, [&] { section.write(results, results.scenarios[i], out); });
  });
}

// The reader of a page starts at its top, but a terminal's last lines are those that stay in view.
void write_study(const Results& results, Document& out) {
  if (results.search) add_verdict(results, out);
  add_answer(results, out);
  if (out.draws) add_findings(results, out);
  add_settings(results, out);
  if (results.search && out.draws) out.section("Search", [&] { add_search_charts(results, out); });
  if (is_sweep(results)) {
    add_sweep(results, out);
    out.section("Method and checks", [&] { add_notes(results, out); });
    out.section("One scenario at a time", [&] { add_scenarios(results, out); });
  } else {
    add_scenarios(results, out);
  }
  if (!out.draws) out.section("", [&] { add_findings(results, out); });
}

}  // namespace

std::string results_table(const Results& results) {
  return terminal_text([&](Document& out) { write_study(results, out); });
}

std::string study_page(const Results& results) {
  return html_page(results.model, results.about, std::bind_front(write_study, std::cref(results)),
                   {.scenarios = std::min(results.scenarios.size(), DocumentRoom().scenarios)});
}

}  // namespace sojourn::detail
