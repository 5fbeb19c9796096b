// What the tests of the random layer share.
#pragma once

#include <doctest/doctest.h>

#include <cstdint>
#include <string>
#include <vector>

#include "sojourn/error.hpp"
#include "sojourn/random/distributions.hpp"
#include "sojourn/random/parse.hpp"
#include "sojourn/random/streams.hpp"

using namespace sojourn;
using namespace sojourn::detail;
using Words = std::vector<std::uint64_t>;

inline Stream stream_at(Engine engine, const Words& state) {
  Stream stream(engine);
  stream.set_state(state);
  return stream;
}

inline doctest::Approx near(double x, double relative = 1e-9) { return doctest::Approx(x).epsilon(relative); }

inline bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

/// The message of the InputError that `action` throws, or nothing.
template <class Action>
std::string refusal(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}
