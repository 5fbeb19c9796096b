// Quantiles of the observations of many runs together.
//
// A mean of the runs' own quantiles is biased, and more runs do not mend that. So each run packs its
// observations into counts, in 128 cells an octave, and the study adds those up. A quantile is then judged
// by the share of observations above it, which is a ratio like any other.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sojourn/stats/intervals.hpp"
#include "sojourn/stats/sketch.hpp"

namespace sojourn::detail {

/// Sorted cells whose weights are counts, in about two bytes for each cell that is not empty. With `coarse`,
/// an observation may lie in the cell next to the one that counts it.
std::string pack_counts(const std::vector<Cell>& cells, bool coarse = false);

/// Takes one number from the front of packed counts; 0 if there is none.
std::uint64_t take_varint(std::string_view& bytes);

/// The packed counts of one group of runs. Its size does not grow with their number.
class PackedCounts {
 public:
  void add(std::string packed);

 private:
  friend class PooledQuantiles;
  std::vector<std::string> parts_;
  std::size_t bytes_ = 0;
};

class PooledQuantiles {
 public:
  /// The groups are independent, and must outlive this.
  explicit PooledQuantiles(std::span<const PackedCounts> groups);

  /// In order, with none empty.
  const std::vector<Cell>& cells() const { return cells_; }
  bool coarse() const { return coarse_; }

  /// For each of `groups`, how many observations lie above the pooled quantile, out of how many.
  std::vector<Batch> above(double p, std::span<const PackedCounts> groups) const;

  /// The quantile, with the residuals of the share above it in the quantile's own unit.
  PointEstimate estimate(double p, const PointEstimate& share) const;

  /// The interval for the share, read back through the pooled distribution (R. S. Woodruff, "Confidence
  /// intervals for medians and other position measures", 1952), and widened to the edges of the cells.
  Bounds interval(double p, const PointEstimate& share, double confidence) const;

 private:
  const Cell& cell_at(double p) const;
  Bounds levels(double p, const PointEstimate& share, double confidence) const;

  std::vector<Cell> cells_;
  bool coarse_ = false;
};

}  // namespace sojourn::detail
