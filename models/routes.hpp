// The ways through a network: a matrix of chances, or fixed routes spelled with letters.
#pragma once

#include <sojourn/sojourn.hpp>
#include <string>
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

/// Reads the parameter `routes`, such as "ABC;CA", as {{0, 1, 2}, {2, 0}}. Throws InputError.
std::vector<std::vector<std::size_t>> read_routes(const Model& model, const std::string& text,
                                                  std::size_t stations);

/// The mean number of a job's visits to a station, if each route is as likely as any other.
double mean_visits(const std::vector<std::vector<std::size_t>>& routes, std::size_t station);

/// A for station 0, B for station 1, and so on.
inline std::string letter(std::size_t station) { return {static_cast<char>('A' + station)}; }

}  // namespace models
