// A named stream of random numbers, on any of the engines.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "sojourn/random/engines/engine.hpp"
#include "sojourn/random/engines/xoshiro.hpp"

namespace sojourn {

namespace detail {
class DrawLog;
class Generator;
class Streams;
struct Variates;
double generate_uniform(Generator& generator);
}  // namespace detail

/// One source of randomness. It cannot be copied, since a copy would repeat its numbers.
/// It is also a standard uniform random bit generator, for std::shuffle and the like.
class Stream {
 public:
  /// A stream outside any simulation: number `index` of those that `seed` plants on `engine`.
  /// Throws InputError if the engine has no such seed or stream.
  explicit Stream(Engine engine = Engine::xoshiro, std::uint64_t seed = 123456789, std::uint64_t index = 0);
  /// Takes over the other's numbers.
  Stream(Stream&&) = default;
  /// Takes over the other's numbers.
  Stream& operator=(Stream&&) = default;

  /// A uniform number between 0 and 1, and never either.
  [[gnu::always_inline]] double random() {
    if (!generator_) [[likely]]
      return detail::to_unit(own_.plain().next());
    return detail::generate_uniform(*generator_);
  }

  /// A variate of the distribution. A plain number stands for a constant, and draws nothing.
  template <class D>
  [[gnu::always_inline]] auto draw(const D& distribution) {
    if constexpr (std::is_arithmetic_v<D>) {
      return distribution;
    } else {
      auto x = distribution.sample(*this);
      if constexpr (requires { note_draw(*log_, *this, distribution, x); }) {
        if (log_) note_draw(*log_, *this, distribution, x);
      }
      return x;
    }
  }

  /// The name it has in its simulation.
  const std::string& name() const { return name_; }
  /// The generator that it runs on.
  Engine engine() const;

  /// The words of the engine's state: 4 for xoshiro, 1 for lehmer and ran0, 6 for mrg32k3a, and 624 for
  /// the Mersenne Twisters.
  std::vector<std::uint64_t> state() const;
  /// Takes a whole state, or one number from which the engine makes one. Throws InputError if it is not
  /// valid.
  void set_state(const std::vector<std::uint64_t>& state);
  /// Moves on as if random() had been called `steps` times, in time that grows with their logarithm.
  void jump(std::uint64_t steps);

  /// What operator() gives.
  using result_type = std::uint64_t;
  /// The least that operator() gives.
  static constexpr result_type min() { return 0; }
  /// The most that operator() gives.
  static constexpr result_type max() { return ~result_type{0}; }
  /// 64 random bits: one step of xoshiro, two of a Mersenne Twister, or four of the other engines.
  result_type operator()();

 private:
  friend class detail::DrawLog;
  friend class detail::Streams;
  friend struct detail::Variates;
  Stream(std::string_view name, const detail::Xoshiro& own, std::shared_ptr<detail::Generator> generator)
      : own_(own), generator_(std::move(generator)), name_(name) {}

  // The usual stream (xoshiro, not antithetic, not shared) has no generator, and steps own_ inline.
  detail::XoshiroAhead own_;
  std::shared_ptr<detail::Generator> generator_;
  detail::DrawLog* log_ = nullptr;  // null unless a study wants to know what was drawn
  std::uint64_t key_ = 0;           // where the log keeps a hash of the name
  std::string name_;
  std::vector<std::pair<std::uint64_t, std::size_t>> places_;  // See Variates::place.
};

namespace detail {

/// The standard variates that distributions are built on. Each is mirrored on an antithetic stream.
struct Variates {
  [[gnu::always_inline]] static double exponential(Stream& s) {
    if (s.own_.ready()) [[likely]]
      return s.own_.take();
    return exponential_slowly(s);
  }
  static double exponential_slowly(Stream& s);
  static double normal(Stream& s);
  static double gamma(Stream& s, double shape);
  /// Whether the stream's engine takes exactly one number for each variate.
  static bool inverts(const Stream& s) { return s.generator_ && s.engine() != Engine::xoshiro; }
  /// What the distribution with this key remembers from its last draw on the stream. It starts as 0.
  static std::size_t& place(Stream& s, std::uint64_t key);
  /// The engine's next output, as the whole number that it is.
  static std::uint64_t output(Stream& s);
};

}  // namespace detail
}  // namespace sojourn
