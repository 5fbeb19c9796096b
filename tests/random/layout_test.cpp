// Replications on the Lehmer engines leave each other room, and do not move in step.
#include <algorithm>
#include <cmath>

#include "sojourn/random/audit/audit.hpp"
#include "sojourn/random/engines/lehmer.hpp"
#include "support.hpp"

namespace {

Words first_states(Engine engine, int streams, std::uint64_t replications) {
  Words states;
  for (std::uint64_t r = 0; r < replications; ++r) {
    Streams planted({.engine = engine, .replication = r});
    for (int k = 0; k < streams; ++k) states.push_back(planted.get(std::to_string(k)).state()[0]);
  }
  return states;
}

/// The least distance between two starts. On half the period, u and 1 - u count as the same number.
std::uint64_t room(Engine engine, int streams, std::uint64_t replications,
                   std::uint64_t cycle = Lehmer::period) {
  Words places = first_states(engine, streams, replications);
  for (std::uint64_t& place : places) place = lehmer_of(engine)->position(place) % cycle;
  std::ranges::sort(places);
  std::uint64_t least = places.front() + cycle - places.back();
  for (std::size_t i = 1; i < places.size(); ++i) least = std::min(least, places[i] - places[i - 1]);
  return least;
}

}  // namespace

TEST_CASE("replications have the room that the manual states") {
  struct Row {
    int streams;
    std::uint64_t replications, lehmer, ran0;
  };
  for (const Row& row :
       {Row{2, 50, 8367782, 8335476}, Row{10, 10, 8367782, 8335476}, Row{10, 20, 8367782, 2'100'000},
        Row{2, 100, 4'000'000, 5'200'000}, Row{10, 100, 810'000, 970'000}, Row{2, 1000, 470'000, 560'000},
        Row{10, 1000, 49'000, 99'000}, Row{2, 10000, 34'000, 62'000}, Row{256, 2, 520'000, 1'000'000}}) {
    INFO(row.streams, " streams, ", row.replications, " replications");
    CHECK(room(Engine::lehmer, row.streams, row.replications) >= row.lehmer);
    CHECK(room(Engine::ran0, row.streams, row.replications) >= row.ran0);
  }
}

TEST_CASE("no replication is the mirror image of another") {
  for (const Engine engine : {Engine::lehmer, Engine::ran0}) {
    CHECK(room(engine, 2, 20, Lehmer::period / 2) >= 8335476);
    CHECK(room(engine, 10, 100, Lehmer::period / 2) >= 200'000);
    CHECK(room(engine, 10, 1000, Lehmer::period / 2) >= 40'000);
  }
}

TEST_CASE("no short relation ties the streams of different replications") {
  for (const Engine engine : {Engine::lehmer, Engine::ran0}) {
    // A relation depends only on the distance between two starts, so these pairs stand for all.
    const Words states = first_states(engine, 16, 1000);
    double shortest = HUGE_VAL;
    for (std::size_t j = 16; j < states.size(); ++j) {
      shortest =
          std::min({shortest, pair_relation(states, 0, j).length(), pair_relation(states, 15, j).length()});
    }
    CHECK(shortest > 350);
    CHECK(triple_relations(first_states(engine, 4, 20), 16, 1).empty());
  }
}

TEST_CASE("the means of 1,000 replications vary as independent means do") {
  for (const Engine engine : {Engine::lehmer, Engine::ran0}) {
    double squares = 0, products = 0, last = 0;
    for (std::uint64_t r = 0; r < 1000; ++r) {
      Streams streams({.engine = engine, .replication = r});
      Stream& stream = streams.get("x");
      double z = -150;
      for (int i = 0; i < 300; ++i) z += stream.random();
      z /= 5;  // its standard deviation, the root of 300 / 12
      squares += z * z;
      products += z * last;
      last = z;
    }
    CHECK(std::abs(squares / 1000 - 1) < 0.18);  // four standard deviations
    CHECK(std::abs(products / 1000) < 0.13);
  }
}
