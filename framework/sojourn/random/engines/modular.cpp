// Factors, periods, jumps and distances of Lehmer generators.
#include "sojourn/random/engines/modular.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <iterator>
#include <numeric>

#include "sojourn/error.hpp"
#include "sojourn/random/engines/lehmer.hpp"

namespace sojourn::detail {
namespace {

constexpr std::array<std::uint64_t, 12> small_primes{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};

/// Miller and Rabin's test, for n with no small factor. These twelve bases decide every 64-bit number.
bool passes_miller_rabin(std::uint64_t n) {
  const std::uint64_t odd = (n - 1) >> std::countr_zero(n - 1);
  return std::ranges::all_of(small_primes, [&](std::uint64_t base) {
    std::uint64_t x = power_mod(base, odd, n);
    if (x == 1) return true;
    for (std::uint64_t e = odd; e < n - 1; e *= 2, x = multiply_mod(x, x, n)) {
      if (x == n - 1) return true;
    }
    return false;
  });
}

/// A proper divisor of a composite number, by Pollard's rho method.
std::uint64_t rho_divisor(std::uint64_t n) {
  for (std::uint64_t c = 1;; ++c) {
    const auto step = [&](std::uint64_t x) { return (multiply_mod(x, x, n) + c) % n; };
    std::uint64_t slow = 2, fast = 2, divisor = 1;
    while (divisor == 1) {
      slow = step(slow);
      fast = step(step(fast));
      divisor = std::gcd(slow > fast ? slow - fast : fast - slow, n);
    }
    if (divisor != n) return divisor;
  }
}

}  // namespace

std::vector<std::uint64_t> prime_factors(std::uint64_t n) {
  if (n == 1) return {};
  const auto least = std::ranges::find(small_primes, 0U, [&](std::uint64_t p) { return n % p; });
  if (least == small_primes.end() ? passes_miller_rabin(n) : *least == n) return {n};
  const std::uint64_t divisor = least == small_primes.end() ? rho_divisor(n) : *least;
  std::vector<std::uint64_t> factors;
  std::ranges::merge(prime_factors(divisor), prime_factors(n / divisor), std::back_inserter(factors));
  return factors;
}

std::uint64_t multiplicative_order(std::uint64_t a, std::uint64_t m) {
  // The order divides Euler's totient, so strip from that every factor that is not needed.
  std::uint64_t order = m, last = 0;
  for (const std::uint64_t p : prime_factors(m)) {
    if (p != last) order = order / p * (p - 1);
    last = p;
  }
  for (const std::uint64_t p : prime_factors(order)) {
    if (power_mod(a, order / p, m) == 1) order /= p;
  }
  return order;
}

std::uint64_t maximal_jump(std::uint64_t a, std::uint64_t m, std::uint64_t streams) {
  constexpr std::uint64_t most_tries = 30'000'000;
  if (m / streams < 2) return 0;
  const std::uint64_t top = m / streams - 1;
  const std::uint64_t back = power_mod(a, multiplicative_order(a, m) - 1, m);
  std::uint64_t multiplier = power_mod(a, top, m);
  for (std::uint64_t j = top; j > 0; --j, multiplier = multiply_mod(multiplier, back, m)) {
    if (modulus_compatible(multiplier, m)) return j;
    if (top - j == most_tries) {
      throw InputError(
          fmt::format("none of the {} largest jumps is modulus-compatible, and the search stops there; "
                      "with 64-bit arithmetic any jump will do, so try --size {}",
                      most_tries, top));
    }
  }
  return 0;
}

std::uint64_t Lehmer::ahead(std::uint64_t x, std::uint64_t steps) const {
  return x * power_mod(multiplier, steps % period, modulus) % modulus;
}

// A discrete logarithm, by Pohlig and Hellman's method (1978): the period has only small factors, so find
// the answer modulo each by trial, and join them by the Chinese remainder theorem.
std::uint64_t Lehmer::position(std::uint64_t x) const {
  std::uint64_t answer = 0, settled = 1;
  for (const std::uint64_t factor : {2, 9, 7, 11, 31, 151, 331}) {
    const std::uint64_t base = ahead(1, period / factor), target = power_mod(x, period / factor, modulus);
    std::uint64_t residue = 0;
    for (std::uint64_t y = 1; y != target && residue < factor; y = y * base % modulus) ++residue;
    while (answer % factor != residue % factor) answer += settled;
    settled *= factor;
  }
  return answer;
}

}  // namespace sojourn::detail
