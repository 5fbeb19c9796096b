// Draws the histograms of one replication.
#include <algorithm>
#include <cmath>

#include "sojourn/report/study/sections.hpp"

namespace sojourn::detail {

static Chart histogram_chart(const Results& results, const Scenario& scenario, const Histogram& histogram) {
  const std::vector<Bin>& bins = histogram.bins;
  const auto width = [](const Bin& bin) { return bin.high - bin.low; };
  // The mean of such a value says all that two columns could.
  const auto is_yes_or_no = [&](const Bin& bin) { return width(bin) == 0 && (bin.low == 0 || bin.low == 1); };
  if (bins.size() < 2 || std::ranges::all_of(bins, is_yes_or_no))
    return {.title = histogram.name, .constant = bins.size() == 1};

  // The exact law of a whole-number level, over the values that were seen.
  ChartSeries exact{theory_heading(results), bins.size() > 30 ? "exact" : "marks", -1};
  for (const auto& [name, shares] : scenario.exact.shares)
    for (std::size_t n = 0; name == histogram.name && n < shares.size() && n <= bins.back().high; ++n)
      exact.add(n, shares[n]);

  // Its outline is drawn; as a density, unless the bins are alike.
  const bool even = std::ranges::all_of(
      bins, [&](const Bin& bin) { return std::abs(width(bin) - width(bins[0])) <= 1e-6 * width(bins[0]); });
  ChartSeries ours{exact.visible() ? "this run" : "", "area"};
  for (std::size_t i = 0; i < bins.size(); ++i) {
    const Bin& bin = bins[i];
    const double pad = width(bin) == 0 ? 0.5 : 0;
    ours.add(bin.low - pad, even ? bin.share : bin.share / (width(bin) + 2 * pad));
    if (i + 1 == bins.size() || bins[i + 1].low > bin.high + 2 * pad + 1e-9 * width(bin))
      ours.add(bin.high + pad, 0);
  }
  const std::string share = histogram.time_weighted ? "share of time" : "share of observations";
  Json x{{"title", histogram.name}, {"min", ours.x.front()}, {"max", ours.x.back()}};
  x["whole"] = width(bins[0]) == 0;
  const Json y{{"title", even ? share : share + ", per unit"}, {"zero", true}};
  return {histogram.name, about_metric(scenario, histogram.name), x, y, {ours, exact}};
}

void distributions_section(const Results& results, const Scenario& scenario, Document& out) {
  const std::string part = scenario.warmup > 0 ? ", after its warm-up." : ".";
  out.charts("From the first replication" + part, scenario.first_run.histograms,
             [&](const Histogram& histogram) { return histogram_chart(results, scenario, histogram); });
}

}  // namespace sojourn::detail
