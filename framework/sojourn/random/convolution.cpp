// The distribution function of a sum, by numerical convolution.
//
// Each part is laid on a circular lattice of 65,536 points, and their Fourier transforms are multiplied. Only
// positions modulo its length are kept, so its origin can be anywhere. It covers all but 1e-10 of each tail,
// or all but 0.001 at worst if a heavy tail would make it coarse. Whole numbers that fit on it are exact to
// rounding.
#include <algorithm>
#include <complex>
#include <future>
#include <numbers>
#include <numeric>

#include "sojourn/error.hpp"
#include "sojourn/random/composite.hpp"

namespace sojourn::detail {
namespace {

using Complex = std::complex<double>;
using Spectrum = std::vector<Complex>;
constexpr std::size_t lattice_points = 1 << 16;
constexpr double lattice_margin = 256;  // points left free at each end, for rounding

/// The fast Fourier transform, unscaled, in Stockham's form, which needs no reordering.
Spectrum fourier(Spectrum x) {
  Spectrum y(lattice_points);
  for (std::size_t stride = 1, half = lattice_points / 2; half > 0; stride *= 2, half /= 2, x.swap(y)) {
    for (std::size_t k = 0; k < half; ++k) {
      const Complex turn = std::polar(1.0, -std::numbers::pi * k / half);
      for (std::size_t i = k * stride; i < (k + 1) * stride; ++i) {
        y[i + k * stride] = x[i] + x[i + lattice_points / 2];
        y[i + (k + 1) * stride] = (x[i] - x[i + lattice_points / 2]) * turn;
      }
    }
  }
  return x;
}

std::size_t on_circle(double point) { return static_cast<std::int64_t>(point) & (lattice_points - 1); }

Complex whole_power(Complex z, double n) {
  return n == 1 ? z : std::polar(std::pow(std::abs(z), n), n * std::arg(z));
}

Support central_range(const Distribution& d, double tail) { return {d.quantile(tail), d.quantile(1 - tail)}; }

/// The share of `d` that is nearest to each of so many points, which lie `step` apart.
std::vector<double> shares_at(const Distribution& d, double first, double step, double points) {
  std::vector<double> shares(static_cast<std::size_t>(points), 1);
  for (std::size_t i = 0; i + 1 < shares.size(); ++i) shares[i] = d.cdf(first + (i + 0.5) * step);
  std::adjacent_difference(shares.begin(), shares.end(), shares.begin());
  return shares;
}

class Lattice {
 public:
  explicit Lattice(const Sum& sum) : support_(sum.support()) {
    lay_out([&](double tail) {
      Support total{0, 0};
      for (const Distribution& part : sum.parts())
        total = {total.min + part.quantile(tail), total.max + part.quantile(1 - tail)};
      return total;
    });
    Spectrum product(lattice_points, 1);
    for (const Distribution& part : sum.parts())
      std::ranges::transform(product, spectrum_of(part), product.begin(), std::multiplies{});
    finish(std::move(product));
  }

  explicit Lattice(const RandomSum& sum) : support_(sum.support()) {
    const double mean = sum.term().mean(), sd = std::sqrt(sum.term().variance());
    lay_out([&](double tail) {
      const Support counts = central_range(sum.count(), tail), term = central_range(sum.term(), tail);
      // Many terms stay within seven standard deviations and one extreme term of their mean.
      const double scatter = 7 * std::sqrt(counts.max) * sd + term.max - term.min;
      const auto [low, high] = std::minmax({counts.min * mean, counts.max * mean});
      return Support{std::fmax(std::min(counts.min * term.min, counts.max * term.min), low - scatter),
                     std::fmin(std::max(counts.min * term.max, counts.max * term.max), high + scatter)};
    });

    const Support counts = central_range(sum.count(), tail_);
    const double width = counts.max - counts.min, stride = std::floor(width / 4000) + 1;
    std::vector<double> chances = shares_at(sum.count(), counts.min, stride, std::round(width / stride) + 1);
    // A sum of no terms is exactly 0, so that share stays off the lattice, which would smear it.
    no_terms_ = sum.count().cdf(0);
    chances[0] -= no_terms_;
    Spectrum spectrum = spectrum_of(sum.term());
    for (Complex& z : spectrum) {
      const Complex growth = whole_power(z, stride);
      Complex power = whole_power(z, counts.min);
      z = 0;
      for (std::size_t n = 0; n < chances.size() && std::norm(power) > 1e-30; ++n, power *= growth)
        z += chances[n] * power;
    }
    finish(std::move(spectrum));
  }

  double cdf(double x) const {
    if (x < support_.min || x >= support_.max) return x < support_.min ? 0 : 1;
    const auto place = [&](double y) { return y / step_ - first_ + 0.5; };
    const double at = place(support_.whole ? std::floor(x) + 0.5 : x), lump = x >= 0 ? no_terms_ : 0;
    if (!(at > 0 && at < lattice_points)) return at > 0 ? 1 : lump;
    const auto cell = static_cast<std::size_t>(at);
    // The cell that holds the least value has all its share above that value.
    const double start = support_.whole ? cell : std::max<double>(cell, place(support_.min));
    const double before = start > cell ? 0 : shares_[cell];
    return std::min(1.0, lump + before + (at - start) / (cell + 1 - start) * (shares_[cell + 1] - before));
  }

 private:
  /// `window(tail)` is a range that holds the sum unless a part falls in a tail of that share.
  void lay_out(auto window) {
    constexpr double room = lattice_points - 2 * lattice_margin;
    const Support body = window(0.05);
    Support range{};
    for (const double tail : {1e-10, 1e-7, 1e-5, 1e-3}) {
      range = window(tail_ = tail);
      const double width = range.max - range.min;
      if (body.min == body.max || width <= 300 * (body.max - body.min) || (support_.whole && width <= room))
        break;
    }
    const double size = std::max(std::abs(range.min), std::abs(range.max));
    if (!(std::abs(range.min) + std::abs(range.max) < 1e300)) {
      throw InputError("this sum is spread too widely for its quantiles to be found");
    }
    step_ = std::max({(range.max - range.min) / room, size * 1e-13, support_.whole ? 1 : 1e-300});
    first_ = std::floor(range.min / step_) - lattice_margin;
  }

  Spectrum spectrum_of(const Distribution& part) const {
    const Support range = central_range(part, tail_);
    const double first = std::round(range.min / step_);
    if (!(std::abs(first) < 1e15)) throw InputError("the parts of this sum differ too much in size");
    const double points = std::clamp(std::round(range.max / step_) - first + 1, 1.0, 1.0 * lattice_points);
    const std::vector<double> masses = shares_at(part, first * step_, step_, points);
    double mean = first;
    for (std::size_t i = 0; i < masses.size(); ++i) mean += masses[i] * i;
    // Rounding to the lattice moves the mean, and over many terms that adds up: move a little mass to mend
    // it.
    double slip = part.mean() / step_ - mean;
    if (!(std::abs(slip) <= 0.5) || (step_ == 1 && support_.whole)) slip = 0;
    Spectrum spectrum(lattice_points);
    for (std::size_t i = 0; i < masses.size(); ++i) {
      spectrum[on_circle(first + i)] += masses[i] * (1 - std::abs(slip));
      spectrum[on_circle(first + i + std::copysign(1, slip))] += masses[i] * std::abs(slip);
    }
    return fourier(std::move(spectrum));
  }

  void finish(Spectrum spectrum) {
    spectrum = fourier(std::move(spectrum));  // a second forward transform gives the masses back, in reverse
    double total = 0;
    for (std::size_t i = 0; i < lattice_points; ++i) {
      total += spectrum[on_circle(-first_ - i)].real() / lattice_points;
      shares_.push_back(std::clamp(total, shares_.back(), 1.0));
    }
  }

  Support support_;
  double tail_ = 0;                // the share of each tail that is lumped at a part's ends
  double step_ = 1, first_ = 0;    // point i lies at (first_ + i) * step_
  double no_terms_ = 0;            // the chance that a random sum has no terms, which shares_ leaves out
  std::vector<double> shares_{0};  // P(X <= a half step below point i)
};

std::function<double(double)> deferred_cdf(const auto& sum) {
  const auto lattice = std::async(std::launch::deferred, [sum] { return Lattice(sum); }).share();
  return [lattice](double x) { return lattice.get().cdf(x); };
}

}  // namespace

std::function<double(double)> convolved(const Sum& sum) { return deferred_cdf(sum); }
std::function<double(double)> convolved(const RandomSum& sum) { return deferred_cdf(sum); }

}  // namespace sojourn::detail
