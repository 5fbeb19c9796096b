// The base of everything that a simulation owns, resets and reports.
#pragma once

#include <boost/intrusive/list.hpp>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sojourn/kernel/scheduler.hpp"

namespace sojourn {

class Component;
class Report;
class TimeAverage;

namespace detail {
struct Contention;
struct WithdrawnWaits;
struct Adding;
class Scenery;

/// Has the warm-up reset a measure that is a member of a component or a model, for as long as that lives.
struct Membership
    : boost::intrusive::list_base_hook<boost::intrusive::link_mode<boost::intrusive::auto_unlink>> {
  /// Does nothing unless a component or a model is being made.
  void enroll(void* member, void (*reset_member)(void*));

  void* measure = nullptr;
  void (*reset)(void*) = nullptr;
};
using Members = boost::intrusive::list<Membership, boost::intrusive::constant_time_size<false>>;

/// What one of the framework's components says of itself.
struct ComponentFacts {
  /// One that is `inner` is a mere part of another, and is on no route.
  enum class Kind { server, store, container, other, inner };
  Kind kind = Kind::other;
  std::size_t items = 0;             ///< In a store.
  const Scenery* scenery = nullptr;  ///< Of a conveyor or a fleet.
};
}  // namespace detail

/// A value that changes over time, such as the length of a queue. Reports and timelines draw it.
struct Gauge {
  std::string name;                  ///< What charts call it.
  const Component* component;        ///< What it is read from.
  double (*read)(const Component&);  ///< Gives its present value.
  /// The TimeAverage that holds the value, if one does. A report then need not read the gauge after every
  /// event, and draws its slopes.
  const TimeAverage* average = nullptr;
  /// Otherwise, its integral over time since the latest reset, if that is known.
  double (*area)(const Component&) = nullptr;
  /// Whether the observer is told of every change, so that a timeline need not look for one.
  bool announced = false;

  /// Its present value.
  double operator()() const { return read(*component); }
};

/// Made by Simulation::add, which gives it its name and its simulation before its constructor runs.
/// A component that is a member of another shares that one's name, and is reported only through it.
/// The warm-up resets it all the same.
class Component {
 public:
  Component(const Component&) = delete;
  Component& operator=(const Component&) = delete;
  virtual ~Component() = default;

  /// The name that it was added under.
  const std::string& name() const { return name_; }
  /// The simulation that owns it.
  Simulation& sim() const { return scheduler_->simulation; }

  /// With false, it keeps no statistics and reports nothing, and asking it for one throws Error. With true,
  /// it measures afresh from now on.
  void set_measured(bool on) {
    if (std::exchange(measured_, on) != on) reset_statistics();
  }
  /// Whether it keeps statistics, as it does at first.
  bool measured() const { return measured_; }

  /// Forgets what it has measured, at the end of the warm-up.
  virtual void reset_statistics() {}
  /// Adds its metrics, under names that start with its own.
  virtual void report(Report& /*report*/) const {}
  /// Its values that reports and timelines draw over time.
  virtual std::vector<Gauge> gauges() const { return {}; }
  /// The Handle::id of each process that those who wait here are waiting for. It lets a deadlock be named.
  virtual std::vector<std::uint64_t> holders() const { return {}; }

 protected:
  /// Throws Error unless it is being made by Simulation::add.
  Component();

  /// The simulated time.
  Time now() const { return scheduler_->now; }
  /// Throws Error, naming the component, the process, the time, and `where` or else the process's latest
  /// wait.
  [[noreturn]] void fail(std::string_view message, SourceLine where = {}) const;
  /// Throws Error unless it is measured.
  void require_measured() const;

 private:
  friend struct detail::Access;
  friend struct detail::Adding;
  friend class Tally;
  explicit Component(bool may_stand_alone);
  // Resources tell the deadlock check more than holders() can.
  virtual void list_contention(detail::Contention& /*contention*/) const {}
  virtual detail::ComponentFacts component_facts() const { return {}; }
  // At the end of a run, it throws Error if what the model told it to wait for or sort by has gone stale.
  virtual void audit_component() const {}

  detail::Scheduler* scheduler_ = nullptr;
  bool measured_ = true;
  mutable detail::WithdrawnWaits* withdrawn_ = nullptr;
  std::string name_;
  detail::Membership membership_;
};

namespace detail {

/// While it lives, components made on this thread take this scheduler and name, and join `members`. With no
/// name, only those that may stand alone can be made.
struct Adding {
  Adding(Scheduler& owner, std::string_view called, SourceLine line, Members* list = nullptr);
  Adding(const Adding&) = delete;
  ~Adding();

  /// Takes the finished component off the list of members. True if others were made with it.
  bool finish(Component& whole) const;

  Scheduler& scheduler;
  std::string_view name;
  SourceLine where;
  Members* members;
  const Adding* outer;
  mutable std::size_t made = 0;
};

}  // namespace detail
}  // namespace sojourn
