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
// It takes each stage's outcomes in that list's order, so its results never depend on who ran what, or when.
// It has one scenario, or all those of `--compare`, whose rounds must be alike to be paired.
#pragma once

#include <deque>
#include <map>

#include "sojourn/study/scenario_runs.hpp"

namespace sojourn::detail {

/// Where the rounds begin, if not as the study says. A search uses it to run its winner afresh.
struct FirstRound {
  std::uint64_t run = 0, runs = 0;
  std::optional<Pace> pace = {};
};

class Inquiry {
 public:
  Inquiry(const Plan& plan, const std::vector<std::uint64_t>& points, const Recording& recording,
          const FirstRound& first);

  /// None until an outcome comes back. Work that the recording needs is only for a `local` worker.
  std::optional<Work> next(bool local);
  /// Takes outcomes in any order. Throws InputError if the flags do not suit the question.
  void accept(Outcome outcome);

  bool complete() const { return stage_ == Stage::complete; }
  /// Whether the program chooses the number of runs, as far as is known.
  bool in_rounds() const { return !plan_.goals.empty() || members_.front().pace; }
  int round() const { return in_rounds() ? members_.front().rounds : 0; }
  double stage_done() const { return static_cast<double>(entered_ + early_.size()); }
  double stage_size() const { return static_cast<double>(size()); }

  /// The scenarios that have runs, as far as they got. Leaves this spent.
  std::vector<Scenario> take_results();

  std::optional<Outcome> failure;  ///< The first in order. Nothing after it is entered.

 private:
  enum class Stage { scout, pilot, round, resample, show, complete };

  std::uint64_t size() const { return members_.size() * (to_ - from_); }
  Work work_at(std::uint64_t position) const;
  Work run_of(const ScenarioRuns& member, std::uint64_t run) const;
  void begin(Stage stage, std::uint64_t from, std::uint64_t to);
  void enter(Outcome outcome);
  void end_stage();
  void settle_question();
  void begin_round(std::uint64_t runs);
  void end_round();
  void fit_controls();
  bool go_on(const Shortfall& lack);
  void end_rounds();
  void summarize();

  const Plan& plan_;
  Recording recording_;
  FirstRound first_;
  std::deque<ScenarioRuns> members_;
  std::vector<Scenario> results_;

  Stage stage_ = Stage::scout;
  std::uint64_t from_ = 0, to_ = 0;        // the stage's runs, for each member in turn
  std::uint64_t given_ = 0, entered_ = 0;  // positions in the stage
  std::map<decltype(Work().key()), std::uint64_t> out_;
  std::map<std::uint64_t, Outcome> early_;  // those that came before their turn

  // The runs keep the sums for control variates. Antithetic pairs would cancel them.
  bool controls_ = plan_.study.controls && !plan_.study.antithetic_pairs;
  bool controls_pay_ = true;  // as far as the latest round shows
  int level_ = 0;
  std::uint64_t first_run_ = 0, runs_ = 0;            // of the present round
  std::uint64_t spent_ = 0;                           // the events of the rounds before it
  Outcome::Ending upset_ = Outcome::Ending::on_time;  // how some run of the long run ended, if not on time
};

}  // namespace sojourn::detail
