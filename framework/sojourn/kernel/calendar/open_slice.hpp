// The earliest slice of the calendar, in an array that is sorted once, by counting.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <utility>
#include <vector>

#include "sojourn/kernel/calendar/alarm.hpp"

namespace sojourn::detail {

/// Its entries lie latest first, so a pop is one step, and the next frames are known in time to prefetch them.
/// Any other that is removed stays until it comes up, with no alarm.
class OpenSlice {
 public:
  bool empty() const { return entries_.empty(); }
  const Entry& first() const { return entries_.back(); }

  /// Takes the entries of one slice, whose width is a power of two. Times are nearly uniform within it, so one
  /// pass into narrow cells leaves little for an insertion sort.
  void fill(const std::vector<Entry>& slice, Time width) {
    const std::size_t cells = 2 * slice.size();
    const double from = std::floor(slice[0].time / width) * width, per_time = static_cast<double>(cells) / width;
    const auto cell = [&](const Entry& entry) { return static_cast<std::int64_t>((entry.time - from) * per_time); };
    starts_.assign(cells + 1, 0);
    for (const Entry& entry : slice) ++starts_[cell(entry)];
    std::uint32_t later = 0;
    for (std::size_t i = cells + 1; i-- > 0;) later += std::exchange(starts_[i], later);
    entries_.resize(slice.size());
    for (const Entry& entry : slice) entries_[starts_[cell(entry)]++] = entry;
    finish_sort();
    placed_ = false;
    for (std::size_t ahead = 1; ahead <= lookahead; ++ahead) prefetch(ahead);
  }

  void remove(Alarm& alarm) {
    if (&alarm != first().alarm) [[unlikely]] {
      // Most slices lose only their first, so the alarms learn their places no sooner than this.
      if (!std::exchange(placed_, true)) {
        for (Entry& entry : entries_) entry.alarm->place = &entry;
      }
      static_cast<Entry*>(alarm.place)->alarm = nullptr;
      return;
    }
    entries_.pop_back();
    while (!empty() && !first().alarm) entries_.pop_back();
    prefetch(lookahead);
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
  void finish_sort() {
    const auto later = [](const Entry& a, const Entry& b) { return b.before(a); };
    std::size_t moves = 0;
    for (std::size_t i = 1; i < entries_.size(); ++i) {
      const Entry entry = entries_[i];
      std::size_t hole = i;
      for (; hole > 0 && later(entry, entries_[hole - 1]); --hole) entries_[hole] = entries_[hole - 1];
      entries_[hole] = entry;
      moves += i - hole;
      if (moves > 8 * entries_.size()) return std::sort(entries_.begin(), entries_.end(), later);
    }
  }

  std::vector<Entry> entries_;
  std::vector<std::uint32_t> starts_;  // of the cells
  bool placed_ = false;
};

}  // namespace sojourn::detail
