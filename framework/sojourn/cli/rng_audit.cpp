// `sojourn rng audit`: reads seeds, and prints the audit's checks, faults and verdict.
#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "sojourn/cli/commands.hpp"
#include "sojourn/random/audit/audit.hpp"
#include "sojourn/random/engines/generator.hpp"
#include "sojourn/random/engines/lehmer.hpp"
#include "sojourn/report/html/lattice_page.hpp"
#include "sojourn/system/output_file.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

// Named 1, 2, 3 ... by their places.
std::vector<StreamSeed> typed_seeds(const Words& words, Engine engine) {
  if (words.size() < 2 || words.size() > most_audited_seeds)
    throw InputError(fmt::format("rng audit takes from 2 to {} seeds, between spaces", most_audited_seeds));
  std::vector<StreamSeed> seeds;
  for (std::string_view word : words) {
    StreamSeed& seed = seeds.emplace_back(StreamSeed{std::to_string(seeds.size() + 1), {}});
    if (word.ends_with(',')) word.remove_suffix(1);  // a list pasted from a paper
    explained("seed " + seed.name, [&] {
      for (const std::string& part : split_outside_brackets(word, ',')) {
        if (!read_unsigned(part)) throw InputError("'" + part + "' is not a whole number from 0 to 2^64 - 1");
        seed.state.push_back(*read_unsigned(part));
      }
      check_state(engine, seed.state);
    });
  }
  return seeds;
}

}  // namespace

int rng_audit(const Invocation& call) {
  StreamOptions options;
  std::uint64_t streams = 16, draws = 0;
  std::string report;
  const Usage usage{
      "[SEED...]",
      {{"--streams N", &streams, "how many planted streams to audit (default 16)", {}, 2, most_audited_seeds},
       {"--draws N", &draws, "on lehmer and ran0, how many numbers each stream must have to itself", {}, 1},
       {"--report FILE.html", &report, "write a page with lattice plots of pairs and triples"}},
      {"sojourn rng audit --engine ran0 1 2 3 4 5 --report seeds.html",
       "sojourn rng audit --engine lehmer --streams 256"}};
  const Arguments given = read_rng_arguments(call, usage, options);
  const Engine engine = options.engine;
  const bool typed = !given.words.empty();
  if (typed && (given.has("--streams") || given.has("--seed")))
    throw InputError("rng audit takes a list of seeds, or --seed and --streams, but not both");
  const auto seeds = typed ? typed_seeds(given.words, engine) : planted_seeds(options, streams);
  if (draws > 0 && !lehmer_of(engine))
    throw InputError("--draws needs --engine lehmer or ran0, where distances are known");
  std::optional<OutputFile> page;
  if (!report.empty()) page.emplace(report);

  Audit audit = audit_seeds(seeds, {.engine = engine, .draws = draws});
  constexpr std::size_t most_shown = 24;
  const bool bad = !audit.faults.empty(), too_long = draws > 0 && draws > lehmer_of(engine)->stream_gap;
  for (const Fault& fault : std::span(audit.faults).first(std::min(audit.faults.size(), most_shown)))
    audit.checks.push_back(fmt::format("Fault: {} {}.", name_streams(seeds, fault.streams), fault.evidence));
  if (audit.faults.size() > most_shown) audit.checks.emplace_back("There are more faults than these.");
  const std::string name = to_string(engine);
  std::string verdict = "These seeds are good for " + name + ": no check found a fault.";
  if (bad)
    verdict = "These seeds are bad for " + name + ": their streams are correlated, which can bias a run. " +
              (too_long ? "For runs this long, use --engine xoshiro or mrg32k3a."
                        : "Give one --seed, and let it plant the streams.");
  print(
      fmt::format("{} streams on {}\n\n{}\n\n{}\n", seeds.size(), name, joined(audit.checks, "\n"), verdict));
  if (page) {
    page->write(lattice_page(engine, seeds, audit, verdict, call.command()));
    page->commit();
  }
  return bad ? 1 : 0;
}

}  // namespace sojourn::detail
