// A way to watch a simulation as it runs, for logs and timelines.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "sojourn/kernel/calendar/time.hpp"

namespace sojourn {

class Component;

/// Something that a process did, or that happened to it.
struct Happening {
  /// What sort of thing it was.
  enum class Kind {
    spawned,      ///< It was spawned, and has not run yet.
    started,      ///< It runs for the first time.
    waits,        ///< It suspends, in a hold or a wait.
    resumed,      ///< It runs again.
    ended,        ///< It has returned.
    cancelled,    ///< It was destroyed before it returned.
    interrupted,  ///< An interrupt was sent to it.
    acquired,     ///< It was given units of a resource, or joined a shared server.
    released,     ///< Those units went back, or were taken away.
    put,          ///< It put into a store or a container.
    got           ///< It got from a store or a container.
  };
  /// Why units were acquired.
  enum class Purpose {
    work,  ///< To be used.
    down,  ///< For take_down.
    rest   ///< For take_break.
  };

  Kind kind;                 ///< What happened.
  Time time;                 ///< When it happened.
  std::string_view process;  ///< Its label, or else the name it was spawned under.
  std::uint64_t id;          ///< As Handle::id; 0 outside any process.
  std::string what;          ///< What it waits for, acquired, released, put into or got from.
  SourceLine where;          ///< The line of its latest wait.
  /// Pairs an `acquired` with its `released`, and within one store an item's `put` with its `got`.
  std::uint64_t lease;
  const Component* component = nullptr;  ///< Of `acquired`, `released`, `put` and `got`.
  int units = 1;                         ///< How many were acquired or released.
  int unit = -1;                         ///< Which unit of a pool, or -1.
  Purpose purpose = Purpose::work;       ///< Of `acquired` and `released`.
};

namespace detail {

/// A change at a component that no Happening tells of.
struct Change {
  enum class Kind {
    joined,    ///< A request has joined the queue.
    rejoined,  ///< An evicted `use` has joined it again.
    gave_up,   ///< A request has left it with no grant.
    sent,      ///< A message is on its way to the store.
    other      ///< One of the component's gauges has a new value.
  };

  Kind kind;
  const Component* component;
  std::uint64_t process;
};

}  // namespace detail

/// Given to Simulation::observe. It must not change the simulation, and must not throw.
struct Observer {
  virtual ~Observer() = default;
  /// Called for each happening, in order.
  virtual void notice(const Happening& happening) = 0;
  /// For the framework's own observers.
  virtual void notice_change(const detail::Change& /*change*/) {}
  /// If not, `what` is left empty when a process waits, which saves putting the wait into words.
  virtual bool reads_waits() const { return true; }
};

}  // namespace sojourn
