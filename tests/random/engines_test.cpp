// Each engine gives its published numbers, and its state can be read, set and moved on.
#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <random>

#include "sojourn/random/audit/audit.hpp"
#include "sojourn/random/engines/lehmer.hpp"
#include "sojourn/random/engines/modular.hpp"
#include "support.hpp"

static_assert(std::uniform_random_bit_generator<Stream>);

TEST_CASE("every engine gives its known answers") {
  for (const KnownAnswer& answer : known_answers())
    CHECK_MESSAGE(answer.found == answer.expected, answer.what);
  Stream mrg(Engine::mrg32k3a, 12345);
  for (const double u : {0.12701112204657714, 0.3185275653967945, 0.3091860155832701})
    CHECK(mrg.random() == u);
}

TEST_CASE("the engines that the standard library has agree with it") {
  std::minstd_rand lehmer(12345);
  std::minstd_rand0 ran0(12345);
  std::mt19937 twister(12345);
  Stream a(Engine::lehmer, 12345), b(Engine::ran0, 12345), c(Engine::mt19937, 12345);
  int same = 0;
  for (int i = 0; i < 2000; ++i) {
    same += a.random() == lehmer() / 2147483647.0 && b.random() == ran0() / 2147483647.0 &&
            c.random() == (twister() + 0.5) / 4294967296.0;
  }
  CHECK(same == 2000);
}

TEST_CASE("Lehmer streams start where the book plants them") {
  const Words from_12345{12345, 283009125, 436093038, 896519365};
  const Words from_default{123456789, 2010924726, 417893401, 281668658};
  for (std::uint64_t k = 0; k < 4; ++k) {
    CHECK(Stream(Engine::lehmer, 12345, k).state()[0] == from_12345[k]);
    CHECK(Stream(Engine::lehmer, 123456789, k).state()[0] == from_default[k]);
  }
}

TEST_CASE("a jump equals that many draws, and long jumps add up") {
  for (const Engine engine : all_engines) {
    CAPTURE(to_string(engine));
    for (const std::uint64_t steps : {0, 1, 700, 123457}) {
      Stream stepped(engine), jumped(engine);
      for (std::uint64_t i = 0; i < steps; ++i) stepped.random();
      jumped.jump(steps);
      CHECK(jumped.random() == stepped.random());
    }
    Stream whole(engine), parts(engine);
    whole.jump((std::uint64_t{1} << 40) + 5);
    parts.jump(std::uint64_t{1} << 40);
    for (int i = 0; i < 5; ++i) parts.random();
    CHECK(whole.random() == parts.random());
  }
}

TEST_CASE("a state that is read and set again repeats the numbers") {
  for (const Engine engine : all_engines) {
    CAPTURE(to_string(engine));
    CHECK(parse_engine(to_string(engine)) == engine);
    for (const int drawn : {0, 1, 623, 624, 1000}) {
      Stream stream(engine, 42);
      for (int i = 0; i < drawn; ++i) stream.random();
      Stream copy = stream_at(engine, stream.state());
      int same = 0;
      for (int i = 0; i < 1300; ++i) same += copy.random() == stream.random();
      CHECK(same == 1300);
    }
  }
}

TEST_CASE("seeds and states that an engine cannot take are refused") {
  CHECK(has(refusal([] { Stream(Engine::lehmer, 0); }), "from 1 to 2147483646, not 0"));
  CHECK(has(refusal([] { Stream(Engine::ran0, 2147483647); }), "from 1 to 2147483646"));
  CHECK(has(refusal([] { Stream(Engine::lehmer, 1, 256); }), "streams 0 to 255"));
  CHECK(has(refusal([] { Stream(Engine::mt19937_1998, 0); }), "from 1 to 4294967295"));
  CHECK(has(refusal([] { Stream(Engine::mt19937, 4294967296); }), "from 0 to 4294967295"));
  CHECK(has(refusal([] { stream_at(Engine::xoshiro, {0, 0, 0, 0}); }), "zeros"));
  CHECK(has(refusal([] { stream_at(Engine::mt19937, Words(624)); }), "zeros"));
  CHECK(has(refusal([] { stream_at(Engine::mrg32k3a, {1, 1, 1, 0, 0, 0}); }), "all 0"));
  CHECK(has(refusal([] { stream_at(Engine::mrg32k3a, {1, 1, 1, 1, 1, 4294944443}); }), "number 6"));
  CHECK(has(refusal([] { stream_at(Engine::mrg32k3a, {1, 2}); }), "state of 6 numbers, not 2"));
  CHECK(has(refusal([] { stream_at(Engine::lehmer, {}); }), "one seed, not 0"));
  CHECK(has(refusal([] { parse_engine("lemher"); }), "did you mean lehmer?"));
}

TEST_CASE("random() is never 0 or 1") {
  CHECK(to_unit(0) > 0);
  CHECK(to_unit(UINT64_MAX) < 1);
  CHECK(1 - to_unit(0) == to_unit(UINT64_MAX));
}

TEST_CASE("as a bit generator, every engine fills all 64 bits evenly") {
  for (const Engine engine : all_engines) {
    Stream stream(engine);
    std::array<int, 64> ones{};
    for (int i = 0; i < 10000; ++i) {
      const std::uint64_t word = stream();
      for (unsigned bit = 0; bit < 64; ++bit) ones[bit] += static_cast<int>((word >> bit) & 1);
    }
    CHECK(std::ranges::min(ones) > 4750);  // five standard deviations
    CHECK(std::ranges::max(ones) < 5250);
    std::vector<int> cards(52);
    std::iota(cards.begin(), cards.end(), 0);
    std::shuffle(cards.begin(), cards.end(), stream);
    CHECK_FALSE(std::ranges::is_sorted(cards));
  }
}

TEST_CASE("the ziggurats' layers lie on the density and have equal areas") {
  const auto check = [](const Ziggurat& z, auto density, double tail) {
    const double area = z.x[1] * z.y[1] + tail;
    CHECK(z.x[0] * z.y[1] == near(area, 1e-14));
    for (unsigned i = 1; i < 256; ++i) {
      CHECK(z.y[i] / density(z.x[i]) == near(1, 1e-14));
      CHECK(z.x[i] * (z.y[i + 1] - z.y[i]) / area == near(1, 1e-10));
    }
  };
  check(exponential_ziggurat, [](double x) { return std::exp(-x); }, std::exp(-exponential_ziggurat.x[1]));
  check(
      normal_ziggurat, [](double x) { return std::exp(-x * x / 2); },
      std::sqrt(std::acos(0.0)) * std::erfc(normal_ziggurat.x[1] / std::sqrt(2.0)));
}

// A reference run: these draws use no library function but to accept or reject, so every compiler and build
// type must give these bits. Other tests show that they are the right distributions.
TEST_CASE("the default engine's draws never change") {
  Streams streams({});
  Stream& stream = streams.get("arrivals");
  std::uint64_t digest = 0;
  for (int i = 0; i < 100000; ++i) {
    for (const double x : {stream.draw(Exponential{0.3}), stream.draw(Uniform{0.1, 1.7}),
                           stream.draw(Normal{0.3, 1.1}), stream.draw(Gamma{2.5, 0.7})}) {
      digest = digest * 1099511628211 + std::bit_cast<std::uint64_t>(x);
    }
  }
  CHECK(digest == 7102918825371458137U);
}

TEST_CASE("maximal jumps are the book's") {
  struct Row {
    std::uint64_t a, streams, jump, multiplier;
  };
  for (const Row& row :
       {Row{48271, 1024, 2082675, 97070}, Row{48271, 512, 4170283, 44857}, Row{48271, 256, 8367782, 22925},
        Row{48271, 128, 16775552, 40509}, Row{16807, 1024, 2085659, 8208}, Row{16807, 512, 4184337, 374844},
        Row{16807, 256, 8335476, 36563}, Row{16807, 128, 16776028, 188756}}) {
    CHECK(maximal_jump(row.a, Lehmer::modulus, row.streams) == row.jump);
    CHECK(power_mod(row.a, row.jump, Lehmer::modulus) == row.multiplier);
  }
}

TEST_CASE("periods equal a plain count, and large moduli factor") {
  for (std::uint64_t m = 2; m < 130; ++m) {
    for (std::uint64_t a = 1; a < m; ++a) {
      if (std::gcd(a, m) != 1) continue;
      std::uint64_t count = 1;
      for (std::uint64_t x = a; x != 1; x = x * a % m) ++count;
      CHECK(multiplicative_order(a, m) == count);
    }
  }
  CHECK(prime_factors(9223372036854775807) == Words{7, 7, 73, 127, 337, 92737, 649657});
  CHECK(prime_factors(Lehmer::modulus * Lehmer::modulus) == Words{2147483647, 2147483647});
  CHECK(prime_factors(3215031751) == Words{151, 751, 28351});  // a strong pseudoprime to bases 2, 3, 5 and 7
  CHECK(multiplicative_order(5, std::uint64_t{1} << 63) == std::uint64_t{1} << 61);
}

TEST_CASE("a state's position is the number of draws that reach it") {
  Stream steps(Engine::xoshiro);
  for (const Lehmer& lehmer : {park_miller, minimal_standard}) {
    for (int i = 0; i < 200; ++i) {
      const std::uint64_t n = steps() % Lehmer::period;
      CHECK(lehmer.position(power_mod(lehmer.multiplier, n, Lehmer::modulus)) == n);
    }
  }
}
