// Draws the cost of a hold against the number of pending events.
#include "part.hpp"
#include "sojourn/report/html/page_blocks.hpp"

namespace bench {

std::string curve_page(const Table& curve) {
  using sojourn::detail::Json;
  std::vector<sojourn::detail::ChartSeries> series;
  for (std::size_t column = 1; column < curve.part->columns.size(); ++column) {
    series.push_back(
        {.label = curve.part->columns[column].heading, .color = static_cast<int>(series.size())});
    for (const auto& [row, figures] : curve.rows) series.back().add(figures[0], figures[column]);
  }
  sojourn::detail::Blocks blocks;
  blocks.charts({chart("The hold model", "A hand-written loop, and processes on each calendar.",
                       Json::object({{"title", "pending events"}, {"log", true}}),
                       Json::object({{"title", "nanoseconds for each hold"}, {"log", true}}), series)});
  return blocks.page("Cost against pending events", "Median CPU time on this machine.", {});
}

}  // namespace bench
