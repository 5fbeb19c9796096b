// The six engines as Generators, with their names and the states that each accepts.
#include "sojourn/random/engines/generator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/random/mersenne_twister.hpp>
#include <sstream>

#include "sojourn/error.hpp"
#include "sojourn/random/engines/lehmer.hpp"
#include "sojourn/random/engines/mrg32k3a.hpp"
#include "sojourn/text/quoting.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn {

Engine parse_engine(std::string_view name) {
  const auto place = [&] { return detail::choice_among(name, detail::engine_names()); };
  return static_cast<Engine>(detail::explained("unknown engine " + detail::excerpt(name), place));
}

std::string to_string(Engine engine) { return detail::engine_names().at(static_cast<std::size_t>(engine)); }

namespace detail {
namespace {

constexpr std::size_t twister_words = boost::random::mt19937::state_size;

template <const Lehmer& lehmer>
class LehmerGenerator final : public Generator {
  double uniform() override { return mirrored(Lehmer::to_unit(output())); }
  std::uint64_t output() override { return counted(x_ = lehmer.step(x_)); }
  State state() const override { return {x_}; }
  void load(const State& state) override { x_ = state[0]; }
  void skip(std::uint64_t steps) override { x_ = lehmer.ahead(x_, steps); }

  std::uint64_t x_ = 1;
};

class MrgGenerator final : public Generator {
  double uniform() override { return mirrored(Mrg32k3a::to_unit(output())); }
  std::uint64_t output() override { return counted(mrg_.next()); }
  State state() const override { return mrg_.state(); }
  void load(const State& state) override { mrg_ = Mrg32k3a::from(state); }
  void skip(std::uint64_t steps) override { mrg_.jump(steps); }

  Mrg32k3a mrg_{};
};

class TwisterGenerator final : public Generator {
  double uniform() override { return mirrored((static_cast<double>(output()) + 0.5) * 0x1p-32); }
  std::uint64_t output() override { return counted(twister_()); }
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
  State state() const override { return engine_.state(); }
  Xoshiro* xoshiro() override { return &engine_; }
  void load(const State& state) override { engine_ = Xoshiro::from(state); }
  void skip(std::uint64_t steps) override { engine_.jump(steps); }

  Xoshiro engine_;
};

}  // namespace

std::vector<std::string> engine_names() {
  return {"xoshiro", "lehmer", "ran0", "mrg32k3a", "mt19937", "mt19937-1998"};
}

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
  // Only the top bit of a Twister's first word counts, and each half of MRG32k3a is a generator of its own.
  const auto all_zero = [](auto from, auto to) { return std::count(from, to, 0U) == to - from; };
  if (!seed && (mrg ? all_zero(state.begin(), state.begin() + 3) || all_zero(state.begin() + 3, state.end())
                    : state[0] < (xoshiro ? 1 : 0x80000000) && all_zero(state.begin() + 1, state.end()))) {
    throw InputError(fmt::format("{} would never leave a state {}", to_string(engine),
                                 mrg ? "whose first or last three numbers are all 0" : "of zeros"));
  }
}

std::shared_ptr<Generator> Generator::make(Engine engine, const State& state, bool antithetic) {
  std::shared_ptr<Generator> generator;
  switch (engine) {
    case Engine::xoshiro: generator = std::make_shared<XoshiroGenerator>(); break;
    case Engine::lehmer: generator = std::make_shared<LehmerGenerator<park_miller>>(); break;
    case Engine::ran0: generator = std::make_shared<LehmerGenerator<minimal_standard>>(); break;
    case Engine::mrg32k3a: generator = std::make_shared<MrgGenerator>(); break;
    default: generator = std::make_shared<TwisterGenerator>();
  }
  generator->engine_ = engine;
  generator->antithetic_ = antithetic;
  generator->set_state(state);
  return generator;
}

std::uint64_t Generator::bits() {
  const int width = engine_ == Engine::mt19937 || engine_ == Engine::mt19937_1998 ? 32 : 16;
  std::uint64_t word = 0;
  for (int shift = 0; shift < 64; shift += width)
    word |= static_cast<std::uint64_t>(uniform() * static_cast<double>(1ULL << width)) << shift;
  return word;
}

void Generator::set_state(const State& state) {
  constexpr std::size_t most_stretches = 1001;  // Memory stays flat for a model that jumps at every job.
  load(state);
  if (stretches_.back().draws > 0 && stretches_.size() < most_stretches) stretches_.emplace_back();
  stretches_.back() = {engine_ == Engine::mrg32k3a || engine_ == Engine::xoshiro ? this->state() : state};
}

void Generator::jump(std::uint64_t steps) {
  skip(steps);
  // Only a Lehmer cycle is short enough for a jump to land on used numbers by accident.
  if (lehmer_of(engine_)) set_state(state());
}

}  // namespace detail
}  // namespace sojourn
