// Runs replications at the points of a search, within its budget, and keeps their scores up to date.
//
// Every point gets the same replications in the same order, so that points are compared on common random
// numbers. In the long run, each point starts with short runs, and starts afresh with runs twice as long
// when those do not settle. Such a run counts twice against the budget.
#pragma once

#include <algorithm>
#include <map>

#include "sojourn/search/problem.hpp"
#include "sojourn/study/study_runner.hpp"

namespace sojourn::detail {

using Points = std::vector<std::uint64_t>;

struct SampledPoint {
  bool usable() const { return refusal.empty() && score.exact_excess == 0; }
  std::uint64_t count() const { return round.runs(); }
  std::uint64_t work() const { return round.runs() << doublings; }  ///< What its runs took of the budget.
  /// Fewer runs than these often look unsettled by chance.
  bool needs_longer_runs() const { return count() >= 16 && !score.overall().settled(); }
  /// Its cost less another's. To keep them paired, it leaves out the other's later runs, as far as it can.
  Evidence cost_over(const SampledPoint& other) const;

  std::uint64_t number = 0;
  std::string refusal;  ///< Why the point cannot be the best, whatever further replications give; or empty.
  Time warmup = 0;
  int doublings = 0;  ///< Of the length of its runs.
  Round round;
  Score score;
  PointRank rank{.exact_excess = forever};
  std::map<std::size_t, Evidence> earlier_costs;  ///< By the number of runs that it then had.
};

class PointSampler {
 public:
  /// Its replications are numbered from `first_index`.
  PointSampler(StudyRunner& runner, std::uint64_t first_index)
      : plan(runner.plan), runner_(runner), first_index_(first_index) {}

  /// Learns the question and the model's metrics. False if the study was cut short. Throws InputError if a
  /// name is unknown, or if the model refuses the values that were set, or every point that is tried.
  bool start();

  /// What is known of a point. It runs nothing.
  SampledPoint& at(std::uint64_t number);

  /// Brings each usable point up to `count` replications. False, with none run, if that would take the total
  /// past `limit`; and false if the study was cut short.
  bool sample(const Points& numbers, std::size_t count, std::uint64_t limit);

  /// Whether more of the budget could tell more of a point. Longer runs must stay within `--max-events`.
  bool can_go_on(const SampledPoint& point) const;

  /// Drops a point's runs. Its next ones are 2^`doublings` times as long as the first.
  void restart(SampledPoint& point, int doublings) const;

  /// Sorts points by their rank, and drops those that are listed twice.
  void sort(Points& numbers);
  bool cut_short() const { return runner_.cut_short(); }

  const Plan& plan;
  SearchProblem problem{plan.study.minimize.empty() ? -1.0 : 1.0, *plan.objective, plan.constraints};
  /// The replications that each candidate starts with.
  std::uint64_t first_count = std::clamp<std::uint64_t>(plan.study.budget / 50, 3, 10);
  std::uint64_t home =
      0;  ///< The point nearest to the values that the user set, or else to the model's defaults.
  std::optional<Pace> pace;  ///< Set if the question is the long run.
  std::uint64_t used = 0;    ///< Of the budget.
  std::map<std::uint64_t, SampledPoint> points;

 private:
  void rescore(SampledPoint& point) const;
  void run(const std::vector<Work>& work, const std::function<void(const Outcome&)>& take);

  StudyRunner& runner_;
  std::uint64_t first_index_;
  std::vector<std::string> metrics_;  // those that the rounds keep; empty until the first run has shown them
};

}  // namespace sojourn::detail
