// Multiplies a distribution by a number.
#include "sojourn/random/scaled.hpp"

#include <fmt/format.h>

#include "sojourn/random/formulas.hpp"
#include "sojourn/random/numerics/bisect.hpp"

namespace sojourn::detail {

Distribution multiplied(const Distribution& d, double factor) {
  finite("a scaled distribution", "the factor", factor);
  if (factor == 1) return d;
  if (factor == 0) return 0.0;
  // These stay what they are, so that they are still drawn inline and queueing formulas still know them.
  if (d.get_if<Constant>()) return factor * d.mean();
  if (d.get_if<Exponential>() && factor > 0) return Exponential{factor * d.mean()};
  if (const auto* inner = d.get_if<Scaled>()) return multiplied(inner->base(), factor * inner->factor());
  const Scaled product(d, factor);
  const Support before = d.support(), after = product.support();
  if (d.get_if<Uniform>()) return Uniform{after.min, after.max};
  if (std::isinf(after.min) + std::isinf(after.max) > std::isinf(before.min) + std::isinf(before.max))
    refuse_parameter("a scaled distribution", "the factor", "small enough to keep its values finite", factor);
  return product;
}

Support Scaled::base_range(double min, double max) const {
  const double size = std::abs(factor_);
  const auto top = [&](double x) { return last_at_most([&](double y) { return size * y; }, x, x / size, 0); };
  return factor_ > 0 ? Support{-top(-min), top(max)} : Support{-top(max), top(-min)};
}

double Scaled::cdf(double x) const {
  const Support range = base_range(-unbounded, x);
  return factor_ > 0 ? base_.cdf(range.max) : 1 - base_.cdf(std::nextafter(range.min, -unbounded));
}

double Scaled::quantile(double p) const {
  if (factor_ > 0) return factor_ * base_.quantile(p);
  if (quantile_level(p) == 0 || p == 1) return factor_ * base_.quantile(1 - p);
  // The base's level is the least that leaves under p above it, with the rounding that cdf has.
  const auto leaves_less = [&](double level) { return 1 - level < p ? 1 : 0; };
  return factor_ * base_.quantile(bisect_quantile(leaves_less, 1, 0, 1 - 0x1p-53));
}

Support Scaled::support() const {
  const Support base = base_.support();
  const double a = factor_ * base.min + 0.0, b = factor_ * base.max + 0.0;  // Adding 0 turns -0 into 0.
  return {std::min(a, b), std::max(a, b), base.whole && factor_ == std::floor(factor_)};
}

std::string Scaled::text() const {
  const std::string factor = number_text(factor_), base = base_.text();
  return base_.get_if<Sum>() ? fmt::format("{}*({})", factor, base) : fmt::format("{}*{}", factor, base);
}

}  // namespace sojourn::detail
