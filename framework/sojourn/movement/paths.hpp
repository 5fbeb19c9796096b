// The shortest paths of a network, in which places are known by number.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "sojourn/components/scenery.hpp"

namespace sojourn::detail {

struct Roads {
  std::vector<Link> links;
  std::vector<bool> closed;  ///< For each place, whether no path may pass through it.
  bool operator==(const Roads&) const = default;
};

/// The paths to a goal are found when it is first asked for. All runs on equal roads share them, on any
/// thread.
class Paths {
 public:
  explicit Paths(const Roads& roads);

  /// Infinite if there is no path.
  double distance(int from, int goal) const { return tree(goal).distances[from]; }
  /// The goal and some of the places that lead to it, from the nearest on.
  const std::vector<int>& around(int goal) const { return tree(goal).nearest; }
  /// The first link of the path, which must exist and have one. Of equal paths it takes the link given first.
  const Link& next(int from, int goal) const;
  /// Whether one two-way link is all that the place has.
  bool dead_end(std::size_t place) const;

 private:
  struct Atlas;
  struct Tree {
    std::vector<double> distances;
    std::vector<int> nearest;
  };
  const Tree& tree(int goal) const { return *(goal == goal_ ? tree_ : find(goal)); }
  const Tree* find(int goal) const;

  std::shared_ptr<Atlas> atlas_;
  mutable int goal_ = -1;
  mutable const Tree* tree_ = nullptr;
  mutable Tree unshared_;  // For a goal that the atlas has no room for.
};

}  // namespace sojourn::detail
