// Draws the histograms of one replication.
#include <algorithm>
#include <cmath>

#include "sojourn/report/study/sections.hpp"

namespace sojourn::detail {
namespace {

// The mean of such a value says all that two columns could.
bool is_yes_or_no(const Histogram& histogram) {
  return std::ranges::all_of(
      histogram.bins, [](const Bin& bin) { return bin.low == bin.high && (bin.low == 0 || bin.low == 1); });
}

// The exact law of a whole-number level, over the values that were seen.
ChartSeries exact_shares(const Results& results, const Scenario& scenario, const Histogram& histogram) {
  ChartSeries series{theory_heading(results), histogram.bins.size() > 30 ? "exact" : "marks", -1};
  for (const auto& [name, shares] : scenario.exact.shares) {
    if (name != histogram.name) continue;
    for (std::size_t n = 0; n < shares.size() && n <= histogram.bins.back().high; ++n)
      series.add(n, shares[n]);
  }
  return series;
}

Json histogram_chart(const Results& results, const Scenario& scenario, const Histogram& histogram,
                     const Document& out) {
  const std::vector<Bin>& bins = histogram.bins;
  if (bins.size() < 2 || is_yes_or_no(histogram)) return json_if(bins.size() == 1, histogram.name);
  const auto width = [](const Bin& bin) { return bin.high - bin.low; };
  const bool even = std::ranges::all_of(
      bins, [&](const Bin& bin) { return std::abs(width(bin) - width(bins[0])) <= 1e-6 * width(bins[0]); });
  // Its outline is drawn; as a density, unless the bins are alike.
  const ChartSeries exact = exact_shares(results, scenario, histogram);
  ChartSeries ours{exact.visible() ? "this run" : "", "area"};
  for (std::size_t i = 0; i < bins.size(); ++i) {
    const Bin& bin = bins[i];
    const double pad = width(bin) == 0 ? 0.5 : 0;
    ours.add(bin.low - pad, even ? bin.share : bin.share / (width(bin) + 2 * pad));
    if (i + 1 == bins.size() || bins[i + 1].low > bin.high + 2 * pad + 1e-9 * width(bin))
      ours.add(bin.high + pad, 0);
  }
  const std::string share = histogram.time_weighted ? "share of time" : "share of observations";
  const Json x{{"title", histogram.name},
               {"min", ours.x.front()},
               {"max", ours.x.back()},
               {"whole", width(bins[0]) == 0}};
  return out.chart(histogram.name, about_metric(scenario, histogram.name), x,
                   {{"title", even ? share : share + ", per unit"}, {"zero", true}}, {ours, exact});
}

}  // namespace

void distributions_section(const Results& results, const Scenario& scenario, Document& out) {
  out.charts(
      scenario.warmup > 0 ? "From the first replication, after its warm-up." : "From the first replication.",
      scenario.first_run.histograms,
      [&](const Histogram& histogram) { return histogram_chart(results, scenario, histogram, out); });
}

}  // namespace sojourn::detail
