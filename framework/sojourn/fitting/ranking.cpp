// Chooses the families to try, decides which fits are worth their parameters, and writes each as text.
#include "sojourn/fitting/ranking.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sojourn/error.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail::fitting {
namespace {

/// Whole numbers that spread more widely than this are more likely rounded times than counts.
constexpr double widest_count_sd = 20;

/// The distribution's text with its numbers cut to seven digits, and more where the first few only place it.
std::string short_text(const Fitted& fit, const Family& family, const SortedValues& values) {
  const double leading =
      std::max({1.0, std::abs(values.mean) / values.sd, family.counts ? values.sd / 10 : 0});
  const int digits = std::min(15, 7 + static_cast<int>(std::log10(leading)));
  const std::string full = fit.distribution.text();
  std::string text;
  for (std::string_view rest = full; !rest.empty();) {
    std::size_t length = rest.find_first_not_of("0123456789.");
    if (length == 0) {
      length = rest.starts_with(",inf") ? 4 : 1;  // `truncate` needs no upper bound.
      if (length == 1) text += rest[0];
    } else {
      if (length < rest.size() && rest[length] == 'e')
        length = rest.find_first_not_of("0123456789", length + 2);
      const double x = *read_number(rest.substr(0, length));
      text += x == std::floor(x) && x < 1e15 ? number_text(x) : fmt::format("{:.{}g}", x, digits);
    }
    rest.remove_prefix(std::min(length, rest.size()));
  }
  return text;
}

/// The fits of those families with at most `most_parameters`, the simplest first.
std::vector<Fit> fit_each(const std::vector<Family>& families, const Sample& sample, int most_parameters) {
  std::vector<Fit> fits;
  for (int size = 1; size <= most_parameters; ++size)
    for (const Family& family : families)
      if (const auto fit = family.size() == size ? fit_family(family, sample) : std::nullopt)
        fits.push_back(
            {family, *fit, short_text(*fit, family, sample.values), 2 * (size - fit->log_likelihood)});
  return fits;
}

/// Whether `fit` gains enough on `other` by the criterion of G. Schwarz, "Estimating the dimension of a
/// model", 1978. By AIC alone, a parameter of no use wins one time in six. The gain must pay for at least
/// `least_extra` parameters.
bool clearly_better(const Fit& fit, const Fit& other, double n, int least_extra) {
  const int extra = std::max(least_extra, fit.family.size() - other.family.size());
  return 2 * (fit.fitted.log_likelihood - other.fitted.log_likelihood) > extra * std::log(n);
}

void keep_justified(const std::vector<Fit>& simplest_first, Ranking& ranking) {
  const double n = ranking.values.n;
  for (const Fit& fit : simplest_first) {
    // A shift can move right up to the least value, and so gains about as much by chance as two parameters.
    const auto needs_no_shift = [&](const Fit& other) {
      return other.family.name == fit.family.unshifted && !clearly_better(fit, other, n, 2);
    };
    const auto does_as_well = [&](const Fit& other) {
      return other.family.size() < fit.family.size() && fit.aic < other.aic &&
             !clearly_better(fit, other, n, 1);
    };
    if (std::ranges::any_of(simplest_first, needs_no_shift)) continue;
    (std::ranges::any_of(ranking.fits, does_as_well) ? ranking.left_out : ranking.fits).push_back(fit);
  }
}

Censoring split_censored(const std::vector<double>& values, const std::vector<bool>& censored, double step) {
  std::vector<double> finished, cut;
  for (std::size_t i = 0; i < values.size(); ++i) (censored[i] ? cut : finished).push_back(values[i]);
  if (finished.size() < 5 || std::ranges::min(finished) == std::ranges::max(finished))
    throw InputError("a fit needs at least 5 values that are not censored, and not all the same");
  return {SortedValues::of(finished, step), SortedValues::of(cut, step)};
}

/// With a draw from `d` beyond each value that was cut short, so that a test of whole values can judge `d`.
SortedValues completed(const Censoring& values, const Distribution& d, double step) {
  std::vector<double> all;
  Stream stream;
  for (const auto& [value, count] : values.finished.points)
    all.insert(all.end(), static_cast<std::size_t>(count), value);
  for (const auto& [value, count] : values.cut.points)
    for (int i = 0; i < count; ++i)
      all.push_back(d.quantile(1 - std::max((1 - d.cdf(value)) * stream.random(), 1e-15)));
  return SortedValues::of(std::move(all), step);
}

Sample measure(std::vector<double> values, ValueKind kind, double scale, const std::vector<bool>& censored) {
  if (values.size() < 5)
    throw InputError(fmt::format("a fit needs at least 5 values, and has only {}", values.size()));
  const double step = kind == ValueKind::counts ? 1 : grid_step(values) * scale;
  for (double& x : values) {
    x *= scale;
    if (kind == ValueKind::counts && (x != std::floor(x) || std::abs(x) > 1e13))
      throw InputError(
          fmt::format("kind=counts needs whole numbers up to 1e13, and one value is {}", number_text(x)));
  }
  if (!censored.empty() && (kind == ValueKind::counts || kind == ValueKind::rounded_down))
    throw InputError("censored values are fitted as continuous ones; leave kind out");
  const auto censoring =
      censored.empty() ? std::nullopt : std::optional(split_censored(values, censored, step));
  SortedValues sorted =
      SortedValues::of(std::move(values), step).less(kind == ValueKind::rounded_down ? -step / 2 : 0);
  const double size = std::max(-sorted.min(), sorted.max());
  if (!(size < 1e100) || (size < 1e-100 && size > 0))
    throw InputError(
        fmt::format("a fit needs sizes from 1e-100 to 1e100, and these reach {}; set scale", size));
  const bool rounded = step > 0 && (kind == ValueKind::rounded_down ||
                                    (censoring ? censoring->finished : sorted).has_many_ties());
  const Measurement measurement{sorted.min() < 0 ? -unbounded : 0, step, rounded};
  return {std::move(sorted), measurement, censoring};
}

}  // namespace

Ranking rank_fits(std::vector<double> values, ValueKind kind, double scale,
                  const std::vector<bool>& censored) {
  Ranking ranking{measure(std::move(values), kind, scale, censored)};
  if (ranking.values.points.size() < 2) return ranking;

  const bool in_doubt =
      kind == ValueKind::automatic && ranking.measurement.step == 1 && scale == 1 && censored.empty();
  const bool counts = kind == ValueKind::counts || (in_doubt && ranking.values.sd < widest_count_sd);
  const auto families = [&](bool whole) {
    // Values that were cut short cannot show that a distribution ends, or falls off as a normal one does.
    return (whole              ? count_families
            : censored.empty() ? continuous_families
                               : duration_families)(ranking.measurement.floor);
  };
  // With many parameters and few values, a family can bend to them by chance.
  const int most_parameters = ranking.values.n < 20 ? 2 : ranking.values.n < 40 ? 3 : 4;
  keep_justified(fit_each(families(counts), ranking, most_parameters), ranking);
  if (in_doubt) {
    // The simpler families of the other kind are ranked too, if they beat all of this kind.
    std::vector<Fit> others = fit_each(families(!counts), ranking, 2);
    std::erase_if(others, [&](const Fit& fit) {
      return !std::ranges::all_of(
          ranking.fits, [&](const Fit& own) { return clearly_better(fit, own, ranking.values.n, 2); });
    });
    keep_justified(others, ranking);
  }
  for (std::vector<Fit>* fits : {&ranking.fits, &ranking.left_out})
    std::ranges::stable_sort(*fits, {}, &Fit::aic);
  return ranking;
}

void test_fits(Ranking& ranking) {
  const Measurement& measurement = ranking.measurement;
  for (Fit& fit : ranking.fits) {
    const double width = measurement.width(fit.family);
    fit.distances = distances(ranking.values, fit.fitted.distribution, width);
    if (ranking.censoring) {
      // The bootstrap fits each of its samples anew, so this one must be too.
      const SortedValues all = completed(*ranking.censoring, fit.fitted.distribution, width);
      fit.distances =
          distances(all, fit_family(fit.family, {all, measurement}).value_or(fit.fitted).distribution, width);
    }
    fit.p = bootstrap_p(fit.family, fit.fitted, measurement, ranking.values.n, fit.distances.ad);
  }
}

const Fit* best_fit(const Ranking& ranking) {
  const auto best = std::ranges::find_if(ranking.fits, [](const Fit& fit) { return fit.p > 0.01; });
  return best == ranking.fits.end() ? nullptr : &*best;
}

}  // namespace sojourn::detail::fitting
