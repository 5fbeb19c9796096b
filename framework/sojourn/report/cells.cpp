// Rounds numbers for people.
#include "sojourn/report/cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace sojourn::detail {
namespace {

int power_of_ten(double x) {
  return x != 0 && std::isfinite(x) ? static_cast<int>(std::floor(std::log10(std::abs(x)))) : 0;
}

std::string rounded_text(double x, int places) {
  if (std::abs(x) < 0.5 * std::pow(10, -places)) x = 0;
  if (places > 9 || std::abs(x) >= 1e15)
    return x == 0 ? "0" : fmt::format("{:.{}e}", x, std::clamp(places + power_of_ten(x), 0, 9));
  if (places < 0) x -= std::remainder(x, std::pow(10, -places));
  return fmt::format("{:.{}f}", x, std::max(places, 0));
}

// What the rounding of doubles leaves is no width.
bool has_width(const Interval& estimate) { return estimate.half_width > 1e-11 * std::abs(estimate.mean); }

}  // namespace

Json code_cell(std::string_view text, std::string_view note) {
  return {{"text", text}, {"code", true}, {"note", note}};
}

Json fixed_cell(double x, int places, std::string_view unit) {
  if (std::isnan(x)) return "";
  return {{"text", rounded_text(x, places)},
          {"number", true},
          {"margin", unit.empty() ? "" : " " + std::string(unit)},
          {"exact", Json::array({x})}};
}

int decimals_for(double x, int digits) {
  return std::abs(x - std::round(x)) <= 1e-11 * std::abs(x) ? 0 : std::max(digits - 1 - power_of_ten(x), 0);
}

int decimals_for(const Interval& estimate) {
  if (has_width(estimate)) return 1 - power_of_ten(estimate.half_width);
  int places = decimals_for(estimate.mean, std::isnan(estimate.half_width) ? 4 : 7);
  // What is exact needs no zeros at its end.
  while (places > 0 && estimate.half_width >= 0 && rounded_text(estimate.mean, places).ends_with('0'))
    --places;
  return places;
}

Json estimate_cell(const Interval& estimate, std::string_view unit) {
  if (std::isnan(estimate.mean)) return {{"text", "none"}, {"number", true}, {"exact", Json::array()}};
  const int places = decimals_for(estimate);
  Json cell = fixed_cell(estimate.mean, places, unit);
  if (!has_width(estimate)) return cell;
  const bool even =
      std::abs(estimate.high - estimate.mean - estimate.half_width) <= 0.2 * estimate.half_width;
  const std::string range = even ? " ± " + rounded_text(estimate.half_width, places)
                                 : fmt::format(" ({} to {})", rounded_text(estimate.low, places),
                                               rounded_text(estimate.high, places));
  cell["margin"] = range + cell.value("margin", "");
  cell["exact"] = {estimate.mean, estimate.low, estimate.high};
  return cell;
}

std::string cell_words(const Json& cell) {
  return cell.is_object() ? cell.value("text", "") + cell.value("margin", "") : "none";
}

}  // namespace sojourn::detail
