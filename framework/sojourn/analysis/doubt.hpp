// Why a metric gets no number or no interval: a rule with its evidence, which is worded last.
#pragma once

#include <string>
#include <utility>

namespace sojourn::detail {

struct Doubt {
  /// What a rule takes from a metric, from the least to the most.
  enum Cost {
    nothing,
    own_interval,  ///< Too few runs tell of the whole, though they may tell of a period.
    interval,      ///< That of each period too.
    for_now,       ///< The estimate, though longer runs may give it.
    for_good,      ///< The estimate, however long the runs.
  };

  struct Rule {
    const char* name;  ///< As in Withheld.
    Cost cost;
    const char* text;  ///< It may cite the doubt's {number}, the same as a {count}, and its {subject}.
  };

  static constexpr Rule none{"", nothing, ""};
  static constexpr Rule one_run{"one-run", own_interval,
                                "one run gives no interval; add --reps 20, or --precision"};
  static constexpr Rule none_seen{"none-seen", own_interval, "none in {count}{subject}"};
  static constexpr Rule all_seen{"none-seen", own_interval, "all of {count}{subject}"};
  static constexpr Rule few_runs{"rare", own_interval,
                                 "too few runs saw it ({number}); raise --reps, or use --precision"};
  static constexpr Rule skewed{"heavy-tail", own_interval,
                               "a few extreme runs decide it; raise --reps, or use --precision"};
  static constexpr Rule tail_unseen{"heavy-tail", interval, "{subject}; raise --reps, or use --precision"};
  static constexpr Rule no_variance{"heavy-tail", interval,
                                    "{subject}; truncate(...) it, or go by quantiles"};
  static constexpr Rule few_batches{"batches", interval,
                                    "the run has fewer than two batches; choose shorter ones"};
  static constexpr Rule correlated{
      "batches", interval, "its batch means have a correlation of {number:.2f}; choose longer batches"};
  static constexpr Rule overlap{"streams", interval,
                                "the runs share random numbers; use --engine xoshiro or mrg32k3a"};

  static constexpr Rule growth{"growth", for_now,
                               "it grows without end; lower the load, or ask about a horizon with until=T"};
  static constexpr Rule none_yet{"unsettled", for_now,
                                 "none in {count}{subject} so far, but the model has not settled"};
  static constexpr Rule unsettled{"unsettled", for_now,
                                  "it swings too slowly to average; raise --max-events, or give until=T"};
  static constexpr Rule rare{"rare", for_now, "it is too rare to estimate; raise --max-events"};
  static constexpr Rule heavy_tail{"heavy-tail", for_now,
                                   "its tail is too heavy; raise --max-events, or go by quantiles"};
  static constexpr Rule tail_missed{"heavy-tail", for_now,
                                    "{subject}; raise --max-events, or go by quantiles"};
  static constexpr Rule run_length{"run-length", for_now,
                                   "it depends on the length of the run; ask about a horizon with until=T"};
  static constexpr Rule asleep{
      "asleep", for_now,
      "a process holds for {number:.3g}, which is longer than a run; raise --max-events, or give until=T"};
  static constexpr Rule reset{"reset", for_now, "the model keeps resetting its statistics; give until=T"};
  static constexpr Rule streams{"streams", for_now,
                                "the engine ran out of numbers; use --engine xoshiro or mrg32k3a"};
  static constexpr Rule unconfirmed{"effort", for_now, "it needs one more round; raise --max-events"};

  static constexpr Rule not_finite{"no-value", for_good, "it had no finite value"};
  static constexpr Rule unpooled{"unpooled", for_good,
                                 "the runs did not keep its observations: only the first 200 tallies do, and "
                                 "no old search or journal of format 1"};
  static constexpr Rule unrepeatable{"unrepeatable", for_good, "it differs when a run is repeated"};
  static constexpr Rule infinite_tail{
      "heavy-tail", for_good, "{subject}, so its tail is too heavy; truncate(...) it, or go by quantiles"};
  static constexpr Rule deadlock{"deadlock", for_good, "a run ended in a deadlock"};

  Doubt(const Rule& broken = none, double evidence = 0, std::string about = {})
      : rule(&broken), number(evidence), subject(std::move(about)) {}

  explicit operator bool() const { return rule != &none; }
  /// Whether its rule is one of these.
  bool is(const auto&... rules) const { return ((rule == &rules) || ...); }
  bool leaves_estimate() const { return rule->cost < for_now; }
  bool may_pass_later() const { return rule->cost == for_now; }

  const Rule* rule;
  double number;
  std::string subject;
};

}  // namespace sojourn::detail
