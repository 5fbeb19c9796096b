// Walks through the parts of sums, mixtures, and truncated and scaled distributions.
#include "sojourn/random/parts.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "sojourn/random/distributions.hpp"

namespace sojourn::detail {
namespace {

/// The distributions that `d` is directly made of.
std::vector<Distribution> parts_of(const Distribution& d) {
  if (const auto* sum = d.get_if<Sum>()) return sum->parts();
  if (const auto* sum = d.get_if<RandomSum>()) return {sum->count(), sum->term()};
  if (const auto* cut = d.get_if<Truncated>()) return {cut->base()};
  if (const auto* product = d.get_if<Scaled>()) return {product->base};
  std::vector<Distribution> parts;
  if (const auto* mixture = d.get_if<Mixture>()) {
    for (const auto& part : mixture->parts()) parts.push_back(part.distribution);
  }
  return parts;
}

/// `d` made of other parts, which are given in the order of parts_of.
Distribution with_parts(const Distribution& d, std::vector<Distribution> parts) {
  if (d.get_if<Sum>()) return Sum(std::move(parts));
  if (d.get_if<RandomSum>()) return RandomSum(parts[0], parts[1]);
  if (const auto* cut = d.get_if<Truncated>()) return Truncated(parts[0], cut->min(), cut->max());
  if (const auto* product = d.get_if<Scaled>()) return Scaled{parts[0], product->factor};
  std::vector<Mixture::Part> weighted = d.get_if<Mixture>()->parts();
  for (std::size_t i = 0; i < parts.size(); ++i) weighted[i].distribution = parts[i];
  return Mixture(std::move(weighted));
}

/// The tail index on the side of positive values if `upper`, and otherwise on the other side.
double side_index(const Distribution& d, bool upper) {
  if (std::isfinite(upper ? d.support().max : d.support().min)) return unbounded;
  if (const auto* pareto = d.get_if<Pareto>()) return pareto->shape();
  if (const auto* student = d.get_if<Student>()) return student->df();
  if (const auto* product = d.get_if<Scaled>())
    return side_index(product->base, upper == (product->factor > 0));
  if (const auto* sum = d.get_if<RandomSum>())
    return std::min(side_index(sum->count(), true), side_index(sum->term(), upper));
  const std::vector<Distribution> parts = parts_of(d);
  if (parts.empty()) return !std::isfinite(d.mean()) ? 1 : !std::isfinite(d.variance()) ? 2 : unbounded;
  double least = unbounded;
  for (const Distribution& part : parts) least = std::min(least, side_index(part, upper));
  return least;
}

template <class... D>
bool is_any_of(const Distribution& d) {
  return (d.get_if<D>() || ...);
}

/// How far from the mean the variates get, but for this share on each side.
double reach(const Distribution& d, double share) {
  return std::max(d.quantile(1 - share) - d.mean(), d.mean() - d.quantile(share));
}

}  // namespace

double tail_index(const Distribution& d) { return std::min(side_index(d, true), side_index(d, false)); }

bool has_dependence(const Distribution& d) {
  return d.get_if<BlockSample>() || std::ranges::any_of(parts_of(d), has_dependence);
}

// A user's own type may have any moments, and those of a truncated distribution are found by quadrature.
bool has_exact_moments(const Distribution& d) {
  return is_any_of<Discrete, Empirical, Constant, Uniform, Exponential, Normal, Student, Triangular, Beta,
                   Pert, Erlang, Gamma, Hyperexponential, Lognormal, Weibull, Pareto, ChiSquare, Bernoulli,
                   Equilikely, Binomial, Geometric, Pascal, Poisson, Sum, RandomSum, Mixture, Scaled>(d) &&
         std::ranges::all_of(parts_of(d), has_exact_moments);
}

// The ratio is 2.6 for an exponential, and 6.4 for a lognormal whose sd is its mean. A sum's own quantiles
// are too rough for this.
bool has_long_tail(const Distribution& d) {
  constexpr double most_ratio = 7;
  if (std::isfinite(tail_index(d))) return true;
  if (d.get_if<Truncated>() || (has_exact_moments(d) && !is_any_of<Sum, RandomSum, Scaled>(d)))
    return reach(d, 1e-7) > most_ratio * reach(d, 1e-3);
  return std::ranges::any_of(parts_of(d), has_long_tail);
}

double draws_needed(const Distribution& d) {
  if (const auto* erlang = d.get_if<Erlang>()) return erlang->stages();
  if (const auto* sum = d.get_if<RandomSum>())
    return draws_needed(sum->count()) + sum->count().mean() * draws_needed(sum->term());
  const auto* cut = d.get_if<Truncated>();
  double total = 0;
  for (const Distribution& part : parts_of(d)) total += draws_needed(part);
  return std::max(1.0, cut ? cut->tries() * total : total);
}

std::vector<Empirical> empirical_parts(const Distribution& d) {
  if (const Empirical* blocks = d.get_if<BlockSample>()) return {*blocks};
  if (const auto* empirical = d.get_if<Empirical>()) return {*empirical};
  std::vector<Empirical> found;
  for (const Distribution& part : parts_of(d))
    std::ranges::move(empirical_parts(part), std::back_inserter(found));
  return found;
}

Distribution resampled(const Distribution& d, Stream& stream) {
  const auto* blocks = d.get_if<BlockSample>();
  if (const Empirical* empirical = blocks ? blocks : d.get_if<Empirical>()) {
    std::vector<double> observations(empirical->size());
    for (double& x : observations) x = d.sample(stream);
    const Empirical again(observations, empirical->source());
    return blocks ? Distribution(BlockSample(again, blocks->length())) : again;
  }
  if (empirical_parts(d).empty()) return d;
  std::vector<Distribution> parts = parts_of(d);
  for (Distribution& part : parts) part = resampled(part, stream);
  return with_parts(d, std::move(parts));
}

}  // namespace sojourn::detail
