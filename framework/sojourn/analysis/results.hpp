// The results of a study, as plain data. A number that does not exist is NaN.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sojourn/metrics/report.hpp"
#include "sojourn/model/parameter.hpp"
#include "sojourn/model/theory.hpp"
#include "sojourn/replication/flow/run_pictures.hpp"
#include "sojourn/stats/intervals.hpp"

namespace sojourn {
namespace detail {

struct StreamSummary {
  std::string name;
  std::optional<std::uint64_t> index;  ///< None where streams are not numbered.
  std::string first_state;
  std::optional<std::uint64_t> draws;  ///< None where the engine does not count them.
};

/// A closer look at a scenario's first replication.
struct FirstRunSummary {
  double end = 0;      ///< The time at which it ended.
  bool random = true;  ///< Whether it drew any random number.
  std::vector<Histogram> histograms;
  std::vector<StreamSummary> streams;  ///< The first 100.
  RunSeries over_time;                 ///< Empty after the first 12 scenarios.
};

}  // namespace detail

/// What a scenario's numbers are the answer to.
struct Question {
  /// The two sorts of question.
  enum class Kind {
    long_run,  ///< What the model gives once its start has been forgotten.
    horizon,   ///< What it gives from its start, or a warm-up, to its end.
  };

  Kind kind = Kind::horizon;  ///< Which it is.
  std::string text;           ///< In words.
};

/// Why there is no number, or no interval.
struct Withheld {
  std::string rule;  ///< Such as "growth"; docs/trust.md lists them.
  std::string text;  ///< The reason, and the cure.
};

/// An estimate and its confidence interval.
struct Interval {
  double mean = detail::no_value;        ///< The estimate.
  double low = detail::no_value;         ///< The lower end.
  double high = detail::no_value;        ///< The upper end. It may be further from the mean than `low` is.
  double half_width = detail::no_value;  ///< Half of high - low.
  detail::PointEstimate source = {};     ///< For comparisons.
};

/// A metric less the same metric of the first scenario, paired by replication.
struct Difference : Interval {
  bool significant = false;  ///< By Holm's method, over every metric of the study that is not a detail.
};

/// One metric of one scenario.
struct Estimate : Interval {
  std::string name;                           ///< Such as `wait`.
  std::string about;                          ///< What it means, in plain words.
  bool detail = false;                        ///< Such as `wait.max`, which the table leaves out.
  std::optional<Withheld> withheld = {};      ///< Set if `mean`, or the interval, is missing.
  double theory = sojourn::detail::no_value;  ///< The exact value, if the model gives one.
  std::vector<double> values = {};            ///< Each replication's own.
  std::optional<Difference> difference = {};  ///< With `--compare`, in every scenario but the first.
  std::vector<double> batch_means = {};     ///< With `--batches` or `--batch-size`, of the first replication.
  double lag1 = sojourn::detail::no_value;  ///< The correlation of each batch mean with the next.
  sojourn::detail::PointEstimate of_inputs = {};  ///< With `--input-error`: the mean over the resamples.
  bool may_be_lowest = false;                     ///< In a sweep: no other scenario is clearly lower.
  bool may_be_highest = false;                    ///< In a sweep: no other scenario is clearly higher.
  std::string group = {};                         ///< The list or the pool, if it is of one member of that.
  Metric::Quantity quantity = {};                 ///< What it measures.
};

/// One point of a study's grid.
struct Scenario {
  /// One period of `--every`. With `--cycle`, its times are counted from the start of a cycle.
  struct Period {
    /// One metric in one period.
    struct Value : Interval {
      std::string name;                           ///< That of the scenario's metric.
      std::optional<Difference> difference = {};  ///< With `--compare`. It is never judged significant.
    };

    double from = 0;             ///< When it starts; with `--cumulative`, when measuring did.
    double to = 0;               ///< When it ends. What happens at that instant is in the next, if any.
    std::vector<Value> metrics;  ///< The same names, in the same order, in each period of a scenario.
  };

  std::string label;  ///< What sets it apart, such as "servers=2 beta=0.1". Empty if nothing is varied.
  std::vector<Parameter> params;         ///< All of the model's parameters.
  Question question;                     ///< What the estimates answer.
  std::uint64_t reps = 0;                ///< How many replications they rest on.
  std::string method;                    ///< Where the intervals come from, or why there are none, in words.
  double warmup = 0;                     ///< When statistics were reset: as given, or as the study chose.
  std::vector<Estimate> metrics;         ///< In the order in which the model reports them.
  std::vector<Check> checks;             ///< Each side is a mean over the replications.
  detail::FirstRunSummary first_run;     ///< For the report page.
  detail::Exact exact;                   ///< For the report page.
  std::vector<Finding> findings = {};    ///< What is amiss in the model or the study.
  std::vector<Period> periods = {};      ///< With `--every`.
  std::vector<std::string> inputs = {};  ///< What was read from each input file, in words.
  std::optional<FlowSummary> flow = {};  ///< With `--flow`.
  std::string name = {};                 ///< With `--scenarios`: that of its row.
  std::uint64_t first_replication = 0;   ///< The number of the first of its `reps`; the others follow on.

  /// Throws Error if there is no metric of that name.
  const Estimate& metric(std::string_view wanted) const;
  /// Throws Error if there is no parameter of that name.
  const Parameter& param(std::string_view wanted) const;
  /// Its value, as text, for one of the study's `varied` or `tabled`. Empty if it has no such parameter.
  std::string_view setting(std::string_view heading) const;
};

/// One point that a search tried.
struct SearchPoint {
  /// Whether a point meets the constraints, with the study's confidence.
  enum class Feasibility {
    feasible,    ///< It meets them all.
    infeasible,  ///< It breaks one, or the model refused it.
    undecided    ///< Its replications are too few to tell.
  };

  std::string label;  ///< Such as "minimum=24 maximum=80".
  /// The varied parameters, with their values as text.
  std::vector<std::pair<std::string, std::string>> params;
  std::uint64_t replications = 0;  ///< How many the search gave it; for the winner, all that it used.
  Interval objective;              ///< What was minimized or maximized.
  Interval difference;             ///< Its objective less the best's, paired, and allowing for many points.
  std::vector<Interval> constraints;                 ///< The left side of each of `Study::subject_to`.
  Feasibility feasibility = Feasibility::undecided;  ///< What the search made of those.
  std::vector<double> limits = {};                   ///< The right side of each of `Study::subject_to`.
};

/// The best point of a search. Its estimates come from fresh replications, which had no part in choosing it.
struct SearchWinner : SearchPoint {
  /// How sure the search is.
  enum class Verdict {
    confirmed,  ///< It is feasible, and no candidate is better by more than the indifference.
    undecided   ///< It is the best that was shown to be feasible; SearchSummary::obstacle says what is open.
  };

  std::vector<SearchPoint> contenders = {};  ///< Those that cannot be told from it, best first.
  std::string command = {};                  ///< Runs this point alone. Quoted for the shell.
  Verdict verdict = Verdict::undecided;      ///< How sure the search is.
};

/// How a search went, whether or not it found a feasible point.
struct SearchSummary {
  std::string objective;                 ///< As the study wrote it.
  bool maximize = false;                 ///< Whether more of it is better.
  std::vector<std::string> constraints;  ///< As the study wrote them.
  std::uint64_t points = 0;              ///< In the whole grid.
  std::uint64_t points_tried = 0;        ///< Those that had a replication.
  std::uint64_t replications = 0;        ///< All that it used.
  std::uint64_t budget = 0;              ///< All that it might have used.
  double indifference = 0;               ///< The difference that it did not try to resolve.
  bool exhaustive = false;               ///< Every point was a candidate. Otherwise the best is a local one.
  std::string obstacle;                  ///< What stands in the way of a clear answer; empty if nothing does.
  bool clear = false;                    ///< Nothing does.
  std::string leader;                    ///< The label of the point that led when it ended.

  /// For each varied parameter, the points tried that differ from the best in that one alone, and the best
  /// itself, in the order of its values. With no feasible point, they lie around the one that came closest.
  std::vector<std::vector<SearchPoint>> neighbors;
  std::vector<std::string> vetoed = {};  ///< The winners that fresh replications spoke against, in order.
};

/// A finished study.
struct Results {
  std::string model;         ///< The model's name.
  std::string about;         ///< What the model is, in a line.
  std::string engine;        ///< The name of the random number engine.
  std::uint64_t seed = 0;    ///< The seed of all streams.
  double confidence = 0.95;  ///< Of every interval.
  std::string command;  ///< Gives these results again, quoted for the shell; empty with `named_scenarios`.
  /// The grid's parameters, after `name` with `--scenarios`; the last changes fastest.
  std::vector<std::string> varied;
  bool compared = false;  ///< The metrics have their differences from the first scenario.
  bool partial = false;   ///< The study was cut short. Scenarios with nothing finished are left out.
  std::vector<Scenario> scenarios;           ///< In the order of the grid.
  std::string time_unit = {};                ///< Such as "minute"; empty if the model names none.
  double cycle = 0;                          ///< The length of `--cycle`, or 0.
  bool cumulative = false;                   ///< Each period's values run from the start to its end.
  bool theory_of_long_run = true;            ///< False if the model is `terminating`.
  std::optional<SearchSummary> search = {};  ///< With `--minimize` or `--maximize`: how the search went.
  std::optional<SearchWinner> best = {};     ///< What it found; none if no point was shown to be feasible.
  std::vector<std::string> tabled = {};      ///< The parameters that `--scenarios` sets, in a sweep.
};

}  // namespace sojourn
