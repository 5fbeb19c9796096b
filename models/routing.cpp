// Checks a routing matrix, and solves it.
#include "routing.hpp"

namespace models {

Routing::Routing(const Model& model, std::size_t n, const std::vector<double>& entry,
                 const std::vector<double>& routing) {
  const std::string nodes = "the " + std::to_string(n) + " nodes in service";
  if (entry.size() != n) model.refuse("entry", "give a chance for each of " + nodes);
  if (routing.size() != n * n) {
    model.refuse("routing", "give " + std::to_string(n * n) + " chances, row by row, for " + nodes);
  }
  for (std::size_t from = 0; from <= n; ++from) {
    std::vector<Discrete::Outcome> row;
    double leaves = 1;
    for (std::size_t to = 0; to < n; ++to) {
      row.push_back({1.0 * to, from == n ? entry[to] : routing[from * n + to]});
      leaves -= row.back().weight;
    }
    if (from == n && (leaves < -1e-9 || leaves > 1e-9)) model.refuse("entry", "the chances must add up to 1");
    if (leaves < -1e-9) {
      model.refuse("routing", "the chances from node " + std::to_string(from) + " add up to more than 1");
    }
    if (from < n && leaves > 0) row.push_back({1.0 * n, leaves});
    next.emplace_back(row);
  }
  const auto solved = exact::network_visits(entry, routing);
  if (!solved)
    model.refuse("routing", "some nodes have no way out; a job leaves where a row adds up to under 1");
  visits = *solved;
}

}  // namespace models
