// A study that has been checked, with its grid and the parameters of each scenario. A Study holds text as a
// user types it. The plan parses each such text once, and all later steps go by its typed members.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <mutex>
#include <set>

#include "sojourn/replication/run_setup.hpp"
#include "sojourn/study/expression.hpp"
#include "sojourn/study/grid.hpp"
#include "sojourn/study/study_flags.hpp"

namespace sojourn::detail {

struct Plan;

struct PlannedScenario {
  /// Makes a model that is never started, to learn its parameters and its theory. Throws InputError.
  PlannedScenario(const Plan& plan, std::uint64_t point);

  Parameters parameters;  // Closed, so replications on any thread may ask it for values.
  RunSetup setup;
  Exact exact;
  std::set<std::string> streams;  ///< Those mentioned before the start, if the study sets any by name.
  std::set<std::string> files;    ///< Those that the model read as it was made.
};

/// A target of `--precision`.
struct Goal {
  double wanted(double mean) const { return half_width * (relative ? std::abs(mean) : 1); }

  std::string text, metric;
  double half_width;
  bool relative;
};

struct Plan {
  /// `program` is how a shell starts this model: "sojourn run ssq". Throws InputError.
  Plan(const ModelType& model, Study study, std::string program);

  /// Made when it is first asked for, by any thread. Throws InputError if the model refuses the point.
  const PlannedScenario& scenario(std::uint64_t point) const;
  /// Why the model refuses the point; empty if it does not.
  std::string refusal(std::uint64_t point) const;

  /// Whether the study looks for the best point, and does not run them all.
  bool searches() const { return !study.minimize.empty() || !study.maximize.empty(); }

  /// Whether `--precision` names it.
  bool is_goal(const std::string& metric) const {
    return std::ranges::count(goals, metric, &Goal::metric) > 0;
  }
  /// Whether the results show it. A round also has the parents of the chosen metrics.
  bool shows(std::string_view metric) const {
    return choice.has(metric) ||
           (metric.ends_with(".rate") && choice.has(metric.substr(0, metric.size() - 5)));
  }
  /// Whether control variates are judged by what they gain for it.
  bool matters(const MetricLabel& label) const {
    return goals.empty() ? !label.detail && shows(label.name) : is_goal(label.name);
  }

  /// The most events for a scenario whose effort the program chooses.
  std::uint64_t most_events() const { return study.max_events > 0 ? study.max_events : 400'000'000; }

  /// The command that runs the whole study.
  std::string command() const;

  /// The command that runs one scenario, with the flags of `alone`.
  std::string scenario_command(Study alone, std::uint64_t scenario) const;

  /// The command that runs one replication alone, once its number is put at the end.
  std::string replay_command(const Work& work) const;

  /// Lines that state all that a replication's result depends on. Reads the input files.
  std::string identity() const;

  ModelType model;
  Study study;
  std::string program;
  StreamOptions streams{study.seed,       study.engine,         study.replication,
                        study.antithetic, study.stream_indices, study.stream_seeds};
  std::string replay_flags = flags_text(study, {Effect::streams, Effect::limit});
  Assignments fixed;  ///< The parameters that have one value.
  Grid grid;
  std::shared_ptr<InputCache> inputs = std::make_shared<InputCache>();

  /// The points that are checked at the start: all of a sweep's, and enough of a search's to name every file.
  std::vector<std::uint64_t> checked;

  std::vector<Goal> goals;
  std::optional<Expression> objective;  ///< Of a search.
  std::vector<Constraint> constraints;
  std::vector<std::string> seed_warnings;  ///< Of the streams whose first state was set by hand.
  MetricChoice choice;
  Measures measures;  ///< Times are in the model's unit. A cycle is a whole number of periods.

 private:
  mutable std::mutex mutex_;
  mutable std::map<std::uint64_t, PlannedScenario> scenarios_;
};

/// Throws InputError if the flags do not fit together.
void check_plan(const Plan& plan);

}  // namespace sojourn::detail
