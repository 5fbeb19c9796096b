// Formulas and samplers for the continuous distributions on an interval or the whole line.
#include "sojourn/random/formulas.hpp"

namespace sojourn {

using namespace detail;

constexpr Formulas normal_formulas{
    "normal", [](double mean, double sd, auto...) { return Outline{mean, sd * sd, whole_line}; },
    [](double x, double mean, double sd, auto...) { return normal_cdf((x - mean) / sd); },
    [](double p, double mean, double sd, auto...) { return mean + sd * normal_quantile(p); }};

Normal::Normal(double mean, double sd)
    : Parametric{normal_formulas, finite("normal", "mean", mean), positive("normal", "sd", sd)} {}

constexpr Formulas student_formulas{"student",
                                    [](double df, auto...) {
                                      const double mean = df > 1 ? 0 : NAN;
                                      return Outline{mean, df > 2 ? df / (df - 2) : mean + unbounded,
                                                     whole_line};
                                    },
                                    [](double x, double df, auto...) { return student_cdf(df, x); },
                                    [](double p, double df, auto...) { return student_quantile(df, p); }};

Student::Student(double df) : Parametric(student_formulas, shape_parameter("student", "df", df)) {}

double Student::sample(Stream& stream) const {
  if (df() < 1 || Variates::inverts(stream)) return quantile(stream.random());  // a tiny gamma could be 0
  const double z = Variates::normal(stream);
  return z * std::sqrt(df() / (2 * Variates::gamma(stream, df() / 2)));
}

// Checks a three-point estimate, and gives the share of its range that lies below the mode.
static double mode_share(const char* name, double min, double mode, double max) {
  ordered(name, "min", min, "mode", mode);
  ordered(name, "mode", mode, "max", max);
  ordered(name, "min", min, "max", max);
  if (min == max) refuse_parameter(name, "max", "above min", max);
  return (mode - min) / (max - min);
}

constexpr Formulas triangular_formulas{
    "triangular",
    [](double min, double mode, double max) {
      const double left = mode - min, right = max - mode;
      return Outline{(min + mode + max) / 3, (left * left + left * right + right * right) / 18, {min, max}};
    },
    [](double x, double min, double mode, double max) {
      if (x <= min || x >= max) return x <= min ? 0.0 : 1.0;
      if (x <= mode) return (x - min) / (max - min) * ((x - min) / (mode - min));
      return 1 - (max - x) / (max - min) * ((max - x) / (max - mode));
    },
    [](double p, double min, double mode, double max) {
      const double width = max - min, left = (mode - min) / width;
      if (p <= left) return std::min(max, min + width * std::sqrt(p * left));
      return std::max(min, max - width * std::sqrt((1 - p) * (1 - left)));
    }};

Triangular::Triangular(double min, double mode, double max)
    : Parametric(triangular_formulas, min, mode, max) {
  mode_share("triangular", min, mode, max);
}

double Triangular::sample(Stream& stream) const {
  return triangular_formulas.quantile(stream.random(), a_, b_, c_);
}

constexpr Formulas beta_formulas{
    "beta",
    [](double a, double b, auto...) {
      return Outline{a / (a + b), a * b / ((a + b) * (a + b) * (a + b + 1)), {0, 1}};
    },
    [](double x, double a, double b, auto...) { return beta_cdf(a, b, x); },
    [](double p, double a, double b, auto...) { return beta_quantile(a, b, p); }};

Beta::Beta(double a, double b)
    : Parametric{beta_formulas, shape_parameter("beta", "a", a), shape_parameter("beta", "b", b)} {}

double Beta::sample(Stream& stream) const {
  if (std::max(a_, b_) < 0.1 || Variates::inverts(stream))
    return beta_quantile(a_, b_, stream.random());  // both gammas could be 0
  const double x = Variates::gamma(stream, a_);
  return x / (x + Variates::gamma(stream, b_));
}

static Beta unit_pert(double min, double mode, double max) {
  const double share = mode_share("pert", min, mode, max);
  return {1 + 4 * share, 5 - 4 * share};
}

constexpr Formulas pert_formulas{"pert",
                                 [](double min, double mode, double max) {
                                   const double variance =
                                       (max - min) * (max - min) * unit_pert(min, mode, max).variance();
                                   return Outline{(min + 4 * mode + max) / 6, variance, {min, max}};
                                 },
                                 [](double x, double min, double mode, double max) {
                                   return unit_pert(min, mode, max).cdf((x - min) / (max - min));
                                 },
                                 [](double p, double min, double mode, double max) {
                                   return min + (max - min) * unit_pert(min, mode, max).quantile(p);
                                 }};

Pert::Pert(double min, double mode, double max)
    : Parametric(pert_formulas, min, mode, max), unit_(unit_pert(min, mode, max)) {}

}  // namespace sojourn
