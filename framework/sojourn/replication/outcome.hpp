// One piece of a study's work, and what came of it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <tuple>
#include <vector>

#include "sojourn/metrics/report.hpp"
#include "sojourn/model/theory.hpp"
#include "sojourn/random/draw_log.hpp"
#include "sojourn/random/streams.hpp"
#include "sojourn/replication/flow/run_pictures.hpp"
#include "sojourn/replication/flow/totals.hpp"
#include "sojourn/stats/intervals.hpp"

namespace sojourn::detail {

/// A run of the long run measures this many pieces of equal time, after its warm-up.
inline constexpr std::size_t pieces_in_run = 8;

/// All that sets one run of a study apart from the others.
struct Work {
  enum class Kind : std::uint8_t {
    replication,
    scout,     ///< Finds whether the model ends by itself, and if not, how fast its clock moves.
    pilot,     ///< Chooses the warm-up for `warmup=auto`.
    resample,  ///< A replication on resampled input data, for `--input-error`.
  };

  std::uint64_t scenario = 0;
  Kind kind = Kind::replication;
  std::uint32_t resample = 0;  ///< From 1 up.
  std::uint64_t index = 0;     ///< Of its random numbers, counted from the study's first replication.
  double warmup = 0;
  double piece = 0;  ///< The length of each piece; 0 on a horizon.

  // These ask for more of a run, and change none of its numbers.
  bool first = false;     ///< It leads its round, so its histograms and streams are wanted.
  bool shown = false;     ///< The study's Recording applies to it.
  bool controls = false;  ///< It keeps the sums for control variates.

  std::size_t rows() const { return piece > 0 ? pieces_in_run : 1; }
  bool measures() const { return kind == Kind::replication || kind == Kind::resample; }
  auto key() const { return std::tuple(scenario, kind, resample, index, warmup, piece); }
};

/// Nearly all the outcomes of a study have the same labels, so they share them.
using MetricLabels = std::shared_ptr<const std::vector<MetricLabel>>;

/// Something more that is known of one metric, given by its position among the outcome's labels.
template <class Item>
struct MetricSeries {
  std::uint32_t metric;
  std::vector<Item> items;
};

/// The sums for control variates of one source of draws: a row for each piece, or one for a whole horizon.
struct SourceSums {
  std::uint64_t key;
  std::vector<double> rows;
};

/// A closer look at one run.
struct FirstRun {
  bool known = false;
  std::vector<Histogram> histograms;
  std::vector<MetricSeries<double>> batch_means;  ///< Of `--batches` or `--batch-size`.
  std::vector<std::string> inputs;                ///< What was read from each input file.
  RunSeries over_time;                            ///< Neither stored nor sent.
};

struct Outcome {
  enum class Status : std::uint8_t { finished, cut_short, failed, refused, unwritten };
  enum class Ending : std::uint8_t {
    on_time,    ///< At `until`, or after its last piece.
    by_itself,  ///< It stopped, had no more events, or showed a scout that it would end.
    none,       ///< It used up the events that it was allowed.
  };

  Work work;
  Status status = Status::finished;
  std::string error;
  Ending ending = Ending::on_time;
  std::uint64_t events = 0;
  double from = 0, to = 0;  ///< The time that it measured. A pilot gives its choice in `from`.
  bool random = true;       ///< Whether it drew any random number.
  double cycle = 0;         ///< As in RunFacts.
  double settles = 0;       ///< As in RunFacts.
  double asleep = 0;        ///< The longest that a process still had to hold at the end of its pieces.

  MetricLabels labels;
  std::vector<Batch> parts;  ///< Of each metric. A plain value has the weight 1, and one that is absent 0.
  /// For each metric in turn, what it gained in each piece; or if it does not add up, its value at the end.
  std::vector<Batch> pieces;
  /// A tally's packed counts up to the end of each piece, or of the run.
  std::vector<MetricSeries<std::string>> tallies;
  std::uint64_t first_period = 0;  ///< Of `--every`, counted from time 0.
  std::vector<MetricSeries<Batch>> periods;
  std::vector<DrawSums> draws;
  std::vector<SourceSums> sources;
  bool long_tail = false;  ///< It drew from a distribution that rules out control variates.
  std::vector<Check> checks;
  std::vector<Finding> findings;
  std::vector<StreamUse> uses;  ///< Left out where nothing will look at them.
  FlowRecord flow;
  std::vector<std::string> files;  ///< The paths of those that the model read, perhaps twice each.
  FirstRun first_run;

  bool deadlocked() const {
    return std::ranges::count(findings, Finding::Kind::deadlock, &Finding::kind) > 0;
  }
};

}  // namespace sojourn::detail
