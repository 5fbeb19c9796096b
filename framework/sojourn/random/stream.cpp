// A stream's state, and the standard variates on every engine.
#include "sojourn/random/stream.hpp"

#include <cmath>

#include "sojourn/random/engines/generator.hpp"
#include "sojourn/random/numerics/special.hpp"
#include "sojourn/random/streams.hpp"

namespace sojourn {
namespace {

Stream lone_stream(Engine engine, std::uint64_t seed, std::uint64_t index) {
  const std::string name = std::to_string(index);
  detail::Streams streams({.seed = seed, .engine = engine, .stream_indices = {{name, index}}});
  return std::move(streams.get(name));
}

}  // namespace

Stream::Stream(Engine engine, std::uint64_t seed, std::uint64_t index)
    : Stream(lone_stream(engine, seed, index)) {
  // It shares its generator with no other, so it can step the engine inline.
  if (engine != Engine::xoshiro) return;
  own_ = detail::XoshiroAhead(*generator_->xoshiro());
  generator_.reset();
}

Engine Stream::engine() const { return generator_ ? generator_->engine() : Engine::xoshiro; }

std::vector<std::uint64_t> Stream::state() const { return generator_ ? generator_->state() : own_.state(); }

void Stream::set_state(const std::vector<std::uint64_t>& state) {
  detail::check_state(engine(), state);
  places_.clear();
  if (generator_) return generator_->set_state(state);
  own_.plain() = detail::Xoshiro::from(state);
}

void Stream::jump(std::uint64_t steps) { generator_ ? generator_->jump(steps) : own_.plain().jump(steps); }

Stream::result_type Stream::operator()() { return generator_ ? generator_->bits() : own_.plain().next(); }

namespace detail {

double generate_uniform(Generator& generator) { return generator.uniform(); }

std::size_t& Variates::place(Stream& s, std::uint64_t key) {
  for (auto& [known, place] : s.places_)
    if (known == key) return place;
  return s.places_.emplace_back(key, 0).second;
}

// A ziggurat's variate does not rise with any one number, so 1 - u would not oppose it. An antithetic xoshiro
// stream draws the variate x that its twin draws, and gives the one whose upper tail equals x's lower tail.

double Variates::exponential_slowly(Stream& s) {
  if (!s.generator_) {
    const double x = standard_exponential(s.own_.plain());
    s.own_.look_ahead();
    return x;
  }
  Generator& generator = *s.generator_;
  Xoshiro* engine = generator.xoshiro();
  if (!engine) return -std::log(1 - generator.uniform());
  const double x = standard_exponential(*engine);
  if (!generator.antithetic()) return x;
  return x < 1 ? -std::log(-std::expm1(-x)) : -std::log1p(-std::exp(-x));
}

double Variates::normal(Stream& s) {
  if (!s.generator_) return standard_normal(s.own_.plain());
  Xoshiro* engine = s.generator_->xoshiro();
  if (!engine) return normal_quantile(s.random());
  return s.generator_->antithetic() ? -standard_normal(*engine) : standard_normal(*engine);
}

double Variates::gamma(Stream& s, double shape) {
  if (!s.generator_) return standard_gamma(s.own_.plain(), shape);
  Xoshiro* engine = s.generator_->xoshiro();
  if (!engine) return gamma_quantile(shape, s.random());
  const double x = standard_gamma(*engine, shape);
  return s.generator_->antithetic() ? gamma_mirror(shape, x) : x;
}

std::uint64_t Variates::output(Stream& s) {
  return s.generator_ ? s.generator_->output() : s.own_.plain().next();
}

}  // namespace detail
}  // namespace sojourn
