// The earliest slice of the calendar, in an array that is sorted once, by counting.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <span>
#include <utility>
#include <vector>

#include "sojourn/kernel/calendar/alarm.hpp"

namespace sojourn::detail {

/// Its entries lie latest first, so a pop is one step, and the next frames are known in time to prefetch
/// them. Any other that is removed stays until it comes up, with no alarm.
class OpenSlice {
 public:
  bool empty() const { return entries_.empty(); }
  const Entry& first() const { return entries_.back(); }

  /// Takes the entries of one slice, whose width is a power of two. Times are nearly uniform within it, so
  /// one pass into narrow cells leaves little for an insertion sort.
  void fill(const std::vector<Entry>& slice, Time width) {
    const std::size_t cells = 2 * slice.size();
    const double from = std::floor(slice[0].time / width) * width,
                 per_time = static_cast<double>(cells) / width;
    const auto cell = [&](const Entry& entry) {
      return static_cast<std::int64_t>((entry.time - from) * per_time);
    };
    starts_.assign(cells + 1, 0);
    for (const Entry& entry : slice) ++starts_[cell(entry)];
    std::uint32_t later = 0;
    for (std::size_t i = cells + 1; i-- > 0;) later += std::exchange(starts_[i], later);
    entries_.resize(slice.size());
    // The newest go first, so that those which tie are mostly in order.
    for (std::size_t i = slice.size(); i-- > 0;) entries_[starts_[cell(slice[i])]++] = slice[i];
    finish_sort(entries_);
    placed_ = false;
    for (std::size_t ahead = 1; ahead <= lookahead; ++ahead) prefetch(ahead);
  }

  void pop() {
    entries_.pop_back();
    while (!empty() && !first().alarm) entries_.pop_back();
    prefetch(lookahead);
  }
  void remove(const Alarm& alarm) {
    if (&alarm == first().alarm) return pop();
    // Most slices lose only their first, so the alarms learn their places no sooner than this.
    if (!std::exchange(placed_, true)) {
      for (std::uint32_t i = 0; i < entries_.size(); ++i) entries_[i].alarm->spot.position = i;
    }
    entries_[alarm.spot.position].alarm = nullptr;
  }

  void take_all(std::vector<Entry>& out) {
    std::ranges::copy_if(std::exchange(entries_, {}), std::back_inserter(out), &Entry::alarm);
  }

 private:
  static constexpr std::size_t lookahead = 12;

  // A process's alarm is at the start of its frame.
  void prefetch(std::size_t ahead) const {
    const Alarm* alarm = ahead <= entries_.size() ? entries_[entries_.size() - ahead].alarm : nullptr;
    for (int line = -16; alarm && line < 240; line += 64)
      __builtin_prefetch(reinterpret_cast<const char*>(alarm) + line);
  }

  // It takes linear time if they are nearly in order.
  static void finish_sort(std::span<Entry> entries) {
    const auto later = [](const Entry& a, const Entry& b) { return b.before(a); };
    for (std::size_t i = 1, moves = 0; i < entries.size(); ++i) {
      for (std::size_t at = i; at > 0 && later(entries[at], entries[at - 1]); --at, ++moves)
        std::swap(entries[at], entries[at - 1]);
      if (moves > 8 * (i + 64)) return std::stable_sort(entries.begin(), entries.end(), later);
    }
  }

  std::vector<Entry> entries_;
  std::vector<std::uint32_t> starts_;  // of the cells
  bool placed_ = false;
};

}  // namespace sojourn::detail
