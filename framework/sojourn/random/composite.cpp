// Sums, random sums and mixtures.
#include <fmt/format.h>

#include <utility>

#include "sojourn/random/formulas.hpp"
#include "sojourn/random/numerics/bisect.hpp"
#include "sojourn/random/scaled.hpp"
#include "sojourn/text/quoting.hpp"

namespace sojourn {
namespace {

double quantile_from_cdf(const auto& d, double p) {
  const Support support = d.support();
  if (detail::quantile_level(p) == 1) return support.max;
  return detail::bisect_quantile([&](double x) { return d.cdf(x); }, p, support.min, support.max);
}

double total_of(const std::vector<Distribution>& parts, auto measure) {
  double total = 0;
  for (const Distribution& part : parts) total += std::invoke(measure, part);
  return total;
}

double draws_of(const RandomSum& sum) {
  return detail::draws_needed(sum.count()) + sum.count().mean() * detail::draws_needed(sum.term());
}

/// A product in which 0 beats infinity: no terms add up to 0, however large a term might be.
double total_of_terms(double factor, double x) { return factor == 0 || x == 0 ? 0 : factor * x; }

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

double detail::draws_needed(const Distribution& d) {
  if (const auto* product = d.get_if<Scaled>()) return draws_needed(product->base());
  if (const auto* sum = d.get_if<Sum>()) return total_of(sum->parts(), draws_needed);
  if (const auto* sum = d.get_if<RandomSum>()) return draws_of(*sum);
  if (const auto* cut = d.get_if<Truncated>())
    return cut->rejects_ ? draws_needed(cut->base_) / cut->kept_ : 1;
  if (const auto* erlang = d.get_if<Erlang>()) return erlang->stages();
  double most = 0;
  if (const auto* mixture = d.get_if<Mixture>()) {
    for (const auto& part : mixture->parts()) most = std::max(most, draws_needed(part.distribution));
  }
  return 1 + most;
}

Sum::Sum(std::vector<Distribution> parts) : parts_(std::move(parts)) {
  if (parts_.empty()) throw InputError("a sum needs at least one part");
  detail::finite("sum", "the total of its constants", as_shifted(parts_).second);
  cdf_ = detail::convolved(*this);
}
double Sum::sample(Stream& stream) const {
  return total_of(parts_, [&](const Distribution& d) { return d.sample(stream); });
}
double Sum::mean() const { return total_of(parts_, &Distribution::mean); }
double Sum::variance() const { return total_of(parts_, &Distribution::variance); }
double Sum::cdf(double x) const {
  const auto [base, shift] = as_shifted(parts_);
  if (!base) return cdf_(x);
  // x - shift may round across a value of the base, so find the largest y for which y + shift <= x.
  const auto shifted = [by = shift](double y) { return y + by; };
  return base->cdf(detail::last_at_most(shifted, x, x - shift, std::abs(shift)));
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
    const std::string term = part.get_if<Sum>() ? fmt::format("({})", part.text()) : part.text();
    text.append(text.empty() || term[0] == '-' ? "" : "+").append(term);
  }
  return text;
}

RandomSum::RandomSum(Distribution count, Distribution term)
    : count_(std::move(count)), term_(std::move(term)) {
  if (const Support counts = count_.support(); !counts.whole || counts.min < 0) {
    throw InputError(fmt::format("sum: the count must give whole numbers from 0 up, and {} does not",
                                 detail::excerpt(count_.text())));
  }
  if (!(draws_of(*this) <= detail::most_draws + 1) || count_.quantile(1 - 1e-9) > 1000 * detail::most_draws) {
    throw InputError("sum: one variate would take more than a million draws");
  }
  cdf_ = detail::convolved(*this);
}
double RandomSum::sample(Stream& stream) const {
  double total = 0;
  for (auto n = static_cast<std::int64_t>(std::min(count_.sample(stream), detail::most_whole)); n > 0; --n) {
    total += term_.sample(stream);
  }
  return total;
}
double RandomSum::mean() const { return total_of_terms(count_.mean(), term_.mean()); }
double RandomSum::variance() const {
  const double term = term_.mean();
  return total_of_terms(count_.mean(), term_.variance()) + total_of_terms(count_.variance(), term * term);
}
double RandomSum::cdf(double x) const { return cdf_(x); }
double RandomSum::quantile(double p) const { return quantile_from_cdf(*this, p); }
Support RandomSum::support() const {
  const Support n = count_.support(), term = term_.support();
  return {total_of_terms(term.min < 0 ? n.max : n.min, term.min),
          total_of_terms(term.max > 0 ? n.max : n.min, term.max), term.whole};
}
std::string RandomSum::text() const { return fmt::format("sum({},{})", count_.text(), term_.text()); }

Mixture::Mixture(std::vector<Part> parts) {
  for (Part& part : parts) {
    if (!(part.weight >= 0)) detail::refuse_parameter("mixture", "a weight", "at least 0", part.weight);
    total_ += part.weight;
    if (part.weight > 0) parts_.push_back(std::move(part));
  }
  detail::positive("mixture", "the sum of the weights", total_);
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
  double mean = 0;
  for (const auto& [distribution, weight] : parts_) mean += weight / total_ * distribution.mean();
  return mean;
}
double Mixture::variance() const {
  const double center = mean();
  if (std::isinf(center)) return detail::unbounded;
  double variance = 0;
  for (const auto& [distribution, weight] : parts_) {
    const double offset = distribution.mean() - center;
    variance += weight / total_ * (distribution.variance() + offset * offset);
  }
  return variance;
}
double Mixture::cdf(double x) const {
  double share = 0;
  for (const auto& [distribution, weight] : parts_) share += weight * distribution.cdf(x);
  return share / total_;
}
double Mixture::quantile(double p) const { return quantile_from_cdf(*this, p); }
Support Mixture::support() const {
  Support all{detail::unbounded, -detail::unbounded, true};
  for (const Part& part : parts_) {
    const Support support = part.distribution.support();
    all = {std::min(all.min, support.min), std::max(all.max, support.max), all.whole && support.whole};
  }
  return all;
}
std::string Mixture::text() const {
  std::string text = "mixture(";
  for (const auto& [distribution, weight] : parts_)
    text += distribution.text() + ":" + detail::number_text(weight) + ",";
  text.back() = ')';
  return text;
}

}  // namespace sojourn
