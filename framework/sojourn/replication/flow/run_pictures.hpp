// What a report page draws of one replication, as plain data: values over time, the map and the replay.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "sojourn/components/scenery.hpp"
#include "sojourn/kernel/component.hpp"
#include "sojourn/replication/flow/flow.hpp"

namespace sojourn::detail {

/// How many scenarios get charts over time, and how many gauges and running means each shows.
inline constexpr std::size_t most_scenarios_with_series = 12, most_series = 12;

/// A window of time.
struct Span {
  double from = 0, to = forever;

  bool operator==(const Span&) const = default;
};

/// A gauge from `time` until the next stretch starts.
struct Stretch {
  double time, low, mean, high;
  double slope = 0;  ///< If not 0, the gauge moves in a straight line. Otherwise low < high means merged.
};

/// A level or a queue length over a whole run, in at most 800 stretches. The last only marks the end.
struct Series {
  std::string name;
  std::vector<Stretch> stretches;
};

/// The mean of a metric from time 0, through the warm-up, to each of up to 512 times.
struct RunningMean {
  std::string name;
  std::vector<double> times, values;
};

/// A map with more boxes than this could not be read. A model with more components has no replay.
inline constexpr std::size_t most_places_on_a_map = 40;

/// A component on the map.
struct MapPlace {
  using Kind = ComponentFacts::Kind;

  /// A metric of the component, and its value in this replication.
  struct Figure {
    std::string metric;
    double value = std::numeric_limits<double>::quiet_NaN();
  };

  /// A value from `time` on.
  struct Reading {
    double time, value;
  };

  std::string name;
  Kind kind = Kind::other;
  Figure utilization, queue;
  std::vector<Reading> capacity, level;  ///< During the replay.
};

/// One process, item or lost unit at one place, from one time to another.
struct Stay {
  /// `blocked` is a wait for room in a store. `down` and `rest` are units out of service.
  enum class Kind { queue, service, blocked, down, rest };

  std::int64_t who;  ///< The id of a process, or a negative number for an item.
  std::uint32_t label, place;
  Kind kind;
  int units = 1;  ///< 0 for an item that a process works on, away from any resource.
  int unit = -1;  ///< Which unit of a pool.
  double from = 0, to = forever;
};

/// All stays that overlap a window of time, in the order in which they began.
struct Replay {
  double from = 0, to = 0;
  std::vector<Stay> stays;
  std::vector<std::string> names;  ///< Of the stays' labels and places.
};

/// A conveyor or a fleet, and what moved there.
struct Scene {
  /// It holds from its time until the mover's next.
  struct Move : Mover {
    double time;
    std::vector<int> way;
  };

  std::string name;
  Ground ground;
  std::vector<Move> moves;  ///< In order of time.
};

/// All of those, during a window of time.
struct Scenes {
  double from = 0, to = 0;
  std::vector<Scene> list;
};

/// The map of one replication.
struct FlowPicture {
  FlowSummary flow;
  double from = 0, to = 0;  ///< The time that `flow` covers.
  std::vector<MapPlace> places;
  Replay replay;
  Scenes scenes;
};

/// How a run went. It has only the run's first 12 gauges and metrics, and the capacities of those gauges.
struct RunSeries {
  std::vector<Series> series;
  std::vector<RunningMean> running_means;
  FlowPicture map = {};
  /// With `--every`: the mean in each period, which starts at its time.
  std::vector<RunningMean> capacities = {};
};

}  // namespace sojourn::detail
