// All the runs that answer one question, in the order that they need.
//
// An inquiry goes through stages, each a list of work that is known in advance:
//
//   scout      If the model says nothing of an end: does it have one? That settles the question.
//   pilot      On a horizon with `warmup=auto`.
//   round      The replications. If the program chooses the effort, fresh rounds follow, each with at least
//              twice the work, until every metric has an answer or the cap is reached.
//   resample   For `--input-error`.
//   show       The last round again, where files or pictures are wanted of it.
//
// It has one scenario, or all those of `--compare`, whose rounds must be alike to be paired.
#pragma once

#include <deque>
#include <functional>

#include "sojourn/study/scenario_runs.hpp"

namespace sojourn::detail {

/// Where the rounds begin, if not as the study says. A search uses it to run its winner afresh.
struct FirstRound {
  std::uint64_t run = 0, runs = 0;
  std::optional<Pace> pace = {};
};

/// Work that is known in advance. Its outcomes are entered in its order, so that results never depend on who
/// ran what, or when.
struct WorkList {
  std::uint64_t size = 0;
  std::function<Work(std::uint64_t position)> at = {};
  /// False, with the outcome left as it is, for a failure that ends the study. A run that was cut short is
  /// entered only if it is all the work.
  std::function<bool(Outcome&)> enter = {};
  std::function<WorkList()> then = {};  ///< Gives the list that follows, if any does.
  int round = 0;                        ///< As in Progress.
};

class Inquiry {
 public:
  /// Of `count` scenarios, from `point` on.
  Inquiry(const Plan& plan, std::uint64_t point, std::size_t count, const Recording& recording,
          const FirstRound& first);

  /// The first stage, which leads to the others. They throw InputError if the flags do not suit the question.
  WorkList start();

  /// The scenarios that have runs, as far as they got. Leaves this spent.
  std::vector<Scenario> take_results();

 private:
  enum class Stage { scout, pilot, round, resample, show };

  WorkList begin(Stage stage, std::uint64_t from, std::uint64_t to, WorkList (Inquiry::*then)());
  Work work_of(const ScenarioRuns& member, std::uint64_t run) const;
  bool enter(Outcome& outcome);

  WorkList pilot();
  WorkList first_round();
  WorkList begin_round(std::uint64_t runs);
  WorkList end_round();
  bool fit_controls();
  WorkList go_on(const Shortfall& lack, bool controls_pay);
  WorkList resample();
  WorkList show();
  WorkList summarize();

  const Plan& plan_;
  Recording recording_;
  FirstRound first_;  // Its `run` moves on to the first of the present round.
  std::deque<ScenarioRuns> members_;
  std::vector<Scenario> results_;

  Stage stage_ = Stage::scout;
  bool extends_ = false;  // The stage adds runs to a round.
  // The round's runs keep the sums for control variates. Antithetic pairs would cancel them.
  bool controls_ = plan_.study.controls && !plan_.study.antithetic_pairs;
  int level_ = 0;
  std::uint64_t runs_ = 0;                            // of the present round
  std::uint64_t spent_ = 0;                           // the events of the rounds before it
  Outcome::Ending upset_ = Outcome::Ending::on_time;  // how some run of the long run ended, if not on time
};

}  // namespace sojourn::detail
