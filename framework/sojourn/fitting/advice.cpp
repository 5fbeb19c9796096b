// Advises a fit, a list of scores, or the values themselves.
#include <fmt/format.h>

#include <algorithm>

#include "sojourn/fitting/fit_file.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/time_units.hpp"

namespace sojourn::detail::fitting {
namespace {

// A few whole values, such as scores, are best listed unless a fit is good and keeps within them.
bool needs_list(const SortedValues& values, const Fit* fit) {
  if (!fit || fit->p <= 0.05) return true;
  const Distribution& d = fit->fitted.distribution;
  return d.support().min < values.min() || values.n * (1 - d.cdf(values.max())) > 3;
}

std::string formula_for(const ValueResults& values) {
  const Ranking& ranking = values.ranking;
  const SortedValues& sorted = ranking.values;
  const Fit* fit = best_fit(ranking);
  std::string text = sorted.points.size() == 1 ? number_text(sorted.min()) : fit ? fit->text : "";
  if (!ranking.fits.empty() && ranking.fits[0].family.counts && sorted.points.size() <= 11 &&
      sorted.n >= 5 * static_cast<double>(sorted.points.size()) && needs_list(sorted, fit)) {
    text = "discrete(";
    for (const auto& [value, count] : sorted.points) text += fmt::format("{}:{},", value, count);
    text.back() = ')';
  }
  const auto zeros = static_cast<double>(values.zeros);
  return zeros > 0.01 * sorted.n && values.zeros > 1
             ? fmt::format("mixture(0:{},{}:{})", zeros, text, sorted.n)
             : text;
}

}  // namespace

void advise(ValueResults& values, const std::string& empirical, double scale) {
  const bool dependent = values.order.correlated || values.order.drifts;
  if (const std::string formula = dependent ? "" : formula_for(values); !formula.empty()) {
    values.advice = formula;
    if (const TimeUnit* unit = time_unit_called(values.unit))
      values.advice_in_any_unit = fmt::format("1{}*({})", unit->symbol, formula);
    return;
  }
  if (empirical.empty()) return;
  // Correlation r lasts for about (1 + r) / (1 - r) values, and a stretch must be far longer to lose little.
  const double r = std::abs(values.order.correlation), n = values.ranking.values.n;
  const double length = std::ceil(std::clamp(30 * (1 + r) / (1 - r), n / 10, n));
  const std::string resampled = dependent ? fmt::format("blocks({},{})", empirical, length) : empirical;
  values.advice = (scale == 1 ? "" : fmt::format("{:.7g}*", scale)) + resampled;
  if (!values.unit.empty()) values.advice_in_any_unit = resampled;
}

}  // namespace sojourn::detail::fitting
