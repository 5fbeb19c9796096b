// `sojourn rng`, and its commands `draw`, `seeds` and `test`: what the engines give.
#include <fmt/format.h>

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
  if (given.words.size() > 1)
    throw InputError("rng draw takes one distribution; put it in quotes if it has spaces");
  if (raw + integers + named > 1)
    throw InputError("rng draw takes only one of a distribution, --integers and --raw");
  if (integers && options.antithetic) throw InputError("--antithetic does not apply to --integers");
  if (raw && system::is_terminal(system::Standard::output))
    throw InputError("--raw writes bytes; send them to a pipe or a file");
  if (lehmer_of(options.engine) && index >= Lehmer::streams)
    throw InputError(
        fmt::format("--index {}: the streams of {} are 0 to 255", index, to_string(options.engine)));
  options.stream_indices = {{std::to_string(index), index}};
  Streams streams(options);
  Stream& stream = streams.get(std::to_string(index));

  if (raw)
    return write_items(given.has("--count") ? count : UINT64_MAX, [&](std::string& out) {
      const std::uint64_t word = stream();
      out.append(reinterpret_cast<const char*>(&word), sizeof word);
    });
  if (integers)
    return write_items(count,
                       [&](std::string& out) { out += std::to_string(Variates::output(stream)) + '\n'; });
  const ParsedDistribution law = InputCache().distribution(named ? given.words[0] : "uniform(0,1)", "");
  for (const auto& summary : law.notes.summaries) say("read", summary);
  for (const auto& warning : law.notes.warnings) say("warning", warning);
  return write_items(count,
                     [&](std::string& out) { out += number_text(stream.draw(law.distribution)) + '\n'; });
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
  int wrong = 0;
  for (const auto& [engine, what, expected, found] : known_answers()) {
    if (only_one && engine != options.engine) continue;
    wrong += found != expected;
    print(fmt::format("{:6} {:13} {}: {}{}\n", found == expected ? "ok" : "WRONG", to_string(engine), what,
                      found, found == expected ? "" : ", but it should be " + expected));
  }
  print(wrong == 0 ? "Every answer is right.\n"
                   : fmt::format("Wrong answers: {}. Do not trust this build.\n", wrong));
  return wrong == 0 ? 0 : 1;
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
    throw InputError(
        fmt::format("--streams: {} has only 256 streams, not {}", to_string(options.engine), count));
  std::vector<StreamSeed> seeds(count);
  for (std::uint64_t k = 0; k < count; ++k)
    seeds[k] = {std::to_string(k), Stream(options.engine, options.seed, k).state()};
  return seeds;
}

int rng_command(const Invocation& call) {
  StreamOptions options;
  return run_subcommand(
      call, {"COMMAND", {engine_flag(options.engine), seed_flag(options.seed)}},
      {{"draw", rng_draw,
        "Prints variates, one a line, at full precision.\nWith no distribution they are uniform between 0 "
        "and 1."},
       {"seeds", rng_seeds,
        "Prints the state that each numbered stream starts from.\n"
        "They come one a line, from stream 0, as --stream-seed takes them."},
       {"jump", rng_jump, "Finds the jump multiplier that splits a Lehmer generator into streams."},
       {"period", rng_period, "Gives the period of the Lehmer generator x = A x mod M."},
       {"audit", rng_audit,
        "Says whether streams started from these seeds are independent.\n"
        "A SEED is one number, or a whole state with commas. With none, it audits the streams that --seed "
        "plants.\nThe exit status is 1 if the seeds are bad."},
       {"test", rng_test,
        "Checks every engine against its known answers.\n"
        "With --engine it checks only that one. Each answer has its own seed, so --seed has no effect."}});
}

}  // namespace sojourn::detail
