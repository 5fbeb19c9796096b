// Any engine behind one interface, with a record of what it has drawn.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "sojourn/random/engines/engine.hpp"
#include "sojourn/random/engines/xoshiro.hpp"

namespace sojourn::detail {

using State = std::vector<std::uint64_t>;

/// Throws InputError unless `state` is a whole state of the engine, or one number that seeds it.
void check_state(Engine engine, const State& state);

/// The state that a seed or a whole state stands for on xoshiro.
Xoshiro xoshiro_from(const State& state);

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
  /// Unless the range of the outputs is a power of two, they are the leading 16 bits of four numbers.
  virtual std::uint64_t bits();
  virtual State state() const = 0;
  /// The engine to run a ziggurat on; null if variates come by inversion.
  virtual Xoshiro* xoshiro() { return nullptr; }

  void set_state(const State& state);
  void jump(std::uint64_t steps);

  Engine engine() const { return engine_; }
  bool antithetic() const { return antithetic_; }
  /// The numbers drawn since the state was last set.
  std::uint64_t draws() const { return current_.draws; }
  std::vector<Stretch> stretches() const;

 protected:
  double mirrored(double u) const { return antithetic_ ? 1 - u : u; }
  void count_draw() { ++current_.draws; }

 private:
  virtual void load(const State& state) = 0;
  virtual void skip(std::uint64_t steps) = 0;
  void begin_stretch(State first);

  Engine engine_ = Engine::xoshiro;
  bool antithetic_ = false;
  Stretch current_;
  std::vector<Stretch> earlier_;
};

}  // namespace sojourn::detail
