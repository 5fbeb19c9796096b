// Averages the counts of arrivals over cycles, allowing for where a log starts and stops.
#include "sojourn/fitting/arrivals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sojourn/error.hpp"
#include "sojourn/random/numerics/special.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail::fitting {
namespace {

/// An empty stretch at an end of the log was not watched, if more than this many arrivals were due in it.
constexpr double most_missed = 5;

/// The count in every period of whole cycles, and which of those periods the log covers.
struct PeriodCounts {
  /// Covers the periods from the first arrival to the last, and decides about the ends. The log spans
  /// `first_share` and `last_share` of the periods at its ends.
  void cover_log(double first_share, double last_share, ArrivalRates& out) {
    for (std::size_t i = first + 1; i < last; ++i) cover(i);
    const bool starts_whole = cover_end(first, first_share, out.first_share);
    const bool ends_whole = first == last || cover_end(last, last_share, out.last_share);
    if (starts_whole) cover_if_quiet(0, first);
    if (ends_whole) cover_if_quiet(last + 1, counts.size());
    for (std::size_t i = 0; i < per_cycle; ++i) out.rates.push_back(rate(i));
    out.cycles = cycles;
  }

  /// Fisher's index of dispersion, over the periods that are busy enough for its chi-square test.
  void compare_cycles(ArrivalRates& out) const {
    double squares = 0, degrees = 0;
    for (std::size_t i = 0; i < counts.size(); ++i) {
      if (!covered[i] || rate(i) < 1) continue;
      squares += (counts[i] - rate(i)) * (counts[i] - rate(i)) / rate(i);
      degrees += 1 - 1 / cycles[i % per_cycle];
    }
    if (degrees < 1) return;
    out.dispersion = squares / degrees;
    out.overdispersed = out.dispersion > 1.5 && gamma_tail(degrees / 2, squares / 2) < 0.001;

    if (std::accumulate(out.rates.begin(), out.rates.end(), 0.0) <= 2 * most_missed) return;
    for (auto cycle = counts.begin(); cycle != counts.end(); cycle += static_cast<std::ptrdiff_t>(per_cycle))
      out.empty_cycles += std::accumulate(cycle, cycle + static_cast<std::ptrdiff_t>(per_cycle), 0.0) == 0;
  }

  double rate(std::size_t period) const {
    return totals[period % per_cycle] / std::max(cycles[period % per_cycle], 1.0);
  }

  void cover(std::size_t period) {
    covered[period] = true;
    totals[period % per_cycle] += counts[period];
    ++cycles[period % per_cycle];
  }

  /// Whether the log covers all of an end period. If it plainly does not, other cycles stand in for it.
  bool cover_end(std::size_t period, double share, double& reported_share) {
    const double usual = rate(period), count = counts[period];
    const bool alone = cycles[period % per_cycle] == 0;
    const bool cut = alone ? share < 0.9 && (count - 1) * (1 - share) > most_missed * share
                           : usual * (1 - share) > most_missed && count < usual - 3 * std::sqrt(usual);
    if (alone || !cut) cover(period);
    if (alone && cut) reported_share = share;
    return !cut;
  }

  /// A quiet night before the first arrival or after the last is part of the log, though it left no row.
  void cover_if_quiet(std::size_t from, std::size_t to) {
    double due = 0;
    for (std::size_t i = from; i < to; ++i) due += rate(i);
    for (std::size_t i = from; i < to && due <= most_missed; ++i) {
      if (cycles[i % per_cycle] > 0) cover(i);
    }
  }

  std::size_t per_cycle, first, last;  // the last two are the periods of the first and the last arrival
  std::vector<double> counts = std::vector<double>((last / per_cycle + 1) * per_cycle);
  std::vector<bool> covered = std::vector<bool>(counts.size());
  std::vector<double> totals = std::vector<double>(per_cycle),
                      cycles = totals;  // for each period of the cycle
};

}  // namespace

double period_of(double time, double every) { return std::floor(time / every + 1e-9); }

ArrivalRates arrival_rates(const std::vector<double>& times, double every, double cycle, double from) {
  const double first = period_of(times.front(), every), last = period_of(times.back(), every);
  const double per_cycle = cycle > 0 ? std::round(cycle / every) : last - period_of(from, every) + 1;
  if (cycle > 0 && !(per_cycle >= 1 && std::abs(cycle / every - per_cycle) < 1e-9 * per_cycle))
    throw InputError("--cycle must be a whole number of the periods of --every");
  if (!(per_cycle <= 1e5 && last - first <= 1e7 && last < 1e15))
    throw InputError(
        fmt::format("--every {} gives too many periods: there can be 100,000 rates, from a log of 10 million "
                    "periods; make it longer",
                    number_text(every)));
  const double origin = cycle > 0 ? std::floor(first / per_cycle) * per_cycle : period_of(from, every);
  const auto place = [&](double period) { return static_cast<std::size_t>(period - origin); };

  PeriodCounts periods{static_cast<std::size_t>(per_cycle), place(first), place(last)};
  for (const double time : times) ++periods.counts[place(period_of(time, every))];
  ArrivalRates rates{.every = every, .cycle = cycle, .start = origin * every};
  const double first_share = std::min(times.back() / every, first + 1) - times.front() / every;
  periods.cover_log(first_share, times.back() / every - last, rates);
  periods.compare_cycles(rates);
  return rates;
}

}  // namespace sojourn::detail::fitting
