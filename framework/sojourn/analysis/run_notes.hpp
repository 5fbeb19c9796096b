// Gathers all that the runs of a round say beside their metrics.
#pragma once

#include <map>
#include <vector>

#include "sojourn/analysis/findings.hpp"
#include "sojourn/replication/outcome.hpp"

namespace sojourn::detail {

class RunNotes {
 public:
  /// Takes the next run, whose random numbers have this number.
  void add(Outcome outcome, std::uint64_t replication);

  /// Fills in the checks, findings, inputs, batch means, flow and first run. The metrics must be there.
  void add_to(Scenario& scenario, bool flow) const;

  /// Of each run that gave them.
  const std::vector<std::vector<StreamUse>>& uses() const { return uses_; }

 private:
  struct LikeFindings {
    Finding finding;
    std::uint64_t first, count = 0;
  };

  std::uint64_t runs_ = 0, first_replication_ = 0;
  std::vector<std::pair<Check, double>> checks_;  // the sums of each side, and their number
  std::vector<LikeFindings> findings_;
  std::map<std::tuple<FindingKey, std::string, std::size_t>, std::size_t> places_;
  FlowTotals flow_;
  std::vector<std::vector<StreamUse>> uses_;
  Outcome first_;
};

}  // namespace sojourn::detail
