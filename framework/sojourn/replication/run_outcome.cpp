// Turns a finished run's report into its outcome.
#include <algorithm>
#include <iterator>

#include "sojourn/error.hpp"
#include "sojourn/replication/run.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn::detail {
namespace {

// A component reports some metrics only once they happen, such as `desk.down`. Those are let pass for now.
void check_choice(const MetricChoice& choice, const Report& report) {
  for (const std::string& pattern : choice.patterns()) {
    const std::string owner = pattern.substr(0, pattern.rfind('.')) + ".utilization";
    const auto fits = [&](const Metric& m) {
      return matches(pattern, m.name) ||
             (m.kind == Metric::Kind::count && matches(pattern, m.name + ".rate"));
    };
    if (std::ranges::any_of(report.metrics(), fits)) continue;
    std::vector<std::string> names;
    for (const Metric& metric : report.metrics())
      if (!metric.detail) names.push_back(metric.name);
    const bool may_come = pattern.find('.') != pattern.npos && !nearest_name(pattern, names) &&
                          std::ranges::any_of(names, [&](auto& name) { return matches(owner, name); });
    if (!may_come)
      throw InputError("--metrics: there is no metric " + pattern + "; " + suggestion(pattern, names));
  }
}

}  // namespace

Outcome Run::finish(MetricLabels& labels) {
  instance.wishes.histograms = false;  // Only those at the end of the first run are shown.
  simulate();
  instance.wishes.histograms = work.first;
  outcome_.events = sim.events();
  outcome_.from = sim.statistics_since();
  outcome_.to = sim.now();
  outcome_.cycle = sim.scheduler().facts.cycle;
  outcome_.settles = sim.scheduler().facts.settles;
  // A scout that has seen an end stops in the middle of the run, where the model may not expect a report.
  if (work.kind == Work::Kind::scout && outcome_.ending != Outcome::Ending::none) return std::move(outcome_);

  Report report = instance.last_report();
  if (work.kind == Work::Kind::replication) outcome_.checks = instance.checks(report);
  if (const MetricChoice* choice = setup.measures.choice) {
    if (work.first || work.kind == Work::Kind::scout) check_choice(*choice, report);
    report.keep(*choice);
  }
  add_metrics(report, labels);
  if (measured_since_ != sim.statistics_since()) begin_measures();
  for (const auto& recorder : recorders_) recorder->finish(report, outcome_);
  if (work.kind == Work::Kind::scout) outcome_.uses = sim.streams().uses();
  if (work.kind == Work::Kind::replication) add_notes(report);
  return std::move(outcome_);
}

void Run::add_metrics(const Report& report, MetricLabels& labels) {
  // A count has no end in the long run, but its rate has a value.
  const bool long_run = work.piece > 0 || work.kind == Work::Kind::scout;
  const std::string_view unit = setup.model.time_unit.empty() ? "unit of time" : setup.model.time_unit;
  const auto label_of = [&](MetricLabel label) {
    if (!long_run || label.kind != Metric::Kind::count) return label;
    label.name += ".rate";
    label.about.append(label.about.empty() ? "per " : ", per ").append(unit);
    return label;
  };
  const auto fits = [&](const MetricLabel& metric, const MetricLabel& label) {
    return metric.kind == Metric::Kind::count ? label_of(metric) == label : metric == label;
  };
  if (!labels || !std::ranges::equal(report.metrics(), *labels, fits)) {
    auto fresh = std::make_shared<std::vector<MetricLabel>>();
    std::ranges::transform(report.metrics(), std::back_inserter(*fresh), label_of);
    labels = std::move(fresh);
  }
  outcome_.labels = labels;
  outcome_.parts.reserve(labels->size());
  for (const Metric& metric : report.metrics()) {
    outcome_.parts.push_back(parts_of(metric));
    if (!metric.tally.counts.empty())
      outcome_.tallies.push_back({position_in(report, metric), {metric.tally.counts}});
  }
}

void Run::add_notes(const Report& report) {
  outcome_.draws = draws_.sums();
  InputNotes notes = input_log_.notes();
  outcome_.files.assign(notes.paths.begin(), notes.paths.end());
  // A model may pass a reader's warning on, which the log has heard already.
  for (const Finding& finding : report.findings())
    if (std::ranges::count(notes.warnings, finding.text) == 0) outcome_.findings.push_back(finding);
  for (std::string& text : notes.warnings)
    outcome_.findings.push_back({Finding::Kind::input, {}, std::move(text)});
  if (work.first || setup.watch_streams) outcome_.uses = sim.streams().uses();
  if (!work.first) return;

  outcome_.random = std::ranges::any_of(outcome_.uses, &StreamUse::drawn);
  outcome_.first_run.known = true;
  outcome_.first_run.histograms = report.histograms();
  outcome_.first_run.inputs = std::move(notes.summaries);
}

}  // namespace sojourn::detail
