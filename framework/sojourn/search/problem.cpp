// Binds the names in a search's problem, and scores and ranks its points.
#include "sojourn/search/problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn::detail {

Score Score::plus(const Score& other, double factor) const {
  Score sum{.cost = cost.plus(other.cost, factor), .lefts = lefts};
  for (std::size_t i = 0; i < excess.size(); ++i)
    sum.excess.push_back(excess[i].plus(other.excess[i], factor));
  return sum;
}

PointRank Score::rank() const {
  const auto or_worst = [](double x) { return std::isnan(x) ? forever : x; };
  PointRank rank{.exact_excess = exact_excess, .cost = or_worst(cost.mean()), .tightest = -forever};
  for (std::size_t i = 0; i < excess.size(); ++i) {
    const double over = excess[i].mean() + std::fmax(excess[i].error(), 0);
    const double share = over == 0 ? 0 : or_worst(over / (std::abs(lefts[i].mean()) + std::abs(over)));
    rank.broken += std::max(share, 0.0);
    rank.tightest = std::max(rank.tightest, share);
  }
  return rank;
}

bool Score::looks_feasible() const {
  return std::ranges::all_of(excess, [](const Evidence& over) { return over.mean() <= 0; });
}

Evidence Score::overall() const {
  Evidence sum = cost;
  for (const Evidence& over : excess) sum = sum.plus(over, 1);
  return sum;
}

// A distribution that was given as a plain number counts too.
std::optional<double> parameter_number(const Parameters& parameters, const std::string& name) {
  const std::size_t bracket = name.find('[');
  const auto found = std::ranges::find(parameters.list(), name.substr(0, bracket), &Parameter::name);
  if (found == parameters.list().end()) return std::nullopt;
  if (bracket == name.npos) return std::isnan(found->number) ? read_number(found->text) : found->number;
  const auto items = split_outside_brackets(found->text, ';');
  const auto index = read_unsigned(name.substr(bracket + 1, name.size() - bracket - 2));
  if (found->kind != Parameter::Kind::list || !name.ends_with(']') || !index || *index >= items.size())
    return std::nullopt;
  return read_number(items[*index]);
}

// NaN if a metric is missing.
static Evidence evaluate(const Expression& expression, const Parameters& parameters,
                         const MetricSource& metric) {
  Evidence sum{{0}};
  for (const Expression::Term& term : expression.terms) {
    const double number = term.name.empty() ? 1 : parameter_number(parameters, term.name).value_or(no_value);
    sum = sum.plus(term.metric ? metric(term.name) : Evidence{{number}}, term.factor);
  }
  return sum;
}

// A metric comes before a parameter of the same name.
std::vector<std::string> SearchProblem::bind(const std::vector<MetricLabel>& metrics,
                                             const Parameters& parameters) {
  std::vector<std::string> used, choices;
  for (const MetricLabel& metric : metrics)
    if (!metric.detail) choices.push_back(metric.name);
  for (const Parameter& parameter : parameters.list())
    if (parameter_number(parameters, parameter.name)) choices.push_back(parameter.name);
  std::vector<Expression*> sums{&objective};
  for (Constraint& constraint : constraints) sums.insert(sums.end(), {&constraint.left, &constraint.right});
  for (Expression* sum : sums) {
    for (auto& [factor, name, is_metric] : sum->terms) {
      const auto metric = std::ranges::find(metrics, name, &MetricLabel::name);
      is_metric = metric != metrics.end();
      if (is_metric) used.push_back(name);
      if (is_metric && metric->parent >= 0) used.push_back(metrics.at(metric->parent).name);
      if (!is_metric && !name.empty() && !parameter_number(parameters, name))
        sum->refuse(
            fmt::format("there is no metric or numeric parameter {}; {}", name, suggestion(name, choices)));
    }
  }
  return used;
}

Score SearchProblem::score(const Parameters& parameters, const MetricSource& metric) const {
  Score score{.cost = evaluate(objective, parameters, metric).times(sign)};
  for (const auto& [left, right, side, strict] : constraints) {
    score.lefts.push_back(evaluate(left, parameters, metric));
    score.excess.push_back(score.lefts.back().plus(evaluate(right, parameters, metric), -1).times(side));
    const double over = score.excess.back().mean();
    if (left.exact() && right.exact() && !(strict ? over < 0 : over <= 0))
      score.exact_excess += std::fmax(over, 1e-300);
  }
  return score;
}

}  // namespace sojourn::detail
