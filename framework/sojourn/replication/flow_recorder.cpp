// Observes a run for --flow and for the map of a report page, until it has seen enough.
#include <utility>

#include "sojourn/kernel/wait.hpp"
#include "sojourn/replication/flow/routes.hpp"
#include "sojourn/replication/recorder.hpp"

namespace sojourn::detail {
namespace {

// A component of a model's own may report under bare names, as the bundled queues do.
MapPlace::Figure figure_of(const Component& component, const std::string& suffix, const Report& whole) {
  Report own(true);
  if (component.measured()) component.report(own);
  for (const std::string& name : {component.name() + "." + suffix, suffix})
    if (const Metric* metric = own.find(name)) return {whole.present_name(name), metric->value};
  return {};
}

bool is_inner(const Component* component) {
  return component && Access::facts(*component).kind == ComponentFacts::Kind::inner;
}

class FlowRecorder final : public Recorder, Observer {
 public:
  FlowRecorder(Simulation& sim, bool whole_run, std::optional<Span> replay)
      : sim_(sim), whole_run_(whole_run), draws_(replay), log_(sim, replay) {
    sim.observe(this);
    if (!whole_run) events_due = 0;
  }
  ~FlowRecorder() override { detach(); }

  void look() override {
    catch_up();
    events_due = sim_.events() + 100;
    if (!log_.open() && sim_.events() >= totals_end_) stop();
  }

  void finish(const Report& report, Outcome& outcome) override {
    if (span_.to == forever) stop();
    if (whole_run_) outcome.flow = routes_.totals().record();
    if (!draws_) return;
    FlowPicture& map = outcome.first_run.over_time.map;
    map = {.flow = routes_.totals().summary(), .from = span_.from, .to = span_.to, .scenes = log_.scenes()};
    for (const auto& [id, component] : routes_.places()) {
      MapPlace& place = map.places.emplace_back(log_.place(*component));
      place.utilization = figure_of(*component, "utilization", report);
      place.queue = figure_of(*component, "in_queue", report);
    }
    if (map.places.size() <= most_places_on_a_map) map.replay = log_.replay(routes_.totals().names());
  }

 private:
  void notice(const Happening& happening) override {
    if (next_) next_->notice(happening);
    catch_up();
    if (is_inner(happening.component)) return;
    routes_.notice(happening);
    if (happening.component && log_.open()) log_.read_meters(*happening.component);
  }

  void notice_change(const Change& change) override {
    if (next_) next_->notice_change(change);
    catch_up();
    const bool is_step = change.kind != Change::Kind::other;
    if ((!is_step && !log_.open()) || is_inner(change.component)) return;
    is_step ? routes_.notice(change) : log_.read_scene(*change.component);
    if (log_.open()) log_.read_meters(*change.component);
  }

  bool reads_waits() const override { return next_ && next_->reads_waits(); }

  // A model may end its warm-up itself, so a reset is noticed here and needs no call.
  void catch_up() {
    if (std::exchange(span_.from, sim_.statistics_since()) != sim_.statistics_since()) {
      routes_.reset();
      totals_end_ = sim_.events() + events_for_a_map;
    }
    if (log_.open()) log_.catch_up();
  }

  void stop() {
    catch_up();
    span_.to = sim_.now();
    log_.close();
    routes_.finish();
    events_due = UINT64_MAX;
    detach();
  }

  void detach() {
    if (sim_.scheduler().observer == this) sim_.observe(next_);
  }

  Simulation& sim_;
  bool whole_run_, draws_;
  Observer* next_ = sim_.scheduler().observer;
  Span span_;                                    // that the totals cover
  std::uint64_t totals_end_ = events_for_a_map;  // the count of events at which they have seen enough
  ReplayLog log_;
  Routes routes_{sim_, log_};
};

}  // namespace

std::unique_ptr<Recorder> record_flow(Simulation& sim, bool whole_run, std::optional<Span> replay) {
  return std::make_unique<FlowRecorder>(sim, whole_run, replay);
}

}  // namespace sojourn::detail
