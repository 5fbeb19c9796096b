// The wording of the warnings about values and about arrivals.
#include <fmt/format.h>

#include <algorithm>

#include "sojourn/fitting/fit_file.hpp"
#include "sojourn/random/parts.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail::fitting {
namespace {

/// Takes the text of each warning, as `fmt::format` does.
struct Warn {
  template <class... Values>
  void operator()(fmt::format_string<Values...> text, Values&&... values) const {
    warnings.push_back(fmt::format(text, std::forward<Values>(values)...));
  }
  std::vector<std::string>& warnings;
};

void warn_of_order(const ValueResults& values, Warn warn) {
  const OrderCheck& order = values.order;
  const char* noun = values.gaps ? "gaps" : "values";
  if (order.sorted && !values.gaps)
    warn(
        "the values are in order; if they are times of arrival, set arrival=COLUMN to fit the gaps between "
        "them");
  if (order.drifts)
    warn("the {} drift: over {} equal stretches of the file, their mean runs from {:.4g} to {:.4g}; {}", noun,
         order.stretch_means.size(), std::ranges::min(order.stretch_means),
         std::ranges::max(order.stretch_means),
         values.gaps ? "add --every to get a rate for each period"
                     : "fit each steady stretch apart, with where=");
  if (order.correlated)
    warn(
        "the {} are correlated, by {:.2f} from one to the next, and a queue feels that, so no fit is "
        "advised; {}",
        noun, order.correlation,
        values.advice.empty() ? "replay the file, as ssq-trace does" : "blocks(...) keeps the correlation");
}

std::string nothing_fits_warning(const ValueResults& values) {
  const std::vector<Fit>& fits = values.ranking.fits;
  std::string text = "nothing fits well";
  if (!fits.empty())
    text += fmt::format(": every p is at most 0.01, and the best fit puts a share wrong by up to {:.2g}",
                        fits.front().distances.ks);
  if (values.gaps) return text + "; no empirical(...) holds gaps, so replay the file, as ssq-trace does";
  return values.advice.empty() ? text : text + "; resample the values themselves, with " + values.advice;
}

void warn_of_values(const ValueResults& values, Warn warn) {
  const SortedValues& sorted = values.ranking.values;
  if (sorted.points.size() == 1)
    return warn("every value is {}, so there is nothing to fit; give that number", values.advice);
  warn_of_order(values, warn);
  if (sorted.n < 30)
    warn("{} values are too few to tell the families apart; try a study with each of the first few fits",
         sorted.n);
  const Fit* best = best_fit(values.ranking);
  if (!best) warn("{}", nothing_fits_warning(values));
  if (best && tail_index(best->fitted.distribution) <= 2)
    warn(
        "the best fit has no finite variance, and will draw values far beyond the largest here, {:.4g}; if "
        "there is a real limit, set it with truncate(...)",
        sorted.max());
}

void warn_of_rates(const ArrivalRates& rates, Warn warn) {
  for (const auto& [end, share] : {std::pair{"first", rates.first_share}, {"last", rates.last_share}})
    if (share < 1)
      warn(
          "the arrivals span only {:.0f}% of their {} period; if the log was cut there, that rate is too low",
          100 * share, end);
  if (const auto unseen = std::ranges::count(rates.cycles, 0.0); unseen > 0 && rates.cycle > 0)
    warn("the log is shorter than the cycle, so {} of the {} rates are 0 for want of data", unseen,
         rates.rates.size());
  if (rates.empty_cycles > 0)
    warn(
        "{} with no arrivals lowered the rates; if those are days off, use a longer cycle, such as --cycle "
        "1w",
        counted(rates.empty_cycles, "cycle"));
  else if (rates.overdispersed)
    warn(
        "a period's count varies from cycle to cycle {:.1f} times as much as a Poisson count, so these "
        "averages hide the busy ones; use a longer cycle, such as --cycle 1w, or pick like days with where=",
        rates.dispersion);
}

}  // namespace

void warn(FitResults& results) {
  const Warn add{results.warnings};
  const auto& arrivals = results.arrivals;
  if (arrivals && arrivals->rates) warn_of_rates(*arrivals->rates, add);
  const bool bursts = arrivals && arrivals->check.local_cv > 1;
  if (arrivals && arrivals->check.poisson == false)
    add("the arrivals are not Poisson: they {}, so a model with Poisson arrivals will {} the waits; replay "
        "the file, as ssq-trace does",
        bursts ? "come in bursts" : "are more evenly spaced", bursts ? "understate" : "overstate");
  if (results.values) warn_of_values(*results.values, add);
}

}  // namespace sojourn::detail::fitting
