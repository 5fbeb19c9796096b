// Finds short relations: by lattice reduction for pairs, and by meeting in the middle for triples.
#include "sojourn/random/audit/audit.hpp"

#include <array>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "sojourn/random/engines/lehmer.hpp"
#include "sojourn/random/engines/modular.hpp"

namespace sojourn::detail {
namespace {

constexpr auto signed_modulus = static_cast<std::int64_t>(Lehmer::modulus);

std::int64_t residue_of(std::int64_t x) { return (x % signed_modulus + signed_modulus) % signed_modulus; }

}  // namespace

double Relation::length() const {
  return std::sqrt(std::inner_product(factors.begin(), factors.end(), factors.begin(), 0.0));
}

// Lagrange and Gauss's reduction of a basis in the plane.
Relation pair_relation(const std::vector<std::uint64_t>& states, std::size_t i, std::size_t j) {
  constexpr std::uint64_t m = Lehmer::modulus;
  const auto ratio = static_cast<std::int64_t>(states[j] * power_mod(states[i], m - 2, m) % m);
  using Vector = std::array<std::int64_t, 2>;
  const auto dot = [](const Vector& a, const Vector& b) { return a[0] * b[0] + a[1] * b[1]; };
  Vector shorter{ratio, -1}, longer{signed_modulus, 0};
  for (;;) {
    const std::int64_t times =
        std::llround(static_cast<double>(dot(shorter, longer)) / dot(shorter, shorter));
    longer = {longer[0] - times * shorter[0], longer[1] - times * shorter[1]};
    if (dot(longer, longer) >= dot(shorter, shorter)) break;
    std::swap(shorter, longer);
  }
  const std::int64_t sign = shorter[0] < 0 ? -1 : 1;
  return {{i, j}, {sign * shorter[0], sign * shorter[1]}};
}

std::vector<Relation> triple_relations(const std::vector<std::uint64_t>& states, double limit,
                                       std::size_t most) {
  const auto reach = static_cast<std::int64_t>(limit);
  const auto state = [&](std::size_t i) { return static_cast<std::int64_t>(states[i]); };
  // From -h x to x's place and h.
  std::unordered_multimap<std::int64_t, std::pair<std::size_t, std::int64_t>> thirds;
  for (std::size_t k = 0; k < states.size(); ++k) {
    for (std::int64_t h = -reach; h <= reach; ++h) {
      if (h != 0) thirds.insert({residue_of(-h * state(k)), {k, h}});
    }
  }

  std::vector<Relation> found;
  const auto search_pair = [&](std::size_t i, std::size_t j) {
    for (std::int64_t a = 1; a <= reach; ++a) {
      for (std::int64_t b = -reach; b <= reach; ++b) {
        if (b == 0 || a * a + b * b >= limit * limit) continue;
        for (auto [it, end] = thirds.equal_range(residue_of(a * state(i) + b * state(j))); it != end; ++it) {
          const auto [k, c] = it->second;
          if (k > j && std::gcd(std::gcd(a, b), c) == 1 && a * a + b * b + c * c < limit * limit)
            found.push_back({{i, j, k}, {a, b, c}});
        }
      }
    }
  };
  for (std::size_t i = 0; i < states.size(); ++i) {
    for (std::size_t j = i + 1; j < states.size() && found.size() < most; ++j) search_pair(i, j);
  }
  return found;
}

}  // namespace sojourn::detail
