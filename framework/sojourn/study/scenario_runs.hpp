// The runs of one scenario so far: how far they can be trusted, what more they need, and their results.
#pragma once

#include <optional>
#include <set>

#include "sojourn/analysis/controls.hpp"
#include "sojourn/analysis/run_notes.hpp"
#include "sojourn/analysis/summary.hpp"
#include "sojourn/study/pace.hpp"
#include "sojourn/study/plan.hpp"

namespace sojourn::detail {

/// What a judged round lacks.
struct Shortfall {
  bool fresh_round = false;  ///< Some metric has no answer yet.
  double work = 0;  ///< How many times as much work `--precision` is likely to take; up to 1 if it is met.
  double fresh_work = 0;  ///< The same for a fresh round, whose control variates this one has chosen.
};

class ScenarioRuns {
 public:
  ScenarioRuns(const Plan& study_plan, std::uint64_t number) : plan(study_plan), point(number) {}

  /// Whether the program chooses the number of runs, as far as is known.
  bool in_rounds() const { return !plan.goals.empty() || pace; }

  /// What stands in for an answer if no round of the long run can be finished.
  void keep_scout(const Outcome& scout);

  void begin_round();
  /// Takes the round's next run. Throws InputError if `--precision` names no metric of it.
  void enter(Outcome outcome);

  /// Judges runs whose number the user chose.
  void judge_as_given();
  /// Judges a round whose size the program chose, again if it has grown. False if its runs share random
  /// numbers; it is then given up.
  bool judge_round();
  /// Falls back on the round before, whose open metrics get this doubt, if it is one.
  void give_up_round(const Doubt& why = {});
  /// The greater of its own and `lack`, that of other scenarios.
  Shortfall shortfall(Shortfall lack = {}) const;
  /// False if this round shows that control variates gain too little for the metrics that matter.
  bool controls_may_pay() const;

  bool has_sample() const;  ///< Some parameter is an empirical distribution.

  /// The rounds must have been judged. Leaves this spent.
  Scenario summarize();

  /// A round, and what was made of it.
  struct JudgedRound {
    int number = 0;  ///< From 1 up, if the program chose it.
    Round round = {};
    RunNotes notes = {};
    std::vector<Measurement> measurements = {};
    std::set<std::string> passed = {};  ///< The metrics that have passed, by its end.
    Controls controls = {};             ///< For the next round.
  };

  const Plan& plan;
  const std::uint64_t point;
  const PlannedScenario& planned = plan.scenario(point);
  std::optional<Pace> pace;  ///< Set if the question is the long run.
  Time warmup = 0;           ///< Of a horizon.
  JudgedRound latest;
  std::vector<Round> resamples;
  std::optional<RunSeries> pictures;  ///< Of a run that was repeated to draw it.

 private:
  JudgedRound before_;
  int rounds_for_values_ = 0;  // those that only the model's plain values asked for
};

}  // namespace sojourn::detail
