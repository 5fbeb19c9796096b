// Writes fits and rates as JSON and as CSV.
#include <fmt/format.h>

#include <cmath>
#include <cstdint>

#include "sojourn/report/fit/fit_output.hpp"
#include "sojourn/report/json_value.hpp"
#include "sojourn/text/quoting.hpp"

namespace sojourn::detail::fitting {
namespace {

Json fit_entry(const Fit& fit) {
  return {{"distribution", fit.text},
          {"family", fit.family.name},
          {"parameters", fit.family.size()},
          {"log_likelihood", fit.fitted.log_likelihood},
          {"aic", fit.aic}};
}

Json tested_fit_entry(const Fit& fit) {
  Json json = fit_entry(fit);
  json.update({{"ks", fit.distances.ks}, {"ad", fit.distances.ad}, {"p", fit.p}});
  return json;
}

Json values_json(const ValueResults& values) {
  const Ranking& ranking = values.ranking;
  const SortedValues& sorted = ranking.values;
  const auto if_any = [](std::string_view text) { return json_if(!text.empty(), std::string(text)); };
  return {{"fits", mapped(ranking.fits, tested_fit_entry)},
          {"mean", json_if(!ranking.censoring, sorted.mean)},
          {"sd", json_if(!ranking.censoring, sorted.sd * std::sqrt(sorted.n / (sorted.n - 1)))},
          {"min", sorted.min()},
          {"max", sorted.max()},
          {"rounded_to", json_if(ranking.measurement.rounded, ranking.measurement.step)},
          {"correlated", values.order.correlated},
          {"drifts", values.order.drifts},
          {"zeros", values.zeros},
          {"censored", static_cast<std::size_t>(ranking.censoring ? ranking.censoring->cut.n : 0)},
          {"unit", if_any(values.unit)},
          {"advice", if_any(values.advice)},
          {"advice_in_any_unit", if_any(values.advice_in_any_unit)},
          {"if_rounded_down", if_any(values.rounded_down)},
          {"left_out", mapped(ranking.left_out, fit_entry)}};
}

Json arrivals_json(const ArrivalResults& arrivals) {
  const PoissonCheck& check = arrivals.check;
  const auto if_tested = [&](double x) { return json_if(check.poisson.has_value(), x); };
  Json json{{"poisson", json_or_null(arrivals.poisson())},
            {"arrivals",
             {{"count", arrivals.count},
              {"cv", check.cv},
              {"local_cv", if_tested(check.local_cv)},
              {"ks", if_tested(check.ks)},
              {"p", if_tested(check.p)}}}};
  if (const auto& rates = arrivals.rates) {
    json.update({{"every", rates->every}, {"cycle", json_if(rates->cycle > 0, rates->cycle)}});
    json.update({{"from", period_label(arrivals, 0)}, {"rates", rates->rates}});
  }
  return json;
}

}  // namespace

std::string period_label(const ArrivalResults& arrivals, std::size_t period) {
  const ArrivalRates& rates = *arrivals.rates;
  const double first = rates.cycle > 0 ? 0 : rates.start,
               time = first + static_cast<double>(period) * rates.every;
  if (!arrivals.from_midnight || rates.every != std::floor(rates.every) || time > 1e15)
    return fmt::format("{:.12g}", time);
  const auto seconds = static_cast<std::int64_t>(time), day = seconds / 86400;
  std::string clock = fmt::format("{:02}:{:02}", seconds / 3600 % 24, seconds / 60 % 60);
  if (std::fmod(rates.every, 60) != 0) clock += fmt::format(":{:02}", seconds % 60);
  constexpr const char* weekdays[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
  if (arrivals.from_monday) return fmt::format("{} {}", weekdays[day % 7], clock);
  const bool one_day = first + static_cast<double>(rates.rates.size()) * rates.every <= 86400;
  return one_day ? clock : fmt::format("day {} {}", day + 1, clock);
}

std::string fit_json(const FitResults& results) {
  const std::size_t n = results.values ? results.values->ranking.values.n : results.arrivals->count;
  Json json{{"file", results.file}, {"inputs", results.inputs}, {"n", n}, {"warnings", results.warnings}};
  json["fits"] = Json::array();
  if (results.values) json.update(values_json(*results.values));
  if (results.arrivals) json.update(arrivals_json(*results.arrivals));
  return json_text(json, 2) + "\n";
}

std::string fit_csv(const FitResults& results) {
  if (!results.values) {
    std::string text = "from,rate\n";
    const std::vector<double>& rates = results.arrivals->rates->rates;
    for (std::size_t i = 0; i < rates.size(); ++i)
      text += fmt::format("{},{}\n", period_label(*results.arrivals, i), csv_cell(rates[i]));
    return text;
  }
  std::string text = "distribution,log_likelihood,aic,ks,ad,p\n";
  for (const Fit& fit : results.values->ranking.fits) {
    text += csv_cell(fit.text);
    for (const double x : {fit.fitted.log_likelihood, fit.aic, fit.distances.ks, fit.distances.ad, fit.p})
      text += "," + csv_cell(x);
    text += '\n';
  }
  return text;
}

}  // namespace sojourn::detail::fitting
