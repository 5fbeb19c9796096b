// The exact values of each bundled model, where its parameters meet a formula's assumptions.
//
// Each function sets only what holds, and warns of a load that saturates the model.
#pragma once

#include <sojourn/sojourn.hpp>

namespace models {
using namespace sojourn;

using Distributions = std::vector<Distribution>;

/// Erlang C, or Pollaczek-Khinchine for one server.
void queue_theory(Theory& theory, const Distribution& interarrival, const Distribution& service, int servers);

/// Several types of job at one server, whose discipline is "fcfs", "nonpreemptive", "preemptive" or
/// "sharing".
void types_theory(Theory& theory, const Distributions& interarrival, const Distributions& service,
                  std::string_view discipline);

/// Takács' feedback queue.
void feedback_theory(Theory& theory, const Distribution& interarrival, const Distribution& service,
                     double beta);

/// The finite-source queue.
void machine_shop_theory(Theory& theory, int machines, const Distribution& uptime,
                         const Distribution& repair);

/// M/M/1/K.
void fan_in_theory(Theory& theory, int sources, const Distribution& interarrival, const Distribution& service,
                   int capacity);

/// Erlang A, if every hour has the same rate and every shift the same staff.
void call_center_theory(Theory& theory, const std::vector<double>& rates, const std::vector<double>& staff,
                        const Distribution& service, const Distribution& patience, double target);

/// A node of an open network, which each job visits `visits` times on average.
struct NetworkNode {
  const Resource& servers;
  const Distribution& service;
  double visits;
};

/// Jackson's product form. If `hindered`, by blocking or breakdowns, there is only the check for saturation.
void network_theory(Theory& theory, const Distribution& interarrival, const std::vector<NetworkNode>& nodes,
                    bool hindered = false);

/// A distribution as weighted points that have its mean and variance; none if they cannot be found.
exact::Masses masses(const Distribution& distribution);

}  // namespace models
