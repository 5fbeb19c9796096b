// Observes a run for --flow and for the map of a report page. It changes no result.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <unordered_map>

#include "sojourn/replication/flow/routes.hpp"
#include "sojourn/replication/flow/scene_log.hpp"
#include "sojourn/simulation/simulation.hpp"

namespace sojourn::detail {

/// What is wanted of a run's flow.
struct FlowOptions {
  bool whole_run = false;  ///< If false, it looks only at the start of the run, since looking is slow.
  bool picture = false;    ///< Whether to keep a replay, and what a map shows of each component.
  double from = 0;         ///< The replay's window, which ends early if too much happens in it.
  double to = forever;
};

/// Make it after the model's start() and before the first event. An observer that the simulation has already
/// goes on hearing everything.
class FlowRecorder final : Observer {
 public:
  FlowRecorder(Simulation& sim, const FlowOptions& options);
  FlowRecorder(const FlowRecorder&) = delete;
  FlowRecorder& operator=(const FlowRecorder&) = delete;
  ~FlowRecorder() override { detach(); }

  /// The count of events at which `sample` should next be called.
  std::uint64_t due() const;
  /// Call it between events. It stops observing once it has seen enough.
  void sample();
  /// Stops observing. Call it before either of the two below.
  void finish();

  FlowRecord record() const { return totals_.record(); }
  FlowPicture picture() const;

 private:
  using Id = FlowTotals::Id;

  // A gauge that the replay shows.
  struct Meter {
    Gauge gauge;
    bool is_capacity;
    std::vector<MapPlace::Reading> readings;
  };

  void notice(const Happening& happening) override;
  void notice_change(const Change& change) override;
  bool reads_waits() const override { return next_ && next_->reads_waits(); }
  void notice_at(const Component& component, const Happening& happening);
  void notice_wait(std::uint64_t process);
  void catch_up();
  // Out of line, so that catch_up, which every happening calls, is small enough to inline.
  [[gnu::noinline]] void reset();
  [[gnu::noinline]] void move_replay();
  Id place(const Component& component);
  void add_meters(const Component& component);
  void read_meters(const Component* component);
  MapPlace map_place(const Component& component) const;
  void detach();

  Simulation& sim_;
  FlowOptions options_;
  Observer* next_;
  bool attached_ = true;
  Time since_ = 0, until_ = 0;               // the time that the totals cover
  std::uint64_t totals_end_;                 // the count of events at which they have seen enough
  std::optional<std::uint64_t> replay_end_;  // the same for the replay, once it has begun
  FlowTotals totals_;
  StayLog log_;
  SceneLog scenes_;
  Routes routes_{totals_, log_};
  std::vector<const Wait*> parts_;  // of the latest wait
  std::unordered_map<const Component*, Id> ids_;
  std::map<Id, const Component*> places_;
  std::unordered_map<const Component*, std::vector<Meter>> meters_;
};

}  // namespace sojourn::detail
