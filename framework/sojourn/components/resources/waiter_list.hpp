// The processes that wait at a resource, as they were when they were asked for.
#pragma once

#include <memory>
#include <vector>

#include "sojourn/components/resources/allocator.hpp"

namespace sojourn::detail {

/// It stands for a std::vector<Handle>. It notes the size and the ends of the queue, and has the rest copied
/// only when it is asked for more, or when the queue is about to change.
class WaiterList {
 public:
  explicit WaiterList(Allocator& at);

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  /// These give an empty handle if nobody waits.
  Handle front() const { return front_; }
  Handle back() const { return back_; }
  Handle operator[](std::size_t position) const { return position == 0 ? front_ : all()[position]; }
  auto begin() const { return all().begin(); }
  auto end() const { return all().end(); }
  operator std::vector<Handle>() const { return all(); }

 private:
  const std::vector<Handle>& all() const {
    if (all_->size() < size_) at_->copy_waiters();
    return *all_;
  }

  Allocator* at_;
  std::size_t size_;
  Handle front_, back_;
  std::shared_ptr<std::vector<Handle>> all_;
};

}  // namespace sojourn::detail
