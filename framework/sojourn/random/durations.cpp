// The members of the distributions on the positive numbers that are out of line.
#include "sojourn/random/durations.hpp"

#include "sojourn/random/numerics/bisect.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn {

using namespace detail;

Erlang::Erlang(std::int64_t stages, double stage_mean)
    : GammaFamily{Domain{1, most_draws, "from 1 to 1000000"}.check("erlang", "stages", stages),
                  above_zero.check("erlang", "stage_mean", stage_mean)} {}

double Erlang::sample(Stream& stream) const {
  if (stages() > 8 && !Variates::inverts(stream)) return GammaFamily::sample(stream);
  double sum = 0;
  for (std::int64_t left = stages(); left > 0; --left) sum += scale_ * Variates::exponential(stream);
  return sum;
}

// The logarithm of the tail is convex, so Newton's method climbs from 0 to the root and never passes it.
double Hyperexponential::quantile(double level) const {
  if (quantile_level(level) == 1) return unbounded;
  const double target = std::log1p(-level);
  double x = 0;
  for (int step = 0; step < 200; ++step) {
    const double tail1 = p_ * std::exp(-x / mean1_), tail2 = (1 - p_) * std::exp(-x / mean2_);
    const double log_tail = level < 0.5 ? std::log1p(-cdf(x)) : std::log(tail1 + tail2);
    const double rise = (log_tail - target) * (tail1 + tail2) / (tail1 / mean1_ + tail2 / mean2_);
    if (!std::isfinite(rise)) break;
    x += rise;
    if (level == 0 || (x > 0 && std::abs(rise) <= 1e-13 * x)) return x;
  }
  return least_double([&](double y) { return cdf(y) >= level; }, 0, unbounded);
}

// Beyond these limits a draw could overflow, and the numbers given were surely the mean and sd themselves.
Lognormal::Lognormal(double mu, double sigma) : mu_(mu), sigma_(sigma) {
  Domain{-300, 300, "from -300 to 300"}.check("lognormal", "mu (the logarithm's mean)", mu);
  Domain{above_zero.min, 20, "above 0 and at most 20"}.check("lognormal", "sigma (the logarithm's sd)",
                                                             sigma);
}

Lognormal Lognormal::with_mean(double mean, double sd) {
  above_zero.check("lognormal", "mean", mean);
  const double ratio = above_zero.check("lognormal", "sd", sd) / mean, square = std::log1p(ratio * ratio);
  return {std::log(mean) - square / 2, std::sqrt(square)};
}

// It names the parameters, which are easily taken for the mean and sd.
std::string Lognormal::text() const {
  return "lognormal(mu=" + number_text(mu_) + ",sigma=" + number_text(sigma_) + ")";
}

double Weibull::sample(Stream& stream) const {
  return scale_ * std::pow(Variates::exponential(stream), 1 / shape_);
}

Pareto::Pareto(double shape, double min, double max)
    : shape_(usable_shapes.check("pareto", "shape", shape)),
      min_(above_zero.check("pareto", "min", min)),
      max_(max) {
  if (!(max > min && kept_ > 0)) refuse_parameter("pareto", "max", "above min", max);
}

}  // namespace sojourn
