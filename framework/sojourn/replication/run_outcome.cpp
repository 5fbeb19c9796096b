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
    if (nearest_name(pattern, names) ||
        std::ranges::none_of(names, [&](auto& name) { return matches(owner, name); }) ||
        pattern.find('.') == pattern.npos)
      throw InputError("--metrics: there is no metric " + pattern + "; " + suggestion(pattern, names));
  }
}

}  // namespace

Outcome Run::finish(MetricLabels& labels) {
  instance_.wishes.histograms = false;  // Only those at the end of the first run are shown.
  simulate();
  instance_.wishes.histograms = outcome_.work.first;
  outcome_.events = recorders_.events();
  outcome_.from = sim_.statistics_since();
  outcome_.to = sim_.now();
  outcome_.cycle = sim_.scheduler().facts.cycle;
  outcome_.settles = sim_.scheduler().facts.settles;
  // A scout that has seen an end stops in the middle of the run, where the model may not expect a report.
  if (outcome_.work.kind == Work::Kind::scout && outcome_.ending != Outcome::Ending::none)
    return std::move(outcome_);

  BlockedSummary blocked = summarize_blocked(sim_.scheduler());
  Report report = instance_.report(false, blocked.leftovers);
  Checks checks(report, outcome_.checks);
  if (outcome_.work.kind == Work::Kind::replication) instance_.check(checks);
  if (const MetricChoice* choice = setup_.measures.choice) {
    if (outcome_.work.first || outcome_.work.kind == Work::Kind::scout) check_choice(*choice, report);
    report.keep(*choice);
  }
  add_metrics(report, labels);
  recorders_.finish(report, outcome_);
  if (outcome_.work.kind == Work::Kind::scout) outcome_.uses = sim_.streams().uses();
  if (outcome_.work.kind == Work::Kind::replication) {
    std::ranges::move(blocked.findings, std::back_inserter(outcome_.findings));
    add_notes(report);
  }
  return std::move(outcome_);
}

void Run::add_metrics(const Report& report, MetricLabels& labels) {
  // A count has no end in the long run, but its rate has a value.
  const bool long_run = outcome_.work.piece > 0 || outcome_.work.kind == Work::Kind::scout;
  const auto label_of = [&](const Metric& m) {
    MetricLabel label{m.name, m.about, m.detail, m.zero_if_absent, m.kind, m.parent, m.level};
    if (long_run && m.kind == Metric::Kind::count) {
      label.name += ".rate";
      label.about += (m.about.empty() ? "per " : ", per ") +
                     std::string(setup_.model.time_unit.empty() ? "unit of time" : setup_.model.time_unit);
    }
    return label;
  };
  const auto fits = [&](const Metric& metric, const MetricLabel& label) {
    if (metric.kind == Metric::Kind::count) return label_of(metric) == label;
    return metric.name == label.name && metric.about == label.about && metric.kind == label.kind &&
           metric.detail == label.detail && metric.parent == label.parent;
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
  if (outcome_.work.first || setup_.watch_streams) outcome_.uses = sim_.streams().uses();
  if (!outcome_.work.first) return;

  outcome_.random = std::ranges::any_of(outcome_.uses, &StreamUse::drawn);
  FirstRun& first = outcome_.first_run;
  first.known = true;
  first.histograms = report.histograms();
  first.inputs = std::move(notes.summaries);
  std::erase_if(first.over_time.running_means, [&](const RunningMean& mean) {
    const Metric* metric = report.find(mean.name);
    return !metric || metric->detail || (metric->of_model && !setup_.model.report_any_time);
  });
}

}  // namespace sojourn::detail
