// The wording of the warnings about values and about arrivals.
#include <fmt/format.h>

#include <algorithm>

#include "sojourn/fitting/fit_file.hpp"
#include "sojourn/random/parts.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail::fitting {
namespace {

using Warnings = std::vector<std::string>;

constexpr const char* replay_advice = "replay the file, as ssq-trace does";

template <class... Values>
void add(Warnings& out, fmt::format_string<Values...> text, Values&&... values) {
  out.push_back(fmt::format(text, std::forward<Values>(values)...));
}

void warn_of_order(const ValueResults& values, Warnings& out) {
  const OrderCheck& order = values.order;
  const char* noun = values.gaps ? "gaps" : "values";
  if (order.sorted && !values.gaps)
    add(out, "the values are in order; if they are times of arrival, set arrival=COLUMN to fit their gaps");
  if (const auto& means = order.stretch_means; order.drifts)
    add(out, "the {} drift: over {} equal stretches of the file, their mean runs from {:.4g} to {:.4g}; {}",
        noun, means.size(), std::ranges::min(means), std::ranges::max(means),
        values.gaps ? "add --every for a rate in each period" : "fit each steady stretch apart, with where=");
  if (order.correlated)
    add(out, "the {} are correlated, by {:.2f} from one to the next, so no fit is advised; {}", noun,
        order.correlation, values.advice.empty() ? replay_advice : "blocks(...) keeps the correlation");
}

void warn_of_values(const ValueResults& values, Warnings& out) {
  const SortedValues& sorted = values.ranking.values;
  if (sorted.points.size() == 1)
    return add(out, "every value is {}, so there is nothing to fit; give that number", values.advice);
  warn_of_order(values, out);
  if (sorted.n < 30)
    add(out, "{} values are too few to tell the families apart; run a study with each good fit", sorted.n);
  const Fit* best = best_fit(values.ranking);
  const std::string cure = values.gaps ? replay_advice : "resample the values, with " + values.advice;
  if (!best) add(out, "nothing fits well{}", values.gaps || !values.advice.empty() ? "; " + cure : "");
  if (best && tail_index(best->fitted.distribution) <= 2)
    add(out,
        "the best fit has no finite variance, and will draw values far beyond the largest here, {:.4g}; if "
        "there is a real limit, set it with truncate(...)",
        sorted.max());
}

void warn_of_rates(const ArrivalRates& rates, Warnings& out) {
  for (const auto& [end, share] : {std::pair{"first", rates.first_share}, {"last", rates.last_share}})
    if (share < 1)
      add(out,
          "the arrivals span only {:.0f}% of their {} period; if the log was cut there, that rate is too low",
          100 * share, end);
  if (const auto unseen = std::ranges::count(rates.cycles, 0.0); unseen > 0 && rates.cycle > 0)
    add(out, "the log is shorter than the cycle, so {} of the rates are 0 for want of data", unseen);
  const char* cure = "use a longer cycle, such as --cycle 1w, or pick like days with where=";
  if (rates.empty_cycles > 0)
    add(out, "{} with no arrivals lowered the rates; {}", counted(rates.empty_cycles, "cycle"), cure);
  else if (rates.overdispersed)
    add(out, "a period's count varies from cycle to cycle {:.1f} times as much as a Poisson count; {}",
        rates.dispersion, cure);
}

}  // namespace

void warn(FitResults& results) {
  const auto& arrivals = results.arrivals;
  if (arrivals && arrivals->rates) warn_of_rates(*arrivals->rates, results.warnings);
  const bool bursts = arrivals && arrivals->check.local_cv > 1;
  if (arrivals && arrivals->check.poisson == false)
    add(results.warnings, "the arrivals are not Poisson: they {}, so Poisson arrivals will {} the waits; {}",
        bursts ? "come in bursts" : "are more evenly spaced", bursts ? "understate" : "overstate",
        replay_advice);
  if (results.values) warn_of_values(*results.values, results.warnings);
}

}  // namespace sojourn::detail::fitting
