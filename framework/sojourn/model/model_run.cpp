// Keeps a model's parameters and its instance, and pauses it at decisions.
#include "sojourn/model/model_run.hpp"

#include <cmath>
#include <utility>

#include "sojourn/error.hpp"
#include "sojourn/input/trace.hpp"
#include "sojourn/model/instance.hpp"
#include "sojourn/model/parameters.hpp"

namespace sojourn {

struct ModelRunBase::State {
  detail::ModelType type;
  detail::Parameters parameters;
  ModelRunOptions options;
  detail::Steering asked = {};
  std::unique_ptr<detail::Instance> instance = {};

  detail::Ask& question() {
    if (asked.empty() || !asked.front().shown)
      throw Error("no decision is open: call next_decision(), and see that it gives one");
    return asked.front();
  }
};

ModelRunBase::ModelRunBase(const detail::ModelType& type, const ModelRunOptions& options)
    : state_(nullptr, [](const State* state) { delete state; }) {
  const detail::Assignments given = detail::read_assignments(options.params);
  detail::ModelType timed = type;
  if (type.time_unit.empty() && detail::names_trace_in_seconds(given)) timed.time_unit = "second";
  state_.reset(new State{timed, {timed, given}, options});
  if (std::isnan(state_->parameters.warmup()))
    state_->parameters.refuse("warmup", "only a study can choose it; give a time");
  restart(options.replication);
}

Model& ModelRunBase::model() const { return state_->instance->model(); }

void ModelRunBase::restart(std::uint64_t replication) {
  State& state = *state_;
  const SimulationOptions options{state.options.seed, state.options.engine, replication,
                                  state.options.antithetic};
  state.instance = std::make_unique<detail::Instance>(state.type, state.parameters, options);
  state.parameters.close();
  state.instance->start(state.parameters.warmup());
}

void ModelRunBase::finish() {
  const Time until = state_->parameters.until();
  if (!model().sim.stopped() && model().sim.now() <= until) state_->instance->advance(UINT64_MAX, until);
}

Report ModelRunBase::report() const { return state_->instance->last_report(); }

double ModelRunBase::total(std::string_view metric) const { return state_->instance->total(metric); }

std::optional<std::vector<double>> ModelRunBase::next_decision() {
  detail::Steering& asked = state_->asked;
  if (!asked.empty() && asked.front().shown) asked.pop_front();
  if (asked.empty()) {
    struct Restore {
      detail::Steering*& steering;
      ~Restore() { steering = nullptr; }
    } const restore{state_->instance->scheduler().steering = &asked};
    finish();
  }
  if (asked.empty()) return std::nullopt;
  asked.front().shown = true;
  return std::move(asked.front().observation);
}

const DecisionPoint& ModelRunBase::asking() const { return *state_->question().point; }

int ModelRunBase::default_choice() const { return state_->question().choice; }

void ModelRunBase::decide(int choice, SourceLine where) {
  asking().check(choice, where);
  state_->question().choice = choice;
  state_->asked.pop_front();
}

}  // namespace sojourn
