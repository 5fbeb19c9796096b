// The parameters, streams and statistics of several types of job.
#pragma once

#include <string>
#include <vector>

#include "job_model.hpp"

namespace models {

/// One type of job. Its streams are `arrivals.0` and `service.0`, its metrics `wait.0` and so on.
struct Type {
  int number;
  std::string suffix;
  Distribution interarrival, service;
  Stream& work;
  Node& node;
};

/// A type for each item of the lists. Throws InputError unless they are of one length.
inline std::vector<Type> make_types(JobModel& model, const std::vector<Distribution>& interarrival,
                                    const std::vector<Distribution>& service) {
  const int count = static_cast<int>(interarrival.size());
  if (service.size() != interarrival.size()) {
    model.refuse("service", "give one for each of the " + std::to_string(count) + " types in interarrival");
  }
  Simulation& sim = model.sim;
  for (int k = 0; k < count; ++k) sim.stream("arrivals." + std::to_string(k));  // These are numbered first.
  std::vector<Type> types;
  for (int k = 0; k < count; ++k) {
    model.check_gaps(interarrival[k]);
    const std::string suffix = "." + std::to_string(k);
    types.push_back({k, suffix, interarrival[k], service[k], sim.stream("service" + suffix),
                     sim.add<Node>("node" + suffix, suffix)});
  }
  return types;
}

/// Reports each type's share of the jobs.
inline void report_shares(Report& report, const std::vector<Type>& types, const Node& all) {
  for (const Type& type : types) {
    report.ratio("share" + type.suffix, type.node.departures(), all.departures(), "share of the jobs");
  }
}

}  // namespace models
