// Decides whether a set of seeds gives independent streams, and whether the engines are right.
#pragma once

#include "sojourn/random/streams.hpp"

namespace sojourn::detail {

inline constexpr std::size_t most_audited_seeds = 1024;

/// A pair or triple of streams that cannot be trusted together.
struct Fault {
  std::vector<std::size_t> streams;  ///< places in the list of seeds
  std::string evidence;              ///< a clause whose subject is those streams: "move in step, ..."
};

struct Audit {
  std::vector<std::string> checks;  ///< a sentence on each check made, and the worst that it saw
  std::vector<Fault> faults;        ///< one for each pair or triple; exact evidence first
};

struct AuditOptions {
  Engine engine = Engine::xoshiro;
  std::uint64_t draws = 0;  ///< how many numbers each Lehmer stream must have to itself; 0 if not known
  bool empirical = true;
};

/// Each state must have passed check_state.
Audit audit_seeds(const std::vector<StreamSeed>& seeds, const AuditOptions& options);

/// "streams a and b", "streams a, b and c".
std::string name_streams(const std::vector<StreamSeed>& seeds, const std::vector<std::size_t>& places);

/// Adds the checks that any engine allows. The others need a Lehmer engine.
void audit_empirically(const std::vector<StreamSeed>& seeds, Engine engine, Audit& audit);

/// If h1 x1 + h2 x2 + ... = 0 mod m holds for Lehmer seeds, it holds after every draw, so the streams'
/// numbers, taken side by side, lie on parallel lines or planes that are 1 / |h| apart. A short h means few
/// of them.
struct Relation {
  std::vector<std::size_t> streams;   ///< places in the list of states, rising
  std::vector<std::int64_t> factors;  ///< h, one for each stream; the first is positive
  double length() const;
};

/// The shortest relation between states i and j.
Relation pair_relation(const std::vector<std::uint64_t>& states, std::size_t i, std::size_t j);

/// Relations shorter than `limit` that need all of three states, and are no multiples of others. The search
/// stops once it has found `most`.
std::vector<Relation> triple_relations(const std::vector<std::uint64_t>& states, double limit,
                                       std::size_t most);

struct KnownAnswer {
  Engine engine;
  std::string what, expected, found;
};

/// Runs each engine, and sets what it gives beside what it should.
std::vector<KnownAnswer> known_answers();

/// A state as `--stream-seed` takes it: numbers with commas between them.
std::string spell_state(const std::vector<std::uint64_t>& state);

}  // namespace sojourn::detail
