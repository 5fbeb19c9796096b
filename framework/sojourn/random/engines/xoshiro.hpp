// The default engine, and the ziggurat samplers that run on it.
#pragma once

#include <array>
#include <cstdint>

#include "sojourn/random/engines/engine.hpp"

namespace sojourn::detail {

/// xoshiro256++ (Blackman and Vigna, "Scrambled linear pseudorandom number generators", 2021).
struct Xoshiro {
  std::array<std::uint64_t, 4> s{};

  static constexpr std::uint64_t rotate(std::uint64_t x, int k) { return (x << k) | (x >> (64 - k)); }

  /// What next() will give.
  [[gnu::always_inline]] std::uint64_t peek() const { return rotate(s[0] + s[3], 23) + s[0]; }
  [[gnu::always_inline]] std::uint64_t next() {
    const std::uint64_t result = peek(), a = s[0];
    std::uint64_t b = s[1];
    asm("" : "+r"(b));  // GCC would otherwise move the words through vector registers, which is slower.
    const std::uint64_t c = s[2] ^ a, d = s[3] ^ b;
    s = {a ^ d, b ^ c, c ^ (b << 17), rotate(d, 45)};
    return result;
  }

  /// Skips `steps` outputs, in time that grows with their logarithm.
  void jump(std::uint64_t steps);

  /// From four words, or from one seed.
  static Xoshiro from(const State& w) {
    return w.size() == 1 ? keyed(w[0], 0, 0, 0) : Xoshiro{{w[0], w[1], w[2], w[3]}};
  }
  State state() const { return {s.begin(), s.end()}; }

  /// A well-mixed state for the key. Different keys never give the same state.
  static Xoshiro keyed(std::uint64_t a, std::uint64_t b, std::uint64_t c, std::uint64_t d);
  /// The nth of many states, for a key that is well mixed already. It takes half the time.
  static Xoshiro numbered(std::uint64_t high, std::uint64_t low, std::uint64_t n);
};

/// The top 52 bits as an odd multiple of 2^-53: never 0 or 1, and 1 - u is exact.
inline double to_unit(std::uint64_t bits) {
  return static_cast<double>(static_cast<std::int64_t>((bits >> 11) | 1)) * 0x1p-53;
}

/// 256 layers of equal area under a density (Marsaglia and Tsang, "The ziggurat method", 2000).
/// Layer i is x[i] wide and lies between the heights y[i] and y[i + 1]; layer 0 takes in the tail.
struct Ziggurat {
  std::array<double, 257> x, y;
};
extern const Ziggurat exponential_ziggurat;
extern const Ziggurat normal_ziggurat;

/// Finishes a draw whose first point, x, fell in the part of its layer that the density crosses.
double exponential_edge(Xoshiro& engine, unsigned layer, double x);

/// An exponential variate of mean 1. The layer and the position come from different bits.
[[gnu::always_inline]] inline double standard_exponential(Xoshiro& engine) {
  const std::uint64_t bits = engine.next();
  const unsigned layer = bits & 255;
  const double x = to_unit(bits) * exponential_ziggurat.x[layer];
  if (x < exponential_ziggurat.x[layer + 1]) [[likely]]
    return x;
  return exponential_edge(engine, layer, x);
}

/// An engine that works out each exponential variate one draw early, so that the event which needs it finds
/// it ready. The state and the variates are those of standard_exponential on a plain engine.
class XoshiroAhead {
 public:
  explicit XoshiroAhead(const Xoshiro& engine) : engine_(engine) {}

  State state() const { return engine_.state(); }
  /// The engine, for any other use.
  [[gnu::always_inline]] Xoshiro& plain() {
    limit_ = 0;
    return engine_;
  }

  /// Whether the next exponential variate is known.
  bool ready() const { return coming_ < limit_; }
  /// The next exponential variate, which must be known.
  [[gnu::always_inline]] double take() {
    const double x = coming_;
    engine_.next();
    look_ahead();
    return x;
  }
  [[gnu::always_inline]] void look_ahead() {
    const std::uint64_t bits = engine_.peek();
    const double* const widths = &exponential_ziggurat.x[bits & 255];
    coming_ = to_unit(bits) * widths[0];
    limit_ = widths[1];
  }

 private:
  double coming_ = 0;  // the ziggurat's first point for the next output, which stands if it is below limit_
  Xoshiro engine_;
  double limit_ = 0;
};

double standard_normal(Xoshiro& engine);
double standard_gamma(Xoshiro& engine, double shape);

}  // namespace sojourn::detail
