// The audit condemns the bad seeds of Hechenleitner and Entacher's paper (2002), and passes good ones.
#include "sojourn/random/audit/audit.hpp"

#include <algorithm>
#include <cmath>

#include "sojourn/random/audit/overlap.hpp"
#include "support.hpp"

namespace {

const Words set1{1, 1140279430, 1328964554, 310283214, 488838574};
const Words set2{934100682, 558746720, 2081634991, 144443207, 513791680};
const Words set3{1, 2, 3, 4, 5};
const Words set4{1, 634005912, 634005911, 2147483646, 151347773};

std::vector<StreamSeed> seeds_of(const Words& numbers) {
  std::vector<StreamSeed> seeds;
  for (const std::uint64_t x : numbers) seeds.push_back({"s" + std::to_string(seeds.size() + 1), {x}});
  return seeds;
}

bool passes(Engine engine, const Words& numbers) {
  return audit_seeds(seeds_of(numbers), {engine}).faults.empty();
}

double shortest_pair(const Words& states) {
  double shortest = HUGE_VAL;
  for (std::size_t j = 1; j < states.size(); ++j) {
    for (std::size_t i = 0; i < j; ++i) shortest = std::min(shortest, pair_relation(states, i, j).length());
  }
  return shortest;
}

}  // namespace

TEST_CASE("the shortest relations among pairs have their known lengths") {
  CHECK(std::round(shortest_pair(set1)) == 21445);
  CHECK(std::round(shortest_pair(set2)) == 23061);
  CHECK(shortest_pair(set3) == near(std::sqrt(5)));
  CHECK(shortest_pair(set4) == near(std::sqrt(2)));
  Words planted;
  for (std::uint64_t k = 0; k < 256; ++k) planted.push_back(Stream(Engine::lehmer, 12345, k).state()[0]);
  CHECK(std::round(shortest_pair(planted)) == 2063);
}

TEST_CASE("a relation among three is found where no pair has one") {
  const std::vector<Relation> found = triple_relations({set4[0], set4[1], set4[2]}, 16, 10);
  REQUIRE(found.size() == 1);
  CHECK(found[0].factors == std::vector<std::int64_t>{1, -1, 1});
  for (const Engine engine : {Engine::lehmer, Engine::mrg32k3a}) {
    CHECK(passes(engine, {100000, 100001}));
    CHECK_FALSE(passes(engine, {100000, 100001, 100002}));
  }
}

TEST_CASE("sets 1 and 2 pass, and sets 3 and 4 fail by exact and by empirical evidence") {
  for (const Words& set : {set1, set2}) CHECK(passes(Engine::ran0, set));
  for (const Words& set : {set3, set4}) {
    const Audit exact = audit_seeds(seeds_of(set), {.engine = Engine::ran0, .empirical = false});
    Audit empirical;
    audit_empirically(seeds_of(set), Engine::ran0, empirical);
    CHECK_FALSE(exact.faults.empty());
    CHECK_FALSE(empirical.faults.empty());
  }
}

TEST_CASE("seeds 1 to 5 are bad for MRG32k3a, and good where seeding mixes them") {
  CHECK_FALSE(passes(Engine::mrg32k3a, set3));
  CHECK(passes(Engine::xoshiro, set3));
  CHECK(passes(Engine::mt19937, set3));
  CHECK_FALSE(passes(Engine::xoshiro, {9, 9}));
}

TEST_CASE("streams that start a few draws apart are condemned") {
  for (const Engine engine : all_engines) {
    Stream stream(engine);
    const Words first = stream.state();
    stream.jump(500);
    const Audit audit = audit_seeds({{"a", first}, {"b", stream.state()}}, {engine});
    REQUIRE(audit.faults.size() == 1);
    CHECK(has(audit.faults[0].evidence, "after 500 draws"));
  }
  CHECK(audit_seeds(seeds_of(set1), {Engine::ran0, 3'000'000, false}).faults.empty());
  CHECK(audit_seeds(seeds_of(set1), {Engine::ran0, 3'000'001, false}).faults.size() == 4);
}

TEST_CASE("planted streams and random seeds pass") {
  for (const Engine engine : all_engines) {
    std::vector<StreamSeed> seeds(8);
    for (std::uint64_t k = 0; k < 8; ++k) seeds[k] = {std::to_string(k), Stream(engine, 1, k).state()};
    CHECK(audit_seeds(seeds, {engine}).faults.empty());
  }
  Stream source;
  int condemned = 0;
  for (int trial = 0; trial < 200; ++trial) {
    Words numbers(6);
    for (std::uint64_t& x : numbers) x = source.draw(Equilikely{1, 2147483646});
    condemned += !audit_seeds(seeds_of(numbers), {Engine::lehmer, 0, false}).faults.empty();
  }
  CHECK(condemned <= 3);  // the limits allow about 0.003 a set
}

TEST_CASE("a run is warned of bad seeds set by hand, with the names and the cure") {
  const auto warnings = seed_warnings({.engine = Engine::ran0, .stream_seeds = seeds_of(set4)});
  REQUIRE(warnings.size() == 1);
  CHECK(has(warnings[0], "streams s1 and s4 are correlated"));
  CHECK(has(warnings[0], "--seed"));
  CHECK(seed_warnings({.engine = Engine::mrg32k3a, .stream_seeds = seeds_of(set3)}).size() == 1);
  CHECK(seed_warnings({.engine = Engine::ran0, .stream_seeds = seeds_of(set1)}).empty());
  CHECK(seed_warnings({.engine = Engine::lehmer, .stream_seeds = seeds_of({987654321, 123456789})}).empty());
  CHECK(seed_warnings({}).empty());
}

TEST_CASE("a good stream is not blamed for a bad pair beside it") {
  const Audit audit = audit_seeds(seeds_of({4, 5, 1331238991}), {Engine::mrg32k3a});
  REQUIRE(audit.faults.size() == 1);
  CHECK(audit.faults[0].streams == std::vector<std::size_t>{0, 1});
}
