// Which metrics a study is about: the names, patterns and percentiles of `--metrics`.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sojourn::detail {

class MetricChoice {
 public:
  /// Reads "wait,wait.p99.9,lot_*"; an empty text chooses all. Throws InputError.
  explicit MetricChoice(std::string_view text = {});

  /// Adds a name that something else needs, if a metric has it.
  void need(std::string name) { wanted_.push_back(std::move(name)); }

  bool has(std::string_view metric) const { return patterns_.empty() || names(metric); }
  /// Whether it was asked for, and not merely left in.
  bool names(std::string_view metric) const;
  /// Whether it was asked for by its very name.
  bool spells(std::string_view metric) const;
  /// Whether this metric, or any of its parts, may be wanted.
  bool reaches(std::string_view metric) const;
  /// Each suffix such as "p99.9" that is named after this tally, with its level from 0 to 1.
  std::vector<std::pair<std::string, double>> percentiles_of(std::string_view tally) const;

  const std::vector<std::string>& patterns() const { return patterns_; }

 private:
  std::vector<std::string> patterns_;
  std::vector<std::string> wanted_;  // Those, and what is needed.
};

/// Each * in the pattern stands for any text.
bool matches(std::string_view pattern, std::string_view name);

}  // namespace sojourn::detail
