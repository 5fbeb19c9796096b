// The values that each engine's authors give for checking an implementation.
#include <fmt/ranges.h>

#include "sojourn/random/audit/audit.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

std::string outputs_of(Engine engine, const std::vector<std::uint64_t>& state, int skipped, int count) {
  Stream stream(engine);
  stream.set_state(state);
  std::vector<std::uint64_t> outputs(skipped + count);
  for (std::uint64_t& output : outputs) output = Variates::output(stream);
  return spell_state({outputs.begin() + skipped, outputs.end()});
}

std::string start_of(Engine engine, std::uint64_t seed, std::uint64_t index, std::uint64_t replication = 0) {
  Streams streams(
      {.seed = seed, .engine = engine, .replication = replication, .stream_indices = {{"", index}}});
  return spell_state(streams.get("").state());
}

}  // namespace

std::string spell_state(const std::vector<std::uint64_t>& state) {
  return fmt::format("{}", fmt::join(state, ","));
}

std::vector<KnownAnswer> known_answers() {
  using enum Engine;
  return {
      {xoshiro, "first outputs from state 1,2,3,4", "41943041,58720359,3588806011781223",
       outputs_of(xoshiro, {1, 2, 3, 4}, 0, 3)},
      {lehmer, "10,000th state from 1", "399268537", outputs_of(lehmer, {1}, 9999, 1)},
      {lehmer, "stream 3 of seed 123456789", "281668658", start_of(lehmer, 123456789, 3)},
      {ran0, "10,000th state from 1", "1043618065", outputs_of(ran0, {1}, 9999, 1)},
      {ran0, "stream 1 of seed 1", "36563", start_of(ran0, 1, 1)},
      {mrg32k3a, "first number from seed 12345", "0.12701112204657714",
       number_text(Stream(mrg32k3a, 12345).random())},
      {mrg32k3a, "second stream of seed 12345",
       "3692455944,1366884236,2968912127,335948734,4161675175,475798818", start_of(mrg32k3a, 12345, 1)},
      {mrg32k3a, "second substream of seed 12345",
       "870504860,2641697727,884013853,339352413,2374306706,3651603887", start_of(mrg32k3a, 12345, 0, 1)},
      {mt19937, "first outputs from seed 5489", "3499211612,581869302,3890346734",
       outputs_of(mt19937, {5489}, 0, 3)},
      {mt19937, "10,000th output from seed 5489", "4123659995", outputs_of(mt19937, {5489}, 9999, 1)},
      {mt19937_1998, "first outputs from seed 4357", "3510405877,4290933890,2191955339",
       outputs_of(mt19937_1998, {4357}, 0, 3)},
  };
}

}  // namespace sojourn::detail
