// Groups a study's findings by kind, and words each group.
#include "sojourn/analysis/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

struct FindingGroup {
  const Finding* first;
  std::vector<std::string> other_metrics = {}, labels = {};
  const Scenario* latest = nullptr;
  bool texts_differ = false;
};

std::string first_few(std::vector<std::string> names, std::size_t most, std::string_view separator) {
  const std::size_t count = names.size();
  names.resize(std::min(count, most));
  return joined(names, separator) + (count > most ? " and " + counted(count - most, "other") : "");
}

std::string group_text(const FindingGroup& group, std::size_t scenarios) {
  const std::vector<std::string>& labels = group.labels;
  std::string text = group.first->text;
  if (!group.other_metrics.empty()) text += ". Likewise " + first_few(group.other_metrics, 6, ", ");
  if (scenarios == 1 || (labels.size() == scenarios && !group.texts_differ)) return text;
  if (labels.size() > 1) text += ". So too at " + first_few({labels.begin() + 1, labels.end()}, 3, "; ");
  return labels.front() + ": " + text;
}

}  // namespace

FindingKey finding_key(const Finding& finding) {
  const bool any_words = finding.kind == Finding::Kind::model || finding.kind == Finding::Kind::input ||
                         finding.kind == Finding::Kind::partial;
  return {finding.kind, finding.rule, any_words && finding.rule == 0 ? finding.text : ""};
}

void keep_first(std::vector<Finding>& findings, std::size_t most, std::string_view hint) {
  std::map<Finding::Kind, std::size_t> counts;
  std::erase_if(findings, [&](const Finding& finding) { return ++counts[finding.kind] > most; });
  for (const auto& [kind, count] : counts)
    if (count > most)
      findings.push_back(
          {kind, {}, fmt::format("and {} more like these{}", count_text(count - most), hint), -1});
}

std::vector<Finding> joined_findings(const Results& results) {
  std::vector<FindingGroup> groups;
  std::map<std::pair<FindingKey, std::size_t>, std::size_t> places;
  for (const Scenario& scenario : results.scenarios) {
    std::map<std::pair<FindingKey, std::string_view>, std::size_t> said;
    for (const Finding& finding : scenario.findings) {
      // One line of a model may warn of several things, each with words of its own.
      const std::size_t ordinal = ++said[{finding_key(finding), finding.metric}];
      const auto [place, is_new] = places.emplace(std::pair(finding_key(finding), ordinal), groups.size());
      if (is_new) groups.push_back({&finding});
      FindingGroup& group = groups[place->second];
      if (!finding.metric.empty() && finding.metric != group.first->metric &&
          std::ranges::count(group.other_metrics, finding.metric) == 0)
        group.other_metrics.push_back(finding.metric);
      if (std::exchange(group.latest, &scenario) == &scenario) continue;
      group.labels.push_back(scenario.label);
      group.texts_differ |= finding.text != group.first->text;
    }
  }
  std::vector<Finding> lines;
  lines.reserve(groups.size());
  for (const FindingGroup& group : groups)
    lines.push_back({group.first->kind, group.first->metric, group_text(group, results.scenarios.size())});
  keep_first(lines, 5, "; --format json has them");
  return lines;
}

}  // namespace sojourn::detail
