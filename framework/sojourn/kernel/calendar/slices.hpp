// The future of the sliced calendar: a Fibonacci heap of slices of time, each an unsorted bag.
#pragma once

#include <algorithm>
#include <array>
#include <boost/heap/fibonacci_heap.hpp>
#include <cstdint>
#include <utility>
#include <vector>

#include "sojourn/kernel/calendar/alarm.hpp"
#include "sojourn/kernel/memory/pool.hpp"

namespace sojourn::detail {

/// Slice i holds the times in [i, i + 1) * width. The width is a power of two, so the bounds are exact.
///
/// A slice is found by its index modulo the size of a ring. Events too far ahead for the ring go to slices 64
/// times as wide, and so on, which are split when they come up, as in Varghese and Lauck's hierarchical
/// timing wheels (SOSP 1987). So the number of slices is bounded, however the times are spread.
class Slices {
 public:
  /// Its entries are in the order of their pushes, but for those that have filled a gap.
  using Bag = std::vector<Entry>;

  Time width() const { return width_; }
  /// Every entry here is at this time or later.
  Time start() const { return width_ == forever ? forever : static_cast<Time>(first_) * width_; }

  /// Starts again, empty, at the slice that holds `earliest`. With an infinite width, it never starts.
  void reset(Time width, Time earliest) {
    width_ = width;
    per_time_ = 1 / width;
    first_ = index_of(earliest);
    ring_end_ = 0;
  }

  /// The entry's time must be at least start().
  [[gnu::always_inline]] void push(Entry entry) {
    if (entry.time < ring_end_) [[likely]] {
      Bag& bag = bag_of({index_of(entry.time), 0});
      if (bag.size() < bag.capacity()) return add(bag, 0, entry);
    }
    push_slowly(entry);
  }
  void push_all(const Bag& entries) {
    for (std::size_t i = 0; i < entries.size(); ++i) {
      if (i + 8 < entries.size()) __builtin_prefetch(entries[i + 8].alarm, 1);
      push(entries[i]);
    }
  }

  void remove(const Alarm& alarm) {
    const auto [position, level] = alarm.spot;
    Bag& bag = level == levels ? beyond_ : bag_of({index_of(alarm.time), level});
    bag[position] = bag.back();
    bag[position].alarm->spot.position = position;
    bag.pop_back();
  }

  /// Removes and gives the earliest slice that has entries, and moves start() past it. That is empty if what
  /// remains is too far ahead to be numbered at this width.
  Bag take_first() {
    while (!heap_.empty()) {
      const Slice slice = heap_.top();
      heap_.pop();
      Bag bag = std::exchange(bag_of(slice), {});
      first_ = slice.index + (slice.level == 0 ? 1 : 0);
      if (slice.level == 0 && !bag.empty()) return bag;
      push_all(bag);
    }
    return {};
  }

  void take_all(Bag& out) {
    const auto append = [&](const Bag& bag) { out.insert(out.end(), bag.begin(), bag.end()); };
    for (; !heap_.empty(); heap_.pop()) append(std::exchange(bag_of(heap_.top()), {}));
    append(std::exchange(beyond_, {}));
  }

 private:
  static constexpr int level_bits = 6, levels = 8;
  static constexpr std::int64_t ring_size = 4096;
  static constexpr double last_index = 0x1p52;

  struct Slice {
    std::int64_t index;  // of the first narrow slice in it
    int level;

    // The earliest goes on top; a wide slice is split before any narrow one inside it opens.
    bool operator<(const Slice& other) const {
      return index > other.index || (index == other.index && level < other.level);
    }
  };

  std::int64_t index_of(Time time) const { return static_cast<std::int64_t>(time * per_time_); }
  Bag& bag_of(Slice slice) {
    return rings_[slice.level][(slice.index >> (slice.level * level_bits)) & (ring_size - 1)];
  }
  [[gnu::noinline]] void push_slowly(Entry entry) {
    if (entry.time * per_time_ >= last_index) return add(beyond_, levels, entry);
    const std::int64_t index = index_of(entry.time);
    int level = 0;
    while ((index >> (level * level_bits)) - (first_ >> (level * level_bits)) >= ring_size) ++level;
    rings_[level].resize(ring_size);
    if (level == 0) ring_end_ = std::min(static_cast<double>(first_ + ring_size), last_index) * width_;
    Bag& bag = bag_of({index, level});
    // A bag has memory just as long as its slice is in the heap.
    if (bag.capacity() == 0) {
      heap_.push({index >> (level * level_bits) << (level * level_bits), level});
      bag.reserve(32);
    }
    add(bag, level, entry);
  }
  static void add(Bag& bag, int level, Entry entry) {
    entry.alarm->spot = {static_cast<std::uint32_t>(bag.size()), level};
    bag.emplace_back() = entry;  // push_back would pass it through the stack, and stall
  }

  Time width_ = forever;
  Time ring_end_ = 0;  // Times before this are known to fall in the first ring.
  double per_time_ = 0;
  std::int64_t first_ = 0;
  std::array<std::vector<Bag>, levels> rings_;
  Bag beyond_;
  boost::heap::fibonacci_heap<Slice, boost::heap::allocator<PoolAllocator<Slice>>> heap_;
};

}  // namespace sojourn::detail
