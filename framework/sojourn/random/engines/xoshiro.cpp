// Seeding and jumping for xoshiro, the ziggurat tables, and the samplers' rare paths.
#include "sojourn/random/engines/xoshiro.hpp"

#include <cmath>

namespace sojourn::detail {
namespace {

// The tables are built at compile time from + - * / alone, which IEEE 754 fixes to the bit. With the
// C library's exp and log they would depend on whether the compiler folded the calls.
constexpr double minus_log_series(double y) {  // for 0 < y <= 1
  int doublings = 0;
  for (; y < 0.7; y *= 2) ++doublings;
  const double t = (1 - y) / (1 + y);
  double sum = 0;
  for (int k = 27; k >= 1; k -= 2) sum = 1.0 / k + sum * t * t;
  return doublings * 0.6931471805599453 + 2 * t * sum;
}

constexpr double newton_root(double x) {
  double root = 2;
  for (int i = 0; i < 12; ++i) root = (root + x / root) / 2;
  return root;
}

/// Stacks layers on a base that ends at `edge`, where the density is `height` with `tail` beyond it.
template <class Inverse>
constexpr Ziggurat stack_layers(double edge, double height, double tail, Inverse inverse) {
  const double area = edge * height + tail;
  Ziggurat z{{area / height, edge}, {0, height}};
  for (unsigned i = 2; i < 256; ++i) {
    z.y[i] = z.y[i - 1] + area / z.x[i - 1];
    z.x[i] = inverse(z.y[i]);
  }
  z.y[256] = 1;
  return z;
}

// With these bases the top layer closes at height 1. Each height is the density at its base, exp(-x) or
// exp(-x^2 / 2), and the tail is the area beyond that.
constexpr double exponential_base = 7.69711747013104972, exponential_height = 0.0004541343538414966;
constexpr double normal_base = 3.6541528853610088, normal_height = 0.001260285930498598;
constexpr double normal_tail_area = 0.0003233957646633214;

bool under_density(const Ziggurat& z, unsigned layer, Xoshiro& engine, double density) {
  return z.y[layer] + to_unit(engine.next()) * (z.y[layer + 1] - z.y[layer]) < density;
}

/// Marsaglia, "Generating a variable from the tail of the normal distribution", 1964.
double normal_tail(Xoshiro& engine) {
  for (;;) {
    const double x = standard_exponential(engine) / normal_base;
    if (2 * standard_exponential(engine) > x * x) return normal_base + x;
  }
}

constexpr std::uint64_t splitmix_step = 0x9e3779b97f4a7c15;

/// The output function of SplitMix64 (Steele, Lea and Flood, 2014), which is one to one.
std::uint64_t scramble(std::uint64_t z) {
  z += splitmix_step;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

/// A linear map on states, as the image of each of the 256 bits.
using BitMatrix = std::array<Xoshiro, 256>;

Xoshiro image_of(const BitMatrix& map, const Xoshiro& state) {
  Xoshiro image;
  for (unsigned bit = 0; bit < 256; ++bit) {
    if (((state.s[bit / 64] >> (bit % 64)) & 1) == 0) continue;
    for (unsigned w = 0; w < 4; ++w) image.s[w] ^= map[bit].s[w];
  }
  return image;
}

}  // namespace

constinit const Ziggurat exponential_ziggurat =
    stack_layers(exponential_base, exponential_height, exponential_height, minus_log_series);
constinit const Ziggurat normal_ziggurat =
    stack_layers(normal_base, normal_height, normal_tail_area,
                 [](double y) { return newton_root(2 * minus_log_series(y)); });

double exponential_edge(Xoshiro& engine, unsigned layer, double x) {
  if (layer == 0) return exponential_base + standard_exponential(engine);
  return under_density(exponential_ziggurat, layer, engine, std::exp(-x)) ? x : standard_exponential(engine);
}

double standard_normal(Xoshiro& engine) {
  for (;;) {
    const std::uint64_t bits = engine.next();
    const unsigned layer = bits & 255;
    const double sign = 1 - static_cast<int>((bits >> 7) & 2);
    const double x = to_unit(bits) * normal_ziggurat.x[layer];
    if (x < normal_ziggurat.x[layer + 1]) return sign * x;
    if (layer == 0) return sign * normal_tail(engine);
    if (under_density(normal_ziggurat, layer, engine, std::exp(-x * x / 2))) return sign * x;
  }
}

// Marsaglia and Tsang, "A simple method for generating gamma variables", 2000.
double standard_gamma(Xoshiro& engine, double shape) {
  if (shape < 1) {
    const double larger = standard_gamma(engine, shape + 1);
    return larger * std::exp(-standard_exponential(engine) / shape);
  }
  const double d = shape - 1.0 / 3, c = 1 / std::sqrt(9 * d);
  for (;;) {
    const double z = standard_normal(engine), root = 1 + c * z;
    if (root <= 0) continue;
    const double v = root * root * root, u = to_unit(engine.next()), square = z * z;
    if (u < 1 - 0.0331 * square * square) return d * v;
    if (std::log(u) < square / 2 + d * (1 - v + std::log(v))) return d * v;
  }
}

void Xoshiro::jump(std::uint64_t steps) {
  if (steps < 100'000) {
    while (steps-- > 0) next();
    return;
  }
  BitMatrix power;
  for (unsigned bit = 0; bit < 256; ++bit) {
    power[bit].s[bit / 64] = std::uint64_t{1} << (bit % 64);
    power[bit].next();
  }
  for (; steps != 0; steps /= 2) {
    if (steps % 2 == 1) *this = image_of(power, *this);
    const BitMatrix root = power;
    for (Xoshiro& column : power) column = image_of(root, column);
  }
}

Xoshiro Xoshiro::keyed(std::uint64_t a, std::uint64_t b, std::uint64_t c, std::uint64_t d) {
  // Each step can be undone, so the whole is one to one; two rounds carry every bit to every word.
  Xoshiro x{{a, b, c, d}};
  for (unsigned i = 0; i < 8; ++i) x.s[(i + 1) % 4] = scramble(x.s[(i + 1) % 4] ^ x.s[i % 4]);
  return x;
}

// Two SplitMix64 generators give two words each.
Xoshiro Xoshiro::numbered(std::uint64_t high, std::uint64_t low, std::uint64_t n) {
  const std::uint64_t even = 2 * n * splitmix_step, odd = even + splitmix_step;
  return {{scramble(high + even), scramble(low + even), scramble(high + odd), scramble(low + odd)}};
}

}  // namespace sojourn::detail
