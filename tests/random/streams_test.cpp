// Where named streams start, how they share, and what a run is told about overlap.
#include <cmath>
#include <set>

#include "sojourn/random/audit/overlap.hpp"
#include "support.hpp"

namespace {

/// The warnings for a study in which streams "0", "1" ... each draw that many numbers in every replication.
std::string study_warnings(StreamOptions options, int streams, std::uint64_t replications,
                           std::uint64_t draws) {
  std::vector<std::vector<StreamUse>> uses;
  for (options.replication = 0; options.replication < replications; ++options.replication) {
    Streams planted(options);
    for (int k = 0; k < streams; ++k) planted.get(std::to_string(k)).random();
    uses.push_back(planted.uses());
    for (StreamUse& use : uses.back()) use.draws *= draws;
  }
  std::string all;
  for (const std::string& warning : overlap_warnings(options, uses)) all += warning + "\n";
  return all;
}

double correlation(Stream& a, Stream& b, const Distribution& d, int n) {
  const double mean = d.mean();
  double sum = 0;
  for (int i = 0; i < n; ++i) sum += (a.draw(d) - mean) * (b.draw(d) - mean);
  return sum / n / d.variance();
}

}  // namespace

TEST_CASE("on xoshiro, adding a stream moves no other") {
  Streams few({}), many({});
  for (int k = 0; k < 20000; ++k) many.get("customer." + std::to_string(k)).random();
  CHECK(few.get("arrivals").state() == many.get("arrivals").state());
  CHECK(&many.get("customer.3") == &many.get("customer.3"));
  CHECK(many.get("customer.19999").name() == "customer.19999");
  CHECK(many.uses().size() == 20001);
}

TEST_CASE("no two names, seeds or replications start from one state, seed 0 included") {
  using namespace std::string_literals;
  std::set<Words> states;
  std::size_t count = 0;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    for (std::uint64_t replication = 0; replication < 12; ++replication) {
      Streams streams({.seed = seed, .replication = replication, .stream_indices = {{"i", 0}, {"j", 1}}});
      for (const std::string& name :
           {""s, "\0"s, "a"s, "a\0"s, "ab"s, "ba"s, "0"s, "1"s, "i"s, "j"s, "12345678"s, "123456789"s}) {
        states.insert(streams.get(name).state());
        ++count;
      }
    }
  }
  CHECK(states.size() == count);
  CHECK_FALSE(states.contains(Words(4)));
}

TEST_CASE("seed s with replication 1 is unrelated to seed s + 1 with replication 0") {
  for (const Engine engine : all_engines) {
    for (const std::uint64_t seed : {1, 7, 123456789}) {
      Streams a({.seed = seed, .engine = engine, .replication = 1}), b({.seed = seed + 1, .engine = engine});
      CHECK(std::abs(correlation(a.get("x"), b.get("x"), Uniform{0, 1}, 10000)) < 0.045);
    }
  }
}

TEST_CASE("numbered streams follow the order of first mention, unless told otherwise") {
  Streams streams({.engine = Engine::lehmer, .stream_indices = {{"b", 3}}, .stream_seeds = {{"a", {99}}}});
  CHECK(streams.get("a").state() == Words{99});
  CHECK(streams.get("b").state() == Words{281668658});
  CHECK(streams.get("c").state() == Words{417893401});
}

TEST_CASE("two names given one index share one generator, and that is no fault") {
  for (const Engine engine : all_engines) {
    const StreamOptions options{.engine = engine, .stream_indices = {{"a", 5}, {"b", 5}}};
    Streams streams(options);
    Stream alone(engine, 123456789, 5);
    for (const char* name : {"a", "b", "b", "a"}) CHECK(streams.get(name).random() == alone.random());
    CHECK(streams.get("b").name() == "b");
    CHECK(overlap_warnings(options, {streams.uses()}).empty());
  }
}

TEST_CASE("running out of numbered streams is an error, and so is a setting made twice") {
  Streams streams({.engine = Engine::ran0});
  for (int k = 0; k < 256; ++k) streams.get(std::to_string(k));
  CHECK(has(refusal([&] { streams.get("extra"); }), "extra would be number 256"));
  CHECK(has(refusal([] { Streams({.stream_indices = {{"a", 1}, {"a", 2}}}); }), "twice"));
  CHECK(has(refusal([] { Streams({.stream_indices = {{"a", 1}}, .stream_seeds = {{"a", {1}}}}); }), "both"));
  CHECK(has(refusal([] { Streams({.engine = Engine::lehmer, .stream_seeds = {{"a", {0}}}}); }),
            "stream a: a seed"));
}

TEST_CASE("a seed set by hand starts replication 0, and later replications do not repeat it") {
  for (const Engine engine : all_engines) {
    std::set<double> numbers;
    for (std::uint64_t r = 0; r < 20; ++r) {
      Streams streams(
          {.engine = engine, .replication = r, .stream_seeds = {{"a", {987654321}}, {"b", {555}}}});
      if (r == 0) CHECK(streams.get("a").state() == stream_at(engine, {987654321}).state());
      for (const char* name : {"a", "b", "c"}) numbers.insert(streams.get(name).random());
    }
    CHECK(numbers.size() == 60);
  }
}

TEST_CASE("an antithetic stream gives the opposite quantile of its twin, on every engine") {
  for (const Engine engine : all_engines) {
    Streams plain({.engine = engine}), mirror({.engine = engine, .antithetic = true});
    Stream &a = plain.get("x"), &b = mirror.get("x");
    CHECK(b.random() == 1 - a.random());
    for (const char* text :
         {"exponential(2)", "normal(1,2)", "gamma(0.5,2)", "gamma(7,1)", "weibull(2,1)", "lognormal(0,1)",
          "pareto(2,1)", "triangular(0,1,4)", "truncate(normal(0,1),0)"}) {
      const Distribution d = parse_distribution(text);
      double worst = 0;
      for (int i = 0; i < 300; ++i)
        worst = std::fmax(worst, std::abs(d.cdf(a.draw(d)) + d.cdf(b.draw(d)) - 1));
      CHECK_MESSAGE(worst < 1e-9, text);
    }
    for (const char* text : {"beta(2,3)", "student(9)", "erlang(12,1)", "poisson(9)", "geometric(0.9)"}) {
      CHECK_MESSAGE(correlation(a, b, parse_distribution(text), 1000) < -0.45, text);
    }
  }
}

TEST_CASE("a stream records what it drew") {
  Streams streams({.seed = 12345, .engine = Engine::lehmer});
  streams.get("a").draw(Erlang{5, 1});
  streams.get("b").draw(Distribution{3});
  const auto uses = streams.uses();
  CHECK((uses[0].draws == 5 && uses[0].drawn && uses[0].first_state == Words{12345}));
  CHECK((uses[1].draws == 0 && !uses[1].drawn && uses[1].index == 1));
  Streams fast({});
  fast.get("a").random();
  fast.get("b");
  CHECK((fast.uses()[0].drawn && !fast.uses()[1].drawn));
}

TEST_CASE("overlap is reported from the first number that two streams share") {
  const StreamOptions lehmer{.engine = Engine::lehmer};
  CHECK(study_warnings(lehmer, 2, 1, 8367782).empty());
  const std::string warning = study_warnings(lehmer, 2, 1, 8367783);
  CHECK(has(warning,
            "overlap: stream 0 drew 8,367,783 numbers, and after 8,367,782 ran into those of stream 1"));
  CHECK(has(warning, "--engine xoshiro"));
  CHECK(study_warnings(lehmer, 1, 1, 2147483646).empty());
  CHECK(has(study_warnings(lehmer, 1, 1, 2147483647), "wrapped its period"));
  CHECK(has(study_warnings(lehmer, 2, 200, 8000000), "of replication"));
  CHECK(study_warnings(lehmer, 10, 1000, 10000).empty());
  CHECK(study_warnings({.engine = Engine::mrg32k3a}, 3, 10, 1'000'000'000'000).empty());
}

TEST_CASE("overlap is seen across the end of the cycle, after a jump, and between equal seeds") {
  // 1899818559 is one draw before 1.
  CHECK(has(
      study_warnings({.engine = Engine::lehmer, .stream_seeds = {{"0", {1899818559}}, {"1", {1}}}}, 2, 1, 2),
      "after 1 ran"));
  for (const Engine engine : all_engines) {
    CHECK(has(study_warnings({.engine = engine, .stream_seeds = {{"0", {7}}, {"1", {7}}}}, 2, 1, 1),
              "same state"));
  }
  const StreamOptions options{.engine = Engine::lehmer};
  Streams streams(options);
  Stream &a = streams.get("a"), &b = streams.get("b");
  const Words start = b.state();
  b.random();
  b.set_state(start);  // on purpose
  b.random();
  a.jump(8367780);
  a.draw(Erlang{2, 1});
  CHECK(overlap_warnings(options, {streams.uses()}).empty());
  a.random();
  CHECK(overlap_warnings(options, {streams.uses()}).size() == 1);
}

TEST_CASE("a seed set by hand is audited against the planted streams too") {
  for (const Engine engine : {Engine::lehmer, Engine::mrg32k3a}) {
    CHECK(has(study_warnings({.seed = 1, .engine = engine, .stream_seeds = {{"1", {2}}}}, 2, 1, 10),
              "correlated"));
    CHECK(study_warnings({.engine = engine, .stream_seeds = {{"1", {1331238991}}}}, 6, 1, 10).empty());
  }
}
