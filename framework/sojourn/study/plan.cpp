// Reads a study, and makes its scenarios.
#include "sojourn/study/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "sojourn/input/trace.hpp"
#include "sojourn/model/instance.hpp"
#include "sojourn/random/audit/overlap.hpp"
#include "sojourn/random/parts.hpp"
#include "sojourn/system/opened_files.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/suggestions.hpp"
#include "sojourn/text/time_units.hpp"

namespace sojourn::detail {
namespace {

// A model that says nothing of an end, and goes on for this many events, is taken to have none.
constexpr std::uint64_t scout_events = 4'000'000;

// How many points of a search the model may refuse before it is taken to refuse them all.
constexpr std::uint64_t most_refusals_at_start = 2000;

Goal read_goal(const std::string& text) {
  auto [metric, amount] = split_assignment(text, "--precision", "METRIC=1% or METRIC=HALF_WIDTH");
  const bool relative = amount.ends_with('%');
  const auto number = read_number(amount.substr(0, amount.size() - relative));
  if (!number || *number <= 0 || std::isinf(*number))
    throw InputError(fmt::format("--precision {}: expected a number above 0, such as 1% or 0.05", text));
  return {text, metric, relative ? *number / 100 : *number, relative};
}

Time read_length(const std::string& flag, const std::string& text, const ModelType& model) {
  return text.empty() ? 0 : explained(flag + " " + text, [&] {
    const auto time = read_time_in(text, model.time_unit);
    if (!time || *time <= 0 || std::isinf(*time))
      throw InputError("expected a time above 0, such as 60 or 1h");
    return *time;
  });
}

// Whether each trace of the study has dates or clock times.
bool has_traces_in_seconds(const Plan& plan) {
  std::set<std::string> seen;
  for (std::uint64_t point = 0; point < std::min(plan.grid.size(), most_scenarios); ++point) {
    const Assignments given = plan.grid.parameters(point, plan.fixed);
    const auto trace =
        std::ranges::find(given.rbegin(), given.rend(), "trace", &Assignments::value_type::first);
    if (trace == given.rend() || (seen.insert(trace->second).second && !names_trace_in_seconds(given)))
      return false;
  }
  return true;
}

// No scenario has tried a column whose cells are all blank.
void check_columns(const Plan& plan) {
  for (const std::string& column : plan.grid.table().columns) {
    const auto has = [&](std::uint64_t point) {
      const std::string pattern = column.substr(0, column.find('['));
      return std::ranges::any_of(plan.scenario(point).parameters.list(),
                                 [&](const Parameter& p) { return matches(pattern, p.name); });
    };
    if (std::ranges::any_of(plan.checked, has)) continue;
    const Words names = names_of(plan.scenario(plan.checked.front()).parameters.list());
    throw InputError(fmt::format("{}: {} has no parameter {}; {}", plan.grid.table().path, plan.model.name,
                                 column, suggestion(column, names)));
  }
}

// One of `count` points, from `first` on.
std::uint64_t accepted_point(const Plan& plan, std::uint64_t first, std::uint64_t count) {
  const auto nth = [&](std::uint64_t n) {
    return first + (count <= most_refusals_at_start ? n : plan.grid.scattered(n) % count);
  };
  for (std::uint64_t n = 0; n < std::min(count, most_refusals_at_start); ++n)
    if (plan.refusal(nth(n)).empty()) return nth(n);
  throw InputError(plan.refusal(nth(0)) + " (the model refused every point that was tried)");
}

// The first point of a search that the model accepts, and those that differ from it in a value that is text.
// A search passes over the points that the model refuses, but a row that it refuses at every point is a
// mistake.
std::vector<std::uint64_t> points_to_check(const Plan& plan) {
  const Grid& grid = plan.grid;
  std::vector<std::uint64_t> points{accepted_point(plan, 0, grid.size())};
  const std::uint64_t rows = grid.table().rows.size();
  for (std::uint64_t row = 0; row < rows; ++row)
    points.push_back(accepted_point(plan, grid.size() / rows * row, grid.size() / rows));
  for (std::size_t i = rows > 0; i < grid.axes().size(); ++i) {
    const auto count =
        grid.axes()[i].numeric() ? 0 : std::min<std::int64_t>(grid.axes()[i].size(), most_scenarios);
    GridPosition position = grid.position(points.front());
    for (position[i] = 0; position[i] < count; ++position[i])
      if (plan.refusal(grid.point(position)).empty()) points.push_back(grid.point(position));
  }
  return points;
}

}  // namespace

PlannedScenario::PlannedScenario(const Plan& plan, std::uint64_t point)
    : parameters(plan.model, plan.grid.parameters(point, plan.fixed), plan.inputs),
      setup{.model = plan.model,
            .parameters = parameters,
            .options = {plan.study.seed, plan.study.engine, plan.study.replication, plan.study.antithetic,
                        plan.study.stream_indices, plan.study.stream_seeds, plan.study.calendar,
                        plan.study.max_events_per_instant},
            .measures = plan.measures,
            .antithetic_pairs = plan.study.antithetic_pairs,
            .watch_streams = streams_need_watching(plan.streams) || !plan.study.stream_indices.empty(),
            .most_events = std::max<std::uint64_t>(plan.most_events() / 4, 100'000'000),
            .scout_events = std::min(scout_events, plan.most_events() / 8),
            .row_keys = plan.searches() ? Assignments{} : plan.grid.values(point),
            .rows_numbered = plan.study.reps > 1 || !plan.goals.empty() || plan.searches()} {
  if (const auto unit = seconds_in(plan.model.time_unit); unit && plan.measures.every > 0)
    setup.measures.clock =
        trace_clock(plan.grid.parameters(point, plan.fixed), plan.measures.cycle * *unit) / *unit;
  const system::OpenedFiles opened;
  Instance instance(plan.model, parameters, setup.options);
  parameters.close();
  setup.has_end = instance.sim().scheduler().facts.ends || plan.model.states_until ||
                  parameters.given("until") || plan.model.terminating || plan.study.terminating;
  if (!plan.study.stream_indices.empty() || !plan.study.stream_seeds.empty())
    for (const StreamUse& use : instance.sim().streams().uses()) streams.insert(use.name);
  // A model's formulas are for independent draws.
  const auto is_dependent = [](const auto& named) { return has_dependence(*named.second); };
  if (!plan.searches() && std::ranges::none_of(parameters.distributions(), is_dependent))
    exact = instance.theory();
  files = opened.read();
}

const PlannedScenario& Plan::scenario(std::uint64_t point) const {
  const std::lock_guard lock(mutex_);
  const auto make = [&] { return scenarios_.try_emplace(point, *this, point).first; };
  return (grid.row(point) ? explained(grid.row(point)->place, make) : make())->second;
}

std::string Plan::refusal(std::uint64_t point) const {
  try {
    scenario(point);
    return "";
  } catch (const InputError& error) {
    return error.what();
  }
}

Plan::Plan(const ModelType& type, Study asked, std::string start)
    : model(type),
      study(std::move(asked)),
      program(std::move(start)),
      fixed(read_assignments(study.params)),
      grid(study, fixed, searches()),
      choice(study.metrics.empty() ? model.metrics : study.metrics),
      measures{0, 0, study.cumulative, study.batches, study.batch_size, study.flow, &choice} {
  if (model.time_unit.empty() && has_traces_in_seconds(*this)) model.time_unit = "second";
  measures.every = read_length("--every", study.every, model);
  measures.cycle = read_length("--cycle", study.cycle, model);
  for (const auto& text : study.precision) choice.need(goals.emplace_back(read_goal(text)).metric);
  check_plan(*this);
  seed_warnings = detail::seed_warnings(streams);
  const std::string aim = study.minimize + study.maximize;
  if (searches()) objective.emplace(aim, (study.minimize.empty() ? "--maximize " : "--minimize ") + aim);
  for (const std::string& text : study.subject_to) constraints.push_back(read_constraint(text));
  const auto need = [&](const Expression& sum) {
    for (const Expression::Term& term : sum.terms)
      if (!term.name.empty()) choice.need(term.name);
  };
  if (objective) need(*objective);
  for (const Constraint& constraint : constraints) need(constraint.left), need(constraint.right);
  if (searches())
    checked = points_to_check(*this);
  else
    for (std::uint64_t point = 0; point < grid.size(); ++point) scenario(checked.emplace_back(point));
  check_columns(*this);
}

}  // namespace sojourn::detail
