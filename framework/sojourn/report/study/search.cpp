// A search: its verdict, and the points around the best.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sojourn/report/study/sections.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

constexpr const char* feasibility_words[] = {"meets the constraints", "breaks a constraint", "undecided"};

// The left side of a constraint, as the study wrote it.
std::string constraint_side(const std::string& constraint) {
  const std::size_t end =
      std::min({constraint.find_first_of("<>"), constraint.find("\u2264"), constraint.find("\u2265")});
  return std::string(trimmed(std::string_view(constraint).substr(0, end)));
}

std::string verdict_words(const Results& results) {
  const SearchSummary& search = *results.search;
  if (results.best && search.clear) return fmt::format("Best, confirmed: {}", results.best->label);
  if (results.best)
    return fmt::format("Best so far, undecided: {}. {} {}.", results.best->label,
                       search.constraints.empty() ? "But" : "It is shown to be feasible, but",
                       search.obstacle);
  if (results.scenarios.empty()) return "Undecided: it was cut short. So far " + search.leader + " led.";
  const std::string closest =
      fmt::format("The closest is {}, whose results follow.", results.scenarios.front().label);
  if (!search.clear)
    return fmt::format("Undecided, with no point to offer: {}. {}", search.obstacle, closest);
  return fmt::format(
      "No feasible point was found: each one{} breaks a constraint, or is refused by the model. {} "
      "Widen --vary, or ease a constraint.",
      search.exhaustive ? "" : " tried", closest);
}

void add_winner_words(const Results& results, std::vector<std::string>& lines) {
  const SearchSummary& search = *results.search;
  const SearchWinner& best = *results.best;
  const Scenario& fresh = results.scenarios.front();
  if (search.clear)
    lines.push_back(
        fmt::format("{} is better{}, with {:g}% confidence.",
                    search.exhaustive ? "No other point" : "None of the candidates near it",
                    search.indifference > 0 ? fmt::format(" by more than {:.3g}", search.indifference) : "",
                    100 * results.confidence));
  const auto clause = [&](const std::string& name, const Interval& estimate) {
    if (std::isnan(estimate.mean)) return name + " is too rare to estimate";
    const Estimate* metric = find_estimate(fresh, name);
    const Json cell = estimate_cell(estimate, metric ? unit_of(results, *metric) : "");
    return name + " is " + cell_words(cell) + (std::isnan(estimate.low) ? " (with no interval)" : "");
  };
  std::vector<std::string> clauses{clause(search.objective, best.objective)};
  for (std::size_t i = 0; i < best.constraints.size(); ++i)
    clauses.push_back(clause(constraint_side(search.constraints[i]), best.constraints[i]));
  lines.push_back(fmt::format("In {} fresh replications, {}.", fresh.reps, listed(clauses, clauses.size())));

  // Fresh replications may be too few to show by themselves what the search has shown.
  const auto own = std::ranges::find(search.neighbors.front(), best.label, &SearchPoint::label);
  for (std::size_t i = 0; i < best.constraints.size() && own != search.neighbors.front().end(); ++i)
    if (best.constraints[i].low < own->limits[i] && own->limits[i] < best.constraints[i].high)
      lines.push_back(fmt::format("In the search's own {}, {}.", counted(own->replications, "replication"),
                                  clause(constraint_side(search.constraints[i]), own->constraints[i])));
}

void add_point_table(const Results& results, std::string_view title, const std::vector<SearchPoint>& points,
                     Document& out) {
  constexpr std::size_t most_printed = 8;
  const SearchSummary& search = *results.search;
  CellRows rows{{"point", search.objective, results.best ? "less the best's" : "less the closest's"}};
  for (const std::string& constraint : search.constraints) rows[0].emplace_back(constraint_side(constraint));
  rows[0].insert(rows[0].end(), {"replications", "feasibility"});
  for (const SearchPoint& point : points) {
    JsonList row{code_cell(point.label), estimate_cell(point.objective), estimate_cell(point.difference)};
    for (const Interval& left : point.constraints) row.push_back(estimate_cell(left));
    const char* feasibility = feasibility_words[static_cast<int>(point.feasibility)];
    row.insert(row.end(), {number_cell(point.replications), search.constraints.empty() ? "" : feasibility});
    rows.push_back(std::move(row));
  }
  out.table(title, rows, most_printed);
}

// The points along one parameter, with a series for each feasibility. Values that are not numbers are rows.
// It shows a constraint, or for -1 the objective: as each point's difference from the best, if that is
// paired.
Chart neighbor_chart(const Results& results, std::size_t axis, int constraint) {
  const SearchSummary& search = *results.search;
  const std::vector<SearchPoint>& points = search.neighbors[axis];
  const std::string& name = points.front().params[axis].first;
  const bool paired = search.constraints.empty();
  const std::string title = constraint >= 0 ? constraint_side(search.constraints[constraint])
                                            : (paired ? "Difference in " : "") + search.objective;
  const auto number = [&](const SearchPoint& point) { return read_number(point.params[axis].second); };
  const bool numeric = std::ranges::all_of(
      points, [&](const auto& point) { return std::isfinite(number(point).value_or(NAN)); });
  std::vector<ChartSeries> series{{paired ? "tried" : feasibility_words[0], "points", 0},
                                  {feasibility_words[1], "points", 1},
                                  {feasibility_words[2], "points", 4},
                                  {"the best", "points", 2},
                                  {"the limit", numeric ? "exact" : "marks", -1}};
  Json x{{"title", name}, {"whole", true}};
  for (const SearchPoint& point : points) {
    const bool best = results.best && point.label == results.best->label;
    const double at = numeric ? *number(point) : static_cast<double>(&point - points.data());
    const Interval& objective = paired ? point.difference : point.objective;
    const Interval& shown = constraint >= 0 ? point.constraints[constraint] : objective;
    series[best ? 3 : static_cast<int>(point.feasibility)].add(at, shown);
    if (constraint >= 0) series.back().add(at, point.limits[constraint]);
    if (!numeric) x["labels"].push_back(point.params[axis].second);
    if (at != std::floor(at)) x["whole"] = false;
  }
  if (search.objective == name && constraint < 0) return {};
  const std::string note = with_confidence(results, "each whisker is an interval");
  return {title + " against " + name, note, x, {{"title", title}, {"signed", true}}, series};
}

}  // namespace

void add_verdict(const Results& results, Document& out) {
  const SearchSummary& search = *results.search;
  std::vector<std::string> lines{verdict_words(results)};
  if (results.best) add_winner_words(results, lines);
  lines.push_back(fmt::format(
      "The search tried {} of {} points, in {} of {} replications.{}", count_text(search.points_tried),
      count_text(search.points), count_text(search.replications), count_text(search.budget),
      search.exhaustive ? "" : " It looked only near the leaders, so a better point may lie elsewhere."));
  if (!search.vetoed.empty())
    lines.push_back(fmt::format("On the way, fresh replications vetoed {}, {}at {}.",
                                counted(search.vetoed.size(), "winner"),
                                search.vetoed.size() > 1 ? "the last " : "", search.vetoed.back()));
  std::string goal = (search.maximize ? "greatest " : "least ") + search.objective;
  if (!search.constraints.empty()) goal += ", with " + joined(search.constraints, " and ");
  const char* tone = !results.best ? "bad" : search.clear ? "good" : "warning";
  out.notice("Which point has the " + goal + "?", tone, lines);
  if (!results.best) return;
  out.text("Run it with:");
  out.command(results.best->command);
  out.fold(counted(results.best->contenders.size(), "other point") + " cannot be told from it",
           [&] { add_point_table(results, "These cannot be told from it", results.best->contenders, out); });
}

void add_search_charts(const Results& results, Document& out) {
  const SearchSummary& search = *results.search;
  std::vector<Chart> charts;
  std::vector<SearchPoint> all;
  for (std::size_t axis = 0; axis < search.neighbors.size(); ++axis) {
    for (int i = -1; i < std::ssize(search.constraints) && search.neighbors[axis].size() > 1; ++i)
      charts.push_back(neighbor_chart(results, axis, i));
    for (const SearchPoint& point : search.neighbors[axis])
      if (std::ranges::count(all, point.label, &SearchPoint::label) == 0) all.push_back(point);
  }
  const std::string title = results.best ? "Around the best point" : "Around the point that came closest";
  out.charts(title + ", one parameter changes in each chart.", charts, std::identity());
  add_point_table(results, title, all, out);
}

}  // namespace sojourn::detail
