// L'Ecuyer's combined multiple recursive generator.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "sojourn/random/engines/engine.hpp"

namespace sojourn::detail {

/// One component of MRG32k3a. Its next value is b x[1] + c x[2] - a x[0].
template <std::uint64_t modulus, std::uint64_t a, std::uint64_t b, std::uint64_t c>
struct MrgComponent {
  using Triple = std::array<std::uint64_t, 3>;
  using Columns = std::array<Triple, 3>;

  std::uint64_t next() {
    x = {x[1], x[2], (b * x[1] + c * x[2] + a * (modulus - x[0])) % modulus};
    return x[2];
  }

  static Triple times(const Columns& matrix, const Triple& v) {
    Triple y{};
    for (unsigned i = 0; i < 3; ++i)
      for (unsigned j = 0; j < 3; ++j) y[i] = (y[i] + matrix[j][i] * v[j]) % modulus;
    return y;
  }

  /// By a power of the transition matrix. Its squares are kept, as a short replication would feel the work of
  /// finding them.
  void jump(std::uint64_t count, int scale) {
    static const auto squares = [] {
      std::array<Columns, 127 + 64> all{Columns{{{0, 0, modulus - a}, {1, 0, b}, {0, 1, c}}}};
      for (std::size_t k = 1; k < all.size(); ++k)
        for (unsigned j = 0; j < 3; ++j) all[k][j] = times(all[k - 1], all[k - 1][j]);
      return all;
    }();
    for (; count != 0; count &= count - 1) x = times(squares[scale + std::countr_zero(count)], x);
  }

  Triple x;  ///< The last three values, oldest first.
};

/// MRG32k3a (L'Ecuyer, 1999).
struct Mrg32k3a {
  static constexpr std::uint64_t m1 = 4294967087, m2 = 4294944443;

  /// From six numbers, or from one that is used six times.
  static Mrg32k3a from(State s) {
    s.resize(6, s.front());
    return {{{s[0], s[1], s[2]}}, {{s[3], s[4], s[5]}}};
  }
  State state() const { return {first.x[0], first.x[1], first.x[2], second.x[0], second.x[1], second.x[2]}; }

  /// From 1 to m1.
  std::uint64_t next() {
    const std::uint64_t x = first.next(), y = second.next();
    return x > y ? x - y : x + m1 - y;
  }
  static double to_unit(std::uint64_t output) { return static_cast<double>(output) * (1.0 / (m1 + 1)); }

  /// Moves on by count * 2^scale steps. The scale is at most 127.
  void jump(std::uint64_t count, int scale = 0) {
    first.jump(count, scale);
    second.jump(count, scale);
  }

  MrgComponent<m1, 810728, 1403580, 0> first;
  MrgComponent<m2, 1370589, 0, 527612> second;
};

}  // namespace sojourn::detail
