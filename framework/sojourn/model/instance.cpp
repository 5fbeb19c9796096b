// Makes, starts and warms up a model, and asks it and its parts for their results.
#include "sojourn/model/instance.hpp"

#include <cmath>
#include <utility>

#include "sojourn/error.hpp"
#include "sojourn/model/parameters.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn::detail {
namespace {

double total_of(const Metric& metric) { return std::isnan(metric.total) ? metric.value : metric.total; }

}  // namespace

Instance::Instance(const ModelType& type, Parameters& parameters, const SimulationOptions& options,
                   Observations* observations)
    : type_(type), sim_(options), setting_{sim_, parameters, observations, parts_} {
  scheduler().time_unit = type.time_unit;
  struct Restore {
    const ModelSetting* outer;
    ~Restore() { ModelSetting::in_hand = outer; }
  } const restore{std::exchange(ModelSetting::in_hand, &setting_)};
  set_up([&] { model_.reset(type.make()); });
}

// The processes' locals may refer to the model, so they go first.
Instance::~Instance() { sim_.cancel_all(); }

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
  scheduler().ties = setting_.parameters.ties();
  set_up([&] {
    for (const auto& part : parts_.in_order) part->start();
    model_->start();
  });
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
  for (const auto& part : parts_.in_order) {
    Theory theory(exact, part->name() + ".");
    std::as_const(*part).theory(theory);
  }
  Theory theory(exact);
  model_->theory(theory);
  return exact;
}

void Instance::check(Checks& checks) const {
  const ModelUnit unit(type_.time_unit);
  for (const auto& part : parts_.in_order) {
    Checks own(checks, part->name() + ".");
    std::as_const(*part).checks(own);
  }
  model_->checks(checks);
}

Report Instance::report_of_components(bool brief) const {
  Report report(brief, wishes);
  sim_.report(report);
  return report;
}

void Instance::add_own(Report& report, const std::function<const Report&()>& full) const {
  const ModelUnit unit(type_.time_unit);
  const auto add = [&] {
    for (const auto& part : parts_.in_order) {
      report.set_prefix(part->name() + ".");
      std::as_const(*part).report(report);
    }
    report.set_prefix({});
    model_->report(report);
  };
  report.add_own(add, full);
}

Report Instance::report(bool brief, std::span<const Leftover> left) const {
  Report report = report_of_components(brief);
  for (const Leftover& place : left)
    if (!report.find(place.place + ".still_waiting")) report.left_waiting(place.place, place.waiting);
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
  if (known != sources_.end() && warming_up()) return 0;
  if (known != sources_.end() && known->second != Source::all) {
    try {
      Report few(true, {.alone = true});
      if (known->second == Source::component)
        sim_.report(few, name);
      else
        add_own(few, []() -> const Report& { throw NeedsOthers{}; });
      if (const Metric* metric = few.find(name)) {
        const Metric* before = sim_.statistics_since() == warmup_ ? at_warmup_.find(name) : nullptr;
        return total_of(*metric) - (before && !std::isnan(before->total) ? before->total : 0);
      }
      known->second = Source::all;
    } catch (const NeedsOthers&) {
      known->second = Source::all;
    }
  }
  const Report whole = report(true);
  if (const Metric* metric = whole.find(name)) {
    sources_.emplace(name, metric->of_model ? Source::model : Source::component);
    return warming_up() ? 0 : total_of(*metric);
  }
  std::vector<std::string> names;
  names.reserve(whole.metrics().size());
  for (const Metric& metric : whole.metrics()) names.push_back(metric.name);
  throw InputError("there is no metric " + std::string(name) + " with a total; " + suggestion(name, names));
}

}  // namespace sojourn::detail
