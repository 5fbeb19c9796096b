// Moves on a grid. Scatters points over it, and walks downhill from the best of them.
#include "sojourn/search/pattern_search.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace sojourn::detail {
namespace {

struct GridMove {
  std::size_t axis;
  std::int64_t distance;  // in positions
};

// Up and down each axis by 1 / `parts` of it, and at least 1. On an axis of a few words, to every other word.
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

// Where the move leads if it is made so many times, stopping at the end of the axis.
std::uint64_t moved(const Grid& grid, std::uint64_t point, GridMove move, int times = 1) {
  GridPosition position = grid.position(point);
  const std::int64_t last = grid.axes()[move.axis].size() - 1;
  position[move.axis] = std::clamp<std::int64_t>(position[move.axis] + times * move.distance, 0, last);
  return grid.point(position);
}

// The point that lies this share of the way from one to the other.
std::uint64_t between(const Grid& grid, std::uint64_t from, std::uint64_t to, double share) {
  GridPosition a = grid.position(from), b = grid.position(to);
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += std::llround(share * static_cast<double>(b[i] - a[i]));
  return grid.point(a);
}

class PatternSearch {
 public:
  PatternSearch(PointSampler& sampler, std::uint64_t limit) : sampler_(sampler), limit_(limit) {}

  Points run() {
    constexpr int most_refined = 3, parts_to_refine = 32;
    Points ends;
    for (const std::uint64_t start : scatter())
      if (ends.size() < 2 || sampler_.used < limit_ / 2)
        ends.push_back(descend(start, spacing_, sampler_.used + limit_ / 6));

    // Each doubling of the replications halves the number of valleys that are followed.
    for (std::size_t unmoved = 0, kept = most_refined; unmoved < 2; kept = (kept + 1) / 2) {
      if (!sampler_.sample(ends, 2 * replications_, limit_)) break;
      replications_ *= 2;
      sampler_.sort(ends);
      ends.resize(std::min(ends.size(), 2 * kept));
      const std::uint64_t best = ends.front();
      for (std::size_t i = 0; i < std::min(kept, ends.size()); ++i)
        ends[i] = descend(ends[i], parts_to_refine, (sampler_.used + limit_) / 2);
      unmoved = ends.front() == best ? unmoved + 1 : 0;
    }
    return candidates(ends);
  }

 private:
  const SampledPoint& at(std::uint64_t point) { return sampler_.at(point); }

  // The ends of the walks, the start, and the best of the rest. The best may be too near a limit to be shown
  // feasible, so points on the way from it to the safest join them, to fall back on.
  Points candidates(Points ends) {
    constexpr std::size_t most_others = 20;
    Points others;
    std::uint64_t safest = ends.front();
    for (const auto& [number, point] : sampler_.points) {
      if (point.usable() && point.rank.tightest < at(safest).rank.tightest) safest = number;
      if (point.usable() && point.count() >= replications_) others.push_back(number);
    }
    sampler_.sort(ends);
    sampler_.sort(others);
    ends.insert(ends.begin() + 1, sampler_.home);
    for (const double share : {0.03, 0.06, 0.12, 0.25, 0.5, 1.0})
      if (!sampler_.problem.constraints.empty()) ends.push_back(between(grid_, ends.front(), safest, share));
    ends.insert(ends.end(), others.begin(), others.begin() + std::min(others.size(), most_others));
    return ends;
  }

  // The points that the model refuses cost nothing, so many more may be looked at than are run.
  Points scatter() {
    constexpr std::size_t most_starts = 8;
    const std::uint64_t wanted =
        std::clamp<std::uint64_t>(std::min(limit_ / (4 * replications_), grid_.size() / 8), 1, 2000);
    std::set<std::uint64_t> chosen{sampler_.home, sampler_.plan.checked.front()};
    for (std::uint64_t n = 0, usable = 0; usable < wanted && n < 2000 + 10 * wanted; ++n)
      if (const std::uint64_t point = grid_.scattered(n); chosen.insert(point).second)
        usable += at(point).usable();
    Points points(chosen.begin(), chosen.end()), starts;
    sampler_.sample(points, replications_, limit_);
    sampler_.sort(points);
    spacing_ = std::max<std::int64_t>(spacing_, std::llround(std::pow(wanted, 1.0 / grid_.axes().size())));

    // A point that has a better one close by is in that one's valley.
    for (auto point = points.begin(); point != points.end() && starts.size() < most_starts; ++point)
      if (std::none_of(points.begin(), point,
                       [&](std::uint64_t better) { return are_close(better, *point); }))
        starts.push_back(*point);
    if (at(sampler_.home).usable()) starts.insert(starts.begin() + 1, sampler_.home);
    return starts;
  }

  bool are_close(std::uint64_t a, std::uint64_t b) const {
    const GridPosition p = grid_.position(a), q = grid_.position(b);
    for (std::size_t i = 0; i < p.size(); ++i)
      if (std::abs(p[i] - q[i]) > (grid_.axes()[i].numeric() ? 2 * grid_.axes()[i].size() / spacing_ : 0))
        return false;
    return true;
  }

  // The first steps are 1 / `parts` of each axis. It stops early once the budget is used up to `enough`.
  std::uint64_t descend(std::uint64_t point, std::int64_t parts, std::uint64_t enough) {
    const std::int64_t longest = std::ranges::max_element(grid_.axes(), {}, &GridAxis::size)->size();
    while (sampler_.used <= enough && !sampler_.cut_short()) {
      const std::vector<GridMove> moves = axis_moves(grid_, parts);
      Points neighbors;
      for (const GridMove move : moves) neighbors.push_back(moved(grid_, point, move));
      std::uint64_t better = best_of(point, neighbors);
      if (better == point) better = best_of(point, likely_pairs(point, moves));
      if (better == point && 2 * parts > longest) break;
      if (std::exchange(point, better) == better) parts *= 2;
    }
    return point;
  }

  // Tries the neighbors, and then the moves that helped together: the best two, the best three, and so on.
  std::uint64_t best_of(std::uint64_t point, Points neighbors) {
    if (!sampler_.sample(neighbors, replications_, limit_)) return point;
    sampler_.sort(neighbors);
    const GridPosition center = grid_.position(point);
    GridPosition joined = center;
    Points better;
    for (const std::uint64_t neighbor : neighbors) {
      if (!(at(neighbor).rank < at(point).rank)) break;
      const GridPosition position = grid_.position(neighbor);
      for (std::size_t i = 0; i < center.size(); ++i)
        if (joined[i] == center[i]) joined[i] = position[i];
      better.push_back(grid_.point(joined));
    }
    if (sampler_.sample(better, replications_, limit_)) sampler_.sort(better);
    return better.empty() ? point : better.front();
  }

  // Along a constraint, or a slanting valley, no one parameter can be changed for the better. Pairs are too
  // many to try, so these are the ones that the slopes along the axes speak for.
  Points likely_pairs(std::uint64_t point, const std::vector<GridMove>& moves) {
    constexpr std::size_t most_tried = 16;
    if (!at(point).usable()) return {};
    std::vector<Score> slopes;
    for (const GridMove move : moves) {
      const SampledPoint& neighbor = at(moved(grid_, point, move));
      slopes.push_back((neighbor.usable() ? neighbor : at(point)).score.plus(at(point).score, -1));
    }
    std::set<std::pair<PointRank, std::uint64_t>> guesses;
    for (std::size_t a = 0; a < moves.size(); ++a)
      for (int times = 1; times <= (sampler_.problem.constraints.empty() ? 1 : 4); times *= 2) {
        const std::uint64_t half = moved(grid_, point, moves[a], times);
        const Score at_half = at(point).score.plus(slopes[a], times);
        for (std::size_t b = times == 1 ? a : 0; b < moves.size() && half != point; ++b)
          if (const auto whole = moved(grid_, half, moves[b]);
              moves[a].axis != moves[b].axis && whole != half)
            guesses.emplace(at_half.plus(slopes[b], 1).rank(), whole);
      }
    Points likely;
    for (const auto& [rank, pair] : guesses)
      if (likely.size() < most_tried && at(pair).usable()) likely.push_back(pair);
    return likely;
  }

  PointSampler& sampler_;
  const Grid& grid_ = sampler_.plan.grid;
  std::uint64_t limit_;
  std::size_t replications_ = limit_ < 200 ? 2 : 4;
  std::int64_t spacing_ = 8;  // about how many scattered points lie along an axis
};

}  // namespace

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

Points pattern_search(PointSampler& sampler, std::uint64_t limit) {
  return PatternSearch(sampler, limit).run();
}

}  // namespace sojourn::detail
