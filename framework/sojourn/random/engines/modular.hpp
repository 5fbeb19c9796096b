// Arithmetic for Lehmer generators, x = a x mod m, with any modulus up to 2^63.
#pragma once

#include <cstdint>
#include <vector>

namespace sojourn::detail {

__extension__ using Wide = unsigned __int128;

inline std::uint64_t multiply_mod(std::uint64_t a, std::uint64_t b, std::uint64_t m) {
  return (a | b) >> 32 == 0 ? a * b % m : static_cast<std::uint64_t>(static_cast<Wide>(a) * b % m);
}

/// It is inline, since the compiler divides far more quickly by a modulus that it knows.
[[gnu::always_inline]] inline std::uint64_t power_mod(std::uint64_t a, std::uint64_t exponent,
                                                      std::uint64_t m) {
  std::uint64_t result = 1 % m;
  for (; exponent != 0; exponent /= 2, a = multiply_mod(a, a, m)) {
    if (exponent % 2 == 1) result = multiply_mod(result, a, m);
  }
  return result;
}

/// Rising, each as often as it divides n.
std::vector<std::uint64_t> prime_factors(std::uint64_t n);

/// The least p >= 1 with a^p = 1 mod m. `a` and `m` must have no common factor.
std::uint64_t multiplicative_order(std::uint64_t a, std::uint64_t m);

/// Whether Schrage's method can form a x mod m without passing m: m mod a < floor(m / a).
inline bool modulus_compatible(std::uint64_t a, std::uint64_t m) { return m % a < m / a; }

/// The largest j below floor(m / streams) for which a^j mod m is modulus-compatible, or 0 if there is none
/// (Leemis and Park, section 3.2). Throws InputError if the search would take more than about a second.
std::uint64_t maximal_jump(std::uint64_t a, std::uint64_t m, std::uint64_t streams);

}  // namespace sojourn::detail
