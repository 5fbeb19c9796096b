// A distribution cut to a range: its sampler, and the integrals that give its moments.
#include <fmt/format.h>

#include <future>
#include <numbers>

#include "sojourn/random/formulas.hpp"
#include "sojourn/random/parts.hpp"
#include "sojourn/random/scaled.hpp"
#include "sojourn/text/quoting.hpp"

namespace sojourn {
namespace {

/// The integrals of 1, x - center and (x - center)^2 over part of a distribution.
struct PartialMoments {
  double center, mass = 0, first = 0, second = 0;

  void add(double x, double weight) {
    mass += weight;
    first += weight * (x - center);
    second += weight * (x - center) * (x - center);
  }
};

double share_below(const Distribution& d, double x) {
  return x == -detail::unbounded ? 0 : d.cdf(std::nextafter(x, -detail::unbounded));
}

/// Integrates over the quantiles from level `from` to `to`, by the tanh-sinh rule (Takahasi and Mori, 1974),
/// which crowds its points at the ends, where a quantile can run off to infinity.
void add_levels(const Distribution& d, double from, double to, double weight, PartialMoments& sums) {
  constexpr double step = 1.0 / 128;
  for (int i = -410; i <= 410 && from < to; ++i) {
    const double t = i * step, odds = std::exp(std::numbers::pi * std::sinh(t)), share = odds / (1 + odds);
    const double level = std::clamp(from + (to - from) * share, 1e-30, 1 - 0x1p-53);
    sums.add(d.quantile(level),
             weight * (to - from) * step * std::numbers::pi * std::cosh(t) * share / (1 + odds));
  }
}

/// Adds `weight` times the part of d that lies from `min` to `max`.
void add_range(const Distribution& d, double min, double max, double weight, PartialMoments& sums) {
  const double from = share_below(d, min), to = d.cdf(max);
  if (from >= to) return;
  if (const auto* product = d.get_if<detail::Scaled>()) {
    const double factor = product->factor();
    const Support range = product->base_range(min, max);
    PartialMoments inner{sums.center / factor};
    add_range(product->base(), range.min, range.max, weight, inner);
    sums.mass += inner.mass;
    sums.first += factor * inner.first;
    sums.second += factor * (factor * inner.second);
    return;
  }
  const Support support = d.support();
  const Discrete* table = d.get_if<Empirical>() ? d.get_if<Empirical>() : d.get_if<Discrete>();
  if (table) {
    for (const auto& outcome : table->outcomes()) {
      const double x = outcome.value;
      if (x >= min && x <= max) sums.add(x, weight * (d.cdf(x) - share_below(d, x)));
    }
    return;
  }
  if (const auto* mixture = d.get_if<Mixture>()) {
    double total = 0;
    for (const auto& part : mixture->parts()) total += part.weight;
    for (const auto& part : mixture->parts())
      add_range(part.distribution, min, max, weight * part.weight / total, sums);
    return;
  }
  if (support.whole) {
    const double low = std::max(std::ceil(min), d.quantile(1e-20)),
                 high = std::min(max, d.quantile(1 - 0x1p-53));
    if (high - low < 1e5) {
      for (int i = 0; i <= high - low; ++i) sums.add(low + i, weight * (d.cdf(low + i) - d.cdf(low + i - 1)));
      return;
    }
  }
  const bool keeps_top = max >= support.max && std::isinf(max),
             keeps_bottom = min <= support.min && std::isinf(min);
  if (keeps_top && std::isfinite(support.min) && to - from > 1e-4) {
    // A heavy tail is hard to integrate, so take the whole and remove the part that was cut.
    sums.add(d.mean(), weight);
    sums.second += weight * d.variance();
    return add_levels(d, 0, from, -weight, sums);
  }
  add_levels(d, from, to, weight, sums);
  if ((keeps_top && std::isinf(support.max)) || (keeps_bottom && std::isinf(support.min))) {
    if (!std::isfinite(d.mean())) sums.first += (keeps_top ? HUGE_VAL : 0) - (keeps_bottom ? HUGE_VAL : 0);
    if (!std::isfinite(d.variance())) sums.second = HUGE_VAL;
  }
}

}  // namespace

Truncated::Truncated(Distribution base, double min, double max)
    : base_(std::move(base)), min_(min), max_(max) {
  if (!(min <= max)) detail::refuse_parameter("truncate", "max", "at least min", max);
  if (detail::has_dependence(base_))
    throw InputError(
        "truncate would make the draws of blocks independent; choose the rows with where= instead");
  below_ = share_below(base_, min);
  kept_ = base_.cdf(max) - below_;

  const Distribution& inner = base_.get_if<detail::Scaled>() ? base_.get_if<detail::Scaled>()->base() : base_;
  const bool sum = inner.get_if<Sum>() || inner.get_if<RandomSum>();
  rejects_ = (sum || inner.get_if<Mixture>()) && kept_ >= 1e-3 &&
             detail::draws_needed(base_) / kept_ <= detail::most_draws;
  if (!(kept_ >= 1e-9) || (sum && kept_ < 1e-3)) {
    throw InputError(
        fmt::format("truncate: {} lies from {} to {} with probability {:.2g}, and at least {} is needed",
                    detail::excerpt(base_.text()), detail::number_text(min), detail::number_text(max),
                    std::fmax(kept_, 0), sum ? "0.001" : "1e-9"));
  }
  const Support whole = base_.support();
  support_ = {std::max(whole.min, whole.whole ? std::ceil(min) : min),
              std::min(whole.max, whole.whole ? std::floor(max) : max), whole.whole};
  const auto find = [cut = *this] {
    PartialMoments sums{cut.quantile(0.5)};
    add_range(cut.base_, cut.min_, cut.max_, 1, sums);
    const double offset = sums.first / sums.mass, variance = sums.second / sums.mass - offset * offset;
    return std::pair(sums.center + offset, std::isinf(sums.second) ? HUGE_VAL : std::max(variance, 0.0));
  };
  moments_ = [found = std::async(std::launch::deferred, find).share()] { return found.get(); };
}

double Truncated::sample(Stream& stream) const {
  if (!rejects_) return quantile(stream.random());
  // kept_ is numerical, and may credit a narrow range with a lump that lies just outside it.
  for (int tries = 0; tries < 50 / kept_; ++tries) {
    const double x = base_.sample(stream);
    if (x >= min_ && x <= max_) return x;
  }
  throw InputError(fmt::format("{} never draws a value within its bounds", detail::excerpt(text())));
}

double Truncated::mean() const { return moments_().first; }
double Truncated::variance() const { return moments_().second; }
double Truncated::cdf(double x) const {
  return x < min_ ? 0 : x >= max_ ? 1 : std::clamp((base_.cdf(x) - below_) / kept_, 0.0, 1.0);
}
double Truncated::quantile(double p) const {
  if (detail::quantile_level(p) == 0 || p == 1) return p == 0 ? support_.min : support_.max;
  double level = below_ + p * kept_;
  if (level == below_) level = std::nextafter(below_, 1);
  return std::min(std::max(base_.quantile(std::min(level, 1 - 0x1p-53)), support_.min), support_.max);
}
Support Truncated::support() const { return support_; }
std::string Truncated::text() const {
  return fmt::format("truncate({},{},{})", base_.text(), detail::number_text(min_),
                     detail::number_text(max_));
}

}  // namespace sojourn
