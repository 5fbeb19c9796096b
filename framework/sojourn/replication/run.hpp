// One run of a model, from its making to its outcome.
//
// `replicate` makes a Run for each piece of work. The run starts an Instance, takes it through the warm-up
// and on to its end, and turns the model's report into an Outcome. It advances the simulation a stretch of
// events at a time. Between stretches it calls on its recorders and tells of its progress, so none of that
// costs anything for each event, and none of it changes a result.
#pragma once

#include <memory>
#include <vector>

#include "sojourn/input/input_log.hpp"
#include "sojourn/model/instance.hpp"
#include "sojourn/replication/recorder.hpp"
#include "sojourn/replication/run_setup.hpp"

namespace sojourn::detail {

/// It is the timer for the recorders that are due at a time. That runs in the background, so it neither keeps
/// a run going nor moves its end.
class Run final : public RunOrder, Timer {
  std::unique_ptr<Parameters> resampled_;
  // These hear what the model does, from its making on.
  InputLog input_log_;
  DrawLog draws_;

 public:
  /// Makes the model.
  explicit Run(const RunOrder& order);
  ~Run() { cancel(); }

  /// Runs the model. The outcome shares `labels` if they fit, and otherwise replaces them.
  Outcome finish(MetricLabels& labels);

  Instance instance;
  Simulation& sim = instance.sim();

 private:
  void simulate();
  /// Each of these gives false if the run is to go no further.
  bool warm_up();
  bool advance_to(Time limit);
  bool check_in();

  void begin_pictures();
  void begin_measures();
  void call_recorders(auto due, auto now);
  void set_timer();
  void expire() override;

  void add_metrics(const Report& report, MetricLabels& labels);
  void add_notes(const Report& report);
  void warn(Finding::Kind kind, std::string text, int line = __builtin_LINE()) {
    outcome_.findings.push_back({kind, {}, std::move(text), -line});
  }

  Outcome outcome_{.work = work};
  Watcher* watcher_ = recording.watches(work) ? recording.watcher : nullptr;
  Time until_ = work.piece > 0 ? work.warmup + pieces_in_run* work.piece : setup.parameters.until();
  std::uint64_t most_events_, progress_due_ = 2;
  std::vector<std::unique_ptr<Recorder>> recorders_;
  std::size_t pictures_ = 0;  // So many of them, the first, last through a reset of the statistics.
  Time measured_since_ = 0;   // by the others
  Time rings_for_ = forever;
};

}  // namespace sojourn::detail
