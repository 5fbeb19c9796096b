// Adds up the independent runs that one estimate rests on.
//
// Runs are dealt into groups, by their place in the round, and each group keeps only sums. So memory does not
// grow with the number of runs, and group g of one scenario has the random numbers of group g of another.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "sojourn/replication/outcome.hpp"
#include "sojourn/stats/pooled_quantiles.hpp"

namespace sojourn::detail {

/// All that a round knows of one metric.
struct Column {
  MetricLabel label;  ///< Its parent is a position among the columns.
  std::vector<Batch> groups = {};
  std::vector<Batch> pieces = {};                            ///< Those of each group in turn, as in Outcome.
  std::vector<double> values = {};                           ///< Of each run, up to the last that had one.
  std::vector<PackedCounts> counts = {}, piece_counts = {};  ///< Of a tally, laid out likewise.
  bool pooled = true;                                        ///< No run that observed anything lacks counts.
  std::vector<std::vector<Batch>> periods = {};              ///< The groups of each period.
};

/// The draws of one distribution.
struct DrawColumn {
  double mean_square = 0, tail_index = 0;
  std::vector<Batch> groups = {};
};

/// The sums for control variates of one source of draws, with the rows of each group in turn.
struct SourceColumn {
  std::size_t width = 0;
  std::uint64_t runs = 0;  ///< That drew from it.
  std::vector<double> rows = {};
};

class Round {
 public:
  Round() = default;
  /// Keeps only these metrics, and no run's own values.
  explicit Round(std::vector<std::string> wanted) : wanted_(std::move(wanted)) {}

  /// Takes the next run.
  void add(const Outcome& outcome);

  std::uint64_t runs() const { return runs_; }
  std::size_t groups() const { return spans_.size(); }
  bool long_run() const { return piece > 0; }
  std::size_t period_groups(std::size_t period) const;
  const Column* find(std::string_view name) const;

  /// A column's groups, or their pieces, with what a metric that is 0 if absent lacks.
  std::vector<Batch> groups_of(const Column& column) const;
  std::vector<Batch> pieces_of(const Column& column) const;
  /// One of a source's sums, for each piece of each group, or on a horizon for each group.
  std::vector<double> sums_of(std::uint64_t source, std::size_t place) const;

  std::vector<Column> columns;
  std::map<std::string, DrawColumn> draws;
  std::map<std::uint64_t, SourceColumn> sources;
  bool long_tail = false;  ///< As in the outcome of some run.
  double piece = 0;        ///< As in Work.
  bool random = true;      ///< Of the first run.
  double asleep = 0;       ///< The most of any run.
  bool uncut = false;      ///< Some run has no pieces, since the model reset its statistics itself.
  bool deadlock = false;   ///< Some run ended in one. Its means leave out those who wait for ever.
  std::uint64_t events = 0;
  std::uint64_t first_period = UINT64_MAX;
  double from = 0;  ///< The earliest time that any run measured.

 private:
  void match_columns(const MetricLabels& labels);
  void add_counts(const Outcome& outcome);
  void add_sources(const Outcome& outcome);
  void add_periods(const Outcome& outcome);
  Column* column_at(std::size_t position) {
    return labelled_[position] < 0 ? nullptr : &columns[labelled_[position]];
  }

  std::vector<std::string> wanted_;
  std::uint64_t runs_ = 0;
  std::map<std::string, int, std::less<>> places_;
  MetricLabels labels_;        // of the latest run
  std::vector<int> labelled_;  // the column of each of those, or -1
  std::vector<Batch> spans_;   // the time that each group measured, and its number of runs
};

}  // namespace sojourn::detail
