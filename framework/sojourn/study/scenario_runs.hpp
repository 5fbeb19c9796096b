// The runs of one scenario so far: how far they can be trusted, what more they need, and their results.
#pragma once

#include <optional>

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
  ScenarioRuns(const Plan& plan, std::uint64_t number)
      : point(number), planned(plan.scenario(number)), plan_(plan) {}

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
  Shortfall shortfall() const;
  /// False if this round shows that control variates gain too little for the metrics that matter.
  bool controls_may_pay() const;

  const Round& round() const { return latest_.judged.round; }
  std::uint64_t runs() const { return round().runs(); }
  bool has_sample() const;  ///< Some parameter is an empirical distribution.

  /// The rounds must have been judged. Leaves this spent.
  Scenario summarize();

  const std::uint64_t point;
  const PlannedScenario& planned;
  std::optional<Pace> pace;  ///< Set if the question is the long run.
  Time warmup = 0;           ///< Of a horizon.
  int rounds = 0;            ///< How many the program chose.
  Controls next_controls;    ///< For the next round.
  std::vector<Round> resamples;
  std::optional<RunSeries> pictures;  ///< Of a run that was repeated to draw it.

 private:
  struct Stage {
    JudgedRound judged;
    RunNotes notes;
    RoundJudge judge;   // as it was before this round
    Controls controls;  // from the round before
    int number = 0;
  };

  bool is_goal(const std::string& metric) const;
  bool is_chosen(std::string_view metric) const;
  bool shares_numbers() const;
  bool matters(const MetricLabel& label) const;
  Question question() const;
  std::string gain_in_words() const;
  std::string method(const Scenario& scenario) const;
  void add_findings(Scenario& scenario) const;

  const Plan& plan_;
  Stage latest_, before_;
  RoundJudge judge_;
  int rounds_for_values_ = 0;  // those that only the model's plain values asked for
};

}  // namespace sojourn::detail
