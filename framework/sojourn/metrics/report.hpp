// The numbers that components and models give of a run.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sojourn/metrics/finding.hpp"

namespace sojourn {
namespace detail {

class MetricChoice;

/// What a study wants of the tally behind a metric.
struct TallyRecord {
  std::string counts;  ///< As `pack_counts` gives them; empty if the study does not pool them.
  std::vector<double> batch_means;
};

/// What a study asks of those who fill in a report.
struct ReportWishes {
  std::size_t pooled_tallies = 0;        ///< How many more tallies are to pack their observations.
  std::uint64_t batch_size = 0;          ///< If not 0, a tally keeps the mean of every so many from now on.
  const MetricChoice* choice = nullptr;  ///< What it does not reach needs no details; null for all.
  bool histograms = true;
  bool alone = false;  ///< The components have been spared, so a model that lists the metrics needs `full`.
};

/// What a sub-model says, with its name in front. `prefix` is that name and a dot, or empty for the model.
std::string words_within(std::string_view prefix, std::string words);
Finding finding_within(std::string_view prefix, Finding finding);

}  // namespace detail

/// What a metric is, without its numbers.
struct MetricLabel {
  /// What sort of number it is, which decides how a study estimates it. Journals store these by number.
  enum class Kind : std::uint8_t {
    value,         ///< Any number.
    count,         ///< A number that adds up over time.
    ratio,         ///< A total over a weight, both of which add up.
    share,         ///< A ratio from 0 to 1.
    quantile,      ///< Of the observations behind its parent, at `level`.
    observations,  ///< The weight of its parent.
    left_waiting,  ///< How many are missing from its parent, if it has one, because they still wait.
  };

  /// What it measures, where a report treats that specially. Journals store these by number.
  enum class Quantity : std::uint8_t {
    other,  ///< Nothing special.
    time,   ///< A length of time, which is shown with the model's `time_unit`.
    load,   ///< The utilization of a server, which may be the bottleneck.
  };

  std::string name;             ///< Unique within its report.
  std::string about;            ///< What it means, in plain words.
  bool detail = false;          ///< It is in JSON and CSV, but not in the table.
  bool zero_if_absent = false;  ///< It counts as 0 in a run that does not report it.
  Kind kind = Kind::value;      ///< What sort of number it is.
  std::int32_t parent = -1;     ///< The position of the metric that it is a part of; -1 for none.
  double level = 0;             ///< Of a quantile, from 0 to 1.
  std::string group = {};       ///< The list or the pool, if it is of one numbered member of that.
  Quantity quantity = {};       ///< What it measures.

  /// Whether it is a total over a weight.
  bool is_mean() const { return kind == Kind::ratio || kind == Kind::share; }
  /// Whether its totals and weights add up as a run goes on.
  bool adds_up() const { return kind == Kind::count || is_mean(); }
  /// Compares every member.
  bool operator==(const MetricLabel&) const = default;
};

/// One named result.
struct Metric : MetricLabel {
  double value = 0;       ///< NaN if there is none.
  double total = 0;       ///< Of a ratio, with `weight`; the value of a count; and otherwise NaN.
  double weight = 0;      ///< NaN unless it is a ratio.
  bool of_model = false;  ///< The model's own `report` gave it, and not a component's.
  bool joint = false;     ///< It is of all the members of a list together.
  bool crowded = false;   ///< It is of one member of a long list, so a study drops it unless it is named.
  detail::TallyRecord tally = {};  ///< For a study.
};

/// The share of observations, or of time, in [low, high); or at exactly `low`, if the two are equal.
struct Bin {
  double low;    ///< The lower edge.
  double high;   ///< The upper edge.
  double share;  ///< From 0 to 1.
};

/// How a metric's observations, or its values over time, are spread.
struct Histogram {
  std::string name;       ///< That of the metric.
  bool time_weighted;     ///< The shares are of time, and not of observations.
  std::vector<Bin> bins;  ///< In rising order.
};

/// Collects metrics, in order. A later one of the same name takes the earlier one's place.
class Report {
 public:
  /// An empty report.
  explicit Report(bool brief = false, detail::ReportWishes wanted = {}) : wishes(wanted), brief_(brief) {}

  /// A brief report is taken many times in a run, and drops details and histograms: save the work of them.
  bool brief() const { return brief_; }

  /// A plain number, such as a profit. A study estimates its mean over the runs.
  void value(std::string_view name, double x, std::string_view about = {});
  /// The number total / weight, where both add up as the run goes on: a sum and a count, or an area and a
  /// time. A study leaves out what they gained in the warm-up. No value if the weight is 0.
  void ratio(std::string_view name, double total, double weight, std::string_view about = {},
             Metric::Quantity quantity = {});
  /// A ratio whose total is a part of its weight. Its interval stays within 0 and 1.
  void share(std::string_view name, double total, double weight, std::string_view about = {},
             Metric::Quantity quantity = {});
  /// A ratio of an area to the time since statistics were last reset, for a metric that is reported only once
  /// something has happened. It counts as 0 before that, and in replications that never report it.
  void late_time_average(std::string_view name, double area, double time, std::string_view about = {});
  /// A number that adds up as the run goes on, such as jobs served. In the long run it is given as a rate.
  void count(std::string_view name, double x, std::string_view about = {});
  /// A number of less interest, such as a maximum.
  void detail(std::string_view name, double x, std::string_view about = {});
  /// Says how many still wait at `place`. If any do, that is the metric PLACE.still_waiting, which stands
  /// beside PLACE.delay.
  void left_waiting(std::string_view place, double waiting);
  /// Adds a histogram, unless it has no bins.
  void histogram(Histogram histogram);
  /// Adds a warning to the results.
  void warn(std::string text, int line = __builtin_LINE()) {
    warn(Finding::Kind::model, {}, std::move(text), line);
  }
  /// Adds a warning of a given kind, about a metric or a component; `metric` may be empty.
  void warn(Finding::Kind kind, std::string metric, std::string text, int line = __builtin_LINE());
  /// Leaves a metric out of the table. It does nothing if there is none of that name.
  void make_detail(std::string_view name);
  /// Drops the metrics whose names start with `prefix`.
  void remove(std::string_view prefix);
  /// Gives a metric, if there is one, another name. Its details, such as NAME.max, and its histogram follow.
  /// Throws Error if the new name is taken.
  void rename(std::string_view name, std::string_view new_name);
  /// What a metric that was reported under this name is called now.
  std::string present_name(std::string name) const;

  /// In the order of their first mention.
  const std::vector<Metric>& metrics() const {
    if (wishes.alone && full_) (*full_)();
    return metrics_;
  }
  /// Null if there is no such metric.
  const Metric* find(std::string_view name) const;
  /// In the order in which they were added.
  const std::vector<Histogram>& histograms() const;
  /// The warnings.
  const std::vector<Finding>& findings() const { return findings_; }

  /// For components: the detail PARENT.SUFFIX of a metric that is here, in a report that is not brief.
  Metric& part(std::string_view parent, std::string_view suffix, double x, std::string_view about);
  /// For tallies: where to put what the study wishes to know of a metric that is here.
  detail::TallyRecord& tally_of(std::string_view name) { return metrics_[position(name)].tally; }
  /// For components: has a numbered member of `group` add its metrics, and gives those.
  std::span<Metric> add_member(const std::string& group, const std::function<void()>& add);
  /// For a simulation: has each member of a list add its metrics, and then adds those of all together.
  void add_list(const std::string& list, std::size_t size, const std::function<void(std::size_t)>& add);
  /// For a study: a model or a sub-model adds its own from now on, with `prefix` in front of each name. If it
  /// looks for one that may have been spared, `full` is asked. With none, that is over.
  void set_author(std::string prefix, const std::function<const Report&()>* full);
  /// For a study: drops the metrics and histograms that are not chosen, but for the parents of those that
  /// are. A detail that is chosen by its very name is a detail no longer.
  void keep(const detail::MetricChoice& choice);
  /// For a study: leaves out what the ratios and counts had reached in an earlier report.
  void subtract(const Report& earlier);

  detail::ReportWishes wishes;  ///< For tallies.

 private:
  Metric& put(Metric::Kind kind, std::string name, std::string_view about, double x, double weight = 1);
  void erase(const std::function<bool(const Metric&)>& goes);
  int position(std::string_view name) const;
  std::size_t slot(std::string_view name) const;
  void index(std::size_t slots);

  bool brief_;
  std::string prefix_;
  std::vector<Metric> metrics_;
  std::vector<std::uint32_t> slots_;  // a hash table of positions in metrics_, each plus 1
  std::vector<std::pair<std::string, std::string>> renamed_;
  std::vector<Histogram> histograms_;
  std::vector<Finding> findings_;
  const std::function<const Report&()>* full_ = nullptr;  // set while the model adds its own
};

}  // namespace sojourn
