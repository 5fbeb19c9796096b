// What a tally reports, and the batches that it cuts for `--batch-size`.
#include "sojourn/components/tally.hpp"

#include "sojourn/error.hpp"
#include "sojourn/metrics/metric_choice.hpp"
#include "sojourn/stats/pooled_quantiles.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn {

void detail::check_batch_count(std::uint64_t count) {
  constexpr std::uint64_t most_batches = 100'000;
  if (count > most_batches)
    throw InputError("a metric may have at most " + count_text(most_batches) +
                     " batches; lower --batches, or raise --batch-size");
}

Histogram detail::histogram_of(std::string name, bool time_weighted, const std::vector<Cell>& cells) {
  Histogram histogram{std::move(name), time_weighted, {}};
  for (const Cell& bar : bars(cells)) histogram.bins.push_back({bar.low, bar.high, bar.weight});
  return histogram;
}

void Tally::add_batch() const {
  const std::span<const double> values(batch_.data(), std::exchange(batched_, 0));
  if (!measured()) return;
  for (std::size_t i = 0; batch_size_ > 0 && i < values.size(); ++i) {
    const std::uint64_t batch = (static_cast<std::uint64_t>(sketch_.moments().weight()) + i) / batch_size_;
    detail::check_batch_count(batch);
    if (batch >= batch_sums_.size()) batch_sums_.resize(batch + 1);
    batch_sums_[batch] += values[i];
  }
  sketch_.add_all(values);
}

void Tally::reset_statistics() {
  batched_ = 0;
  sketch_ = {};
  batch_sums_.clear();
}

const detail::Sketch& Tally::sketch() const {
  require_measured();
  if (batched_ > 0) add_batch();
  return sketch_;
}

double Tally::quantile(double p, SourceLine where) const {
  detail::check_value(*this, p >= 0 && p <= 1, "a quantile takes a share from 0 to 1", p, where);
  return sketch().quantile(p);
}

Histogram Tally::histogram() const { return detail::histogram_of(name(), false, sketch().cells()); }

void Tally::report(Report& report) const {
  report_as(report, name(), about_.empty() ? "mean of " + name() : about_, quantity_);
}

void Tally::report_as(Report& report, const std::string& name, std::string_view about,
                      Metric::Quantity quantity) const {
  if (report.wishes.batch_size > 0 && sketch_.moments().weight() == 0) batch_size_ = report.wishes.batch_size;
  const detail::Moments& all = sketch().moments();
  // Only 0s and 1s vary as much as their mean allows.
  const double mean = all.mean(), sd = all.sd(0);
  const bool share = !(all.min() < 0 || all.max() > 1 || mean * (1 - mean) - sd * sd > 1e-9 * mean);
  (report.*(share ? &Report::share : &Report::ratio))(name, all.sum(), all.weight(), about, quantity);
  const detail::MetricChoice* choice = report.wishes.choice;
  if (report.brief() || (choice && !choice->reaches(name))) return;

  const std::vector<detail::Cell> cells = sketch().cells();
  report.part(name, "count", all.weight(), "observations").kind = Metric::Kind::observations;
  report.part(name, "sd", all.sd(1), "standard deviation in a run");
  report.part(name, "min", all.min(), "least in a run");
  report.part(name, "max", all.max(), "greatest in a run");
  const auto add_quantile = [&](std::string_view suffix, double level, std::string_view words) {
    Metric& quantile = report.part(name, suffix, detail::quantile(cells, level), words);
    quantile.kind = Metric::Kind::quantile;
    quantile.level = level;
  };
  add_quantile("p50", 0.5, "median");
  add_quantile("p90", 0.9, "90th percentile");
  add_quantile("p95", 0.95, "95th percentile");
  add_quantile("p99", 0.99, "99th percentile");
  if (choice)
    for (const auto& [suffix, level] : choice->percentiles_of(name))
      add_quantile(suffix, level, "percentile " + suffix.substr(1) + " of " + std::string(about));
  if (report.wishes.histograms) report.histogram(detail::histogram_of(name, false, cells));
  for (std::size_t i = 0; batch_size_ > 0 && i < static_cast<std::uint64_t>(count()) / batch_size_; ++i)
    report.tally_of(name).batch_means.push_back(batch_sums_[i] / static_cast<double>(batch_size_));
  if (report.wishes.pooled_tallies > 0) {
    --report.wishes.pooled_tallies;
    report.tally_of(name).counts = detail::pack_counts(cells);
  }
}

}  // namespace sojourn
