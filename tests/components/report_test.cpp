// What a model may do with the metrics of its components.
#include <doctest/doctest.h>

#include "sojourn/sojourn.hpp"

using namespace sojourn;

TEST_CASE("a renamed metric keeps its place and its value, and takes its details and histogram along") {
  Report report;
  report.ratio("desk.in_queue", 6, 4);
  report.detail("desk.in_queue.max", 3);
  report.value("desk.in_queue_twice", 3);
  report.histogram({"desk.in_queue", true, {{0, 1, 1}}});
  report.rename("desk.in_queue", "line");
  report.rename("absent", "line");
  CHECK(report.metrics().front().name == "line");
  CHECK(report.find("line")->value == 1.5);
  CHECK(report.find("line.max")->value == 3);
  CHECK(report.histograms().front().name == "line");
  CHECK(report.find("desk.in_queue") == nullptr);
  CHECK(report.present_name("desk.in_queue") == "line");
  CHECK_THROWS_AS(report.rename("desk.in_queue_twice", "line"), Error);
}

TEST_CASE("a unit's metric names its pool, and one that is only named like it does not") {
  Simulation sim;
  sim.add<ResourcePool>("desks", 2);
  sim.add<Resource>("gate.1", 1);
  const Report report = sim.report();
  CHECK(report.find("desks.1.served")->group == "desks");
  for (const char* name : {"desks.utilization", "gate.1.utilization"})
    CHECK(report.find(name)->group.empty());
}

TEST_CASE("a renamed metric takes its own parts along, and not a metric that is only named like one") {
  Report report;
  for (const char* name : {"wait", "wait.0"}) {
    report.ratio(name, 6, 4);
    report.part(name, "max", 3, "");
  }
  report.rename("wait", "stay");
  for (const char* name : {"stay", "stay.max", "wait.0", "wait.0.max"}) CHECK(report.find(name) != nullptr);
}
