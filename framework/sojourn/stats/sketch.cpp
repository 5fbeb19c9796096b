// Grows a sketch, and reads quantiles and bars from its cells.
#include "sojourn/stats/sketch.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

namespace sojourn::detail {
namespace {

// The least of 1, 2 or 5 times a power of ten that is at least `width`.
double round_width(double width) {
  const double power = std::pow(10.0, std::floor(std::log10(width)));
  for (const double digit : {1.0, 2.0, 5.0}) {
    if (digit * power >= width) return digit * power;
  }
  return 10 * power;
}

std::vector<Cell> empty_bars(const std::vector<Cell>& cells) {
  const double low = cells.front().low, high = cells.back().high, bulk = quantile(cells, 0.999);
  const double top = bulk > low && high - low > 2 * (bulk - low) ? bulk : high;
  const double width = round_width((top - low) / 60);
  const double first = std::floor(low / width);
  if (!(std::abs(first) < 1e14 && width < 1e300)) return {{low, high, 0}};
  std::vector<Cell> made;
  for (int i = 0; made.empty() || made.back().high < top; ++i)
    made.push_back({(first + i) * width, (first + i + 1) * width, 0});
  if (made.back().high < high) made.push_back({made.back().high, high, 0});
  return made;
}

// A hair less, so that 0.07 of 100 values is the 7th, although 0.07 * 100 is over 7.
double weight_below(double p, double total) { return p * total * (p < 1 ? 1 - 1e-15 : 2); }

double point_in(const Cell& cell, double weight) {
  return cell.low + (cell.high - cell.low) * (weight / cell.weight);
}

// Takes weights off `left`, and gives the one in which it runs out. The sums of blocks do not wait for each
// other.
template <class Iterator>
Iterator use_up(double& left, Iterator weight, const Iterator& end) {
  constexpr int block = 16;
  for (; end - weight >= block; weight += block) {
    const double sum = std::reduce(weight, weight + block);
    if (left <= sum && sum > 0) break;
    left -= sum;
  }
  for (; weight != end && (left > *weight || *weight == 0); ++weight) left -= *weight;
  return weight;
}

}  // namespace

double total_weight(const std::vector<Cell>& cells) {
  double total = 0;
  for (const Cell& cell : cells) total += cell.weight;
  return total;
}

double quantile(const std::vector<Cell>& cells, double p) {
  if (cells.empty()) return std::nan("");
  double left = weight_below(p, total_weight(cells));
  for (const Cell& cell : cells) {
    if (left <= cell.weight) return point_in(cell, left);
    left -= cell.weight;
  }
  return cells.back().high;
}

std::vector<Cell> bars(const std::vector<Cell>& cells) {
  const auto whole = [](const Cell& cell) {
    return cell.low == cell.high && cell.low == std::floor(cell.low);
  };
  std::vector<Cell> made = cells;
  if (cells.size() > 1 &&
      (cells.back().high - cells.front().low >= 2048 || !std::ranges::all_of(cells, whole))) {
    made = empty_bars(cells);
    std::size_t bar = 0;
    for (Cell rest : cells) {
      for (; bar + 1 < made.size() && made[bar].high <= rest.high; ++bar) {
        if (made[bar].high <= rest.low) continue;
        const double part = rest.weight * (made[bar].high - rest.low) / (rest.high - rest.low);
        made[bar].weight += part;
        rest = {made[bar].high, rest.high, rest.weight - part};
      }
      made[bar].weight += rest.weight;
    }
  }
  const double total = total_weight(cells);
  for (Cell& bar : made) bar.weight /= total;
  return made;
}

void Sketch::Side::add(std::uint64_t leading, double weight) {
  constexpr std::uint64_t margin = 256;
  if (weights.size() <= 1 || leading <= first) {
    const std::uint64_t lower = leading - std::min(leading, margin);
    weights.resize(std::max<std::size_t>(weights.size(), 1));
    if (weights.size() > 1) weights.insert(weights.begin() + 1, first - lower, 0);
    first = lower;
  }
  if (leading - first >= weights.size()) weights.resize(leading - first + margin);
  weights[leading - first] += weight;
}

void Sketch::add(double x, double weight) {
  if (moments_.weight() == 0) moments_ = Moments(x);
  moments_.add(x, weight);
  if (slots_ > 0) return count(x, weight);
  kept_.push_back({x, weight});
  if (kept_.size() > kept_exactly) start_counting();
}

void Sketch::add_all(std::span<const double> values) {
  if (slots_ == 0) kept_.reserve(std::bit_ceil(kept_.size() + values.size()));
  for (std::size_t done = 0; done < values.size(); ++done) {
    if (slots_ > 0) done += add_usual(values.subspan(done));
    if (done < values.size()) add(values[done]);
  }
}

// Adds values as long as they fall in cells that exist, and says how many did. All state stays in registers.
std::size_t Sketch::add_usual(std::span<const double> values) {
  Moments moments = moments_;
  const double origin = origin_;
  const std::uint64_t first = above_.first, slots = slots_;
  std::uint64_t seen = 0;
  double* const weights = above_.weights.data();
  std::size_t done = 0;
#pragma GCC unroll 4
  for (; done < values.size(); ++done) {
    const auto bits = std::bit_cast<std::uint64_t>(values[done] - origin);
    // Zero is common and unpredictable (a delay of 0), so it takes no branch: it is put in slot 0, and no
    // other number is, since `first` lies just below the cells in use.
    const std::uint64_t slot = ((bits >> dropped) - first) & -static_cast<std::uint64_t>(bits != 0);
    if (slot >= slots || (bits >> dropped) == first) [[unlikely]]
      break;
    weights[slot] += 1;
    seen |= bits;
    moments.add(values[done]);
  }
  moments_ = moments;
  seen_bits_ |= seen;
  return done;
}

void Sketch::start_counting() {
  const double range = moments_.max() - moments_.min();
  if (range > 0 && range < 1e300 && (moments_.min() < 0 || moments_.min() > 4 * range)) {
    // A round origin keeps whole numbers whole.
    const double unit = std::ldexp(1.0, std::ilogb(range) - 1);
    origin_ = std::floor(moments_.min() / unit - 1) * unit;
    if (moments_.min() < 0 && moments_.max() >= 0) origin_ = 0;
  }
  above_.weights.resize(1);
  for (const auto& [x, weight] : std::exchange(kept_, {})) count(x, weight);
}

void Sketch::count(double x, double weight) {
  const auto bits = std::bit_cast<std::uint64_t>(std::abs(x - origin_));
  seen_bits_ |= bits;
  if (bits >> dropped == 0) {
    above_.weights[0] += weight;
  } else {
    (x > origin_ ? above_ : below_).add(bits >> dropped, weight);
  }
  slots_ = above_.weights.size();
}

// It deals the values into as many equal ranges as there are values, which leaves little for an insertion
// sort to do. That takes a fraction of the time of std::sort.
std::vector<Cell> Sketch::kept_cells() const {
  const std::size_t size = kept_.size();
  const double low = moments_.min(), scale = (static_cast<double>(size) - 1) / (moments_.max() - low);
  const auto range_of = [&](double x) {
    return scale > 0 && scale < 1e300 ? static_cast<int>((x - low) * scale) : 0;
  };
  std::array<std::uint16_t, kept_exactly + 1> starts{};
  for (const Kept& one : kept_) ++starts[range_of(one.x) + 1];
  std::partial_sum(starts.begin(), starts.begin() + size, starts.begin());
  std::array<Kept, kept_exactly> sorted;
  for (const Kept& one : kept_) sorted[starts[range_of(one.x)]++] = one;
  for (std::size_t i = 1; i < size; ++i) {
    const Kept one = sorted[i];
    std::size_t place = i;
    for (; place > 0 && sorted[place - 1].x > one.x; --place) sorted[place] = sorted[place - 1];
    sorted[place] = one;
  }
  std::vector<Cell> cells(size);
  std::size_t used = 0;
  for (std::size_t i = 0; i < size; ++i) {
    used += i == 0 || sorted[i].x != sorted[i - 1].x;
    cells[used - 1] = {sorted[i].x, sorted[i].x, cells[used - 1].weight + sorted[i].weight};
  }
  cells.resize(used);
  return cells;
}

std::vector<Cell> Sketch::cells() const {
  if (slots_ == 0) return kept_cells();
  std::vector<Cell> cells;
  for (std::size_t i = below_.weights.size(); i-- > 1;)
    if (below_.weights[i] > 0) cells.push_back(cell_of(below_, i));
  for (std::size_t i = 0; i < above_.weights.size(); ++i)
    if (above_.weights[i] > 0) cells.push_back(cell_of(above_, i));
  return cells;
}

Cell Sketch::cell_of(const Side& side, std::size_t slot) const {
  const auto edge = [&](std::uint64_t leading) {
    const double distance = slot == 0 ? 0 : std::bit_cast<double>(leading << dropped);
    return std::clamp(origin_ + (&side == &above_ ? distance : -distance), moments_.min(), moments_.max());
  };
  const std::uint64_t width = seen_bits_ << (64 - dropped) != 0 ? 1 : 0;
  const double inner = edge(side.first + slot), outer = edge(side.first + slot + width);
  return {std::min(inner, outer), std::max(inner, outer), side.weights[slot]};
}

double Sketch::quantile(double p) const {
  if (slots_ == 0 || p >= 1) return detail::quantile(cells(), p);
  double left = weight_below(p, moments_.weight());
  const std::vector<double>&below = below_.weights, &above = above_.weights;
  if (const auto found = use_up(left, below.rbegin(), below.rend()); found != below.rend())
    return point_in(cell_of(below_, below.rend() - found - 1), left);
  const auto found = use_up(left, above.begin(), above.end());
  return point_in(cell_of(above_, found - above.begin()), left);
}

}  // namespace sojourn::detail
