// Makes and destroys a simulation, and keeps its components.
#include "sojourn/simulation/simulation.hpp"

#include <cstdio>
#include <optional>
#include <set>
#include <utility>

#include "sojourn/simulation/no_stream.hpp"
#include "sojourn/text/quoting.hpp"

namespace sojourn {

struct Simulation::Components {
  std::vector<std::unique_ptr<Component>> in_order;
  std::set<std::string_view> names;
  std::vector<bool> listed;                                             // Whether each was made by add_each.
  std::vector<std::pair<std::string, std::vector<std::size_t>>> lists;  // Each name, and its members' places.
  std::set<std::string, std::less<>> labels;
  std::optional<Stream> no_stream;
};

Simulation::Simulation(const SimulationOptions& options)
    : scheduler_(*this, options.calendar, options.max_events_per_instant),
      streams_({.seed = options.seed,
                .engine = options.engine,
                .replication = options.replication,
                .antithetic = options.antithetic,
                .stream_indices = options.stream_indices,
                .stream_seeds = options.stream_seeds,
                .log = options.log}),
      components_(std::make_unique<Components>()) {
  scheduler_.ties = options.ties;
  scheduler_.tie_seed = streams_.tie_seed();
}

Simulation::~Simulation() {
  scheduler_.destroy_processes();
  // The latest first, since a component may refer to earlier ones.
  while (!components_->in_order.empty()) components_->in_order.pop_back();
}

void Simulation::reseed(std::uint64_t n) {
  streams_.reseed(n);
  scheduler_.tie_seed = streams_.tie_seed();
}

void Simulation::audit() {
  for (const auto& component : components_->in_order) detail::Access::audit(*component);
}

void Simulation::cancel_all(SourceLine where) {
  if (scheduler_.current) scheduler_.fail("a process cannot call cancel_all: use stop()", where);
  scheduler_.destroy_processes();
}

const std::string& Simulation::keep_label(std::string_view text) {
  return *components_->labels.emplace(text).first;
}

void Simulation::prepare_no_stream(SpawnOptions options, SourceLine where) {
  if (options.own_stream)
    scheduler_.fail(
        "own_stream needs the name of a stream: sim.spawn(\"name\", process, {.own_stream = true})", where);
  if (options.label.empty())
    scheduler_.fail("a process with no stream needs a label: sim.spawn(process, {.label = \"name\"})", where);
  no_stream_ =
      &components_->no_stream.emplace(detail::Streams::on(std::make_shared<detail::NoStream>(scheduler_)));
}

void Simulation::check_count(const detail::Name& name, std::int64_t count) const {
  if (name.text.empty()) scheduler_.fail("a component needs a name", name.where);
  if (count < 0)
    scheduler_.fail(std::string(name.text) + ": the count " + std::to_string(count) + " is negative",
                    name.where);
}

void Simulation::check_free(const detail::Name& name) const {
  if (name.text.empty()) scheduler_.fail("a component needs a name", name.where);
  if (components_->names.contains(name.text))
    scheduler_.fail("duplicate name: there is already a component called " + std::string(name.text),
                    name.where);
}

void Simulation::refuse_unset(const detail::Name& name) const {
  scheduler_.fail(std::string(name.text) +
                      ": an argument has no value yet, since members get theirs in the order of their "
                      "declarations; declare it, with a value, above this component",
                  name.where);
}

void Simulation::refuse_members(const detail::Name& name) const {
  scheduler_.fail(
      std::string(name.text) +
          ": the components among its members have no names, and would be missing from the report; "
          "make each like this: Resource& beds = sim().add<Resource>(name() + \".beds\", 1); or "
          "override report()",
      name.where);
}

void Simulation::own(const detail::Name& name, std::unique_ptr<Component> component) {
  check_free(name);  // again, since its constructor may have added others
  components_->names.insert(component->name());
  components_->in_order.push_back(std::move(component));
  components_->listed.push_back(false);
}

void Simulation::keep_list(const std::string& name, std::vector<std::size_t> places) {
  for (const std::size_t place : places) components_->listed[place] = true;
  if (!places.empty()) components_->lists.emplace_back(name, std::move(places));
}

std::size_t Simulation::component_count() const { return components_->in_order.size(); }

const Component& Simulation::component(std::size_t index) const { return *components_->in_order.at(index); }

void Simulation::reset_statistics() {
  statistics_since_ = now();
  for (const auto& component : components_->in_order) component->reset_statistics();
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
  auto list = components_->lists.begin();
  for (std::size_t place = 0; place < component_count(); ++place) {
    if (!report.brief()) detail::Access::audit(*components_->in_order[place]);
    if (!components_->listed[place]) {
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
  for (const auto& component : components_->in_order) {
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
