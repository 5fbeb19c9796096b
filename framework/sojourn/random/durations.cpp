// Formulas and samplers for the continuous distributions on the positive numbers.
#include "sojourn/random/formulas.hpp"
#include "sojourn/random/numerics/bisect.hpp"

namespace sojourn {

using namespace detail;

// From a mean square, which may be infinite.
static double variance_from(double mean, double square) {
  return std::isinf(square) ? square : std::max(0.0, square - mean * mean);
}

constexpr Formulas gamma_formulas{
    "gamma",
    [](double shape, double scale, auto...) { return Outline{shape * scale, shape * scale * scale}; },
    [](double x, double shape, double scale, auto...) { return gamma_cdf(shape, x / scale); },
    [](double p, double shape, double scale, auto...) { return scale * gamma_quantile(shape, p); }};

Gamma::Gamma(double shape, double scale)
    : Parametric{gamma_formulas, shape_parameter("gamma", "shape", shape),
                 positive("gamma", "scale", scale)} {}

constexpr Formulas erlang_formulas{"erlang", gamma_formulas.outline, gamma_formulas.cdf,
                                   gamma_formulas.quantile};

Erlang::Erlang(std::int64_t stages, double stage_mean)
    : Parametric{erlang_formulas, in_limits("erlang", "stages", stages, 1, most_draws, "from 1 to 1000000"),
                 positive("erlang", "stage_mean", stage_mean)} {}

double Erlang::sample(Stream& stream) const {
  if (stages() > 8 && !Variates::inverts(stream)) return b_ * Variates::gamma(stream, a_);
  double sum = 0;
  for (std::int64_t left = stages(); left > 0; --left) sum += b_ * Variates::exponential(stream);
  return sum;
}

constexpr Formulas chi_square_formulas{
    "chisquare", [](double df, auto...) { return Outline{df, 2 * df}; },
    [](double x, double df, auto...) { return gamma_cdf(df / 2, x / 2); },
    [](double p, double df, auto...) { return 2 * gamma_quantile(df / 2, p); }};

ChiSquare::ChiSquare(double df) : Parametric(chi_square_formulas, shape_parameter("chisquare", "df", df)) {}

static double two_phase_cdf(double x, double p, double mean1, double mean2) {
  return std::min(1.0, p * Exponential{mean1}.cdf(x) + (1 - p) * Exponential{mean2}.cdf(x));
}

// The logarithm of the tail is convex, so Newton's method climbs from 0 to the root and never passes it.
static double two_phase_quantile(double level, double p, double mean1, double mean2) {
  if (level == 1) return unbounded;
  const auto cdf = [&](double x) { return two_phase_cdf(x, p, mean1, mean2); };
  const double target = std::log1p(-level);
  double x = 0;
  for (int step = 0; step < 200; ++step) {
    const double tail1 = p * std::exp(-x / mean1), tail2 = (1 - p) * std::exp(-x / mean2);
    const double log_tail = level < 0.5 ? std::log1p(-cdf(x)) : std::log(tail1 + tail2);
    const double rise = (log_tail - target) * (tail1 + tail2) / (tail1 / mean1 + tail2 / mean2);
    if (!std::isfinite(rise)) break;
    x += rise;
    if (level == 0 || (x > 0 && std::abs(rise) <= 1e-13 * x)) return x;
  }
  return bisect_quantile(cdf, level, 0, unbounded);
}

constexpr Formulas hyperexponential_formulas{
    "hyperexponential",
    [](double p, double mean1, double mean2) {
      const double mean = p * mean1 + (1 - p) * mean2;
      return Outline{mean, mean * mean + 2 * p * (1 - p) * (mean1 - mean2) * (mean1 - mean2)};
    },
    two_phase_cdf, two_phase_quantile};

Hyperexponential::Hyperexponential(double p, double mean1, double mean2)
    : Parametric{hyperexponential_formulas, probability("hyperexponential", "p", p),
                 positive("hyperexponential", "mean1", mean1), positive("hyperexponential", "mean2", mean2)} {
}

double Hyperexponential::sample(Stream& stream) const {
  if (Variates::inverts(stream)) return quantile(stream.random());
  const double mean = stream.random() < a_ ? b_ : c_;
  return mean * Variates::exponential(stream);
}

constexpr Formulas lognormal_formulas{
    "lognormal",
    [](double mu, double sigma, auto...) {
      const double mean = std::exp(mu + sigma * sigma / 2);
      return Outline{mean, mean * mean * std::expm1(sigma * sigma)};
    },
    [](double x, double mu, double sigma, auto...) {
      return x <= 0 ? 0 : normal_cdf((std::log(x) - mu) / sigma);
    },
    [](double p, double mu, double sigma, auto...) { return std::exp(mu + sigma * normal_quantile(p)); }};

// Beyond these limits a draw could overflow, and the numbers given were surely the mean and sd themselves.
Lognormal::Lognormal(double mu, double sigma) : Parametric(lognormal_formulas, mu, sigma) {
  in_limits("lognormal", "mu (the logarithm's mean)", mu, -300, 300, "from -300 to 300");
  in_limits("lognormal", "sigma (the logarithm's sd)", sigma, 0x1p-1074, 20, "above 0 and at most 20");
}

Lognormal Lognormal::with_mean(double mean, double sd) {
  positive("lognormal", "mean", mean);
  const double ratio = positive("lognormal", "sd", sd) / mean, square = std::log1p(ratio * ratio);
  return {std::log(mean) - square / 2, std::sqrt(square)};
}

double Lognormal::sample(Stream& stream) const { return std::exp(a_ + b_ * Variates::normal(stream)); }
std::string Lognormal::text() const {
  return "lognormal(mu=" + number_text(a_) + ",sigma=" + number_text(b_) + ")";
}

constexpr Formulas weibull_formulas{
    "weibull",
    [](double shape, double scale, auto...) {
      const double mean = scale * std::tgamma(1 + 1 / shape);
      return Outline{mean, variance_from(mean, scale * scale * std::tgamma(1 + 2 / shape))};
    },
    [](double x, double shape, double scale, auto...) {
      return -std::expm1(-std::pow(std::max(0.0, x) / scale, shape));
    },
    [](double p, double shape, double scale, auto...) {
      return scale * std::pow(-std::log1p(-p), 1 / shape);
    }};

Weibull::Weibull(double shape, double scale)
    : Parametric{weibull_formulas, shape_parameter("weibull", "shape", shape),
                 positive("weibull", "scale", scale)} {}

double Weibull::sample(Stream& stream) const { return b_ * std::pow(Variates::exponential(stream), 1 / a_); }

// These two are of the Pareto that has no `max`.
static double pareto_cdf(double x, double shape, double min) {
  return -std::expm1(shape * std::log(min / x));
}
static double pareto_quantile(double p, double shape, double min) {
  return min * std::exp(-std::log1p(-p) / shape);
}

constexpr Formulas pareto_formulas{
    "pareto",
    [](double shape, double min, double max) {
      const auto moment = [&](double order) {
        const double span = std::log(max / min), excess = order - shape;
        return shape * std::pow(min, order) / pareto_cdf(max, shape, min) *
               (excess == 0 ? span : std::expm1(excess * span) / excess);
      };
      return Outline{moment(1), variance_from(moment(1), moment(2)), {min, max}};
    },
    [](double x, double shape, double min, double max) {
      return x <= min ? 0 : x >= max ? 1 : pareto_cdf(x, shape, min) / pareto_cdf(max, shape, min);
    },
    [](double p, double shape, double min, double max) {
      const double kept = std::isinf(max) ? 1 : pareto_cdf(max, shape, min);
      return p == 1 ? max : std::min(max, pareto_quantile(p * kept, shape, min));
    }};

Pareto::Pareto(double shape, double min, double max)
    : Parametric{pareto_formulas, shape_parameter("pareto", "shape", shape), positive("pareto", "min", min),
                 max},
      kept_(pareto_cdf(max, shape, min)) {
  if (!(max > min && kept_ > 0)) refuse_parameter("pareto", "max", "above min", max);
}

double Pareto::sample(Stream& stream) const {
  return std::min(c_, pareto_quantile(stream.random() * kept_, a_, b_));
}

}  // namespace sojourn
