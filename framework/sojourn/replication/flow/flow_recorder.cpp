// Turns happenings into the steps of routes, and decides when it has seen enough.
#include "sojourn/replication/flow/flow_recorder.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "sojourn/kernel/wait.hpp"

namespace sojourn::detail {
namespace {

// Observing takes some ten times as long as running, so a page alone gets only this many events.
constexpr std::uint64_t events_for_a_map = 20'000;

using ComponentKind = ComponentFacts::Kind;

bool is_kind(const Component* component, ComponentKind kind) {
  return component && Access::facts(*component).kind == kind;
}

Stay::Kind stay_kind(Happening::Purpose purpose) {
  if (purpose == Happening::Purpose::work) return Stay::Kind::service;
  return purpose == Happening::Purpose::down ? Stay::Kind::down : Stay::Kind::rest;
}

MapPlace::Figure first_figure(const Report& report, std::initializer_list<std::string> metrics) {
  for (const std::string& name : metrics) {
    if (const Metric* metric = report.find(name)) return {name, metric->value};
  }
  return {};
}

}  // namespace

FlowRecorder::FlowRecorder(Simulation& sim, const FlowOptions& options)
    : sim_(sim), options_(options), next_(sim.scheduler().observer), totals_end_(events_for_a_map) {
  if (options.picture) log_ = StayLog(options.from, options.to);
  for (std::size_t i = 0; i < sim.component_count(); ++i) {
    const Component& component = sim.component(i);
    add_meters(component);
    if (options.picture) scenes_.add(component);
    for (std::size_t items = Access::facts(component).items; items > 0; --items)
      routes_.put(0, place(component), 0);
  }
  sim.observe(this);
}

std::uint64_t FlowRecorder::due() const {
  constexpr auto never = std::numeric_limits<std::uint64_t>::max();
  if (!attached_ || (options_.whole_run && !log_.open())) return never;
  const std::uint64_t events = sim_.events();
  const std::uint64_t replay = log_.open() ? replay_end_.value_or(events + events_for_a_map) : never;
  return std::max(events + 1, std::min(replay, totals_end_ > events ? totals_end_ : never));
}

void FlowRecorder::sample() {
  if (!attached_) return;
  catch_up();
  if (!options_.whole_run && !log_.open() && sim_.events() >= totals_end_) finish();
}

void FlowRecorder::finish() {
  if (!attached_) return;
  catch_up();
  until_ = sim_.now();
  log_.close(until_);
  routes_.finish();
  detach();
}

void FlowRecorder::detach() {
  if (std::exchange(attached_, false) && sim_.scheduler().observer == this) sim_.observe(next_);
}

// A model may end its warm-up itself, so a reset is noticed here and needs no call.
void FlowRecorder::catch_up() {
  if (since_ != sim_.statistics_since()) reset();
  routes_.move_to(sim_.now());
  if (log_.open()) move_replay();
}

void FlowRecorder::reset() {
  since_ = sim_.statistics_since();
  routes_.move_to(since_);
  routes_.reset();
  totals_end_ = sim_.events() + events_for_a_map;
}

void FlowRecorder::move_replay() {
  if (sim_.now() >= log_.from()) scenes_.move_to(std::min(sim_.now(), options_.to));
  log_.move_to(sim_.now());
  if (!replay_end_ && sim_.now() >= log_.from()) replay_end_ = sim_.events() + events_for_a_map;
  if (replay_end_ && sim_.events() >= *replay_end_) log_.close(sim_.now());
}

FlowRecorder::Id FlowRecorder::place(const Component& component) {
  const auto [found, is_new] = ids_.try_emplace(&component);
  if (is_new) {
    found->second = totals_.id(component.name());
    places_.emplace(found->second, &component);
    add_meters(component);
  }
  return found->second;
}

void FlowRecorder::notice(const Happening& happening) {
  using enum Happening::Kind;
  if (next_) next_->notice(happening);
  catch_up();
  const std::uint64_t process = happening.id;
  if (happening.component) {
    notice_at(*happening.component, happening);
  } else if (happening.kind == started) {
    routes_.start(process, totals_.id(happening.process));
  } else if (happening.kind == ended || happening.kind == cancelled) {
    routes_.end(process);
  } else if (happening.kind == waits) {
    notice_wait(process);
  } else if (happening.kind == resumed) {
    routes_.resume(process);
  }
}

void FlowRecorder::notice_at(const Component& component, const Happening& happening) {
  using enum Happening::Kind;
  const std::uint64_t process = happening.id;
  const ComponentKind kind = Access::facts(component).kind;
  if (kind == ComponentKind::inner) return;
  if (happening.kind == released) {
    routes_.release(happening.lease);
  } else if (happening.kind == acquired) {
    routes_.acquire(process, happening.lease,
                    {0, 0, place(component), stay_kind(happening.purpose), happening.units, happening.unit});
  } else if (kind != ComponentKind::store) {
    routes_.transfer(process, place(component));
  } else if (happening.kind == put) {
    routes_.put(process, place(component), happening.lease);
  } else {
    routes_.get(process, place(component), happening.lease);
  }
  if (log_.open()) read_meters(&component);
}

void FlowRecorder::notice_change(const Change& change) {
  if (next_) next_->notice_change(change);
  catch_up();
  if (change.kind == Change::Kind::other && !log_.open()) return;
  if (is_kind(change.component, ComponentKind::inner)) return;
  if (change.kind == Change::Kind::other) {
    scenes_.look_at(change.component);
  } else if (change.kind == Change::Kind::gave_up) {
    routes_.give_up(change.process, place(*change.component));
  } else if (change.kind == Change::Kind::sent) {
    routes_.send(change.process, place(*change.component));
  } else {
    routes_.join(change.process, place(*change.component), change.kind == Change::Kind::rejoined);
  }
  if (log_.open()) read_meters(change.component);
}

// A race counts as a wait at the first of its components. Servers tell of their own queues.
void FlowRecorder::notice_wait(std::uint64_t process) {
  const Fiber* fiber = sim_.scheduler().current;
  if (!fiber || !fiber->wait) return;
  parts_.clear();
  Access::list_parts(*fiber->wait, parts_);
  const Wait* first = nullptr;
  for (const Wait* part : parts_) {
    const Component* component = Access::component(*part);
    if (!component) continue;
    const ComponentKind kind = Access::facts(*component).kind;
    if (kind == ComponentKind::server && part->stance() == Wait::Stance::timed) return;
    if (!first && kind != ComponentKind::server && kind != ComponentKind::inner) first = part;
  }
  if (!first) return;
  using enum Routes::WaitFor;
  const Component* component = Access::component(*first);
  const bool puts = first->stance() == Wait::Stance::queued;
  const bool at_store = is_kind(component, ComponentKind::store);
  routes_.wait(process, place(*component), !at_store ? other : puts ? room : item);
}

void FlowRecorder::add_meters(const Component& component) {
  if (!log_.open() || meters_.contains(&component)) return;
  std::vector<Meter>& meters = meters_[&component];
  for (const Gauge& gauge : component.gauges()) {
    const std::string& name = component.name();
    const bool is_capacity = gauge.name == name + ".capacity";
    if (is_capacity || (gauge.announced && (gauge.name == name || gauge.name == name + ".level")))
      meters.push_back({gauge, is_capacity, {}});
  }
  read_meters(&component);
}

// Of the readings before the window, and of those at one instant, only the last is kept.
void FlowRecorder::read_meters(const Component* component) {
  const auto found = meters_.find(component);
  if (found == meters_.end()) return;
  const MapPlace::Reading now{std::max(sim_.now(), log_.from()), 0};
  for (Meter& meter : found->second) {
    const double value = meter.gauge();
    if (!meter.readings.empty() && meter.readings.back().value == value) continue;
    if (meter.readings.empty() || meter.readings.back().time < now.time) meter.readings.push_back(now);
    meter.readings.back().value = value;
  }
}

// A component of a model's own may report under bare names, as the bundled queues do.
MapPlace FlowRecorder::map_place(const Component& component) const {
  const std::string& name = component.name();
  Report report(true);
  if (component.measured()) component.report(report);
  MapPlace shown;
  shown.name = name;
  shown.utilization = first_figure(report, {name + ".utilization", "utilization"});
  shown.queue = first_figure(report, {name + ".in_queue", "in_queue"});
  if (is_kind(&component, ComponentKind::store)) {
    shown.kind = MapPlace::Kind::store;
  } else if (is_kind(&component, ComponentKind::container)) {
    shown.kind = MapPlace::Kind::container;
  } else if (is_kind(&component, ComponentKind::server)) {
    shown.kind = MapPlace::Kind::server;
  }
  if (const auto found = meters_.find(&component); found != meters_.end()) {
    for (const Meter& meter : found->second)
      (meter.is_capacity ? shown.capacity : shown.level) = meter.readings;
  }
  return shown;
}

FlowPicture FlowRecorder::picture() const {
  FlowPicture picture{.flow = totals_.summary(), .from = since_, .to = until_};
  picture.scenes = scenes_.scenes();
  for (const auto& [id, component] : places_) picture.places.push_back(map_place(*component));
  if (places_.size() > most_places_on_a_map) return picture;
  picture.replay = log_.replay();
  picture.replay.names = totals_.names();
  return picture;
}

}  // namespace sojourn::detail
