// Averages the counts of arrivals over cycles, allowing for where a log starts and stops.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "sojourn/error.hpp"
#include "sojourn/fitting/arrivals.hpp"
#include "sojourn/random/numerics/special.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail::fitting {
namespace {

/// An empty stretch at an end of the log was not watched, if more than this many arrivals were due in it.
constexpr double most_missed = 5;

/// The count in every period of whole cycles, and which of those periods the log covers.
struct PeriodCounts {
  double rate(std::size_t period) const {
    return totals[period % per_cycle] / std::max(cycles[period % per_cycle], 1.0);
  }

  void cover(std::size_t period) {
    covered.push_back(period);
    totals[period % per_cycle] += counts[period];
    ++cycles[period % per_cycle];
  }

  /// Whether the log covers all of an end period, of which it spans `share`. If it plainly does not, other
  /// cycles stand in for it.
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
    for (std::size_t i = from; i < to && due <= most_missed; ++i)
      if (cycles[i % per_cycle] > 0) cover(i);
  }

  std::size_t per_cycle;
  std::vector<double> counts;
  std::vector<std::size_t> covered = {};
  /// For each period of the cycle.
  std::vector<double> totals = std::vector<double>(per_cycle), cycles = totals;
};

/// Fisher's index of dispersion, over the periods that are busy enough for its chi-square test.
void compare_cycles(const PeriodCounts& periods, ArrivalRates& out) {
  double squares = 0, degrees = 0;
  for (const std::size_t i : periods.covered) {
    if (periods.rate(i) < 1) continue;
    squares += std::pow(periods.counts[i] - periods.rate(i), 2) / periods.rate(i);
    degrees += 1 - 1 / periods.cycles[i % periods.per_cycle];
  }
  if (degrees < 1) return;
  out.dispersion = squares / degrees;
  out.overdispersed = out.dispersion > 1.5 && gamma_tail(degrees / 2, squares / 2) < 0.001;

  if (std::reduce(out.rates.begin(), out.rates.end()) <= 2 * most_missed) return;
  for (auto cycle = periods.counts.begin(); cycle != periods.counts.end(); cycle += std::ssize(out.rates))
    out.empty_cycles += std::reduce(cycle, cycle + std::ssize(out.rates)) == 0;
}

}  // namespace

double period_of(double time, double every) { return std::floor(time / every + 1e-9); }

ArrivalRates arrival_rates(const std::vector<double>& times, double every, double cycle, double from) {
  const double first = period_of(times.front(), every), last = period_of(times.back(), every);
  const double per_cycle = cycle > 0 ? std::round(cycle / every) : last - period_of(from, every) + 1;
  if (cycle > 0 && !(per_cycle >= 1 && std::abs(cycle / every - per_cycle) < 1e-9 * per_cycle))
    throw InputError("--cycle must be a whole number of the periods of --every");
  if (!(per_cycle <= 1e5 && last - first <= 1e7 && last < 1e15))
    throw InputError("--every " + number_text(every) +
                     " gives too many periods: there can be 100,000 rates, " +
                     "from a log of 10 million periods; make it longer");
  const double origin = cycle > 0 ? std::floor(first / per_cycle) * per_cycle : period_of(from, every);
  const auto place = [&](double time) { return static_cast<std::size_t>(period_of(time, every) - origin); };
  const auto size = static_cast<std::size_t>(per_cycle), start = place(times.front()),
             end = place(times.back());
  PeriodCounts periods{size, std::vector<double>((end / size + 1) * size)};
  for (const double time : times) ++periods.counts[place(time)];

  ArrivalRates out{.every = every, .cycle = cycle, .start = origin * every};
  for (std::size_t i = start + 1; i < end; ++i) periods.cover(i);
  const double first_share = std::min(times.back() / every, first + 1) - times.front() / every;
  const bool starts_whole = periods.cover_end(start, first_share, out.first_share);
  const bool ends_whole = start == end || periods.cover_end(end, times.back() / every - last, out.last_share);
  if (starts_whole) periods.cover_if_quiet(0, start);
  if (ends_whole) periods.cover_if_quiet(end + 1, periods.counts.size());
  for (std::size_t i = 0; i < size; ++i) out.rates.push_back(periods.rate(i));
  out.cycles = periods.cycles;
  compare_cycles(periods, out);
  return out;
}

}  // namespace sojourn::detail::fitting
