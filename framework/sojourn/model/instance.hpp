// One replication of a model: its making, start, warm-up and report, and its end in the right order.
//
// A study's Run and a user's ModelRun each drive one of these, which is why they give the same numbers.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "sojourn/kernel/probe.hpp"
#include "sojourn/model/model_type.hpp"

namespace sojourn::detail {

class Parameters;

class Instance {
 public:
  Instance(const ModelType& type, Parameters& parameters, const SimulationOptions& options,
           Observations* observations = nullptr);
  ~Instance() { sim_.cancel_all(); }  // The processes' locals may refer to the model, so they go first.

  /// The one whose model, or a part of it, is being made on this thread: a model's own class passes nothing
  /// to its base. Throws Error if there is none.
  static Instance& in_hand(bool for_part);

  Simulation& sim() { return sim_; }
  Scheduler& scheduler() { return sim_.scheduler_; }
  Model& model() { return *model_; }
  bool has_parts() const { return parts_.size() > 1; }

  /// Spawns the first processes. Whoever runs the simulation past `warmup` ends the warm-up: statistics are
  /// reset, and later reports also leave out what the model's own counters had reached by then.
  void start(Time warmup);
  /// As Simulation::advance. An exception that is not ours is given its place, and a run that ends within the
  /// warm-up has measured nothing.
  bool advance(std::uint64_t events, Time until);

  double progress() const { return model_->progress(); }
  Exact theory() const;
  std::vector<Check> checks(const Report& report) const;

  /// The metrics of the components, and then the model's own.
  Report report(bool brief) const { return with_own(report_of_components(brief)); }
  /// The same, with those who are left waiting, and any deadlock.
  Report last_report() const;
  /// A brief report at any moment, even before the start. The model itself is asked only if it allows that.
  Report glance() const { return type_.report_any_time ? report(true) : report_of_components(true); }
  /// As ModelRun::total.
  double total(std::string_view metric);

  ReportWishes wishes;
  std::function<void()> before_reset;  ///< Called as the warm-up ends, if it is set.

 private:
  friend class sojourn::ModelBase;

  // The sub-models, each after those that it made, and then the model. One may refer to earlier ones.
  struct Parts : std::vector<std::unique_ptr<ModelBase>> {
    ~Parts() {
      while (!empty()) pop_back();
    }
  };
  // The least that must be asked for a metric.
  enum class Source { component, model, all };

  void set_up(const std::function<void()>& step);
  bool warming_up() const { return warmup_end_ && warmup_end_->pending(); }
  void end_warmup();
  Report report_of_components(bool brief) const;
  Report with_own(Report report) const;
  void add_own(Report& report, const std::function<const Report&()>& full) const;

  const ModelType& type_;
  Parameters& parameters_;
  Observations* observations_;
  Simulation sim_;
  Parts parts_;
  std::set<std::string> part_names_;
  std::string next_prefix_;  // of the sub-model that is about to be made
  Model* model_ = nullptr;   // until it has been made
  std::optional<Probe> warmup_end_;
  Report at_warmup_;
  Time warmup_ = 0;
  std::map<std::string, Source, std::less<>> sources_;
};

}  // namespace sojourn::detail
