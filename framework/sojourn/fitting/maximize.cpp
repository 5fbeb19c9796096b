// The simplex search, and a search along a line.
#include "sojourn/fitting/maximize.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace sojourn::detail::fitting {
namespace {

struct Corner {
  Position at;
  double value;
};

/// J. A. Nelder and R. Mead, "A simplex method for function minimization", 1965.
Corner simplex_search(const std::function<double(const Position&)>& f, const Corner& start, int size,
                      double tolerance) {
  std::vector<Corner> corners(size + 1, start);
  for (int i = 0; i < size; ++i) {
    corners[i + 1].at[i] += 1;
    corners[i + 1].value = f(corners[i + 1].at);
  }
  const auto along = [&](const Position& from, const Position& to, double share) {
    Position at = from;
    for (int i = 0; i < size; ++i) at[i] += share * (to[i] - from[i]);
    return Corner{at, f(at)};
  };
  for (int step = 0;; ++step) {
    std::ranges::stable_sort(corners, std::ranges::greater(), &Corner::value);
    const Corner best = corners.front();
    Corner& worst = corners.back();
    if (!(best.value - worst.value > tolerance) || step == 100 * size) return best;

    Position center{};
    for (int k = 0; k < size; ++k) {
      for (int i = 0; i < size; ++i) center[i] += corners[k].at[i] / size;
    }
    const Corner reflected = along(center, worst.at, -1);
    if (reflected.value > best.value) {
      const Corner further = along(center, worst.at, -2);
      worst = further.value > reflected.value ? further : reflected;
    } else if (reflected.value > corners[size - 1].value) {
      worst = reflected;
    } else if (const Corner nearer = along(center, worst.at, reflected.value > worst.value ? -0.5 : 0.5);
               nearer.value > std::max(worst.value, reflected.value)) {
      worst = nearer;
    } else {
      for (int k = 1; k <= size; ++k) corners[k] = along(best.at, corners[k].at, 0.5);
    }
  }
}

}  // namespace

Position maximize_from(const std::function<double(const Position&)>& f, const Position& start, int size,
                       double tolerance) {
  Corner best{start, f(start)};
  // A simplex can flatten and stall short of the peak, so it starts afresh until that gains little.
  for (int round = 0; round < 3; ++round) {
    const double before = best.value;
    best = simplex_search(f, best, size, tolerance);
    if (!(best.value - before > 100 * tolerance)) break;
  }
  return best.at;
}

// It steps along the whole range, and then looks to both sides of the best so far, half as far each time.
double maximize_whole(const std::function<double(double)>& f, double low, double high) {
  double best = low, most = f(low);
  const auto consider = [&](double x) {
    if (const double value = x >= low && x <= high ? f(x) : most; value > most) {
      best = x;
      most = value;
    }
  };
  double stride = std::exp2(std::ceil(std::log2(std::max((high - low) / 8, 1.0))));
  for (int i = 1; i <= 8; ++i) consider(std::min(low + i * stride, high));
  while ((stride /= 2) >= 1)
    for (const double x : {best - stride, best + stride}) consider(x);
  return best;
}

}  // namespace sojourn::detail::fitting
