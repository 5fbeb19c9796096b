// What a model knows without simulating: exact values, and identities among its results.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sojourn/metrics/finding.hpp"

namespace sojourn {

class Report;

namespace detail {
struct Exact {
  std::vector<std::pair<std::string, double>> values;
  std::vector<std::pair<std::string, std::vector<double>>> shares;
  std::vector<Finding> findings;
};
}  // namespace detail

/// Takes a model's exact values, which are printed beside the estimates.
class Theory {
 public:
  /// A study makes it.
  Theory(detail::Exact& exact, std::string prefix) : exact_(exact), prefix_(std::move(prefix)) {}

  /// The exact value of a metric. One that is not finite counts as none.
  void set(std::string_view metric, double value);

  /// The exact share of time that a whole-number level spends at 0, 1, 2 and so on.
  void shares(std::string_view histogram, std::vector<double> law);

  /// A warning about the parameters, of the kind `model`.
  void warn(std::string text, int line = __builtin_LINE()) {
    warn(Finding::Kind::model, {}, std::move(text), line);
  }

  /// A warning of a given kind, such as `saturated`, about a metric or a component; `metric` may be empty.
  void warn(Finding::Kind kind, std::string metric, std::string text, int line = __builtin_LINE());

 private:
  detail::Exact& exact_;
  std::string prefix_;
};

/// An identity, and its two sides as measured.
struct Check {
  std::string words;  ///< The identity, such as "wait = delay + service".
  double left = 0;    ///< Its left side.
  double right = 0;   ///< Its right side.
  bool holds = true;  ///< The sides agree to one part in 10^6, in every replication.
};

/// Takes the identities that a finished run should obey. The table states each.
class Checks {
 public:
  /// A study makes it, for one run's report and for a model or a sub-model whose names start with `prefix`.
  Checks(const Report& report, std::vector<Check>& checks, std::string prefix)
      : report_(report), checks_(checks), prefix_(std::move(prefix)) {}

  /// This run's value of a metric; NaN if it has none.
  double metric(std::string_view name) const;

  /// Claims that `left` equals `right`. A claim with a NaN side is left out.
  void equal(std::string words, double left, double right);

 private:
  const Report& report_;
  std::vector<Check>& checks_;
  std::string prefix_;
};

}  // namespace sojourn
