// The cold members of Distribution, Parametric, Constant, Uniform and Exponential, and their errors.
#include <fmt/format.h>

#include "sojourn/random/formulas.hpp"

namespace sojourn {
namespace detail {

void refuse_parameter(const char* distribution, const char* parameter, const char* rule, double x) {
  throw InputError(fmt::format("{}: {} must be {}, not {}", distribution, parameter, rule, number_text(x)));
}

void refuse_order(const char* distribution, const char* lower, double a, const char* upper, double b) {
  finite(distribution, lower, a);
  finite(distribution, upper, b);
  throw InputError(fmt::format("{}: {} {} is {} {} {}", distribution, lower, number_text(a),
                               a > b ? "above" : "too far below", upper, number_text(b)));
}

double quantile_level(double p) {
  if (!(p >= 0 && p <= 1))
    throw Error(fmt::format("quantile({}): the level must be from 0 to 1", number_text(p)));
  return p;
}

// `name(a,b,c)`, without the numbers that are infinite.
static std::string call_text(const char* name, std::initializer_list<double> numbers) {
  std::string list;
  for (const double x : numbers)
    if (std::isfinite(x)) list.append(list.empty() ? "" : ",").append(number_text(x));
  return fmt::format("{}({})", name, list);
}

double Parametric::mean() const { return formulas_->outline(a_, b_, c_).mean; }
double Parametric::variance() const { return formulas_->outline(a_, b_, c_).variance; }
double Parametric::cdf(double x) const { return formulas_->cdf(x, a_, b_, c_); }
Support Parametric::support() const { return formulas_->outline(a_, b_, c_).support; }
std::string Parametric::text() const { return call_text(formulas_->name, {a_, b_, c_}); }

// For whole numbers, it gallops out from the mean, and then halves.
double Parametric::quantile(double p) const {
  if (formulas_->quantile) return formulas_->quantile(quantile_level(p), a_, b_, c_);
  const Outline outline = formulas_->outline(a_, b_, c_);
  if (quantile_level(p) == 0 || p == 1) return p == 0 ? outline.support.min : outline.support.max;
  const double stride = std::ceil(std::sqrt(outline.variance)) + 1;
  double low = std::floor(outline.mean), high = low;
  for (double step = stride; cdf(low) >= p; step *= 2) low = std::max(outline.support.min - 1, low - step);
  for (double step = stride; cdf(high) < p; step *= 2) high += step;
  while (high - low > 1 && high < 0x1p53) {
    const double middle = std::floor((low + high) / 2);
    (cdf(middle) >= p ? high : low) = middle;
  }
  return high;
}

}  // namespace detail

double Constant::quantile(double p) const {
  detail::quantile_level(p);
  return value_;
}
Support Constant::support() const { return {value_, value_, value_ == std::floor(value_)}; }
std::string Constant::text() const { return detail::number_text(value_); }

double Uniform::quantile(double p) const { return min_ + (max_ - min_) * detail::quantile_level(p); }
std::string Uniform::text() const { return detail::call_text("uniform", {min_, max_}); }

double Exponential::cdf(double x) const { return x <= 0 ? 0 : -std::expm1(-x / mean_); }
double Exponential::quantile(double p) const { return -mean_ * std::log1p(-detail::quantile_level(p)); }
std::string Exponential::text() const { return detail::call_text("exponential", {mean_}); }

Distribution::Distribution(Constant d)
    : kind_(Kind::constant), shift_(d.mean()), law_(std::make_shared<detail::LawOf<Constant>>(d)) {}

Distribution::Distribution(Uniform d)
    : kind_(Kind::uniform),
      shift_(d.support().min),
      scale_(d.support().max - shift_),
      law_(std::make_shared<detail::LawOf<Uniform>>(d)) {}

Distribution::Distribution(Exponential d)
    : kind_(Kind::exponential), scale_(d.mean()), law_(std::make_shared<detail::LawOf<Exponential>>(d)) {}

double Distribution::pmf(std::int64_t k) const {
  if (!support().whole)
    throw Error(fmt::format("{} has no pmf, since its values are not all whole numbers", text()));
  const auto x = static_cast<double>(k);
  return std::fmax(0, cdf(x) - cdf(x - 1));
}

}  // namespace sojourn
