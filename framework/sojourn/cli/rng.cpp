// `sojourn rng`, and its commands `draw`, `seeds` and `test`: what the engines give.
#include <fmt/format.h>

#include <array>
#include <bit>

#include "sojourn/cli/commands.hpp"
#include "sojourn/model/input_cache.hpp"
#include "sojourn/random/audit/audit.hpp"
#include "sojourn/random/engines/lehmer.hpp"
#include "sojourn/system/output_file.hpp"
#include "sojourn/system/process.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

// Writes what `append` adds, `count` times. A reader that has had enough and closes the pipe is no fault.
template <class Append>
int write_items(std::uint64_t count, Append append) try {
  const system::File output(system::Standard::output);
  std::string buffer;
  for (std::uint64_t i = 0; i < count; ++i) {
    append(buffer);
    if (buffer.size() < 65536 && i + 1 < count) continue;
    output.write(buffer);
    buffer.clear();
  }
  return 0;
} catch (const system::Failure& failure) {
  if (failure.is(std::errc::broken_pipe)) return 0;
  throw Error(fmt::format("cannot write to standard output: {}", failure.what()));
}

int rng_draw(const Invocation& call) {
  StreamOptions options;
  std::uint64_t count = 10, index = 0;
  bool integers = false, raw = false;
  const Usage usage{"[DISTRIBUTION]",
                    {{"--count N", &count, "how many (default 10; with --raw, no end)"},
                     {"--index K", &index, "the stream's number (default 0)", {}, 0, INT64_MAX},
                     {"--antithetic", &options.antithetic, "put 1 - u for u"},
                     {"--integers", &integers, "print the engine's own whole-number outputs"},
                     {"--raw", &raw, "write 8 random bytes for each count, for a test battery"}},
                    {"sojourn rng draw 'lognormal(mean=5, sd=2)' --count 1000",
                     "sojourn rng draw --engine lehmer --seed 1 --integers",
                     "sojourn rng draw --raw | dieharder -a -g 200"},
                    [](const Words& /*words*/) { return describe_distributions(); }};
  const Arguments given = read_rng_arguments(call, usage, options);
  const bool named = !given.words.empty();
  if (raw + integers + given.words.size() > 1)
    throw InputError("rng draw takes only one of --integers, --raw and a distribution, which needs quotes");
  if (integers && options.antithetic) throw InputError("--antithetic does not apply to --integers");
  if (raw && system::is_terminal(system::Standard::output))
    throw InputError("--raw writes bytes; send them to a pipe or a file");
  if (lehmer_of(options.engine) && index >= Lehmer::streams)
    throw InputError("--index: the streams of " + to_string(options.engine) + " are 0 to 255");
  options.stream_indices = {{std::to_string(index), index}};
  Streams streams(options);
  Stream& stream = streams.get(std::to_string(index));

  const ParsedDistribution law = InputCache().distribution(named ? given.words[0] : "uniform(0,1)", "");
  for (const auto& summary : law.notes.summaries) say("read", summary);
  for (const auto& warning : law.notes.warnings) say("warning", warning);
  return write_items(raw && !given.has("--count") ? UINT64_MAX : count, [&](std::string& out) {
    if (raw)
      out.append(std::bit_cast<std::array<char, 8>>(stream()).data(), 8);
    else if (integers)
      out += std::to_string(Variates::output(stream)) + '\n';
    else
      out += number_text(stream.draw(law.distribution)) + '\n';
  });
}

int rng_seeds(const Invocation& call) {
  StreamOptions options;
  std::uint64_t count = 8;
  const Usage usage{.flags = {{"--streams N", &count, "how many (default 8)", {}, 1, 100'000}},
                    .examples = {"sojourn rng seeds --engine lehmer --seed 12345 --streams 4"}};
  read_rng_arguments(call, usage, options);
  const std::vector<StreamSeed> seeds = planted_seeds(options, count);
  auto seed = seeds.begin();
  return write_items(count, [&](std::string& out) { out += spell_state(seed++->state) + '\n'; });
}

int rng_test(const Invocation& call) {
  StreamOptions options;
  const bool only_one = read_rng_arguments(call, {}, options).has("--engine");
  bool wrong = false;
  for (const auto& [engine, what, expected, found] : known_answers()) {
    if (only_one && engine != options.engine) continue;
    wrong |= found != expected;
    print(fmt::format("{:6} {:13} {}: {}{}\n", found == expected ? "ok" : "WRONG", to_string(engine), what,
                      found, found == expected ? "" : ", but it should be " + expected));
  }
  print(wrong ? "Some answers are wrong. Do not trust this build.\n" : "Every answer is right.\n");
  return wrong ? 1 : 0;
}

}  // namespace

Arguments read_rng_arguments(const Invocation& call, Usage usage, StreamOptions& options) {
  usage.flags.insert(usage.flags.begin(), {engine_flag(options.engine), seed_flag(options.seed)});
  Arguments given = read_arguments(call, usage);
  if (given.seed_from_clock()) say("", fmt::format("seed {}", options.seed));
  check_stream_options(options);
  return given;
}

std::vector<StreamSeed> planted_seeds(const StreamOptions& options, std::uint64_t count) {
  if (lehmer_of(options.engine) && count > Lehmer::streams)
    throw InputError("--streams: " + to_string(options.engine) + " has only 256 streams");
  std::vector<StreamSeed> seeds(count);
  for (std::uint64_t k = 0; k < count; ++k)
    seeds[k] = {std::to_string(k), Stream(options.engine, options.seed, k).state()};
  return seeds;
}

int rng_command(const Invocation& call) {
  const std::vector<Subcommand> commands{
      {"draw", rng_draw, "Prints variates, one a line, at full precision; by default uniform(0,1)."},
      {"seeds", rng_seeds, "Prints the first state of each numbered stream, as --stream-seed takes it."},
      {"jump", rng_jump, "Finds the jump multiplier that splits a Lehmer generator into streams."},
      {"period", rng_period, "Gives the period of the Lehmer generator x = A x mod M."},
      {"audit", rng_audit,
       "Says whether streams started from these seeds are independent; if not, the status is 1.\n"
       "A SEED is one number, or a state with commas. With none, it audits the streams that --seed plants."},
      {"test", rng_test, "Checks every engine, or that of --engine, against its known answers."}};
  return run_subcommand(call, {"COMMAND"}, commands);
}

}  // namespace sojourn::detail
