// `sojourn rng audit`: reads seeds, and prints the audit's checks, faults and verdict.
#include <fmt/format.h>

#include <algorithm>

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

constexpr std::size_t most_faults_shown = 24;

// Named 1, 2, 3 ... by their places.
std::vector<StreamSeed> typed_seeds(const Words& words, Engine engine) {
  if (words.size() < 2 || words.size() > most_audited_seeds)
    throw InputError(fmt::format("rng audit takes from 2 to {} seeds, with spaces between them, not {}",
                                 most_audited_seeds, words.size()));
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

std::string brief_state(const State& state) {
  return state.size() <= 6 ? spell_state(state) : spell_state({state[0], state[1]}) + ",...";
}

// Seeds that suit the default engine may have been meant for the book's.
bool bad_on_lehmer(const std::vector<StreamSeed>& seeds) {
  const auto fits = [](const StreamSeed& s) {
    return s.state.size() == 1 && s.state[0] > 0 && s.state[0] < Lehmer::modulus;
  };
  return std::ranges::all_of(seeds, fits) &&
         !audit_seeds(seeds, {.engine = Engine::lehmer, .empirical = false}).faults.empty();
}

void add_plots(LatticeStudy& study, const std::vector<StreamSeed>& seeds, const Audit& audit, Engine engine) {
  std::vector<bool> plotted(seeds.size());
  std::size_t of_size[4] = {};
  for (const Fault& fault : audit.faults) {
    if (++of_size[fault.streams.size()] > most_faults_shown) continue;
    study.suspects.push_back(fault.streams);
    for (const std::size_t place : fault.streams) plotted[place] = true;
  }
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    const auto generator = Generator::make(engine, seeds[i].state, false);
    std::vector<double> draws(plotted[i] || i < 6 ? lattice_draws : 0);
    for (double& u : draws) u = generator->uniform();
    study.streams.push_back({seeds[i].name, brief_state(seeds[i].state), std::move(draws)});
  }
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
    throw InputError(
        "rng audit takes a list of seeds, or --seed and --streams to audit planted streams, but not both");
  const auto seeds = typed ? typed_seeds(given.words, engine) : planted_seeds(options, streams);
  if (draws > 0 && !lehmer_of(engine))
    throw InputError("--draws needs --engine lehmer or ran0, where distances are known");
  std::optional<OutputFile> page;
  if (!report.empty()) page.emplace(report);

  const Audit audit = audit_seeds(seeds, {.engine = engine, .draws = draws});
  LatticeStudy study{"sojourn rng audit --engine " + to_string(engine), to_string(engine),
                     "These seeds are good for " + to_string(engine) + ": no check found a fault.",
                     !audit.faults.empty(), audit.checks};
  study.command +=
      typed ? " " + joined(given.words, " ") : fmt::format(" --seed {} --streams {}", options.seed, streams);
  if (draws > 0) study.command += fmt::format(" --draws {}", draws);
  if (study.bad)
    study.verdict = fmt::format(
        "These seeds are bad for {}: their streams are correlated, which can bias a simulation. {}",
        study.engine,
        draws > 0 && draws > lehmer_of(engine)->stream_gap
            ? "For runs this long, use --engine xoshiro or mrg32k3a."
            : "Give one --seed, and let it plant the streams.");
  for (std::size_t i = 0; i < std::min(audit.faults.size(), most_faults_shown); ++i)
    study.findings.push_back(
        fmt::format("Fault: {} {}.", name_streams(seeds, audit.faults[i].streams), audit.faults[i].evidence));
  if (audit.faults.size() > most_faults_shown)
    study.findings.emplace_back("There are more faults than these.");
  if (!given.has("--engine") && bad_on_lehmer(seeds))
    study.findings.emplace_back(
        "Note: no --engine was given. On lehmer or ran0 these seeds would be a poor choice.");

  std::string text = fmt::format("{} streams on {}\n", seeds.size(), study.engine);
  for (std::size_t i = 0; typed && seeds.size() <= 16 && i < seeds.size(); ++i)
    text += fmt::format("  stream {}: {}\n", seeds[i].name, brief_state(seeds[i].state));
  print(fmt::format("{}\n{}\n\n{}\n", text, joined(study.findings, "\n"), study.verdict));
  if (page) {
    add_plots(study, seeds, audit, engine);
    page->write(lattice_page(study));
    page->commit();
  }
  return study.bad ? 1 : 0;
}

}  // namespace sojourn::detail
