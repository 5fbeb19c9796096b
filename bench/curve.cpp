// Draws the cost of a hold against the number of pending events.
#include "part.hpp"
#include "sojourn/report/html/page.hpp"

namespace bench {

std::string curve_page(const Table& curve) {
  std::vector<sojourn::detail::ChartSeries> series;
  for (std::size_t column = 1; column < curve.part->columns.size(); ++column) {
    series.push_back(
        {.label = curve.part->columns[column].heading, .color = static_cast<int>(series.size())});
    for (const auto& [row, figures] : curve.rows) series.back().add(figures[0], figures[column]);
  }
  const auto write = [&](sojourn::detail::Document& out) {
    out.charts("", {{"The hold model",
                     "A hand-written loop, and processes on each calendar.",
                     {{"title", "pending events"}, {"log", true}},
                     {{"title", "nanoseconds for each hold"}, {"log", true}},
                     series}});
  };
  return sojourn::detail::html_page("Cost against pending events", "Median CPU time on this machine.", write);
}

}  // namespace bench
