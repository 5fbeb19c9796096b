// A distribution cut to a range: its sampler, and the integrals that give its moments.
#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <numbers>

#include "sojourn/error.hpp"
#include "sojourn/random/composite.hpp"
#include "sojourn/random/parts.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/quoting.hpp"

namespace sojourn {

using namespace detail;

namespace {

double share_below(const Distribution& d, double x) {
  return x == -unbounded ? 0 : d.cdf(std::nextafter(x, -unbounded));
}

/// The integrals of 1, x - center and (x - center)^2 over part of a distribution.
struct PartialMoments {
  double center, mass = 0, first = 0, second = 0;

  void add(double x, double weight) {
    mass += weight;
    first += weight * (x - center);
    second += weight * (x - center) * (x - center);
  }

  /// Adds `weight` times the part of `d` that lies from `min` to `max`, with its values multiplied by
  /// `factor`.
  void add_range(const Distribution& d, double min, double max, double weight, double factor) {
    const auto add_value = [&](double x) {
      if (x >= min && x <= max) add(factor * x, weight * (d.cdf(x) - share_below(d, x)));
    };
    if (const auto* product = d.get_if<Scaled>()) {
      const Support range = product->base_range(min, max);
      add_range(product->base, range.min, range.max, weight, factor * product->factor);
    } else if (const auto* mixture = d.get_if<Mixture>()) {
      for (const auto& [part, share] : mixture->parts())
        add_range(part, min, max, weight * share / mixture->total_weight(), factor);
    } else if (const Discrete* list = d.get_if<Empirical>() ? d.get_if<Empirical>() : d.get_if<Discrete>()) {
      for (const auto& outcome : list->outcomes()) add_value(outcome.value);
    } else {
      const double low = std::max(std::ceil(min), d.quantile(1e-20)),
                   high = std::min(max, d.quantile(1 - 0x1p-53));
      if (!d.support().whole || high - low >= 1e5) return add_density(d, min, max, weight, factor);
      for (int i = 0; i <= high - low; ++i) add_value(low + i);
    }
  }

  /// The same by quadrature.
  void add_density(const Distribution& d, double min, double max, double weight, double factor) {
    const double from = share_below(d, min), to = d.cdf(max);
    if (from >= to) return;
    const bool open_top = std::isinf(std::min(max, d.support().max)),
               open_bottom = std::isinf(std::max(min, d.support().min));
    if (max == unbounded && std::isfinite(d.support().min) && to - from > 1e-4) {
      // A heavy tail is hard to integrate, so take the whole and remove the part that was cut.
      add(factor * d.mean(), weight);
      second += weight * factor * (factor * d.variance());
      return add_levels(d, 0, from, -weight, factor);
    }
    add_levels(d, from, to, weight, factor);
    if (open_top && !std::isfinite(d.mean())) first += factor * unbounded;
    if (open_bottom && !std::isfinite(d.mean())) first -= factor * unbounded;
    if ((open_top || open_bottom) && !std::isfinite(d.variance())) second = unbounded;
  }

  /// Integrates over the quantiles from level `from` to `to`, by the tanh-sinh rule (Takahasi and Mori,
  /// 1974), which crowds its points at the ends, where a quantile can run off to infinity.
  void add_levels(const Distribution& d, double from, double to, double weight, double factor) {
    constexpr double step = 1.0 / 128;
    for (int i = -410; i <= 410 && from < to; ++i) {
      const double t = i * step, odds = std::exp(std::numbers::pi * std::sinh(t)), share = odds / (1 + odds);
      const double level = std::clamp(from + (to - from) * share, 1e-30, 1 - 0x1p-53);
      add(factor * d.quantile(level),
          weight * (to - from) * step * std::numbers::pi * std::cosh(t) * share / (1 + odds));
    }
  }
};

}  // namespace

Truncated::Truncated(Distribution base, double min, double max)
    : base_(std::move(base)), min_(min), max_(max) {
  if (!(min <= max)) refuse_parameter("truncate", "max", "at least min", max);
  if (has_dependence(base_))
    throw InputError(
        "truncate would make the draws of blocks independent; choose the rows with where= instead");
  below_ = share_below(base_, min);
  kept_ = base_.cdf(max) - below_;

  const Distribution& inner = base_.get_if<Scaled>() ? base_.get_if<Scaled>()->base : base_;
  const bool sum = inner.get_if<Sum>() || inner.get_if<RandomSum>();
  rejects_ = (sum || inner.get_if<Mixture>()) && kept_ >= 1e-3 && draws_needed(base_) / kept_ <= most_draws;
  if (!(kept_ >= (sum ? 1e-3 : 1e-9))) {
    throw InputError(
        fmt::format("truncate: {} lies from {} to {} with probability {:.2g}, and at least {} is needed",
                    excerpt(base_.text()), min, max, std::fmax(kept_, 0), sum ? "0.001" : "1e-9"));
  }
  const Support whole = base_.support();
  support_ = {std::max(whole.min, whole.whole ? std::ceil(min) : min),
              std::min(whole.max, whole.whole ? std::floor(max) : max), whole.whole};
  const auto find = [cut = *this] {
    PartialMoments sums{cut.quantile(0.5)};
    sums.add_range(cut.base_, cut.min_, cut.max_, 1, 1);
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
  throw InputError(fmt::format("{} never draws a value within its bounds", excerpt(text())));
}

double Truncated::cdf(double x) const {
  return x < min_ ? 0 : x >= max_ ? 1 : std::clamp((base_.cdf(x) - below_) / kept_, 0.0, 1.0);
}
double Truncated::quantile(double p) const {
  if (quantile_level(p) == 0 || p == 1) return p == 0 ? support_.min : support_.max;
  double level = below_ + p * kept_;
  if (level == below_) level = std::nextafter(below_, 1);
  return std::min(std::max(base_.quantile(std::min(level, 1 - 0x1p-53)), support_.min), support_.max);
}
std::string Truncated::text() const {
  return fmt::format("truncate({},{},{})", base_.text(), number_text(min_), number_text(max_));
}

}  // namespace sojourn
