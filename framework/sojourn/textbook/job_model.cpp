// Declares a job model's parameters and types, writes its rows, and checks its results.
#include "sojourn/textbook/job_model.hpp"

#include <fmt/format.h>

namespace sojourn::textbook {

Door::Door(Model& model, const Node& node, Limits limits)
    : ArrivalLimit(model.sim, limits), model_(model), node_(node), counted_(limits.count.value() < forever) {}

void Door::end_source() {
  ++ended_;
  end_run_if_over();
}

// Another source may be waiting for an arrival, or may yet ask for one at this instant.
void Door::end_run_when_shut() {
  if (full()) return model_.sim.stop();
  set(model_.sim, std::fmax(model_.sim.now(), latest_due()), {.priority = 1000});
}

void Door::expire() {
  if (node_.empty() && latest_due() <= model_.sim.now()) return model_.sim.stop();
  end_run_if_over();
}

void Door::check_gaps(const Distribution& interarrival) const {
  if (interarrival.mean() == 0 && !counted_) model_.refuse("interarrival", "gaps of 0 need a limit on jobs");
}

JobModel::JobModel(std::initializer_list<std::string_view> streams)
    : door(*this, node,
           {param("jobs", forever, "jobs that arrive in all", {.min = 1, .whole = true}),
            param("close", forever, "time after which no job arrives", {.min = 0})}) {
  number_streams(sim, streams);
}

int JobModel::add_types(const Distributions& interarrival, const Distributions& service) {
  const std::size_t count = interarrival.size();
  if (service.size() != count)
    refuse("service", fmt::format("give one for each of the {} types in interarrival", count));
  for (std::size_t k = 0; k < count; ++k) sim.stream(fmt::format("arrivals.{}", k));
  for (std::size_t k = 0; k < count; ++k) {
    door.check_gaps(interarrival[k]);
    const std::string suffix = fmt::format(".{}", k);
    sim.stream("service" + suffix);
    types_.push_back(&sim.add<Node>("node" + suffix, suffix, &node));
  }
  door.set_sources(count);
  return static_cast<int>(count);
}

void JobModel::report(Report& report) const {
  report.rename("server.in_queue", "in_queue");
  report.rename("server.utilization", "utilization");
  // The node's `delay` nearly repeats this mean, so the tally stays for its quantiles and histogram.
  report.make_detail("server.delay");
}

void JobModel::write_row(const Job& job) const {
  const Observation number{"job", job.number}, arrival{"arrival", job.arrival}, delay{"delay", job.delay},
      service{"service", job.service}, wait{"wait", sim.now() - job.arrival},
      departure{"departure", sim.now()};
  if (job.type < 0) {
    observe({number, arrival, delay, service, wait, departure});
  } else {
    observe({number, {"type", job.type}, arrival, delay, service, wait, departure});
  }
}

Node& JobModel::node_of(int type) const {
  if (type >= 0 && type < std::ssize(types_)) return *types_[static_cast<std::size_t>(type)];
  sim.scheduler().fail(fmt::format("a job has the type {}, but add_types made {}", type, types_.size()));
}

void check_queue(Checks& checks, int servers) {
  checks.equal("wait = delay + service", checks.metric("wait"),
               checks.metric("delay") + checks.metric("service"));
  checks.equal("in_node = in_queue + busy servers", checks.metric("in_node"),
               checks.metric("in_queue") + checks.metric("utilization") * servers);
}

}  // namespace sojourn::textbook
