// The way through a network, as a matrix of chances.
#pragma once

#include <sojourn/sojourn.hpp>
#include <vector>

namespace models {
using namespace sojourn;

/// Where a job goes next, by chance. Of n nodes, the number n stands for the outside.
struct Routing {
  /// Throws InputError unless `entry` has n chances that add up to 1, and `routing` has n rows of n chances
  /// that add up to at most 1 and give every job a way out.
  Routing(const Model& model, std::size_t n, const std::vector<double>& entry,
          const std::vector<double>& routing);

  std::vector<Discrete> next;  ///< The node that follows each node, and the outside.
  std::vector<double> visits;  ///< The mean number of a job's visits to each node.
};

}  // namespace models
