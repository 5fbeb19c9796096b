// One replication of a model in the caller's hands: to embed it, look into it, or make its decisions.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sojourn/components/decision_point.hpp"
#include "sojourn/model/model_type.hpp"

namespace sojourn {

/// Which replication a ModelRun is. Each member means what it does in a Study.
struct ModelRunOptions {
  std::vector<std::string> params = {};  ///< Each is "name=value".
  std::uint64_t seed = 123456789;        ///< Starts every stream.
  Engine engine = Engine::xoshiro;       ///< The generator behind the streams.
  std::uint64_t replication = 0;         ///< Each number gives independent streams from the same seed.
  bool antithetic = false;               ///< Puts 1 - u for u.
};

/// What a ModelRun does for a model of any class. Any number may exist, each used by one thread at a time.
class ModelRunBase {
 public:
  /// Makes and starts the model, and runs no event. Throws InputError for a bad parameter.
  ModelRunBase(const detail::ModelType& type, const ModelRunOptions& options);

  /// The model, and through it the simulation. However that is run, the warm-up ends at `warmup`.
  Model& model() const;
  /// Drops the model, and makes and starts that replication, with no parameter parsed or table read again.
  void restart(std::uint64_t replication);

  /// Runs on to `until`, or to the model's own end, with the default choices.
  void finish();
  /// The metrics so far. At the end, they are those that a study has of this replication.
  Report report() const;
  /// What one metric has added up since the warm-up: a count, the area under a time average, the sum of a
  /// tally, or a plain value. It is cheap enough for every step. Throws InputError if there is no such
  /// metric.
  double total(std::string_view metric) const;

  /// Runs up to the next `ask` at a DecisionPoint, and gives its observation; or nothing, once the run has
  /// ended. If the run goes on in any way with no `decide`, the default is chosen.
  std::optional<std::vector<double>> next_decision();
  /// The point that is asking. This and the next two throw Error if none is.
  const DecisionPoint& asking() const;
  /// What the model's own rule would choose.
  int default_choice() const;
  /// Answers. Throws Error, and leaves the question open, if there is no such choice.
  void decide(int choice, SourceLine where = SourceLine::here());

 private:
  struct State;
  std::unique_ptr<State, void (*)(const State*)> state_;  // With its deleter, so that moves need no State.
};

/// A started replication of the model M: `ModelRun<Bank> run{{.params = {"tellers=3"}}};
/// run->sim.run_until(60);`
template <class M>
class ModelRun : public ModelRunBase {
 public:
  /// Throws InputError for a bad parameter.
  explicit ModelRun(const ModelRunOptions& options = {}) : ModelRunBase(detail::model_type<M>(), options) {}

  /// The model.
  M& operator*() const { return static_cast<M&>(model()); }
  /// The model's members.
  M* operator->() const { return &**this; }
};

}  // namespace sojourn
