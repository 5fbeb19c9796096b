// Multiplies a distribution by a number.
#include "sojourn/random/composite.hpp"
#include "sojourn/random/numerics/bisect.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn {

using namespace detail;

Distribution operator*(double factor, const Distribution& d) {
  finite_numbers.check("a scaled distribution", "the factor", factor);
  if (factor == 1) return d;
  if (factor == 0) return 0.0;
  // These stay what they are, so that they are still drawn inline and queueing formulas still know them.
  if (d.get_if<Constant>()) return factor * d.mean();
  if (d.get_if<Exponential>() && factor > 0) return Exponential{factor * d.mean()};
  if (const auto* inner = d.get_if<Scaled>()) return factor * inner->factor * inner->base;
  const Scaled product{d, factor};
  const Support before = d.support(), after = product.support();
  if (d.get_if<Uniform>()) return Uniform{after.min, after.max};
  if (std::isinf(after.min) + std::isinf(after.max) > std::isinf(before.min) + std::isinf(before.max))
    refuse_parameter("a scaled distribution", "the factor", "small enough to keep its values finite", factor);
  return product;
}

Support Scaled::base_range(double min, double max) const {
  const auto top = [&](double x) { return last_at_most(x, std::abs(factor), 0); };
  return factor > 0 ? Support{-top(-min), top(max)} : Support{-top(max), top(-min)};
}

double Scaled::cdf(double x) const {
  const Support range = base_range(-unbounded, x);
  return factor > 0 ? base.cdf(range.max) : 1 - base.cdf(std::nextafter(range.min, -unbounded));
}

double Scaled::quantile(double p) const {
  if (factor > 0) return factor * base.quantile(p);
  if (quantile_level(p) == 0 || p == 1) return factor * base.quantile(1 - p);
  // The base's level is the least that leaves under p above it, with the rounding that cdf has.
  return factor * base.quantile(least_double([&](double level) { return 1 - level < p; }, 0, 1 - 0x1p-53));
}

Support Scaled::support() const {
  const auto [min, max, whole] = base.support();
  const double a = factor * min + 0.0, b = factor * max + 0.0;  // Adding 0 turns -0 into 0.
  return {std::fmin(a, b), std::fmax(a, b), whole && factor == std::floor(factor)};
}

std::string Scaled::text() const {
  return number_text(factor) + "*" + (base.get_if<Sum>() ? "(" + base.text() + ")" : base.text());
}

}  // namespace sojourn
