// Inverts the distributions of counts, and checks their parameters.
#include "sojourn/random/counts.hpp"

#include <vector>

#include "sojourn/random/numerics/guide_table.hpp"
#include "sojourn/random/numerics/memo.hpp"
#include "sojourn/random/numerics/special.hpp"

namespace sojourn {

using namespace detail;

double CountFamily::cdf(double x) const {
  if (x < 0 || x >= std::min(most_, most_whole)) return x < 0 ? 0 : 1;
  const double k = std::floor(x);
  return std::isinf(n_) ? gamma_tail(k + 1, mean_) : beta_cdf(std::isinf(most_) ? n_ : n_ - k, k + 1, 1 - p_);
}

// It gallops out from the normal approximation until the answer is enclosed, and then halves.
double CountFamily::quantile(double level) const {
  if (quantile_level(level) == 0 || level == 1) return level == 0 ? 0 : most_;
  double low = -1, high = std::min(most_, most_whole);  // cdf(low) < level <= cdf(high)
  double k = std::clamp(std::floor(mean_ + std::sqrt(variance_) * normal_quantile(level)), 0.0, high);
  for (double step = 1; high - low > 1; step *= 2) {
    (cdf(k) >= level ? high : low) = k;
    k = std::clamp(std::floor((low + high) / 2), k - step, k + step);
  }
  return high;
}

// The quantile. Where the mean is small, it is quicker to add up the probabilities from 0, as long as neither
// underflow nor rounding eats them.
double CountFamily::walk_to(double level) const {
  if (mean_ >= 60) return quantile(level);
  const double narrowness = mean_ / variance_;
  double mass = std::exp(std::isinf(n_) ? -mean_ : n_ * std::log1p(-p_)), below = mass;
  for (int k = 0; mass > 1e-200 && mass >= 1e-12 * below; ++k) {
    if (below >= level) return k;
    mass *= (mean_ * narrowness + k * (1 - narrowness)) / (k + 1);
    below += mass;
  }
  return quantile(level);
}

// Always equals walk_to, its plain twin. Once this thread has walked for these parameters often enough to pay
// for a table of the counts within five standard deviations of the mean, it looks there first. The table and
// the walk round differently, so a number close to one of the table's steps is still left to the walk.
std::int64_t CountFamily::sample(Stream& stream) const {
  struct Table {
    int draws = 0;  // made without it
    double first = 0;
    GuideTable guide;  // of the counts up to `first`, up to `first` + 1 ..., and of all
  };
  thread_local Memo<Table, 8> memo;
  Table& table = memo.find({mean_, variance_, 0}, [] { return Table{}; });
  const double u = stream.random();
  if (const std::vector<double>& shares = table.guide.shares(); !shares.empty()) {
    const std::size_t place = table.guide.place(u);
    if (place > 0 && place + 1 < shares.size() && std::min(u - shares[place - 1], shares[place] - u) >= 1e-8)
      return static_cast<std::int64_t>(table.first) + static_cast<std::int64_t>(place);
  } else if (const double reach = 5 * std::sqrt(variance_) + 3; reach < 1600 && ++table.draws > 100 + reach) {
    std::vector<double> made(static_cast<std::size_t>(2 * reach) + 3, 1);
    table.first = std::floor(mean_ - reach);
    for (std::size_t i = 0; i + 1 < made.size(); ++i) made[i] = cdf(table.first + i);
    table.guide = GuideTable(std::move(made));
  }
  return static_cast<std::int64_t>(walk_to(u));
}

constexpr Domain up_to_billion{0, 1e9, "from 0 to 1e9"}, below_one{0, 1 - 0x1p-53, "at least 0 and below 1"};

Binomial::Binomial(std::int64_t n, double p) : CountFamily(n, p, n * p, n * p * (1 - p), n) {
  up_to_billion.check("binomial", "n", n_);
  unit_interval.check("binomial", "p", p);
}

Geometric::Geometric(double p) : CountFamily(1, p, p / (1 - p), p / (1 - p) / (1 - p)), log_p_(std::log(p)) {
  below_one.check("geometric", "p", p);
  Domain{0, 1e12, "at most 1e12"}.check("geometric", "the mean", mean_);
}

Pascal::Pascal(std::int64_t n, double p) : CountFamily(n, p, n * p / (1 - p), n * p / (1 - p) / (1 - p)) {
  Domain{1, 1e9, "from 1 to 1e9"}.check("pascal", "n", n_);
  below_one.check("pascal", "p", p);
  up_to_billion.check("pascal", "the mean", mean_);
}

Poisson::Poisson(double mean)
    : CountFamily(unbounded, 0, up_to_billion.check("poisson", "mean", mean), mean) {}

Equilikely::Equilikely(std::int64_t min, std::int64_t max) : min_(min), max_(max) {
  constexpr Domain exact{-most_whole, most_whole, "within 1e15 of 0"};
  exact.check("equilikely", "min", min_);
  exact.check("equilikely", "max", max_);
  ordered("equilikely", "min", min_, "max", max_);
}

}  // namespace sojourn
