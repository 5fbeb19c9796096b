// Splits a run's metrics into the periods of `--every`, by the differences between reports at their ends.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "sojourn/error.hpp"
#include "sojourn/replication/run.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/time_units.hpp"

namespace sojourn::detail {
namespace {

constexpr std::uint64_t most_periods = 100'000;
constexpr std::uint64_t most_period_values = 1'000'000;     // Periods times metrics.
constexpr std::uint64_t most_folded_periods = 100'000'000;  // Over all the cycles of a run.
constexpr std::size_t most_capacities = 100;                // That a page may show.

// What rounding leaves of two equal totals is no change.
double change(double before, double after) {
  return std::abs(after - before) <= 1e-14 * std::abs(after) ? 0 : after - before;
}

std::uint64_t whole_part(double x) { return static_cast<std::uint64_t>(std::fmin(x, 0x1p60)); }

class PeriodRecorder final : public Recorder {
 public:
  explicit PeriodRecorder(Run& run) : run_(run) {
    const Time until = run.setup.parameters.until();
    time_due = end_of(number_);
    check_count(!(time_due > from_) ? forever
                : until < forever   ? std::ceil((until - from_) / every_ - 1e-9)
                                    : 1);
    if (!run.work.shown || !run.work.first || cumulative_) return;
    for (Gauge& gauge : run.sim.gauges())
      if (gauge.area && gauge.name.ends_with(".capacity") && capacities_.size() < most_capacities)
        capacities_.emplace_back(gauge, Track{{gauge.area(*gauge.component), from_}, {}, {}});
  }

  void look() override {
    end_period(run_.instance.report(true), time_due);
    time_due = end_of(number_);
  }

  void finish(const Report& report, Outcome& outcome) override {
    // What happens at the last instant belongs to the last period, although that one has been ended.
    if (outcome.to - from_ <= 1e-9 * every_ && number_ > first_) --number_;
    end_period(report, std::max(outcome.to, from_));
    outcome.first_period = per_cycle_ > 0 ? 0 : first_;
    for (const Metric& metric : report.metrics()) {
      const bool observations = metric.kind == Metric::Kind::observations && metric.parent >= 0;
      const auto track = tracks_.find(observations ? report.metrics()[metric.parent].name : metric.name);
      if (track != tracks_.end())
        outcome.periods.push_back({position_in(report, metric),
                                   std::move(observations ? track->second.weights : track->second.values)});
    }
    for (const auto& [gauge, track] : capacities_) {
      RunningMean& means = outcome.first_run.over_time.capacities.emplace_back(RunningMean{gauge.name});
      for (const Batch& period : track.values) {
        means.times.push_back(static_cast<double>(outcome.first_period + means.times.size()) * every_);
        means.values.push_back(period.mean());
      }
    }
  }

 private:
  struct Track {
    Batch before;
    std::vector<Batch> values, weights;  // The weights of a ratio count its observations.
  };

  Time end_of(std::uint64_t number) const {
    return static_cast<double>(number + 1) * every_ - run_.setup.measures.clock;
  }

  void check_count(double periods) const {
    const double kept = per_cycle_ > 0 ? static_cast<double>(per_cycle_) : periods;
    const std::uint64_t most =
        std::min<std::uint64_t>(most_periods, most_period_values / std::max<std::size_t>(tracks_.size(), 1));
    if (kept <= static_cast<double>(most) && periods <= most_folded_periods) return;
    throw InputError(
        fmt::format("--every {}: there are too many periods, and the limit is {}, or {} over all the cycles "
                    "of a --cycle; choose longer periods{}",
                    time_in_words(every_, run_.setup.model.time_unit), count_text(most),
                    count_text(most_folded_periods), most < most_periods ? ", or fewer --metrics" : ""));
  }

  void add(std::vector<Batch>& series, std::uint64_t number, Batch batch) const {
    const std::size_t place = per_cycle_ > 0 ? number % per_cycle_ : number - first_;
    if (place >= series.size()) series.resize(place + 1);
    if (cumulative_) series[place] = {};
    series[place] += batch;
  }

  void end_period(const Report& report, Time time) {
    // A count on a cycle is the mean for a whole period, so a part of a period weighs that much less.
    const double part = (time - from_) / every_;
    const double share = cumulative_ ? 1 : part <= 1e-9 ? 0 : per_cycle_ > 0 && part < 1 - 1e-6 ? part : 1;
    for (const Metric& metric : report.metrics()) {
      // A brief report lacks the details that the last one has, even those that were chosen.
      if (metric.detail || metric.parent >= 0 || (std::isnan(metric.total) && !cumulative_)) continue;
      if (const MetricChoice* choice = run_.setup.measures.choice; choice && !choice->reaches(metric.name))
        continue;
      Track& track = tracks_[metric.name];
      check_count(static_cast<double>(number_ - first_ + 1));
      if (metric.zero_if_absent && track.values.empty()) {
        for (std::uint64_t number = first_; number < number_; ++number) {
          const double elapsed = metric.weight - (time - end_of(number));
          add(track.values, number, {0, elapsed - track.before.weight});
          if (!cumulative_) track.before.weight = elapsed;
        }
      }
      const Batch now = parts_of(metric);
      const double total = change(track.before.total, now.total),
                   weight = change(track.before.weight, now.weight);
      add(track.values, number_, {total, metric.kind == Metric::Kind::count ? share : weight});
      add(track.weights, number_, {weight, share});
      if (!cumulative_) track.before = now;
    }
    for (auto& [gauge, track] : capacities_) {
      const Batch now{gauge.area(*gauge.component), run_.sim.now()};
      add(track.values, number_, now - std::exchange(track.before, now));
    }
    check_count(static_cast<double>(number_ - first_ + 1));
    from_ = time;
    ++number_;
  }

  Run& run_;
  const Time every_ = run_.setup.measures.every;
  const bool cumulative_ = run_.setup.measures.cumulative;
  const std::uint64_t per_cycle_ = whole_part(std::round(run_.setup.measures.cycle / every_));
  Time from_ = run_.sim.statistics_since();  // of the present period
  const std::uint64_t first_ = whole_part((from_ + run_.setup.measures.clock) / every_ + 1e-9);
  std::uint64_t number_ = first_;
  std::map<std::string, Track, std::less<>> tracks_;
  std::vector<std::pair<Gauge, Track>> capacities_;  // Only in a run that a page may show.
};

}  // namespace

std::unique_ptr<Recorder> record_periods(Run& run) { return std::make_unique<PeriodRecorder>(run); }

}  // namespace sojourn::detail
