// Remembers the first few readers or writers of a store or a container.
#include "sojourn/deadlock/partners.hpp"

#include <algorithm>

namespace sojourn::detail {

void Partners::note_other(std::uint64_t id) {
  latest_ = id;
  if (unknown_ || std::ranges::count(ids(), id) > 0) return;
  unknown_ = id == 0 || ids_.size() == 8;
  if (!unknown_) ids_.push_back(id);
}

}  // namespace sojourn::detail
