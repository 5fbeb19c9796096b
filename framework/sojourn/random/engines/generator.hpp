// Any engine behind one interface, with a record of what it has drawn.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "sojourn/random/engines/engine.hpp"
#include "sojourn/random/engines/xoshiro.hpp"

namespace sojourn::detail {

/// Throws InputError unless `state` is a whole state of the engine, or one number that seeds it.
void check_state(Engine engine, const State& state);

class Generator {
 public:
  /// Numbers drawn one after another.
  struct Stretch {
    State first;
    std::uint64_t draws = 0;
  };

  /// `state` must have passed check_state.
  static std::shared_ptr<Generator> make(Engine engine, const State& state, bool antithetic);
  virtual ~Generator() = default;

  virtual double uniform() = 0;
  virtual std::uint64_t output() = 0;
  /// The leading 16 bits of four numbers, or all 32 of a Mersenne Twister's two.
  virtual std::uint64_t bits();
  virtual State state() const = 0;
  /// The engine to run a ziggurat on; null if variates come by inversion.
  virtual Xoshiro* xoshiro() { return nullptr; }

  void set_state(const State& state);
  void jump(std::uint64_t steps);

  Engine engine() const { return engine_; }
  bool antithetic() const { return antithetic_; }
  /// The last is the present one. Draws are not counted on xoshiro.
  const std::vector<Stretch>& stretches() const { return stretches_; }

 protected:
  double mirrored(double u) const { return antithetic_ ? 1 - u : u; }
  std::uint64_t counted(std::uint64_t output) {
    ++stretches_.back().draws;
    return output;
  }

 private:
  virtual void load(const State& state) = 0;
  virtual void skip(std::uint64_t steps) = 0;

  Engine engine_ = Engine::xoshiro;
  bool antithetic_ = false;
  std::vector<Stretch> stretches_ = std::vector<Stretch>(1);
};

}  // namespace sojourn::detail
