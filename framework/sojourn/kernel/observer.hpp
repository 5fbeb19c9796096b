// A way to watch a simulation as it runs, for logs and timelines.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "sojourn/kernel/time.hpp"

namespace sojourn {

/// Something that a process did, or that happened to it.
struct Happening {
  enum class Kind {
    spawned,
    started,
    waits,
    resumed,
    ended,
    cancelled,
    interrupted,
    acquired,
    released,
    put,
    got
  };

  Kind kind;
  Time time;
  std::string_view process;  ///< the name it was spawned under
  std::uint64_t id;          ///< as Handle::id; 0 outside any process
  std::string what;          ///< what it waits for, acquired, released, put or got
  SourceLine where;
  std::uint64_t lease;  ///< pairs an `acquired` with its `released`
};

/// Given to Simulation::observe. It must not change the simulation, and must not throw.
struct Observer {
  virtual ~Observer() = default;
  virtual void notice(const Happening& happening) = 0;
};

}  // namespace sojourn
