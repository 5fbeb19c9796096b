// Solves the (s, S) chain over one cycle, from an order to the next (Veinott and Wagner, 1965).
#include "sojourn/stats/inventory.hpp"

#include <algorithm>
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

Table convolve(const Table& a, const Table& b) {
  Table sum(a.size() + b.size() - 1);
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) sum[i + j] += a[i] * b[j];
  }
  while (sum.size() > 1 && sum.back() < 1e-25) sum.pop_back();
  return sum;
}

void add_scaled(Table& total, double weight, const Table& part) {
  total.resize(std::max(total.size(), part.size()));
  for (std::size_t i = 0; i < part.size(); ++i) total[i] += weight * part[i];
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
class SteadyArea {
 public:
  SteadyArea(const Table& demand, const Masses& times) : demand_(&demand), times_(times), below_(1) {
    for (const auto& [t, p] : times) {
      const Sums last = below_.back();
      below_.push_back({last.chance + p, last.time + p * t, last.square + p * t * t});
    }
  }

  double operator()(double start) const {
    if (start <= 0) return 0;
    double area = (*demand_)[0] * start * below_.back().time;
    for (std::size_t d = 1; d < demand_->size(); ++d) {
      const double sold_out = start / d;
      const Sums& before =
          below_[std::ranges::lower_bound(times_, sold_out, {}, &Mass::value) - times_.begin()];
      const double trapezoids = start * before.time - d * before.square / 2;
      area += (*demand_)[d] * (trapezoids + (1 - before.chance) * start * sold_out / 2);
    }
    return area;
  }

 private:
  struct Sums {
    double chance = 0, time = 0, square = 0;
  };
  const Table* demand_;
  Masses times_;
  std::vector<Sums> below_;  // partial moments of the first so many times
};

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
  return solve_cycle(policy, table, SteadyArea(table, {{1, 1}}), SteadyArea(table, policy.lag));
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
