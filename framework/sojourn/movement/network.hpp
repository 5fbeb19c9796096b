// Named places, and the links between them that vehicles drive on.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "sojourn/components/scenery.hpp"
#include "sojourn/kernel/calendar/time.hpp"
#include "sojourn/movement/paths.hpp"

namespace sojourn {
class DataTable;

namespace movement {

/// A plain value, which a Fleet copies. A place is made at its first mention.
class Network {
 public:
  /// It has no places.
  Network() = default;
  /// A link for each row, from the columns `from`, `to` and `length`. A column `ways` may say 1, which is the
  /// default, or 2. Throws InputError, which names the file and the line, if a row is no valid link.
  explicit Network(const DataTable& links);

  /// A link that leads only from `from` to `to`. Throws Error unless the places differ, and the length is
  /// finite and above 0.
  void one_way(std::string_view from, std::string_view to, double length,
               SourceLine where = SourceLine::here());
  /// The same both ways. With zones it is a single lane, which is used in one direction at a time.
  void two_way(std::string_view a, std::string_view b, double length, SourceLine where = SourceLine::here());
  /// Where to draw a place; y grows upward. It changes no length. Throws Error unless both are finite.
  void place(std::string_view name, double x, double y, SourceLine where = SourceLine::here());
  /// Paths may start or end at the place, but do not pass through it.
  void no_through(std::string_view name) { roads_.closed[number(name)] = true; }

 private:
  friend class Fleet;
  int number(std::string_view name);

  std::unordered_map<std::string, int> numbers_;
  std::vector<detail::Ground::Place> places_;
  detail::Roads roads_;
};

}  // namespace movement
}  // namespace sojourn
