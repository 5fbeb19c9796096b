// The six engines as Generators, and the states that each accepts.
#include "sojourn/random/engines/generator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/random/mersenne_twister.hpp>
#include <sstream>

#include "sojourn/error.hpp"
#include "sojourn/random/engines/lehmer.hpp"
#include "sojourn/random/engines/mrg32k3a.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t twister_words = boost::random::mt19937::state_size;

class LehmerGenerator final : public Generator {
 public:
  explicit LehmerGenerator(const Lehmer& lehmer) : lehmer_(lehmer) {}

 private:
  double uniform() override { return mirrored(Lehmer::to_unit(output())); }
  std::uint64_t output() override {
    count_draw();
    return x_ = lehmer_.step(x_);
  }
  State state() const override { return {x_}; }
  void load(const State& state) override { x_ = state[0]; }
  void skip(std::uint64_t steps) override { x_ = lehmer_.ahead(x_, steps); }

  Lehmer lehmer_;
  std::uint64_t x_ = 1;
};

class MrgGenerator final : public Generator {
  double uniform() override { return mirrored(Mrg32k3a::to_unit(output())); }
  std::uint64_t output() override {
    count_draw();
    return mrg_.next();
  }
  State state() const override {
    return {mrg_.first[0], mrg_.first[1], mrg_.first[2], mrg_.second[0], mrg_.second[1], mrg_.second[2]};
  }
  void load(const State& state) override {
    const State s = state.size() == 1 ? State(6, state[0]) : state;
    mrg_ = {{s[0], s[1], s[2]}, {s[3], s[4], s[5]}};
  }
  void skip(std::uint64_t steps) override { mrg_.jump(steps); }

  Mrg32k3a mrg_{};
};

class TwisterGenerator final : public Generator {
  double uniform() override { return mirrored((static_cast<double>(output()) + 0.5) * 0x1p-32); }
  std::uint64_t output() override {
    count_draw();
    return twister_();
  }
  std::uint64_t bits() override {
    const std::uint64_t low = output(), word = low | (output() << 32);
    return antithetic() ? ~word : word;
  }
  State state() const override {
    std::stringstream text;  // Boost shows the state in no other way
    text << twister_;
    State words(twister_words);
    for (std::uint64_t& word : words) text >> word;
    return words;
  }
  void load(const State& state) override {
    if (state.size() == 1 && engine() == Engine::mt19937)
      return twister_.seed(static_cast<std::uint32_t>(state[0]));
    std::vector<std::uint32_t> words(state.begin(), state.end());
    while (words.size() < twister_words) words.push_back(69069 * words.back());  // the seeding of 1998
    auto first = words.begin();
    twister_.seed(first, words.end());
  }
  void skip(std::uint64_t steps) override { twister_.discard(steps); }

  boost::random::mt19937 twister_;
};

/// For the xoshiro streams that are shared or antithetic; the others step their own state.
class XoshiroGenerator final : public Generator {
  double uniform() override { return mirrored(to_unit(output())); }
  std::uint64_t output() override { return engine_.next(); }
  std::uint64_t bits() override { return antithetic() ? ~output() : output(); }
  State state() const override { return {engine_.s.begin(), engine_.s.end()}; }
  Xoshiro* xoshiro() override { return &engine_; }
  void load(const State& state) override { engine_ = xoshiro_from(state); }
  void skip(std::uint64_t steps) override { engine_.jump(steps); }

  Xoshiro engine_;
};

bool all_zero(const State& s, std::ptrdiff_t from, std::ptrdiff_t to) {
  return std::all_of(s.begin() + from, s.begin() + to, [](std::uint64_t word) { return word == 0; });
}

}  // namespace

void check_state(Engine engine, const State& state) {
  const bool mrg = engine == Engine::mrg32k3a, xoshiro = engine == Engine::xoshiro;
  const std::size_t words = lehmer_of(engine) ? 1 : xoshiro ? 4 : mrg ? 6 : twister_words;
  if (state.size() != 1 && state.size() != words) {
    throw InputError(fmt::format("{} takes one seed{}, not {} numbers", to_string(engine),
                                 words > 1 ? fmt::format(" or a state of {} numbers", words) : "",
                                 state.size()));
  }
  const bool seed = state.size() == 1;
  const std::uint64_t least = seed && !xoshiro && engine != Engine::mt19937 ? 1 : 0;
  for (std::size_t i = 0; i < state.size(); ++i) {
    std::uint64_t most = lehmer_of(engine) ? Lehmer::period : xoshiro ? UINT64_MAX : UINT32_MAX;
    if (mrg) most = (seed || i >= 3 ? Mrg32k3a::m2 : Mrg32k3a::m1) - 1;
    if (state[i] >= least && state[i] <= most) continue;
    throw InputError(fmt::format("{} of {} must be from {} to {}, not {}",
                                 seed ? "a seed" : fmt::format("number {} in a state", i + 1),
                                 to_string(engine), least, most, state[i]));
  }
  if (seed) return;
  const bool stuck = mrg       ? all_zero(state, 0, 3) || all_zero(state, 3, 6)
                     : xoshiro ? all_zero(state, 0, 4)
                               : state[0] < 0x80000000 && all_zero(state, 1, twister_words);
  if (stuck) {
    throw InputError(fmt::format("{} would never leave a state {}", to_string(engine),
                                 mrg ? "whose first or last three numbers are all 0" : "of zeros"));
  }
}

Xoshiro xoshiro_from(const State& state) {
  if (state.size() == 1) return Xoshiro::keyed(state[0], 0, 0, 0);
  return {{state[0], state[1], state[2], state[3]}};
}

std::shared_ptr<Generator> Generator::make(Engine engine, const State& state, bool antithetic) {
  std::shared_ptr<Generator> generator;
  switch (engine) {
    case Engine::xoshiro: generator = std::make_shared<XoshiroGenerator>(); break;
    case Engine::lehmer:
    case Engine::ran0: generator = std::make_shared<LehmerGenerator>(*lehmer_of(engine)); break;
    case Engine::mrg32k3a: generator = std::make_shared<MrgGenerator>(); break;
    case Engine::mt19937:
    case Engine::mt19937_1998: generator = std::make_shared<TwisterGenerator>(); break;
  }
  generator->engine_ = engine;
  generator->antithetic_ = antithetic;
  generator->set_state(state);
  return generator;
}

std::uint64_t Generator::bits() {
  std::uint64_t word = 0;
  for (int shift = 0; shift < 64; shift += 16) word |= static_cast<std::uint64_t>(uniform() * 65536) << shift;
  return word;
}

void Generator::set_state(const State& state) {
  load(state);
  begin_stretch(engine_ == Engine::mrg32k3a || engine_ == Engine::xoshiro ? this->state() : state);
}

void Generator::jump(std::uint64_t steps) {
  skip(steps);
  // Only a Lehmer cycle is short enough for a jump to land on used numbers by accident.
  if (lehmer_of(engine_)) begin_stretch(state());
}

void Generator::begin_stretch(State first) {
  constexpr std::size_t most_stretches = 1000;  // memory stays flat for a model that jumps at every job
  if (current_.draws > 0 && earlier_.size() < most_stretches) earlier_.push_back(std::move(current_));
  current_ = {std::move(first)};
}

std::vector<Generator::Stretch> Generator::stretches() const {
  std::vector<Stretch> all = earlier_;
  all.push_back(current_);
  return all;
}

}  // namespace sojourn::detail
