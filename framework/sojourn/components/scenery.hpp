// What a conveyor or a fleet tells the replay: where things can go, and where each is now.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace sojourn::detail {

/// A way from one place to another, which are known by number.
struct Link {
  int from, to;
  int lane;  ///< The two directions of a two-way link share one. It is less than the number of links.
  double length;
  bool operator==(const Link&) const = default;
};

/// A belt, or a network of places.
struct Ground {
  struct Place {
    std::string name;
    double x, y;  ///< NaN unless the model gives them.
  };

  double belt_length = 0;  ///< 0 for a network.
  bool loop = false;
  std::vector<Place> places = {};
  std::vector<Link> links = {};
};

/// An item or a vehicle. Its front goes from `at` to `limit` at its speed, and stops there. Lengths are
/// shares of the belt, or of the way between two places.
struct Mover {
  /// On a belt, a mover that is `down` is the belt itself, and one that is `queue` is `size` waiting items.
  enum class State { gone, idle, empty, loaded, standing, blocked, down, queue };

  std::int64_t id;
  State state;
  double at = 0, limit = 0, speed = 0, size = 0;
  int from = 0, to = 0;
};

/// Its component tells the observer whenever what `movers` foretold no longer holds. None of this changes it.
class Scenery {
 public:
  virtual Ground ground() const = 0;
  virtual std::vector<Mover> movers() const = 0;
  /// The places that a mover passes, with both ends.
  virtual std::vector<int> way(const Mover& /*mover*/) const { return {}; }

 protected:
  ~Scenery() = default;
};

}  // namespace sojourn::detail
