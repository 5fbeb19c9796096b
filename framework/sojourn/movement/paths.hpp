// The shortest paths of a network, in which places are known by number.
#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "sojourn/components/scenery.hpp"

namespace sojourn::detail {

struct Roads {
  std::vector<Link> links;
  std::vector<bool> closed;  ///< For each place, whether no path may pass through it.
  bool operator==(const Roads&) const = default;
};

/// The paths to a goal are found when it is first asked for, on any thread.
class Paths {
 public:
  struct Tree {
    std::once_flag found;
    std::vector<double> distances;  ///< From each place; infinite if there is no path.
    std::vector<int> nearest;       ///< The goal and some of the places that lead to it, from the nearest on.
  };

  explicit Paths(const Roads& roads);
  /// A study builds its model anew for each run, so runs on equal roads share their paths.
  static std::shared_ptr<const Paths> shared(const Roads& roads);

  const Tree& to(int goal) const;
  double distance(int from, int goal) const { return to(goal).distances[from]; }
  /// The first link of the path, which must exist and have one. Of equal paths it takes the link given first.
  const Link& next(int from, int goal) const;
  /// Whether one two-way link is all that the place has.
  bool dead_end(int place) const;

 private:
  double cost(const Link& link, int goal) const;
  void search(int goal) const;

  Roads roads_;
  std::vector<std::vector<Link>> leaving_, entering_;  // Each place.
  mutable std::vector<Tree> trees_;
};

}  // namespace sojourn::detail
