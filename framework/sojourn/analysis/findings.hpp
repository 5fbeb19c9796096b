// Joins like findings, so that many metrics and scenarios give a few lines.
#pragma once

#include <string>
#include <tuple>
#include <vector>

#include "sojourn/analysis/results.hpp"

namespace sojourn::detail {

/// What like findings have in common: their kind and their rule, or for want of a rule, their text.
using FindingKey = std::tuple<Finding::Kind, int, std::string>;
FindingKey finding_key(const Finding& finding);

/// Keeps the first `most` of each kind, and counts the others in a finding that ends in `hint`.
void keep_first(std::vector<Finding>& findings, std::size_t most, std::string_view hint);

/// The findings of a study for a person to read. Each has the text of the first of its like, and then names
/// the other metrics and the scenarios that it holds for.
std::vector<Finding> joined_findings(const Results& results);

}  // namespace sojourn::detail
