// L'Ecuyer's combined multiple recursive generator.
#pragma once

#include <array>
#include <cstdint>

namespace sojourn::detail {

/// MRG32k3a (L'Ecuyer, 1999), with the streams and substreams of L'Ecuyer, Simard, Chen and Kelton (2002).
struct Mrg32k3a {
  static constexpr std::uint64_t m1 = 4294967087, m2 = 4294944443;

  /// The last three values of each component, oldest first.
  std::array<std::uint64_t, 3> first, second;

  /// From 1 to m1.
  std::uint64_t next() {
    const std::uint64_t x = (1403580 * first[1] + 810728 * (m1 - first[0])) % m1;
    const std::uint64_t y = (527612 * second[2] + 1370589 * (m2 - second[0])) % m2;
    first = {first[1], first[2], x};
    second = {second[1], second[2], y};
    return x > y ? x - y : x + m1 - y;
  }
  static double to_unit(std::uint64_t output) { return static_cast<double>(output) * (1.0 / (m1 + 1)); }

  /// Moves on by count * 2^scale steps. The scale is at most 127.
  void jump(std::uint64_t count, int scale = 0);
  void jump_streams(std::uint64_t streams, std::uint64_t substreams) {
    jump(streams, 127);
    jump(substreams, 76);
  }
};

}  // namespace sojourn::detail
