// The routes between components, and how each label's time divides among queues and services.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "sojourn/report/formats.hpp"
#include "sojourn/report/study/sections.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t most_printed_routes = 40, most_printed_parts = 20, most_labels = 12;

// On a page, a `bar` of that tone stands beside it.
Json share_cell(double part, double whole, const char* bar = "") {
  Json cell = fixed_cell(100 * part / whole, 1);
  if (cell.is_object()) cell.update({{"text", cell_words(cell) + "%"}, {"bar", bar}});
  return cell;
}

// Which part of the study the routes and times come from.
std::string flow_source(const Results& results, const Scenario& scenario) {
  const FlowPicture& picture = scenario.first_run.over_time.map;
  if (scenario.reps == 1 && (scenario.flow || picture.to >= scenario.first_run.end))
    return "from the whole run.";
  if (scenario.flow) return "from all replications.";
  const auto words = [&](double time) { return cell_words(number_cell(time, time_symbol(results))); };
  return fmt::format("from time {} to {} of the first replication{}. Add --flow to measure the whole study.",
                     words(picture.from), words(picture.to),
                     picture.from < scenario.warmup ? ", in its warm-up" : "");
}

void add_routes_table(std::vector<FlowSummary::Edge> edges, Document& out) {
  std::map<std::string, double> leaving;
  for (const auto& edge : edges) leaving[edge.from] += static_cast<double>(edge.count);
  if (edges.size() > most_printed_routes)
    std::ranges::stable_sort(edges, std::greater(), &FlowSummary::Edge::count);
  const auto place = [](const std::string& name) { return code_cell(name.empty() ? "(outside)" : name); };
  CellRows rows{{"from", "to", "moves", "share of from"}};
  for (const auto& [from, to, count] : edges)
    rows.push_back({place(from), place(to), number_cell(count), share_cell(count, leaving[from])});
  out.table("Routes", std::move(rows), most_printed_routes);
}

// The largest part comes first.
void add_times_table(const Results& results, FlowSummary::Times times, Document& out) {
  std::ranges::stable_sort(times.parts, std::greater(), &FlowSummary::Part::mean);
  CellRows rows{{"part", "mean", "share", "slowest 5%", "their share"}};
  const auto add = [&](const std::string& words, double mean, double slowest, const char* tone) {
    if (!times.finished) slowest = no_value;
    const auto time = [&](double x) { return fixed_cell(x, decimals_for(times.mean), time_symbol(results)); };
    rows.push_back({words, time(mean), share_cell(mean, times.mean, tone), time(slowest),
                    share_cell(slowest, times.slowest, tone)});
  };
  add("in all", times.mean, times.slowest, "");
  for (const auto& part : times.parts)
    add(part_words(part), part.mean, part.slowest, activity_name(part.activity));
  out.table(fmt::format("The time of {}, {} {}", times.label, count_text(times.count),
                        times.finished ? "finished" : "still running"),
            rows, most_printed_parts);
}

}  // namespace

const FlowSummary& flow_of(const Scenario& scenario) {
  return scenario.flow ? *scenario.flow : scenario.first_run.over_time.map.flow;
}

std::string part_words(const FlowSummary::Part& part) {
  if (part.activity == FlowSummary::Activity::other) return "elsewhere";
  return (part.activity == FlowSummary::Activity::queue ? "waiting at " : "served at ") + part.component;
}

void flow_section(const Results& results, const Scenario& scenario, Document& out) {
  const FlowSummary& flow = flow_of(scenario);
  if (!scenario.flow && (!out.draws || flow.edges.empty())) return;
  const bool empty = flow.edges.empty() && flow.time.empty();
  out.text(titled("Flow", scenario) + ": " +
           (empty ? "no process visited any component." : flow_source(results, scenario)));
  for (const auto& times : out.first_few(flow.time, std::min(out.room.charts, most_labels), "labels"))
    add_times_table(results, times, out);
  out.fold("The routes as a table", [&] { add_routes_table(flow.edges, out); });
}

}  // namespace sojourn::detail
