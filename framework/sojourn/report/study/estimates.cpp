// The table of one scenario's estimates, the notes on how they were made, and what went into them.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "sojourn/report/study/sections.hpp"
#include "sojourn/text/lists.hpp"

namespace sojourn::detail {
namespace {

// Defaults that mean "none", "find out" or "allow nothing" would only crowd the line.
bool worth_showing(const Parameter& parameter) {
  return parameter.given ||
         !(parameter.text.empty() || is_listed(parameter.text, "|auto|inf|false|refuse|0|"));
}

// The parameters that are the same in every scenario. Of very many, those that the user set come first.
std::string shared_settings(const Results& results) {
  constexpr std::size_t most_shown = 40;
  std::vector<Parameter> shown = results.scenarios.front().params;
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> scenarios_with;
  for (const Scenario& scenario : results.scenarios)
    for (const Parameter& parameter : scenario.params) ++scenarios_with[{parameter.name, parameter.text}];
  std::erase_if(shown, [&](const Parameter& p) {
    return !worth_showing(p) || std::ranges::count(results.varied, p.name) > 0 ||
           scenarios_with.at({p.name, p.text}) < results.scenarios.size();
  });
  if (shown.size() > most_shown) std::ranges::stable_partition(shown, &Parameter::given);
  std::string line;
  for (const Parameter& p : std::span(shown).first(std::min(shown.size(), most_shown)))
    line += (line.empty() ? "" : "  ") + p.name + "=" + p.text;
  return shown.size() > most_shown ? fmt::format("{}  and {} more", line, shown.size() - most_shown) : line;
}

// The place of each sub-model, from 1 up. A sub-model is what has parameters, or components, under its name.
std::map<std::string_view, std::size_t> submodel_places(const Scenario& scenario) {
  std::map<std::string_view, std::size_t> places;
  const auto note = [&](std::string_view name) {
    if (outermost_part(name) != name) places.emplace(outermost_part(name), places.size() + 1);
  };
  for (const Parameter& parameter : scenario.params) note(parameter.name);
  for (const Estimate& metric : scenario.metrics)
    if (metric.name.ends_with(".utilization"))
      note(std::string_view(metric.name).substr(0, metric.name.rfind('.')));
  return places;
}

// The model's own rows come first, and then those of each sub-model.
void add_estimates_table(const Results& results, const Scenario& scenario, bool details, Document& out) {
  const std::map<std::string_view, std::size_t> places = submodel_places(scenario);
  std::vector<std::pair<std::size_t, const Estimate*>> metrics;
  bool intervals = false;
  for (const Estimate& metric : scenario.metrics) {
    if (metric.detail != details) continue;
    const auto place = places.find(outermost_part(metric.name));
    metrics.emplace_back(place == places.end() ? 0 : place->second, &metric);
    intervals |= metric.half_width > 0;
  }
  std::ranges::sort(metrics);
  if (metrics.size() > out.room.rows)  // Numbered units would crowd out the rest.
    std::ranges::stable_partition(metrics, [](const auto& one) { return one.second->group.empty(); });
  CellRows rows{{Json{{"text", "metric"}, {"note", "meaning"}},
                 with_confidence(results, "estimate", intervals), theory_heading(results), "withheld"}};
  for (std::size_t latest = 0; const auto& [place, metric] : metrics) {
    rows.push_back({code_cell(metric->name, metric->about), metric_cell(results, scenario, *metric),
                    theory_cell(scenario, *metric), withheld_text(*metric)});
    if (std::exchange(latest, place) != place)
      rows.back()[0]["group"] = place > 0 ? outermost_part(metric->name) : results.model;
  }
  if (metrics.empty() && !details) out.text("The model has no metrics. Add a Tally, a Level or a Resource.");
  out.table("", std::move(rows));
}

// One line if every scenario says the same, and else a row for each.
void add_note(const Results& results, const std::string& topic,
              const std::function<std::string(const Scenario&)>& say, Document& out) {
  const std::string first = say(results.scenarios.front());
  CellRows rows{{"scenario", topic}};
  bool same = true;
  for (const Scenario& scenario : results.scenarios) {
    const std::string words = say(scenario);
    same &= words == first;
    if (!words.empty()) rows.push_back({code_cell(scenario.label), words});
  }
  if (!same) out.fold(topic, [&] { out.table("", rows); });
  if (same && !first.empty()) out.text(fmt::format("{}: {}.", topic, first));
}

std::string warmup_words(const Scenario& scenario) {
  const bool chosen =
      scenario.setting("warmup") == "auto" && scenario.question.kind == Question::Kind::horizon;
  return chosen ? fmt::format("MSER-5 chose warmup={}", scenario.warmup) : "";
}

std::string check_words(const Scenario& scenario, const std::string& claim) {
  const auto check = std::ranges::find(scenario.checks, claim, &Check::words);
  if (check == scenario.checks.end()) return "";
  const auto side = [](double x) { return cell_words(fixed_cell(x, std::max(6, decimals_for(x)))); };
  if (!check->holds)
    return fmt::format("DOES NOT HOLD, {} against {}", side(check->left), side(check->right));
  if (scenario.reps > 1 || !scenario.label.empty()) return "holds";
  return fmt::format("holds, {} = {}", side(check->left), side(check->right));
}

}  // namespace

// A page has the model's name at its head, and all the parameters at its foot.
void add_settings(const Results& results, Document& out) {
  if (out.draws) out.command(results.command);
  if (!out.draws) out.text(results.model + (results.about.empty() ? "" : ": ") + results.about);
  if (!out.draws && !results.scenarios.empty()) out.text(shared_settings(results));
  out.text(fmt::format("engine {}, seed {}{}{}", results.engine, results.seed,
                       results.time_unit.empty() ? "" : ", unit of time: ", results.time_unit));
  if (results.scenarios.empty()) return;
  for (const std::string& input : out.first_few(results.scenarios.front().inputs, out.room.rows, "inputs"))
    out.text("read: " + input);
}

void add_notes(const Results& results, Document& out) {
  add_note(results, "Intervals", &Scenario::method, out);
  add_note(results, "Warm-up", warmup_words, out);
  if (is_sweep(results)) add_note(results, "Bottleneck", bottleneck_of, out);
  std::vector<std::string> claims;
  for (const Scenario& scenario : results.scenarios)
    for (const Check& check : scenario.checks)
      if (std::ranges::count(claims, check.words) == 0) claims.push_back(check.words);
  for (const std::string& claim : out.first_few(claims, out.room.rows, "checks"))
    add_note(results, "Check " + claim, [&](const Scenario& one) { return check_words(one, claim); }, out);
}

// The tables of a sweep have these estimates already, metric by metric.
void results_section(const Results& results, const Scenario& scenario, Document& out) {
  if (out.draws || !is_sweep(results))
    out.section("", [&] { add_estimates_table(results, scenario, false, out); });
  if (!is_sweep(results)) add_notes(results, out);
  if (out.draws)
    out.fold("Details: extremes, spreads and quantiles",
             [&] { add_estimates_table(results, scenario, true, out); });
}

void inputs_section(const Results& /*results*/, const Scenario& scenario, Document& out) {
  CellRows params{{"parameter", "value", "meaning"}}, streams{{"stream", "index", "draws", "first state"}};
  for (const Parameter& param : scenario.params)
    params.push_back(
        {code_cell(param.name), code_cell(param.text, param.given ? "" : "default"), param.about});
  for (const StreamSummary& stream : scenario.first_run.streams)
    streams.push_back({code_cell(stream.name), json_or_null(stream.index), json_or_null(stream.draws),
                       code_cell(stream.first_state)});
  out.table(titled("Parameters", scenario), params);
  out.table(titled("Streams of the first replication", scenario), streams);
}

}  // namespace sojourn::detail
