// Keeps the starts and stops on conveyors and networks during a window of time, for the replay.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "sojourn/kernel/component.hpp"
#include "sojourn/replication/flow/run_pictures.hpp"

namespace sojourn::detail {

/// The window begins at the first call of `move_to`. It ends early once the log is full.
class SceneLog {
 public:
  /// Takes the component on, if it has a scenery.
  void add(const Component& component);
  void move_to(double now);
  /// Notes what has changed at the component.
  void look_at(const Component* component);

  Scenes scenes() const { return log_; }

 private:
  struct Source {
    const Component* component;
    const Scenery* scenery;
    std::map<std::int64_t, std::size_t> latest = {};  // The move of each mover that is there.
  };

  std::vector<Source> sources_;  // One for each scene.
  Scenes log_;
  std::size_t moves_ = 0;
  bool begun_ = false;
};

}  // namespace sojourn::detail
