// One replication of a model: its making, start, warm-up and report, and its end in the right order.
//
// A study's Run and a user's ModelRun each drive one of these, which is why they give the same numbers.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "sojourn/kernel/probe.hpp"
#include "sojourn/model/model_type.hpp"
#include "sojourn/model/sub_model.hpp"

namespace sojourn::detail {

/// All the sub-models of a model, each after those that it made.
struct SubModels {
  SubModels() = default;
  SubModels(const SubModels&) = delete;
  SubModels& operator=(const SubModels&) = delete;
  ~SubModels() {
    while (!in_order.empty()) in_order.pop_back();  // One may refer to earlier ones.
  }

  std::vector<std::unique_ptr<SubModel>> in_order;
  std::set<std::string> names;
};

/// What Model's constructor finds, since a model's own class passes it nothing.
struct ModelSetting {
  Simulation& sim;
  Parameters& parameters;
  Observations* observations;
  SubModels& parts;

  /// That of the model which is being made on this thread.
  static constinit inline thread_local const ModelSetting* in_hand = nullptr;
  mutable std::string next_prefix = {};  ///< Of the sub-model that is about to be made.
};

class Instance {
 public:
  Instance(const ModelType& type, Parameters& parameters, const SimulationOptions& options,
           Observations* observations = nullptr);
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;
  ~Instance();

  Simulation& sim() { return sim_; }
  Scheduler& scheduler() { return sim_.scheduler_; }
  Model& model() { return *model_; }
  bool has_parts() const { return !parts_.in_order.empty(); }

  /// Spawns the first processes. Whoever runs the simulation past `warmup` ends the warm-up: statistics are
  /// reset, and later reports also leave out what the model's own counters had reached by then.
  void start(Time warmup);
  /// As Simulation::advance. An exception that is not ours is given its place, and a run that ends within the
  /// warm-up has measured nothing.
  bool advance(std::uint64_t events, Time until);

  double progress() const { return model_->progress(); }
  Exact theory() const;
  void check(Checks& checks) const;

  /// The metrics of the components, those who are `left` waiting at them, and then the model's own.
  Report report(bool brief, std::span<const Leftover> left = {}) const;
  /// A brief report at any moment, even before the start. The model itself is asked only if it allows that.
  Report glance() const { return type_.report_any_time ? report(true) : report_of_components(true); }
  /// As ModelRun::total.
  double total(std::string_view metric);

  ReportWishes wishes;
  std::function<void()> before_reset;  ///< Called as the warm-up ends, if it is set.

 private:
  /// The least that must be asked for a metric.
  enum class Source { component, model, all };

  void set_up(const std::function<void()>& step);
  bool warming_up() const { return warmup_end_ && warmup_end_->pending(); }
  void end_warmup();
  Report report_of_components(bool brief) const;
  void add_own(Report& report, const std::function<const Report&()>& full) const;

  const ModelType& type_;
  Simulation sim_;
  SubModels parts_;
  ModelSetting setting_;
  std::unique_ptr<Model> model_;
  std::optional<Probe> warmup_end_;
  Report at_warmup_;
  Time warmup_ = 0;
  std::map<std::string, Source, std::less<>> sources_;
};

}  // namespace sojourn::detail
