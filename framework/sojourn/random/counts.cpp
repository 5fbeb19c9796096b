// Formulas and samplers for the distributions of whole numbers. On every engine, each takes one number.
#include "sojourn/random/formulas.hpp"
#include "sojourn/random/numerics/guide_table.hpp"
#include "sojourn/random/numerics/memo.hpp"

namespace sojourn {

using namespace detail;

namespace {

// Inverts one number by walking from a start whose probabilities are known: 0 if the mean is small, and
// otherwise the normal approximation. `ratio(k)` is pmf(k + 1) / pmf(k).
std::int64_t walk_to_count(const Parametric& d, const Outline& outline, double u, auto pmf, auto ratio) {
  const double mean = outline.mean, sd = std::sqrt(outline.variance), top = outline.support.max;
  if (sd == 0) return static_cast<std::int64_t>(mean);
  double k = mean < 60 ? 0 : std::clamp(std::round(mean + sd * normal_quantile(u)), 0.0, top);
  double mass = pmf(k), below = k == 0 ? mass : d.cdf(k);
  for (int steps = 0; steps < 300 && mass > 1e-200; ++steps) {
    if (below < u) {
      if (k == top || mass < 1e-12 * below) break;  // rounding has eaten the far tail
      mass *= ratio(k++);
      below += mass;
    } else if (k > 0 && below - mass >= u) {
      below -= mass;
      mass /= ratio(--k);
    } else {
      return static_cast<std::int64_t>(k);
    }
  }
  return static_cast<std::int64_t>(d.quantile(u));
}

// The cumulative shares of the counts within five standard deviations of the mean.
struct CountTable {
  void build(const Parametric& d, auto pmf, auto ratio) {
    const double reach = 5 * std::sqrt(d.variance()) + 3, from = std::max(0.0, std::floor(d.mean() - reach));
    const auto size = static_cast<int>(std::min(d.support().max, d.mean() + reach) - from) + 1;
    std::vector<double> sums{d.cdf(from - 1)};
    double mass = pmf(from);
    for (int i = 0; i < size; mass *= ratio(from + i++)) sums.push_back(std::min(1.0, sums.back() + mass));
    sums.push_back(1);
    first = static_cast<std::int64_t>(from);
    guide = GuideTable(std::move(sums));
  }

  int draws = 0;  // made without it
  std::int64_t first = 0;
  GuideTable guide;  // of the counts below `first`, up to `first`, up to `first` + 1 ..., and of all
};

// Always equals walk_to_count, its plain twin. Once this thread has walked for these parameters often enough
// to pay for a table, it looks there first. The table and the walk round differently, so a number close to
// one of the table's steps is still left to the walk.
std::int64_t invert_count(const Parametric& d, const Outline& outline, double u, auto pmf, auto ratio) {
  if (outline.variance > 1e-6 && outline.variance <= 1e5 && outline.mean <= 1e5) {
    thread_local Memo<CountTable, 8> memo;
    CountTable& table = memo.find({outline.mean, outline.variance, 0}, [] { return CountTable{}; });
    const std::vector<double>& shares = table.guide.shares();
    const std::size_t place = shares.empty() ? 0 : table.guide.place(u);
    constexpr double margin = 1e-8;
    if (place > 0 && place + 1 < shares.size() && u - shares[place - 1] >= margin &&
        shares[place] - u >= margin)
      return table.first + static_cast<std::int64_t>(place) - 1;
    if (shares.empty() && ++table.draws > 30 + 5 * std::sqrt(outline.variance)) table.build(d, pmf, ratio);
  }
  return walk_to_count(d, outline, u, pmf, ratio);
}

double success_parameter(const char* distribution, double p) {
  return in_limits(distribution, "p", p, 0, 1 - 0x1p-53, "at least 0 and below 1");
}

}  // namespace

constexpr Formulas bernoulli_formulas{
    "bernoulli", [](double p, auto...) { return Outline{p, p * (1 - p), {0, 1, true}}; },
    [](double x, double p, auto...) { return x < 0   ? 0
                                             : x < 1 ? 1 - p
                                                     : 1; },
    [](double level, double p, auto...) { return level <= 1 - p ? 0.0 : 1.0; }};

Bernoulli::Bernoulli(double p) : Parametric(bernoulli_formulas, probability("bernoulli", "p", p)) {}

constexpr Formulas equilikely_formulas{
    "equilikely",
    [](double min, double max, auto...) {
      return Outline{min + (max - min) / 2, ((max - min + 1) * (max - min + 1) - 1) / 12, {min, max, true}};
    },
    [](double x, double min, double max, auto...) {
      return std::clamp((std::floor(x) - min + 1) / (max - min + 1), 0.0, 1.0);
    }};

Equilikely::Equilikely(std::int64_t min, std::int64_t max) : Parametric(equilikely_formulas, min, max) {
  in_limits("equilikely", "min", a_, -most_whole, most_whole, "within 1e15 of 0");
  in_limits("equilikely", "max", b_, -most_whole, most_whole, "within 1e15 of 0");
  ordered("equilikely", "min", a_, "max", b_);
}

constexpr Formulas binomial_formulas{
    "binomial", [](double n, double p, auto...) { return Outline{n * p, n * p * (1 - p), {0, n, true}}; },
    [](double x, double n, double p, auto...) {
      return x < 0 ? 0 : x >= n ? 1 : beta_cdf(n - std::floor(x), std::floor(x) + 1, 1 - p);
    }};

Binomial::Binomial(std::int64_t n, double p)
    : Parametric{binomial_formulas, in_limits("binomial", "n", n, 0, 1e9, "from 0 to 1e9"),
                 probability("binomial", "p", p)} {}

std::int64_t Binomial::sample(Stream& stream) const {
  const double n = a_, p = b_, odds = p / (1 - p);
  const auto pmf = [&](double k) {
    return k == 0 ? std::exp(n * std::log1p(-p)) : beta_density(k + 1, n - k + 1, p) / (n + 1);
  };
  return invert_count(*this, binomial_formulas.outline(n, p, c_), stream.random(), pmf,
                      [&](double k) { return odds * (n - k) / (k + 1); });
}

constexpr Formulas geometric_formulas{
    "geometric", [](double p, auto...) { return Outline{p / (1 - p), p / (1 - p) / (1 - p), all_counts}; },
    [](double x, double p, auto...) { return x < 0 ? 0 : 1 - std::pow(p, std::floor(x) + 1); }};

Geometric::Geometric(double p)
    : Parametric(geometric_formulas, success_parameter("geometric", p)), log_p_(std::log(p)) {
  in_limits("geometric", "the mean", p / (1 - p), 0, 1e12, "at most 1e12");
}

std::int64_t Geometric::sample(Stream& stream) const {
  return static_cast<std::int64_t>(-Variates::exponential(stream) / log_p_);
}

constexpr Formulas pascal_formulas{
    "pascal",
    [](double n, double p, auto...) {
      return Outline{n * p / (1 - p), n * p / (1 - p) / (1 - p), all_counts};
    },
    [](double x, double n, double p, auto...) {
      return x < 0 ? 0 : x > most_whole ? 1 : beta_cdf(n, std::floor(x) + 1, 1 - p);
    }};

Pascal::Pascal(std::int64_t n, double p)
    : Parametric{pascal_formulas, in_limits("pascal", "n", n, 1, 1e9, "from 1 to 1e9"),
                 success_parameter("pascal", p)} {
  in_limits("pascal", "the mean", mean(), 0, 1e9, "at most 1e9");
}

std::int64_t Pascal::sample(Stream& stream) const {
  const double n = a_, p = b_;
  const auto pmf = [&](double k) {
    return k == 0 ? std::exp(n * std::log1p(-p)) : beta_density(n, k + 1, 1 - p) * (1 - p) / (n + k);
  };
  return invert_count(*this, pascal_formulas.outline(n, p, c_), stream.random(), pmf,
                      [&](double k) { return p * (n + k) / (k + 1); });
}

constexpr Formulas poisson_formulas{
    "poisson", [](double mean, auto...) { return Outline{mean, mean, all_counts}; },
    [](double x, double mean, auto...) {
      return x < 0 ? 0 : x > most_whole ? 1 : gamma_tail(std::floor(x) + 1, mean);
    }};

Poisson::Poisson(double mean)
    : Parametric(poisson_formulas, in_limits("poisson", "mean", mean, 0, 1e9, "from 0 to 1e9")) {}

std::int64_t Poisson::sample(Stream& stream) const {
  const auto pmf = [&](double k) { return k == 0 ? std::exp(-a_) : gamma_density(k + 1, a_); };
  return invert_count(*this, {a_, a_, all_counts}, stream.random(), pmf,
                      [&](double k) { return a_ / (k + 1); });
}

}  // namespace sojourn
