// The future of the sliced calendar: a Fibonacci heap of slices of time, each an unsorted bag.
#pragma once

#include <array>
#include <boost/heap/fibonacci_heap.hpp>
#include <cstdint>
#include <memory>
#include <vector>

#include "sojourn/kernel/calendar/bags.hpp"
#include "sojourn/kernel/memory/pool.hpp"

namespace sojourn::detail {

/// Slice i holds the times in [i, i + 1) * width. The width is a power of two, so the bounds are exact.
///
/// A slice is found by its index modulo the size of a ring. Events too far ahead for the ring go to slices 64
/// times as wide, and so on, which are split when they come up, as in Varghese and Lauck's hierarchical
/// timing wheels (SOSP 1987). So the number of slices is bounded, however the times are spread.
class Slices {
 public:
  Slices() = default;
  Slices(const Slices&) = delete;
  Slices& operator=(const Slices&) = delete;
  ~Slices() {
    while (!heap_.empty()) heap_.pop();
  }

  Time width() const { return width_; }
  /// Every entry here is at this time or later.
  Time start() const { return width_ == forever ? forever : static_cast<Time>(first_) * width_; }

  /// Starts again, empty, at the slice that holds `earliest`. With an infinite width, it starts never.
  void reset(Time width, Time earliest) {
    width_ = width;
    per_time_ = 1 / width;
    first_ = static_cast<std::int64_t>(earliest * per_time_);
  }

  /// The entry's time must be at least start().
  void push(Entry entry) {
    const double position = entry.time * per_time_;
    if (position >= 0x1p52) [[unlikely]]
      return bags_.push(beyond_, entry);
    const auto index = static_cast<std::int64_t>(position);
    int level = 0;
    while ((index >> (level * level_bits)) - (first_ >> (level * level_bits)) >= ring_size) ++level;
    if (!rings_[level]) [[unlikely]]
      rings_[level] = std::make_unique<Ring>();
    Bag& bag = bag_of({index, level});
    if (!bag) heap_.push({index >> (level * level_bits) << (level * level_bits), level});
    bags_.push(bag, entry);
  }

  void remove(Alarm& alarm) { bags_.remove(alarm); }

  /// Moves the earliest slice that has entries to `out`, newest first, and moves start() past it.
  /// False if what remains is too far ahead to be numbered at this width.
  bool take_first(std::vector<Entry>& out) {
    for (out.clear(); !heap_.empty(); out.clear()) {
      const Slice slice = take_top(out);
      first_ = slice.index + (slice.level == 0 ? 1 : 0);
      if (slice.level == 0 && !out.empty()) return true;
      push_all(out);
    }
    return false;
  }

  /// Takes the entries oldest first.
  void push_all(const std::vector<Entry>& newest_first) {
    for (std::size_t i = newest_first.size(); i-- > 0;) {
      if (i >= 8) __builtin_prefetch(newest_first[i - 8].alarm, 1);
      push(newest_first[i]);
    }
  }

  void take_all(std::vector<Entry>& out) {
    while (!heap_.empty()) take_top(out);
    bags_.take_all(beyond_, out);
  }

 private:
  static constexpr int level_bits = 6, levels = 8;
  static constexpr std::int64_t ring_size = 4096;
  using Ring = std::array<Bag, ring_size>;

  struct Slice {
    std::int64_t index;  // of the first narrow slice in it
    int level;

    // The earliest goes on top; a wide slice is split before any narrow one inside it opens.
    bool operator<(const Slice& other) const {
      return index > other.index || (index == other.index && level < other.level);
    }
  };

  Bag& bag_of(Slice slice) {
    return (*rings_[slice.level])[(slice.index >> (slice.level * level_bits)) & (ring_size - 1)];
  }

  Slice take_top(std::vector<Entry>& out) {
    const Slice slice = heap_.top();
    heap_.pop();
    bags_.take_all(bag_of(slice), out);
    return slice;
  }

  Time width_ = forever;
  double per_time_ = 0;
  std::int64_t first_ = 0;
  Bags bags_;
  std::array<std::unique_ptr<Ring>, levels> rings_;
  Bag beyond_ = nullptr;
  boost::heap::fibonacci_heap<Slice, boost::heap::allocator<PoolAllocator<Slice>>> heap_;
};

}  // namespace sojourn::detail
