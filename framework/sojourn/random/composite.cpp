// Multiples, sums, random sums and mixtures.
#include "sojourn/random/composite.hpp"

#include <algorithm>
#include <utility>

#include "sojourn/error.hpp"
#include "sojourn/random/numerics/bisect.hpp"
#include "sojourn/random/parts.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/quoting.hpp"

namespace sojourn {

using namespace detail;

namespace {

double quantile_from_cdf(const auto& d, double p) {
  const Support support = d.support();
  if (quantile_level(p) == 1) return support.max;
  return least_double([&](double x) { return d.cdf(x) >= p; }, support.min, support.max);
}

double total_of(const auto& parts, auto measure) {
  double total = 0;
  for (const auto& part : parts) total += std::invoke(measure, part);
  return total;
}

/// A sum's one part that is no constant, or null if it has more; and the total of its other parts.
std::pair<const Distribution*, double> as_shifted(const std::vector<Distribution>& parts) {
  const Distribution* base = nullptr;
  double shift = 0;
  for (const Distribution& part : parts) {
    if (part.get_if<Constant>() && (base || &part != &parts.back()))
      shift += part.mean();
    else if (std::exchange(base, &part))
      return {};
  }
  return {base, shift};
}

}  // namespace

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

Sum::Sum(std::vector<Distribution> parts) : parts_(std::move(parts)) {
  if (parts_.empty()) throw InputError("a sum needs at least one part");
  finite_numbers.check("sum", "the total of its constants", as_shifted(parts_).second);
  cdf_ = convolved(*this);
}
double Sum::sample(Stream& stream) const {
  return total_of(parts_, [&](const Distribution& d) { return d.sample(stream); });
}
double Sum::mean() const { return total_of(parts_, &Distribution::mean); }
double Sum::variance() const { return total_of(parts_, &Distribution::variance); }
double Sum::cdf(double x) const {
  const auto [base, shift] = as_shifted(parts_);
  return base ? base->cdf(last_at_most(x, 1, shift)) : cdf_(x);  // x - shift may round across a value.
}
double Sum::quantile(double p) const {
  const auto [base, shift] = as_shifted(parts_);
  return base ? base->quantile(p) + shift : quantile_from_cdf(*this, p);
}
Support Sum::support() const {
  Support total{0, 0, true};
  for (const Distribution& part : parts_) {
    const Support support = part.support();
    total = {total.min + support.min, total.max + support.max, total.whole && support.whole};
  }
  return total;
}
std::string Sum::text() const {
  std::string text;
  for (const Distribution& part : parts_) {
    const std::string term = part.get_if<Sum>() ? "(" + part.text() + ")" : part.text();
    text.append(text.empty() || term[0] == '-' ? "" : "+").append(term);
  }
  return text;
}

RandomSum::RandomSum(Distribution count, Distribution term)
    : count_(std::move(count)), term_(std::move(term)) {
  if (const Support counts = count_.support(); !counts.whole || counts.min < 0) {
    throw InputError("sum: the count must give whole numbers from 0 up, not " + excerpt(count_.text()));
  }
  if (!(draws_needed(*this) <= most_draws + 1) || count_.quantile(1 - 1e-9) > 1000 * most_draws) {
    throw InputError("sum: one variate would take more than a million draws");
  }
  cdf_ = convolved(*this);
}
double RandomSum::sample(Stream& stream) const {
  double total = 0;
  for (auto n = static_cast<std::int64_t>(std::min(count_.sample(stream), most_whole)); n > 0; --n) {
    total += term_.sample(stream);
  }
  return total;
}
double RandomSum::variance() const {
  const double term = term_.mean();
  return total_of_terms(count_.mean(), term_.variance()) + total_of_terms(count_.variance(), term * term);
}
double RandomSum::quantile(double p) const { return quantile_from_cdf(*this, p); }
Support RandomSum::support() const {
  const Support n = count_.support(), term = term_.support();
  return {total_of_terms(term.min < 0 ? n.max : n.min, term.min),
          total_of_terms(term.max > 0 ? n.max : n.min, term.max), term.whole};
}

Mixture::Mixture(std::vector<Part> parts) {
  for (Part& part : parts) {
    if (!(part.weight >= 0)) refuse_parameter("mixture", "a weight", "at least 0", part.weight);
    total_ += part.weight;
    if (part.weight > 0) parts_.push_back(std::move(part));
  }
  above_zero.check("mixture", "the sum of the weights", total_);
}
double Mixture::sample(Stream& stream) const {
  double rest = stream.random() * total_;
  for (const auto& [distribution, weight] : parts_) {
    if (rest < weight) return distribution.sample(stream);
    rest -= weight;
  }
  return parts_.back().distribution.sample(stream);
}
double Mixture::mean() const {
  return total_of(parts_, [&](const Part& part) { return part.weight / total_ * part.distribution.mean(); });
}
double Mixture::variance() const {
  const double center = mean();
  if (std::isinf(center)) return unbounded;
  return total_of(parts_, [&](const Part& part) {
    const double offset = part.distribution.mean() - center;
    return part.weight / total_ * (part.distribution.variance() + offset * offset);
  });
}
double Mixture::cdf(double x) const {
  return total_of(parts_, [&](const Part& part) { return part.weight * part.distribution.cdf(x); }) / total_;
}
double Mixture::quantile(double p) const { return quantile_from_cdf(*this, p); }
Support Mixture::support() const {
  Support all{unbounded, -unbounded, true};
  for (const Part& part : parts_) {
    const Support support = part.distribution.support();
    all = {std::min(all.min, support.min), std::max(all.max, support.max), all.whole && support.whole};
  }
  return all;
}
std::string Mixture::text() const {
  std::string text = "mixture(";
  for (const auto& [distribution, weight] : parts_)
    text += distribution.text() + ":" + number_text(weight) + ",";
  text.back() = ')';
  return text;
}

}  // namespace sojourn
