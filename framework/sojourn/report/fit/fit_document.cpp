// What `sojourn fit` says: its verdicts, the fits and the rates, with a histogram and Q-Q plots on a page.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sojourn/report/cells.hpp"
#include "sojourn/report/fit/fit_output.hpp"
#include "sojourn/report/html/page.hpp"
#include "sojourn/report/table.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/quoting.hpp"
#include "sojourn/text/time_units.hpp"

namespace sojourn::detail::fitting {
namespace {

constexpr std::size_t most_printed_periods = 48, most_drawn_periods = 2000, most_curves = 4;

std::string p_text(double p) { return p < 0.01 ? "<0.01" : fmt::format("{:.2f}", p); }

std::string values_summary(const ValueResults& values) {
  const SortedValues& sorted = values.ranking.values;
  const Measurement& measurement = values.ranking.measurement;
  const std::vector<Fit>& fits = values.ranking.fits;
  const std::string count = count_text(sorted.n);
  if (const auto& censoring = values.ranking.censoring)
    return fmt::format("{} values, of which {} were cut short, and are taken as lower bounds.", count,
                       count_text(censoring->cut.n));
  std::string text = fmt::format("{} {} from {:.7g} to {:.7g}, with mean {:.6g} and sd {:.6g}.", count,
                                 values.gaps ? "gaps between arrivals" : "values", sorted.min(), sorted.max(),
                                 sorted.mean, sorted.sd * std::sqrt(sorted.n / (sorted.n - 1)));
  if (values.zeros > 0)
    text += fmt::format(" The fits leave out {}{}.", counted(values.zeros, "zero"),
                        values.advice.starts_with("mixture") ? ", which the advice puts back" : "");
  if (fits.empty()) return text;
  if (fits.front().family.counts)
    return text + " They are taken as counts; kind=continuous takes them as rounded.";
  if (measurement.rounded)
    text += fmt::format(" Each stands for all within half a step of {:.6g}.", measurement.step);
  const bool any_counts = std::ranges::any_of(fits, [](const Fit& fit) { return fit.family.counts; });
  if (measurement.step == 1 && !values.gaps && !any_counts) text += " For whole draws, set kind=counts.";
  return text;
}

// A p of 0.01 or less rules a fit out, and one of up to 0.05 leaves it in doubt.
std::pair<std::string, const char*> fit_verdict(const ValueResults& values) {
  const Fit* best = best_fit(values.ranking);
  if (values.ranking.fits.empty()) return {"There is nothing to fit.", "warning"};
  if (values.order.drifts) return {"None is advised, because they drift.", "bad"};
  if (values.order.correlated) return {"None is advised, because they are correlated.", "bad"};
  if (values.advice.find("discrete(") != std::string::npos)
    return {"So few whole values are best listed.", "good"};
  if (!best) return {"None fits: chance cannot account for how far they lie from any that was tried.", "bad"};
  const std::string fit = fmt::format("{} (p {})", best->text, p_text(best->p));
  if (best->p > 0.05) return {fit + " fits: chance accounts for how far they lie from it.", "good"};
  const std::string doubt = " is a doubtful fit: chance seldom puts them so far from it.";
  return {fit + doubt + " Try a study with empirical(...) too.", "warning"};
}

std::string arrivals_summary(const ArrivalResults& arrivals) {
  const std::optional<ArrivalRates>& rates = arrivals.rates;
  std::string text = count_text(arrivals.count) + (arrivals.count == 1 ? " arrival" : " arrivals");
  if (rates) text += ", counted in periods of " + time_in_words(rates->every, arrivals.unit);
  if (rates && rates->cycle > 0)
    text += fmt::format(" and averaged over {} of {}", counted(std::ranges::max(rates->cycles), "cycle"),
                        time_in_words(rates->cycle, arrivals.unit));
  return text + ".";
}

std::string poisson_verdict(const ArrivalResults& arrivals) {
  const PoissonCheck& check = arrivals.check;
  if (check.poisson.value_or(true) && arrivals.poisson() == false)
    return "The arrivals do not look Poisson at these rates: their counts vary too much from cycle to cycle.";
  if (!check.poisson)
    return "There are too few arrivals, or their times are too coarse, to tell whether they are Poisson.";
  return fmt::format(
      "The arrivals {} Poisson. The gaps' sd is {:.2f} times their mean, and {:.2f} times with changes of "
      "rate taken out, where Poisson gives 1 (KS {:.4f}, p {}).",
      *check.poisson ? "look" : "do not look", check.cv, check.local_cv, check.ks, p_text(check.p));
}

// Equal bins cover all but the furthest values. Each holds a whole number of rounding steps, since otherwise
// some would catch more of the possible values than others.
Chart histogram_with_fits(const Ranking& ranking) {
  const SortedValues& values = ranking.values;
  const double step = ranking.measurement.step, reach = 5 * (values.quantile(0.9) - values.quantile(0.1));
  const auto shown_end = [&](double end, double p) {
    return reach > 0 && std::abs(end - values.quantile(0.5)) > reach ? values.quantile(p) : end;
  };
  const double low = shown_end(values.min(), 0.01) - step / 2, high = shown_end(values.max(), 0.99);
  double width = (high - low) / std::clamp(std::round(2 * std::cbrt(values.n)), 5.0, 50.0) * (1 + 1e-9),
         outside = 0;
  if (step > 0) width = std::max(1.0, std::round(width / step)) * step;
  const double size = std::floor((high - low) / width) + 1;
  const auto edge = [&](double place) { return low + place * width; };
  ChartSeries bars{"observed", "columns", 5};
  for (int i = 0; i < size; ++i) bars.add(edge(i + 0.5), 0.0);
  for (const auto& [value, count] : values.points) {
    const double place = (value - low) / width;
    (place >= 0 && place < size ? bars.y[static_cast<std::size_t>(place)] : outside) += count;
  }
  std::vector<ChartSeries> series;
  for (const Fit& fit : std::span(ranking.fits).first(std::min(ranking.fits.size(), most_curves))) {
    const Distribution& d = fit.fitted.distribution;
    ChartSeries curve{fit.family.name, "line", static_cast<int>(series.size())};
    for (int i = 0; i < size; ++i) curve.add(edge(i + 0.5), values.n * (d.cdf(edge(i + 1)) - d.cdf(edge(i))));
    series.push_back(std::move(curve));
  }
  series.push_back(std::move(bars));  // The last is drawn behind.
  const std::string note =
      fmt::format("Each curve is the count that a fit expects in a bin of width {:.3g}.{}", width,
                  outside > 0 ? fmt::format(" Values beyond the chart: {}.", outside) : "");
  const Json x{{"title", "value"}, {"min", edge(0)}, {"max", edge(size)}};
  return {"The values and the best fits", note, x, {{"title", "count"}, {"zero", true}}, series};
}

Chart quantile_plot(const Fit& fit, const SortedValues& values) {
  ChartSeries points{"", "points"}, diagonal{"", "exact", -1};
  double below = 0;
  for (const PointGroup& group : values.groups(60)) {
    points.add(fit.fitted.distribution.quantile((below + group.count / 2) / values.n), group.mean);
    below += group.count;
  }
  for (const double end : {points.x.front(), points.x.back()}) diagonal.add(end, end);
  return {fit.family.name, fit.text, {{"title", "fitted"}}, {{"title", "observed"}}, {points, diagonal}};
}

void add_fit_table(const Ranking& ranking, Document& out) {
  CellRows rows{{"distribution", "log likelihood", "AIC", "KS", "AD", "p"}};
  for (const Fit& fit : ranking.fits) {
    rows.push_back({code_cell(fit.text), fixed_cell(fit.fitted.log_likelihood, 2), fixed_cell(fit.aic, 2),
                    fixed_cell(fit.distances.ks, 4), fixed_cell(fit.distances.ad, 2),
                    Json{{"text", p_text(fit.p)}, {"number", true}, {"exact", Json::array({fit.p})}}});
    rows.back().front()["copy"] = true;
  }
  out.table("", rows);
  const auto names = mapped(ranking.left_out, [](const Fit& fit) { return fit.family.name; });
  if (!names.empty())
    out.text("Left out, for gaining too little on a simpler fit: " + joined(names, ", ") + ".");
}

// Each text to give a parameter, after the words that say where it goes. The usual one is last.
void add_advice(const ValueResults& values, Document& out) {
  const auto advise = [&](const std::string& use, const std::string& text) {
    out.text(text.empty() ? "" : use);
    out.command(text);
  };
  advise("If they are times that were rounded down, which kind=rounded_down says:", values.rounded_down);
  advise("For a model with a time_unit, whichever it is:", values.advice_in_any_unit);
  advise(fmt::format("The fits are in {}. For a parameter:",
                     values.unit.empty() ? "the unit of the values" : values.unit),
         values.advice);
}

void add_fits(const ValueResults& values, Document& out) {
  const Ranking& ranking = values.ranking;
  // Values that were cut short would seem not to fit.
  const bool plots = out.draws && !ranking.fits.empty() && !ranking.censoring;
  const char* of_fits =
      "A lower AIC is a better fit for its number of parameters. KS and AD measure how far the values lie "
      "from a fit, and a small p says that chance cannot account for AD.";
  out.section("Fits", [&] {
    if (plots) out.charts(of_fits, {histogram_with_fits(ranking)});
    add_fit_table(ranking, out);
  });
  const char* of_plots =
      "Each sets the sorted values against those that a fit would have there. A good fit keeps to the line; "
      "points above it on the right mean that the fit has too few large values.";
  const auto draw = [&](const Fit& fit) { return quantile_plot(fit, ranking.values); };
  if (plots) out.section("Q-Q plots", [&] { out.charts(of_plots, ranking.fits, draw); });
}

void add_rates(const ArrivalResults& arrivals, Document& out) {
  const ArrivalRates& rates = *arrivals.rates;
  const double first = rates.cycle > 0 ? 0 : rates.start;
  ChartSeries steps{"", "area"};
  CellRows rows{{"from", "arrivals"}};
  std::vector<std::string> items;
  for (const double rate : rates.rates) {
    rows.push_back({period_label(arrivals, items.size()), fixed_cell(rate, rates.cycle > 0 ? 2 : 0)});
    steps.add(first + items.size() * rates.every, rate);
    items.push_back(fmt::format("{:.{}g}", rate, rate < 1000 ? 4 : 9));
  }
  steps.add(first + items.size() * rates.every, steps.y.back());
  const std::string origin = arrivals.from_monday ? " from the start of Monday" : " from midnight";
  Json x{{"title", "time"}, {"min", first}, {"max", steps.x.back()}};
  if (arrivals.from_midnight) x.update({{"title", "time" + origin}, {"seconds", 1}});
  const Json y{{"title", "arrivals per " + time_in_words(rates.every, arrivals.unit)}, {"zero", true}};
  out.charts("", {{"Arrivals in each period", "", x, y, {steps}}});
  out.fold("The rates as a table", [&] { out.table("", rows, most_printed_periods); });
  if (out.draws && rates.rates.size() > most_drawn_periods) return;
  const bool hourly = std::abs(rates.every * seconds_in(arrivals.unit).value_or(0) - 3600) < 1e-6;
  out.text(hourly ? "For call-center:" : "For a model with such periods (those of call-center are hours):");
  out.command(shell_word("rates=" + joined(items, ";")));
}

// The advice comes where the reader is: at the top of a page, and at the end on a terminal.
void write_fit(const FitResults& results, Document& out) {
  if (const auto& arrivals = results.arrivals)
    out.notice("Are the arrivals Poisson?", arrivals->poisson().value_or(false) ? "good" : "warning",
               {poisson_verdict(*arrivals), arrivals_summary(*arrivals)});
  if (const auto& values = results.values) {
    const auto [verdict, tone] = fit_verdict(*values);
    out.notice(fmt::format("Which distribution fits the {}?", values->gaps ? "gaps" : "values"), tone,
               {verdict, values_summary(*values)});
    if (out.draws) add_advice(*values, out);
  }
  if (out.draws && !results.warnings.empty()) out.notice("Warnings", "warning", results.warnings);
  for (const std::string& input : results.inputs) out.text(input);
  if (results.arrivals && results.arrivals->rates)
    out.section("Arrivals", [&] { add_rates(*results.arrivals, out); });
  if (results.values) add_fits(*results.values, out);
  if (results.values && !out.draws) add_advice(*results.values, out);
}

}  // namespace

std::string fit_table(const FitResults& results) {
  return terminal_text([&](Document& out) { write_fit(results, out); });
}

std::string fit_page(const FitResults& results, std::string_view command) {
  const auto write = [&](Document& out) {
    write_fit(results, out);
    out.section("How this was made", [&] { out.command(command); });
  };
  const char* lead = results.values ? "Distributions fitted by maximum likelihood" : "Arrivals by period";
  return html_page("Fit of " + results.file, lead, write, {.points = most_drawn_periods});
}

}  // namespace sojourn::detail::fitting
