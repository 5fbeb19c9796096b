// The distribution of any number of weighted observations, in bounded memory.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "sojourn/stats/moments.hpp"

namespace sojourn::detail {

/// Weight that lies evenly over [low, high), or at one value if the two are equal.
struct Cell {
  double low, high, weight;
};

double total_weight(const std::vector<Cell>& cells);
/// The least x at or below which lies the share p of the cells' weight; NaN if there is none. They are
/// sorted.
double quantile(const std::vector<Cell>& cells, double p);
/// Regroups sorted cells into bars to draw, whose weights add up to 1: one for each of up to 2048 whole
/// numbers, or else about 40 of equal width, and one more for a long tail.
std::vector<Cell> bars(const std::vector<Cell>& cells);

/// The first 256 observations are kept as they are. From then on each is counted in one of 128 cells an
/// octave, by the leading bits of its distance from an origin, as in Tene's HdrHistogram. A quantile is then
/// off by less than 1/128 of that distance. The origin is 0, unless the first observations lie close together
/// far from it.
class Sketch {
 public:
  /// The values must be finite.
  void add(double x, double weight = 1);
  /// The same as adding each in turn, and several times faster.
  void add_all(std::span<const double> values);

  const Moments& moments() const { return moments_; }
  /// In order, with none empty.
  std::vector<Cell> cells() const;
  /// The same as the quantile of cells(), if the weights are whole numbers, in a small part of the time.
  double quantile(double p) const;

 private:
  static constexpr int dropped = 45;
  static constexpr std::size_t kept_exactly = 256;

  struct Kept {
    double x, weight;
  };
  struct Side {
    std::uint64_t first = ~std::uint64_t{0};  // the leading bits that slot 0 would have
    std::vector<double> weights;

    void add(std::uint64_t leading, double weight);
  };

  std::size_t add_usual(std::span<const double> values);
  void start_counting();
  std::vector<Cell> kept_cells() const;
  void count(double x, double weight);
  Cell cell_of(const Side& side, std::size_t slot) const;

  Moments moments_;
  double origin_ = 0;
  std::uint64_t slots_ = 0;      // of above_; 0 while observations are kept exactly
  std::uint64_t seen_bits_ = 0;  // if none of the dropped bits was ever set, each cell holds one value
  Side above_, below_;
  std::vector<Kept> kept_;
};

}  // namespace sojourn::detail
