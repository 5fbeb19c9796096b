// Puts any number of jobs in order of arrival, in bounded memory.
#pragma once

#include <algorithm>

#include "sojourn/input/cells/written_time.hpp"
#include "sojourn/input/sources/bytes.hpp"

namespace sojourn::detail {

struct TimedJob {
  DateTime arrival;
  double service;
};

/// A merge sort whose runs wait in a temporary file. Jobs that arrive together keep their order.
class JobSorter {
 public:
  explicit JobSorter(std::size_t run_length = 1 << 19) : run_length_(run_length) {}

  void add(const TimedJob& job) {
    open_.push_back(job);
    if (open_.size() == run_length_) close_run();
  }

  /// Gives the earliest job left; false at the end. Call it only after the last `add`.
  bool take(TimedJob& job) {
    if (!open_.empty()) close_run();
    std::vector<TimedJob>* earliest = nullptr;
    for (auto& [next, end, held] : runs_) {  // They are so few that a scan does as well as a heap.
      if (held.empty() && next < end) {
        held = closed_.read<std::vector<TimedJob>>(next, std::min<std::uint64_t>(end - next, 2048));
        next += held.size();
        std::ranges::reverse(held);
      }
      if (!held.empty() && (!earliest || held.back().arrival < earliest->back().arrival)) earliest = &held;
    }
    if (!earliest) return false;
    job = earliest->back();
    earliest->pop_back();
    return true;
  }

 private:
  struct Run {
    std::uint64_t next, end;     ///< the jobs that are still in `closed_`
    std::vector<TimedJob> held;  ///< those before them, the earliest last
  };

  void close_run() {
    std::ranges::stable_sort(open_, {}, &TimedJob::arrival);
    const std::uint64_t first = runs_.size() * run_length_;
    runs_.push_back({first, first + open_.size(), {}});
    closed_.append(open_);
    open_.clear();
  }

  std::size_t run_length_;
  std::vector<TimedJob> open_;
  std::vector<Run> runs_;
  Bytes closed_;
};

}  // namespace sojourn::detail
