// The processes that have put into a store or a container, or those that have got from it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace sojourn::detail {

/// A process that waits for room depends on the readers, and one that waits for an item on the writers. The
/// deadlock check can name them as long as they are few.
class Partners {
 public:
  /// If `overdue`, it is a sign of trouble that someone waits and no partner has ever come.
  explicit Partners(bool overdue = false) : overdue_(overdue) {}

  /// The id is 0 outside any process.
  [[gnu::always_inline]] void note(std::uint64_t id) {
    if (id != latest_) [[unlikely]]
      note_other(id);
  }
  /// Whether the partners are those in ids(), as far as can be told.
  bool known() const { return !unknown_ && (!ids_.empty() || overdue_); }
  const std::vector<std::uint64_t>& ids() const { return ids_; }

 private:
  [[gnu::noinline]] void note_other(std::uint64_t id) {
    latest_ = id;
    if (unknown_ || std::ranges::count(ids_, id) > 0) return;
    unknown_ = id == 0 || ids_.size() == 8;
    if (!unknown_) ids_.push_back(id);
  }

  std::uint64_t latest_ = ~std::uint64_t{0};
  bool unknown_ = false, overdue_;
  std::vector<std::uint64_t> ids_;
};

}  // namespace sojourn::detail
