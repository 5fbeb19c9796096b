// Solves the (s, S) chain over one cycle, from an order to the next (Veinott and Wagner, 1965).
#include "sojourn/stats/inventory.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace sojourn::exact {
namespace {

using Table = std::vector<double>;  // indexed by a number of items

constexpr double most_items = 1e6;
constexpr double most_steps = 5e7;

// Empty unless the values are whole and some are positive.
Table item_table(const Masses& masses) {
  Table table;
  for (const auto& [value, probability] : masses) {
    if (value < 0 || value > most_items || value != std::floor(value)) return {};
    const auto items = static_cast<std::size_t>(value);
    table.resize(std::max(table.size(), items + 1));
    table[items] += probability;
  }
  return table.size() > 1 && table[0] < 1 ? table : Table{};
}

// Adds `weight` times `part`, with `shift` more items throughout.
void add_scaled(Table& total, double weight, const Table& part, std::size_t shift = 0) {
  total.resize(std::max(total.size(), shift + part.size()));
  for (std::size_t i = 0; i < part.size(); ++i) total[shift + i] += weight * part[i];
}

Table convolve(const Table& a, const Table& b) {
  Table sum;
  for (std::size_t i = 0; i < a.size(); ++i) add_scaled(sum, a[i], b, i);
  while (sum.size() > 1 && sum.back() < 1e-25) sum.pop_back();
  return sum;
}

// `whole(x)` is the mean area under the stock on the shelf, over a period that starts at level x and has no
// delivery. `early(x)` is the part of that area which lies before the lag.
template <class Area>
std::optional<Inventory> solve_cycle(const Policy& policy, const Table& demand, const Area& whole,
                                     const Area& early) {
  const double gap = 1.0 * policy.maximum - policy.minimum;
  if (demand.empty() || policy.lag.empty() || gap < 0 || gap > most_items) return std::nullopt;
  if ((gap + demand.size()) * demand.size() > most_steps) return std::nullopt;
  double mean_demand = 0;
  for (std::size_t d = 0; d < demand.size(); ++d) mean_demand += d * demand[d];
  double mean_lag = 0;
  for (const auto& [lag, probability] : policy.lag) mean_lag += probability * lag;

  // reached[j]: the chance that a review in the cycle finds the level j below the maximum.
  Table reached(static_cast<std::size_t>(gap) + demand.size());
  reached[0] = 1;
  const double early_when_full = early(policy.maximum);
  double periods = 0;
  double holding = 0;
  double level = 0;
  for (std::size_t j = 0; j < reached.size(); ++j) {
    const double start = 1.0 * policy.maximum - j;
    if (j <= gap) {
      const double stay = reached[j] / (1 - demand[0]);
      for (std::size_t d = 1; d < demand.size(); ++d) reached[j + d] += stay * demand[d];
      periods += stay;
      holding += stay * whole(start);
      level += stay * (start - mean_demand / 2);
    } else {  // An order for j, which the first period of the next cycle lacks until the lag is over.
      holding += reached[j] * (early(start) - early_when_full);
      level -= reached[j] * j * mean_lag;
    }
  }
  const double shortage = holding - level > 1e-12 * holding ? holding - level : 0;
  return Inventory{mean_demand, 1 / periods, holding / periods, shortage / periods};
}

// The area on the shelf up to a random time, when the level falls in a straight line.
auto steady_area(const Table& demand, const Masses& times) {
  std::vector<std::array<double, 3>> below(1);  // the partial moments of the first so many times
  for (const auto& [t, p] : times) {
    const auto [chance, time, square] = below.back();
    below.push_back({chance + p, time + p * t, square + p * t * t});
  }
  return [&demand, times, below](double start) {
    double area = 0;
    for (std::size_t d = 0; d < demand.size() && start > 0; ++d) {
      const double sold_out = std::fmin(start / d, 2);  // No time is over 1.
      const auto [chance, time, square] =
          below[std::ranges::lower_bound(times, sold_out, {}, &Mass::value) - times.begin()];
      area += demand[d] * (start * time - d * square / 2 + (1 - chance) * start * sold_out / 2);
    }
    return area;
  };
}

// The chances of 0, 1 ... events of a Poisson process by a random time.
Table poisson_counts(double rate, const Masses& times, std::size_t size) {
  Table counts(size);
  for (const auto& [time, probability] : times) {
    double log = -rate * time;
    for (std::size_t n = 0; n < size; ++n) {
      counts[n] += probability * std::exp(log);
      log += std::log(rate * time / (n + 1));
    }
  }
  return counts;
}

// The area on the shelf, given the mean time spent with each number of items sold.
auto stepped_area(const Table& time) {
  return [&time](double start) {
    double area = 0;
    for (std::size_t sold = 0; sold < time.size() && sold < start; ++sold)
      area += time[sold] * (start - sold);
    return area;
  };
}

}  // namespace

std::optional<Inventory> steady_inventory(const Policy& policy, const Masses& demand) {
  const Table table = item_table(demand);
  return solve_cycle(policy, table, steady_area(table, {{1, 1}}), steady_area(table, policy.lag));
}

std::optional<Inventory> poisson_inventory(const Policy& policy, double rate, const Masses& amount) {
  const Table each = item_table(amount);
  const double most = rate + 10 * std::sqrt(rate) + 30;
  if (each.empty() || !(rate > 0) || std::pow(most * each.size(), 2) > 20 * most_steps) return std::nullopt;
  const Table by_end = poisson_counts(rate, {{1, 1}}, static_cast<std::size_t>(most));
  const Table by_lag = poisson_counts(rate, policy.lag, by_end.size());

  // The mean time with exactly n demands so far is the chance of more than n, divided by the rate.
  const auto time_with = [&](const Table& counts, std::ptrdiff_t n) {
    return std::accumulate(counts.begin() + n + 1, counts.end(), 0.0) / rate;
  };
  Table demand, whole, early;
  Table sold{1};  // by the first n demands
  for (std::ptrdiff_t n = 0; n < std::ssize(by_end); ++n, sold = convolve(sold, each)) {
    add_scaled(demand, by_end[n], sold);
    add_scaled(whole, time_with(by_end, n), sold);
    add_scaled(early, time_with(by_lag, n), sold);
  }
  return solve_cycle(policy, demand, stepped_area(whole), stepped_area(early));
}

}  // namespace sojourn::exact
