// A study across MPI ranks. Each rank says that it is ready, with the checksum of its program and the
// identity of its plan; then the leader sends it one piece of work at a time, as it becomes free, and in the
// end tells it to stop.
#pragma once

#include "sojourn/study/cluster.hpp"
#include "sojourn/study/workers.hpp"

namespace sojourn::detail {

/// All that a rank other than the leader does. Its faults go to the leader. If it is interrupted and its
/// replication is stuck, it tells the monitor, and ends the process once the leader has written the results.
void follow(const Cluster& cluster, const ModelType& model, const Study& study, const std::string& program,
            StudyMonitor monitor);

class Leader {
 public:
  /// Waits for every rank. Throws InputError if one cannot make the plan, reads other input, or runs
  /// another build that the study does not say has the same model.
  Leader(const Cluster& cluster, const Plan& plan);

  /// Takes the outcomes that have come, and gives work to the ranks that are free.
  WorkSource::Traffic serve(WorkSource& source);

 private:
  const Cluster& cluster_;
  std::vector<int> free_;
  std::vector<MetricLabels> labels_;  // of each rank's latest outcome
};

}  // namespace sojourn::detail
