// Makes and destroys a simulation, and keeps its components.
#include "sojourn/simulation/simulation.hpp"

#include <cstdio>
#include <utility>

#include "sojourn/simulation/no_stream.hpp"
#include "sojourn/text/quoting.hpp"

namespace sojourn {

Simulation::Simulation(const SimulationOptions& options)
    : scheduler_(*this, options.calendar, options.max_events_per_instant),
      streams_({.seed = options.seed,
                .engine = options.engine,
                .replication = options.replication,
                .antithetic = options.antithetic,
                .stream_indices = options.stream_indices,
                .stream_seeds = options.stream_seeds,
                .log = options.log}) {
  scheduler_.ties = options.ties;
  scheduler_.tie_seed = streams_.tie_seed();
}

Simulation::~Simulation() {
  scheduler_.destroy_processes();
  // The latest first, since a component may refer to earlier ones.
  while (!components_.empty()) components_.pop_back();
}

void Simulation::reseed(std::uint64_t n) {
  streams_.reseed(n);
  scheduler_.tie_seed = streams_.tie_seed();
}

void Simulation::audit() {
  for (const auto& component : components_) detail::Access::audit(*component);
}

void Simulation::cancel_all(SourceLine where) {
  if (scheduler_.current) scheduler_.fail("a process cannot call cancel_all: use stop()", where);
  scheduler_.destroy_processes();
}

void Simulation::prepare_no_stream(SpawnOptions options, SourceLine where) {
  if (options.own_stream)
    scheduler_.fail(
        "own_stream needs the name of a stream: sim.spawn(\"name\", process, {.own_stream = true})", where);
  if (options.label.empty())
    scheduler_.fail("a process with no stream needs a label: sim.spawn(process, {.label = \"name\"})", where);
  no_stream_.emplace(detail::Streams::on(std::make_shared<detail::NoStream>(scheduler_)));
}

void Simulation::refuse(const detail::Name& name, const std::string& why) const {
  scheduler_.fail(std::string(name.text) + ": " + why, name.where);
}

void Simulation::check_count(const detail::Name& name, std::int64_t count) const {
  if (name.text.empty()) scheduler_.fail("a component needs a name", name.where);
  if (count < 0) refuse(name, "the count " + std::to_string(count) + " is negative");
}

void Simulation::check_free(const detail::Name& name) const {
  if (name.text.empty()) scheduler_.fail("a component needs a name", name.where);
  if (names_.contains(name.text))
    scheduler_.fail("duplicate name: there is already a component called " + std::string(name.text),
                    name.where);
}

void Simulation::refuse_unset(const detail::Name& name) const {
  refuse(name,
         "an argument has no value yet, since members get theirs in the order of their "
         "declarations; declare it, with a value, above this component");
}

void Simulation::refuse_members(const detail::Name& name) const {
  refuse(name,
         "the components among its members have no names, and would be missing from the report; "
         "make each like this: Resource& beds = sim().add<Resource>(name() + \".beds\", 1); or "
         "override report()");
}

void Simulation::own(const detail::Name& name, std::unique_ptr<Component> component) {
  check_free(name);  // again, since its constructor may have added others
  names_.insert(component->name());
  components_.push_back(std::move(component));
  listed_.push_back(false);
}

void Simulation::keep_list(const std::string& name, std::vector<std::size_t> places) {
  for (const std::size_t place : places) listed_[place] = true;
  if (!places.empty()) lists_.emplace_back(name, std::move(places));
}

void Simulation::reset_statistics() {
  statistics_since_ = now();
  for (const auto& component : components_) component->reset_statistics();
  for (const detail::Membership& member : members_) member.reset(member.measure);
}

Report Simulation::report(bool brief) const {
  Report report(brief);
  this->report(report);
  return report;
}

void Simulation::report(Report& report, std::string_view metric) const {
  const auto wanted = [&](const std::string& name) { return metric.empty() || metric.starts_with(name); };
  const auto add = [&](std::size_t place) {
    if (component(place).measured()) component(place).report(report);
  };
  auto list = lists_.begin();
  for (std::size_t place = 0; place < component_count(); ++place) {
    if (!report.brief()) detail::Access::audit(*components_[place]);
    if (!listed_[place]) {
      if (wanted(component(place).name())) add(place);
    } else if (place == list->second.back()) {
      if (wanted(list->first))
        report.add_list(list->first, list->second.size(), [&](std::size_t i) { add(list->second[i]); });
      ++list;
    }
  }
}

std::vector<Gauge> Simulation::gauges() const {
  std::vector<Gauge> all;
  for (const auto& component : components_) {
    if (!component->measured()) continue;
    for (Gauge& gauge : component->gauges()) all.push_back(std::move(gauge));
  }
  return all;
}

void Simulation::observe(Observer* observer) {
  scheduler_.observer = observer;
  for (detail::Fiber* fiber = scheduler_.oldest(); fiber; fiber = fiber->newer) {
    fiber->attention &= ~detail::Fiber::watched;
    if (observer) fiber->attention |= detail::Fiber::watched;
  }
}

void detail::refuse_index(const Scheduler* scheduler, const std::string& name, const std::string& index,
                          std::size_t size) {
  if (!scheduler) throw Error("there is no component " + index + " in an empty list");
  scheduler->fail(
      "there is no " + name + "." + index + ": " +
      (size == 0 ? "the list is empty" : "the numbers run from 0 to " + std::to_string(size - 1)));
}

void Simulation::dump() const {
  std::string text = "processes at " + detail::time_text(now()) + ":\n";
  for (const std::string& line : processes()) text += "  " + detail::printable(line) + "\n";
  std::fputs(text.c_str(), stderr);
}

/// For a debugger, in a frame where the optimizer has left no `sim`: `call (void) sojourn_dump()`.
extern "C" void sojourn_dump() {
  if (detail::Scheduler::running) detail::Scheduler::running->simulation.dump();
}

void Timer::set(Simulation& sim, Time time, EventOrder order, SourceLine where) {
  sim.scheduler_.check_time(time, order.priority, where);
  cancel();
  detail::Access::set(*this, sim.scheduler_, time, order.priority);
}

}  // namespace sojourn
