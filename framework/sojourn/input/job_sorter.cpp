// Puts any number of jobs in order of arrival, in bounded memory.
#include "sojourn/input/job_sorter.hpp"

#include <unistd.h>

#include <algorithm>

#include "sojourn/error.hpp"
#include "sojourn/input/input_file.hpp"

namespace sojourn::detail {

JobSorter::~JobSorter() {
  if (file_ >= 0) ::close(file_);
}

void JobSorter::add(TimedJob job) {
  if (open_.size() == run_length_) close_run(false);
  job.row = written_ + open_.size();
  open_.push_back(job);
}

void JobSorter::close_run(bool last) {
  std::sort(open_.begin(), open_.end(),
            [](auto& a, auto& b) { return a.arrival != b.arrival ? a.arrival < b.arrival : a.row < b.row; });
  if (last) {
    runs_.push_back({std::move(open_)});
  } else {
    if (file_ < 0) file_ = open_scratch_file();
    append_to_scratch(file_, open_.data(), open_.size() * sizeof(TimedJob));
    runs_.push_back({{}, 0, written_, written_ + open_.size()});
    written_ += open_.size();
  }
  open_.clear();
}

void JobSorter::refill(Run& run) const {
  run.held.resize(std::min<std::uint64_t>(run.to - run.from, 2048));
  const auto bytes = static_cast<ssize_t>(run.held.size() * sizeof(TimedJob));
  if (::pread(file_, run.held.data(), bytes, static_cast<off_t>(run.from * sizeof(TimedJob))) != bytes)
    throw Error("cannot read back the temporary file of sorted jobs");
  run.from += run.held.size();
  run.next = 0;
}

// There is one run for each million jobs, so a scan does as well as a heap.
std::optional<TimedJob> JobSorter::take() {
  if (!open_.empty()) close_run(true);
  Run* earliest = nullptr;
  for (Run& run : runs_) {
    if (run.next == run.held.size() && run.from < run.to) refill(run);
    if (run.next == run.held.size()) continue;
    if (!earliest || run.held[run.next].arrival < earliest->held[earliest->next].arrival) earliest = &run;
  }
  if (!earliest) return std::nullopt;
  return earliest->held[earliest->next++];
}

}  // namespace sojourn::detail
