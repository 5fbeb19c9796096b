// Finds a live process by its number.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "sojourn/kernel/scheduler.hpp"

namespace sojourn::detail {

/// It reads the processes oldest first, and no further than it must: those who hold up a long queue are
/// mostly older than all who are in it.
class ProcessIndex {
 public:
  explicit ProcessIndex(const Scheduler& scheduler) : unread_(scheduler.oldest()) {}

  /// Null if it has ended.
  const Fiber* find(std::uint64_t id) {
    for (; unread_ && unread_->id <= id; unread_ = unread_->newer) read_.push_back(unread_);
    const auto found = std::ranges::lower_bound(read_, id, {}, &Fiber::id);
    return found != read_.end() && (*found)->id == id ? *found : nullptr;
  }

 private:
  std::vector<const Fiber*> read_;
  const Fiber* unread_;
};

}  // namespace sojourn::detail
