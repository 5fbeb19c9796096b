// Keeps what happens during a window of time, for the replay: who stays where, what the components hold, and
// the starts and stops on conveyors and networks.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "sojourn/replication/flow/run_pictures.hpp"
#include "sojourn/simulation/simulation.hpp"

namespace sojourn::detail {

/// Observing takes some ten times as long as running, so a page alone gets only this many events.
inline constexpr std::uint64_t events_for_a_map = 20'000;

/// Before the window it keeps only what is going on. It ends the window early once too much has happened.
class ReplayLog {
 public:
  /// Names a stay that has begun. 0 is none.
  using Key = std::uint64_t;

  /// With no window it keeps nothing.
  ReplayLog(const Simulation& sim, std::optional<Span> window);

  /// Whether the window has yet to end.
  bool open() const { return open_; }
  /// Begins or ends the window, if the clock or the count of events says so.
  void catch_up();
  void close();

  /// The stay begins now.
  Key begin(Stay stay);
  /// Ends the stay, if there is one, and clears the key.
  void end(Key& key);
  /// These note what has changed at the component: its level and capacity, and what moves there.
  void read_meters(const Component& component);
  void read_scene(const Component& component);

  /// Call these after `close`. The replay has no stays if the window never began.
  Replay replay(const std::vector<std::string>& names) const;
  MapPlace place(const Component& component) const;
  const Scenes& scenes() const { return scenes_; }

 private:
  struct Meter {
    Gauge gauge;
    std::vector<MapPlace::Reading> readings = {};
  };
  struct Stage {
    std::size_t scene;
    std::map<std::int64_t, std::size_t> latest = {};  // The move of each mover that is there.
  };

  const Simulation& sim_;
  bool open_;
  Span window_;
  std::optional<std::uint64_t> last_event_;  // of the window, once it has begun
  Key keys_ = 0;
  std::map<Key, Stay> stays_;
  std::map<const Component*, std::vector<Meter>> meters_;
  std::map<const Component*, Stage> stages_;
  Scenes scenes_;  // They may end before the window does.
  std::size_t moves_ = 0;
};

}  // namespace sojourn::detail
