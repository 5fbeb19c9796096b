// Makes, starts and warms up a model, and asks it and its parts for their results.
#include "sojourn/model/instance.hpp"

#include <algorithm>
#include <utility>

#include "sojourn/error.hpp"
#include "sojourn/model/parameters.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn::detail {

static constinit thread_local Instance* instance_in_hand = nullptr;

Instance::Instance(const ModelType& type, Parameters& parameters, const SimulationOptions& options,
                   Observations* observations)
    : type_(type), parameters_(parameters), observations_(observations), sim_(options) {
  scheduler().time_unit = type.time_unit;
  struct Restore {
    Instance* outer;
    ~Restore() { instance_in_hand = outer; }
  } const restore{std::exchange(instance_in_hand, this)};
  set_up([&] { parts_.push_back(std::unique_ptr<Model>(model_ = type.make())); });
}

Instance& Instance::in_hand(bool for_part) {
  if (for_part && (!instance_in_hand || instance_in_hand->next_prefix_.empty()))
    throw Error(
        "a SubModel is not a plain member; make it like this: Ward& acute = submodel<Ward>(\"acute\");");
  if (instance_in_hand) return *instance_in_hand;
  throw Error("a Model is made by sojourn::main<M>, run_study<M> or ModelRun<M>, and not directly");
}

// A Tally that is made meanwhile is reset by the warm-up, and the step's locals cannot be lent to processes.
[[gnu::noinline]] void Instance::set_up(const std::function<void()>& step) {
  const Scheduler::Entered entered(
      scheduler(), stack_top(),
      "start() must only spawn processes, and not call run, run_until or step: the study runs the "
      "simulation, up to until=TIME");
  const Adding adding(scheduler(), {}, {}, &sim_.members_);
  step();
}

void Instance::start(Time warmup) {
  scheduler().ties = parameters_.ties();
  set_up([&] { std::ranges::for_each(parts_, &ModelBase::start); });
  if (warmup > 0) warmup_end_.emplace(scheduler(), warmup, [this] { end_warmup(); });
}

bool Instance::advance(std::uint64_t events, Time until) {
  try {
    const bool more = sim_.advance(events, until);
    if (warming_up() && (sim_.stopped() || (until == forever && sim_.idle()))) end_warmup();
    return more;
  } catch (const std::exception& error) {
    const std::string place = std::exchange(scheduler().failed_at, {});
    if (place.empty() || dynamic_cast<const std::bad_alloc*>(&error)) throw;
    throw Error(place + error.what());
  }
}

void Instance::end_warmup() {
  warmup_end_->cancel();
  if (before_reset) before_reset();
  sim_.reset_statistics();
  try {
    at_warmup_ = report(true);
  } catch (const std::exception&) {  // It can only be given at the end, and must see to the warm-up itself.
    at_warmup_ = report_of_components(true);
  }
  warmup_ = sim_.now();
}

Exact Instance::theory() const {
  const ModelUnit unit(type_.time_unit);
  Exact exact;
  for (const auto& part : parts_) {
    Theory theory(exact, part->prefix_);
    part->theory(theory);
  }
  return exact;
}

std::vector<Check> Instance::checks(const Report& report) const {
  const ModelUnit unit(type_.time_unit);
  std::vector<Check> all;
  for (const auto& part : parts_) {
    Checks checks(report, all, part->prefix_);
    part->checks(checks);
  }
  return all;
}

Report Instance::report_of_components(bool brief) const {
  Report report(brief, wishes);
  sim_.report(report);
  return report;
}

void Instance::add_own(Report& report, const std::function<const Report&()>& full) const {
  const ModelUnit unit(type_.time_unit);
  for (const auto& part : parts_) {
    report.set_author(part->prefix_, &full);
    part->report(report);
  }
  report.set_author({}, nullptr);
}

Report Instance::last_report() const {
  const BlockedSummary blocked = summarize_blocked(sim_.scheduler());
  Report report = report_of_components(false);
  for (const auto& [kind, metric, text, rule] : blocked.findings) report.warn(kind, metric, text, rule);
  for (const Leftover& place : blocked.leftovers)
    if (!report.find(place.place + ".still_waiting")) report.left_waiting(place.place, place.waiting);
  return with_own(std::move(report));
}

Report Instance::with_own(Report report) const {
  std::optional<Report> full;
  add_own(report, [&]() -> const Report& { return full ? *full : full.emplace(sim_.report()); });
  if (sim_.statistics_since() == warmup_) report.subtract(at_warmup_);
  return report;
}

// The first reading takes a whole report, which shows who gives the metric. Later ones ask only that one,
// unless the model has renamed the metric, or works it out from others.
double Instance::total(std::string_view name) {
  struct NeedsOthers {};
  const auto known = sources_.find(name);
  const Source source = known == sources_.end() ? Source::all : known->second;
  Report given(true, {.alone = true});
  try {
    if (source == Source::component) sim_.report(given, name);
    if (source == Source::model) add_own(given, []() -> const Report& { throw NeedsOthers{}; });
    if (sim_.statistics_since() == warmup_) given.subtract(at_warmup_);
  } catch (const NeedsOthers&) {
    given = Report();
  }
  const Metric* metric = given.find(name);
  if (!metric) {
    given = report(true);
    metric = given.find(name);
    if (!metric)
      throw InputError("there is no metric " + std::string(name) + " with a total; " +
                       suggestion(name, names_of(given.metrics())));
    const Source giver = metric->of_model ? Source::model : Source::component;
    sources_[metric->name] = known == sources_.end() ? giver : Source::all;
  }
  return warming_up() ? 0 : metric->adds_up() ? metric->total : metric->value;
}

}  // namespace sojourn::detail
