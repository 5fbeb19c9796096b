// Reads the axes of a grid, and numbers its points.
#include "sojourn/study/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/typography.hpp"

namespace sojourn::detail {
namespace {

constexpr double most_values_in_range = 1e12;

int next_prime(int n) {
  for (int divisor = 2, candidate = n + 1;; ++divisor) {
    if (divisor * divisor > candidate) return candidate;
    if (candidate % divisor == 0) return next_prime(candidate);
  }
}

}  // namespace

GridAxis::GridAxis(std::string name, std::string_view values) : name_(std::move(name)) {
  for (auto& item : split_outside_brackets(without_curly_quotes(values), ',')) {
    if (item.empty()) throw InputError("a value is missing");
    if (add_range(with_plain_signs(item))) continue;
    numeric_ &= read_number(item).has_value();
    parts_.push_back({size_++, std::move(item)});
  }
}

GridAxis::GridAxis(const ScenarioTable& table) : name_("name"), numeric_(false) {
  for (const ScenarioTable::Row& row : table.rows) parts_.push_back({size_++, row.name});
}

// False if `text` is not numbers with colons between.
bool GridAxis::add_range(std::string_view text) {
  std::vector<double> numbers;
  for (const auto& part : split_outside_brackets(text, ':')) {
    if (!read_number(part)) return false;
    numbers.push_back(*read_number(part));
  }
  if (numbers.size() == 1) return false;
  if (numbers.size() > 3) throw InputError("a range is from:to or from:to:step");
  const double from = numbers[0], step = numbers.size() == 3 ? numbers[2] : 1;
  const double steps = std::floor((numbers[1] - from) / step + 1e-9);
  if (step == 0 || !std::isfinite(step) || !(steps >= 0))
    throw InputError(fmt::format("steps of {} do not lead from {} to {}", step, from, numbers[1]));
  if (steps > most_values_in_range) throw InputError("a range may have at most 10^12 steps");
  parts_.push_back({size_, "", from, step});
  size_ += static_cast<std::int64_t>(steps) + 1;
  return true;
}

std::string GridAxis::value(std::int64_t position) const {
  const Part& part = *(std::ranges::upper_bound(parts_, position, {}, &Part::first) - 1);
  if (!part.text.empty()) return part.text;
  // It keeps 12 digits of the step, so that 0:0.3:0.1 ends at 0.3.
  const double x = part.from + static_cast<double>(position - part.first) * part.step;
  const double digits =
      12 + std::floor(std::log10(std::abs(x))) - std::floor(std::log10(std::abs(part.step)));
  return digits < 1 ? "0" : fmt::format("{:.{}g}", x, static_cast<int>(std::fmin(std::fmax(digits, 12), 15)));
}

std::int64_t GridAxis::nearest(std::string_view text, std::optional<double> number) const {
  std::pair best{forever, std::int64_t{0}};
  for (const Part& part : parts_) {
    if (!part.text.empty() && part.text == text) return part.first;
    const std::int64_t last = (&part == &parts_.back() ? size_ : (&part + 1)->first) - 1;
    const double steps = part.text.empty() && number ? std::round((*number - part.from) / part.step) : 0;
    const auto position = part.first + static_cast<std::int64_t>(
                                           std::clamp(steps, 0.0, static_cast<double>(last - part.first)));
    if (const auto x = read_number(value(position)); x && number)
      best = std::min(best, {std::abs(*x - *number), position});
  }
  return best.second;
}

Grid::Grid(const Study& study, const Assignments& fixed, bool for_search) : table_(study) {
  if (!table_.rows.empty()) size_ = static_cast<std::uint64_t>(axes_.emplace_back(table_).size());
  for (const auto& text : study.vary) {
    const auto axis = split_assignment(text, "--vary", "name=a,b,c or name=from:to[:step]");
    explained("--vary " + text, [&] {
      const auto& [name, values] = axis;
      if (!for_search && std::ranges::count(fixed, name, &Assignments::value_type::first) > 0)
        throw InputError(name + " is also set to one value");
      if (std::ranges::count(axes_, name, &GridAxis::name) > 0) throw InputError(name + " is varied twice");
      if (std::ranges::count(table_.columns, name) > 0)
        throw InputError(name + " is also a column of --scenarios");
      const auto count = static_cast<std::uint64_t>(axes_.emplace_back(name, values).size());
      if (count > (for_search ? most_search_points : most_scenarios) / size_)
        throw InputError(for_search
                             ? "a search may have at most 10^18 points; narrow a range, or lengthen its step"
                             : fmt::format("a study may have at most {} scenarios; to find the best of more, "
                                           "add --minimize or --maximize",
                                           most_scenarios));
      size_ *= count;
    });
  }
}

GridPosition Grid::position(std::uint64_t point) const {
  GridPosition position(axes_.size());
  for (std::size_t i = axes_.size(); i-- > 0; point /= axes_[i].size())
    position[i] = static_cast<std::int64_t>(point % axes_[i].size());
  return position;
}

std::uint64_t Grid::point(const GridPosition& position) const {
  std::uint64_t point = 0;
  for (std::size_t i = 0; i < axes_.size(); ++i) point = point * axes_[i].size() + position[i];
  return point;
}

Assignments Grid::values(std::uint64_t point) const {
  const GridPosition at = position(point);
  Assignments values;
  for (std::size_t i = 0; i < axes_.size(); ++i) values.emplace_back(axes_[i].name(), axes_[i].value(at[i]));
  return values;
}

std::string Grid::label(std::uint64_t point) const {
  const Assignments varied = values(point);
  if (!row(point)) return assignments_text(varied);
  return row(point)->name + (varied.size() > 1 ? ", " : "") +
         assignments_text({varied.begin() + 1, varied.end()});
}

const ScenarioTable::Row* Grid::row(std::uint64_t point) const {
  return table_.rows.empty() ? nullptr : &table_.rows[position(point).front()];
}

Assignments Grid::parameters(std::uint64_t point, Assignments fixed) const {
  const Assignments varied = values(point);
  if (row(point)) fixed.insert(fixed.end(), row(point)->values.begin(), row(point)->values.end());
  fixed.insert(fixed.end(), varied.begin() + (row(point) ? 1 : 0), varied.end());
  return fixed;
}

std::uint64_t Grid::scattered(std::uint64_t n) const {
  GridPosition position;
  int prime = 1;
  for (const GridAxis& axis : axes_) {
    prime = next_prime(prime);
    const double share = n == 0 ? 0.5 : n < 3 ? n - 1.0 : std::fmod(n * std::sqrt(prime), 1.0);
    position.push_back(std::min(static_cast<std::int64_t>(share * axis.size()), axis.size() - 1));
  }
  return point(position);
}

}  // namespace sojourn::detail
