// Adds up checks and flow, and counts like findings so that each is given once.
#include "sojourn/analysis/run_notes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace sojourn::detail {

void RunNotes::add(Outcome outcome, std::uint64_t replication) {
  for (const Check& check : outcome.checks) {
    auto known =
        std::ranges::find(checks_, check.words, [](auto& entry) -> auto& { return entry.first.words; });
    if (known == checks_.end()) known = checks_.insert(known, {{.words = check.words}, 0});
    auto& [sums, count] = *known;
    sums.left += check.left;
    sums.right += check.right;
    sums.holds &= check.holds;
    ++count;
  }

  // One run may give several like findings, and each that has its own words is kept.
  constexpr std::size_t most_kept = 100'000;
  std::map<std::pair<FindingKey, std::string>, std::set<std::string>> said;
  for (const Finding& finding : outcome.findings) {
    std::set<std::string>& texts = said[{finding_key(finding), finding.metric}];
    if (!texts.insert(finding.text).second || findings_.size() == most_kept) continue;
    const auto [place, is_new] =
        places_.try_emplace({finding_key(finding), finding.metric, texts.size()}, findings_.size());
    if (is_new) findings_.push_back({finding, replication});
    ++findings_[place->second].count;
  }

  if (!outcome.flow.names.empty()) flow_.add(outcome.flow);
  if (runs_ == 0 || !outcome.uses.empty()) uses_.push_back(std::move(outcome.uses));
  if (runs_++ > 0) return;
  first_ = std::move(outcome);
  first_replication_ = replication;
}

void RunNotes::add_to(Scenario& scenario, bool flow) const {
  for (const auto& [finding, first, count] : findings_) {
    std::string& text = scenario.findings.emplace_back(finding).text;
    if (runs_ > 1)
      text += fmt::format(" (replication {}; {} of {} have such a warning)", first, count, runs_);
  }
  keep_first(scenario.findings, 12, "");
  for (const auto& [sums, count] : checks_)
    scenario.checks.push_back({sums.words, sums.left / count, sums.right / count, sums.holds});
  if (flow) scenario.flow = flow_.summary();

  scenario.first_replication = first_replication_;
  const FirstRun& first = first_.first_run;
  scenario.first_run = {first_.to, first_.random, first.histograms, {}, first.over_time};
  std::vector<StreamSummary>& streams = scenario.first_run.streams;
  for (const StreamUse& use : uses_.front()) {
    if (streams.size() == 100 || std::ranges::count(streams, use.name, &StreamSummary::name) > 0) continue;
    streams.push_back({.name = use.name, .first_state = fmt::format("{}", fmt::join(use.first_state, ","))});
    if (use.index >= 0) streams.back().index = use.index;
    if (use.draws > 0 || !use.drawn) streams.back().draws = use.draws;
  }
  scenario.inputs.insert(scenario.inputs.end(), first.inputs.begin(), first.inputs.end());
  for (const auto& [position, means] : first.batch_means)
    if (const auto metric =
            std::ranges::find(scenario.metrics, (*first_.labels)[position].name, &Estimate::name);
        metric != scenario.metrics.end())
      metric->batch_means = means;
}

}  // namespace sojourn::detail
