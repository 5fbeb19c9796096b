// Packs counts, adds them up by group, and reads quantiles with their intervals.
#include "sojourn/stats/pooled_quantiles.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <map>
#include <utility>

namespace sojourn::detail {
namespace {

// A cell's key is the leading bits of its values, counted up or down from that of 0 so that keys sort as
// values do.
constexpr int bits_below_key = 45;
constexpr std::int64_t key_of_zero = std::int64_t{1} << (63 - bits_below_key);

inline std::int64_t cell_key(const Cell& cell) {
  const double x = cell.low / 2 + cell.high / 2;
  const auto leading = static_cast<std::int64_t>(std::bit_cast<std::uint64_t>(std::abs(x)) >> bits_below_key);
  return key_of_zero + (x < 0 ? -leading : leading);
}

// The value nearest to 0 that has this key.
double cell_edge(std::int64_t key) {
  const auto size =
      std::bit_cast<double>(static_cast<std::uint64_t>(std::abs(key - key_of_zero)) << bits_below_key);
  return key < key_of_zero ? -size : size;
}

Cell keyed_cell(std::int64_t key, bool on_edge, double weight) {
  const std::int64_t width = on_edge ? 0 : 1;
  return {cell_edge(key < key_of_zero ? key - width : key), cell_edge(key > key_of_zero ? key + width : key),
          weight};
}

// Seven bits a byte, least first, with the top bit set on all but the last.
inline void put_varint(char*& end, std::uint64_t x) {
  for (; x >= 128; x >>= 7) *end++ = static_cast<char>(x | 128);
  *end++ = static_cast<char>(x);
}

// The flags of packed counts. Small whole numbers are the very edges of their cells.
enum PackedFlags { all_on_edges = 1, is_coarse = 2 };

// Calls take(key, count) for each cell, and gives the flags.
template <class Take>
std::uint64_t unpack_counts(std::string_view packed, Take take) {
  const std::uint64_t flags = take_varint(packed);
  for (std::uint64_t key = 0; !packed.empty();) {
    key = (key + take_varint(packed)) % (2 * key_of_zero);
    take(static_cast<std::int64_t>(key), static_cast<double>(take_varint(packed)));
  }
  return flags;
}

}  // namespace

std::uint64_t take_varint(std::string_view& bytes) {
  std::uint64_t x = 0;
  for (int shift = 0; !bytes.empty() && shift < 64; shift += 7) {
    const auto byte = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    x |= static_cast<std::uint64_t>(byte & 127) << shift;
    if (byte < 128) break;
  }
  return x;
}

// A byte of flags, and then for each cell the step from the last key, and its count.
std::string pack_counts(const std::vector<Cell>& cells, bool coarse) {
  std::string bytes(1 + 14 * cells.size(), '\0');  // A step takes at most 3 bytes, and a count 10.
  char* end = bytes.data() + 1;
  bool on_edges = true;
  std::int64_t written = 0;
  double count = 0;
  for (auto cell = cells.begin(); cell != cells.end(); ++cell) {
    const std::int64_t key = cell_key(*cell);
    count += cell->weight;
    on_edges = on_edges && cell->low == cell->high && cell->low == cell_edge(key);
    if (count == 0 || (cell + 1 != cells.end() && cell_key(cell[1]) == key)) continue;
    put_varint(end, static_cast<std::uint64_t>(key - std::exchange(written, key)));
    put_varint(end, static_cast<std::uint64_t>(static_cast<std::int64_t>(std::exchange(count, 0))));
  }
  bytes[0] = static_cast<char>((on_edges ? all_on_edges : 0) | (coarse ? is_coarse : 0));
  return {bytes.data(), end};
}

void PackedCounts::add(std::string packed) {
  bytes_ += packed.size();
  parts_.push_back(std::move(packed));
  if (bytes_ < 2048 + 3 * parts_.front().size()) return;
  const PooledQuantiles all({this, 1});
  parts_ = {pack_counts(all.cells(), all.coarse())};
  bytes_ = parts_.front().size();
}

PooledQuantiles::PooledQuantiles(std::span<const PackedCounts> groups) {
  constexpr std::int64_t block_size = 512;
  std::map<std::int64_t, std::array<double, block_size>> blocks;
  auto block = blocks.end();
  bool on_edges = true;
  for (const PackedCounts& group : groups) {
    for (const std::string& packed : group.parts_) {
      const std::uint64_t flags = unpack_counts(packed, [&](std::int64_t key, double count) {
        if (block == blocks.end() || block->first != key / block_size)
          block = blocks.try_emplace(key / block_size).first;
        block->second[key % block_size] += count;
      });
      on_edges &= (flags & all_on_edges) != 0;
      coarse_ |= (flags & is_coarse) != 0;
    }
  }
  for (const auto& [number, counts] : blocks)
    for (std::int64_t i = 0; i < block_size; ++i)
      if (counts[i] > 0) cells_.push_back(keyed_cell(block_size * number + i, on_edges, counts[i]));
}

const Cell& PooledQuantiles::cell_at(double p) const {
  const double value = quantile(cells_, p);
  return *std::ranges::partition_point(cells_.begin(), cells_.end() - 1,
                                       [&](const Cell& cell) { return cell.high < value; });
}

std::vector<Batch> PooledQuantiles::above(double p, std::span<const PackedCounts> groups) const {
  std::vector<Batch> shares(groups.size());
  if (cells_.empty()) return shares;
  const Cell& cell = cell_at(p);
  double higher = 0;
  for (const Cell* other = &cells_.back(); other != &cell; --other) higher += other->weight;
  double part = std::clamp(((1 - p) * total_weight(cells_) - higher) / cell.weight, 0.0, 1.0);
  // A cell that is one value counts whole or not at all, by which of its ends the quantile is nearer to.
  if (cell.low == cell.high) part = std::round(part);
  const std::int64_t cut = cell_key(cell);
  for (std::size_t i = 0; i < groups.size(); ++i)
    for (const std::string& packed : groups[i].parts_)
      unpack_counts(packed, [&](std::int64_t key, double count) {
        shares[i] += {key > cut ? count : key == cut ? part * count : 0, count};
      });
  return shares;
}

// If the true odds of lying above are twice those seen, the true quantile is where half the odds were seen.
Bounds PooledQuantiles::levels(double p, const PointEstimate& share, double confidence) const {
  if (share.standard_error() == 0) return {p, p};
  const auto odds = [](double x) { return x / (1 - x); };
  const auto level = [&](double truth) {
    truth = std::clamp(truth, share.value / 10, 1 - (1 - share.value) / 10);
    return 1 / (1 + odds(1 - p) * odds(share.value) / odds(truth));
  };
  const Bounds bounds = share.interval(confidence);
  return {std::fmin(level(bounds.low), p), std::fmax(level(bounds.high), p)};
}

PointEstimate PooledQuantiles::estimate(double p, const PointEstimate& share) const {
  if (cells_.empty()) return {};
  const auto [low, high] = levels(p, share, 0.95);
  const Bounds shares = share.interval(0.95);
  const Cell& cell = cell_at(p);
  PointEstimate result{quantile(cells_, p), share.residuals, (cell.high - cell.low) * (coarse_ ? 2 : 1)};
  const double slope = (quantile(cells_, high) - quantile(cells_, low)) / (shares.high - shares.low);
  for (double& residual : result.residuals) residual *= std::isfinite(slope) ? slope : 0;
  return result;
}

Bounds PooledQuantiles::interval(double p, const PointEstimate& share, double confidence) const {
  if (cells_.empty()) return {};
  const auto [low, high] = levels(p, share, confidence);
  const Cell &first = cell_at(low), &last = cell_at(high);
  return {first.low - (coarse_ ? first.high - first.low : 0),
          last.high + (coarse_ ? last.high - last.low : 0)};
}

}  // namespace sojourn::detail
