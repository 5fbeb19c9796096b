// `sojourn rng jump` and `period`: the number theory of any Lehmer generator.
#include <fmt/format.h>

#include <numeric>

#include "sojourn/cli/commands.hpp"
#include "sojourn/random/engines/lehmer.hpp"
#include "sojourn/random/engines/modular.hpp"
#include "sojourn/system/output_file.hpp"

namespace sojourn::detail {
namespace {

void print_fact(std::string_view name, const auto& value) { print(fmt::format("{:20}{}\n", name, value)); }

// x = a x mod m, from the state `first`.
struct Recurrence {
  // Reads the flags that give it, beside the command's own.
  Arguments read(const Invocation& call, Usage usage) {
    Engine engine = Engine::lehmer;
    Flag preset = engine_flag(engine);
    preset.help = "lehmer (default) or ran0, for its multiplier and modulus";
    usage.flags.push_back(preset);
    usage.flags.push_back({"--seed N", &first, "the first state of the sequence shown (default 1)", {}, 1});
    usage.flags.push_back({"--multiplier A", &a, "the multiplier (default 48271)", {}, 1});
    usage.flags.push_back({"--modulus M", &m, "up to 2^63 (default 2147483647)", {}, 2, 1ULL << 63});
    Arguments given = read_arguments(call, usage);
    if (!lehmer_of(engine)) throw InputError("--engine: not a Lehmer generator; choose lehmer or ran0");
    if (a == 0) a = lehmer_of(engine)->multiplier;
    if (std::max(a, first) >= m) throw InputError(fmt::format("--multiplier and --seed must be below {}", m));
    if (const std::uint64_t factor = std::gcd(a, m); factor != 1)
      throw InputError(fmt::format("--multiplier and --modulus must not share the factor {}", factor));
    return given;
  }

  // A seed that shares a factor with the modulus has a shorter period than the seed 1.
  std::uint64_t period() const { return multiplicative_order(a, m / std::gcd(first, m)); }

  std::string compatibility() const {
    return fmt::format("{} (m mod a = {}, floor(m / a) = {})", modulus_compatible(a, m) ? "yes" : "no", m % a,
                       m / a);
  }

  // In full if it is short.
  std::string sequence() const {
    const std::uint64_t all = period(), shown = all <= 1000 ? all : 5;
    std::string text = std::to_string(first);
    for (std::uint64_t i = 1, x = first; i < shown; ++i)
      text += ", " + std::to_string(x = multiply_mod(a, x, m));
    return shown < all ? text + ", ..." : text;
  }

  std::uint64_t a = 0, m = Lehmer::modulus, first = 1;
};

}  // namespace

int rng_jump(const Invocation& call) {
  Recurrence base;
  std::uint64_t streams = 256, size = 0;
  const Usage usage{
      .flags = {{"--streams N", &streams, "the largest modulus-compatible jump for N (default 256)", {}, 1},
                {"--size J", &size, "use this jump instead", {}, 1}},
      .examples = {"sojourn rng jump --multiplier 3 --modulus 31 --size 6"}};
  if (base.read(call, usage).has("--streams") && size > 0)
    throw InputError("rng jump takes --streams or --size, not both");
  const std::uint64_t jump = size > 0 ? size : maximal_jump(base.a, base.m, streams);
  if (jump == 0) throw InputError("no jump is modulus-compatible; ask for fewer --streams, or give a --size");
  const Recurrence leap{power_mod(base.a, jump, base.m), base.m, base.first};
  print_fact("jump", jump);
  print_fact("jump multiplier", leap.a);
  print_fact("modulus-compatible", leap.compatibility());
  print_fact("sequence", leap.sequence());
  if (base.period() / (size > 0 ? 1 : streams) < jump)
    say("warning", fmt::format("the period is only {}, so streams this far apart overlap", base.period()));
  return 0;
}

int rng_period(const Invocation& call) {
  Recurrence r;
  r.read(call, {.examples = {"sojourn rng period --multiplier 6 --modulus 13"}});
  print_fact("period", r.period());
  print_fact("full period", r.period() == r.m - 1 ? "yes" : "no");
  print_fact("modulus-compatible", r.compatibility());
  print_fact("inverse multiplier", power_mod(r.a, multiplicative_order(r.a, r.m) - 1, r.m));
  print_fact("sequence", r.sequence());
  return 0;
}

}  // namespace sojourn::detail
