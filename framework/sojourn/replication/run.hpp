// One run of a model, from its making to its outcome.
//
// A Replicator makes a Run for each piece of work. The run starts an Instance, takes it through the warm-up
// and on to its end, and turns the model's report into an Outcome. It advances the simulation a stretch of
// events at a time. Between stretches it calls on its recorders and tells of its progress, so none of that
// costs anything for each event, and none of it changes a result.
#pragma once

#include <memory>
#include <optional>

#include "sojourn/input/input_log.hpp"
#include "sojourn/replication/picture_recorder.hpp"
#include "sojourn/replication/recorders.hpp"

namespace sojourn::detail {

class Run {
 public:
  /// Makes the model. The `mirrored` run of an antithetic pair draws 1 - u for u. `span` is the one that
  /// `--batches` is to expect.
  Run(const RunSetup& setup, const Work& work, bool mirrored, const Recording& recording,
      const ProgressCallback& on_progress, Span span);

  /// Runs the model. The outcome shares `labels` if they fit, and otherwise replaces them.
  Outcome finish(MetricLabels& labels);

 private:
  void simulate();
  /// Each of these gives false if the run is to go no further.
  bool warm_up();
  bool advance_to(Time limit);
  bool check_in();

  bool shows_an_end();
  void add_metrics(const Report& report, MetricLabels& labels);
  void add_notes(const Report& report);
  void warn(std::string text, int line = __builtin_LINE()) {
    outcome_.findings.push_back({Finding::Kind::model, {}, std::move(text), -line});
  }

  const RunSetup& setup_;
  std::unique_ptr<Parameters> resampled_;
  bool mirrored_;
  FlowOptions pictured_;
  Watcher* watcher_;
  const ProgressCallback& on_progress_;
  Outcome outcome_;
  Time until_;
  std::uint64_t most_events_, progress_due_ = 2;
  // These hear what the model does, from its making on.
  InputLog input_log_;
  DrawLog draws_;
  Instance instance_;
  Simulation& sim_ = instance_.sim();
  Recorders recorders_;
  std::optional<PictureRecorder> pictures_;
};

}  // namespace sojourn::detail
