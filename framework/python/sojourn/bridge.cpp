// The C functions through which environment.py steers a model. They are linked with its object file.
//
// A model's source ends in a main function that hands its class to the command line. This file stands in for
// the command line, so calling that main tells it the class.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <exception>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sojourn/cli/main.hpp"
#include "sojourn/error.hpp"
#include "sojourn/model/model_run.hpp"

namespace {

using sojourn::Error;
using sojourn::detail::ModelType;
using Main = int (*)(int, char**);

thread_local std::vector<ModelType> offered;
thread_local std::string message;

// Leaves main before it can print or exit.
struct LeaveMain {};

ModelType model_of(Main main, const std::string& name) {
  std::string program = name;
  char* arguments[] = {program.data(), nullptr};
  offered.clear();
  try {
    main(1, arguments);
  } catch (const LeaveMain&) {  // NOLINT(bugprone-empty-catch): it has done all that is wanted of it.
  }
  const auto found = std::ranges::find(offered, name, &ModelType::name);
  if (found == offered.end()) throw Error("main did not call sojourn::main for " + name);
  return *found;
}

// environment.py has the same numbers.
enum Status { failed = -1, asking, terminated, truncated };
enum Place { reward, now, default_choice, choices, size, first_observed };

struct Episodes {
  Main main;
  std::string name, cost;
  sojourn::ModelRunOptions options;
  std::optional<ModelType> type = {};
  std::optional<sojourn::ModelRunBase> run = {};
  double total = 0;
  std::vector<double> shown = {};  // Python reads it in place, so once it has a size it keeps that.

  Status reset(std::uint64_t seed, std::uint64_t replication) {
    if (!type) type = model_of(main, name);
    if (!run || seed != options.seed) {
      options.seed = seed;
      options.replication = replication;
      run.emplace(*type, options);
    } else {
      run->restart(replication);
    }
    if (advance() != asking) throw Error(name + " ended without asking for a decision");
    read_cost();
    total = 0;  // The first step bears what came before it, so that the rewards add up to the run's total.
    return asking;
  }

  Status step(int choice) {
    run->decide(choice);
    const Status status = advance();
    read_cost();
    if (status == asking) return status;
    message.clear();
    const sojourn::Report report = run->report();
    for (const sojourn::Finding& finding : report.findings()) message += finding.text + "\n";
    return status;
  }

  Status advance() {
    const auto observation = run->next_decision();
    const sojourn::Simulation& sim = run->model().sim;
    if (observation) show(*observation);
    if (!shown.empty()) shown[now] = sim.now();
    return observation ? asking : sim.stopped() || sim.idle() ? terminated : truncated;
  }

  void show(const std::vector<double>& observation) {
    const sojourn::DecisionPoint& point = run->asking();
    if (shown.empty()) {
      shown.resize(first_observed + observation.size());
      shown[choices] = point.choices();
      shown[size] = static_cast<double>(observation.size());
    }
    if (point.choices() != shown[choices] || first_observed + observation.size() != shown.size())
      throw Error(point.name() + " has other choices, or a longer or shorter observation, than the first " +
                  "decision had; in an environment all must be alike");
    shown[default_choice] = run->default_choice();
    std::ranges::copy(observation, shown.begin() + first_observed);
  }

  void read_cost() {
    const double before = std::exchange(total, run->total(cost));
    if (!std::isfinite(total)) throw Error(cost + " has no finite total; name a metric that adds up");
    shown[reward] = before - total;
  }
};

// No exception may reach Python.
template <class Action>
int guarded(Episodes& episodes, Action action) {
  try {
    return action();
  } catch (const std::exception& error) {
    message = error.what();
  } catch (...) {
    message = "the model threw something that is not a std::exception";
  }
  episodes.run.reset();
  return failed;
}

}  // namespace

int sojourn::detail::program_main(const std::vector<ModelType>& models, int /*argc*/,
                                  const char* const* /*argv*/) {
  offered = models;
  throw LeaveMain{};
}

int sojourn::detail::model_main(const ModelType& model, int argc, const char* const* argv) {
  return program_main({model}, argc, argv);
}

extern "C" {

void* sojourn_open(Main main, const char* name, const char* cost, const char* const* params, int count) {
  return new Episodes{main, name, cost, {.params = std::vector<std::string>(params, params + count)}};
}

int sojourn_reset(void* handle, std::uint64_t seed, std::uint64_t replication) {
  Episodes& episodes = *static_cast<Episodes*>(handle);
  return guarded(episodes, [&] { return episodes.reset(seed, replication); });
}

int sojourn_step(void* handle, int choice) {
  Episodes& episodes = *static_cast<Episodes*>(handle);
  return guarded(episodes, [&] { return episodes.step(choice); });
}

const double* sojourn_shown(void* handle) { return static_cast<Episodes*>(handle)->shown.data(); }

// Why this thread's last call failed; or, if it ended an episode, that run's findings.
const char* sojourn_message() { return message.c_str(); }

void sojourn_close(void* handle) { delete static_cast<Episodes*>(handle); }
}
