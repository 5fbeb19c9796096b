// Lists neighbors, each once and in a fixed order.
#include "sojourn/search/neighborhood.hpp"

#include <algorithm>
#include <cmath>

#include "sojourn/model/instance.hpp"
#include "sojourn/search/problem.hpp"

namespace sojourn::detail {

std::vector<GridMove> axis_moves(const Grid& grid, std::int64_t parts) {
  constexpr std::int64_t few_words = 16;
  std::vector<GridMove> moves;
  for (std::size_t i = 0; i < grid.axes().size(); ++i) {
    const GridAxis& axis = grid.axes()[i];
    const std::int64_t step = axis.numeric() ? std::max<std::int64_t>(axis.size() / parts, 1) : 1;
    const std::int64_t farthest = axis.numeric() ? step : std::min(axis.size(), few_words) - 1;
    for (std::int64_t distance = step; distance <= farthest; distance += step)
      moves.insert(moves.end(), {{i, -distance}, {i, distance}});
  }
  return moves;
}

std::uint64_t moved(const Grid& grid, std::uint64_t point, GridMove move, int times) {
  GridPosition position = grid.position(point);
  const std::int64_t last = grid.axes()[move.axis].size() - 1;
  position[move.axis] = std::clamp<std::int64_t>(position[move.axis] + times * move.distance, 0, last);
  return grid.point(position);
}

std::uint64_t between(const Grid& grid, std::uint64_t from, std::uint64_t to, double share) {
  GridPosition a = grid.position(from), b = grid.position(to);
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += std::llround(share * static_cast<double>(b[i] - a[i]));
  return grid.point(a);
}

Points points_around(const Grid& grid, std::uint64_t point) {
  Points points;
  for (const std::int64_t parts : {INT64_MAX, INT64_C(256), INT64_C(64), INT64_C(16)})
    for (const GridMove move : axis_moves(grid, parts)) points.push_back(moved(grid, point, move));
  // With few axes, the diagonals are affordable too.
  const std::vector<GridMove> steps = axis_moves(grid, INT64_MAX);
  for (const GridMove a : steps)
    for (const GridMove b : steps)
      if (a.axis < b.axis && grid.axes().size() <= 3) points.push_back(moved(grid, moved(grid, point, a), b));
  return points;
}

std::uint64_t home_point(const Plan& plan) {
  GridPosition position = plan.grid.position(plan.checked.front());
  try {
    Parameters usual(plan.model, plan.fixed);
    const Instance instance(plan.model, usual, {});
    for (std::size_t i = 0; i < position.size(); ++i) {
      const GridAxis& axis = plan.grid.axes()[i];
      const auto parameter = std::ranges::find(usual.list(), axis.name(), &Parameter::name);
      position[i] = axis.nearest(parameter == usual.list().end() ? "" : parameter->text,
                                 parameter_number(usual, axis.name()));
    }
  } catch (const InputError&) {
    for (const auto& [name, text] : plan.fixed)
      if (std::ranges::count(plan.grid.axes(), name, &GridAxis::name) > 0) throw;
    // Otherwise the model needs the values that are varied, and the first that it accepts will do.
  }
  return plan.grid.point(position);
}

}  // namespace sojourn::detail
