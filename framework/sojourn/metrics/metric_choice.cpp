// Matches the names of metrics.
#include "sojourn/metrics/metric_choice.hpp"

#include <algorithm>

#include "sojourn/error.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {

bool matches(std::string_view pattern, std::string_view name) {
  for (bool first = true;; first = false) {
    const std::size_t star = pattern.find('*');
    if (star == pattern.npos) return first ? name == pattern : name.ends_with(pattern);
    const std::size_t at = name.find(pattern.substr(0, star));
    if (at == name.npos || (first && at > 0)) return false;
    name.remove_prefix(at + star);
    pattern.remove_prefix(star + 1);
  }
}

MetricChoice::MetricChoice(std::string_view text) {
  if (!text.empty()) wanted_ = patterns_ = split_outside_brackets(text, ',');
  if (std::ranges::count(patterns_, "") > 0)
    throw InputError("--metrics " + std::string(text) +
                     ": expected names with commas between, such as 'wait,lot_*'");
}

bool MetricChoice::spells(std::string_view metric) const { return std::ranges::count(wanted_, metric) > 0; }

bool MetricChoice::names(std::string_view metric) const {
  return std::ranges::any_of(wanted_, [&](std::string_view pattern) { return matches(pattern, metric); });
}

bool MetricChoice::reaches(std::string_view metric) const {
  const auto within = [&](std::string_view pattern) {
    return matches(pattern.substr(0, pattern.rfind('.')), metric) ||
           matches(pattern.substr(0, pattern.rfind(".p")), metric);
  };
  return has(metric) || std::ranges::any_of(wanted_, within);
}

std::vector<std::pair<std::string, double>> MetricChoice::percentiles_of(std::string_view tally) const {
  std::vector<std::pair<std::string, double>> found;
  for (const std::string_view pattern : wanted_) {
    const std::size_t dot = pattern.rfind(".p");
    if (dot == pattern.npos || !matches(pattern.substr(0, dot), tally)) continue;
    if (const auto percent = read_number(pattern.substr(dot + 2)); percent > 0 && percent < 100)
      found.emplace_back(pattern.substr(dot + 1), *percent / 100);
  }
  return found;
}

}  // namespace sojourn::detail
