// The tree that finds places in a long ranked list.
#include "sojourn/components/queue/ranked_list.hpp"

#include <iterator>
#include <map>

#include "sojourn/kernel/memory/pool.hpp"

namespace sojourn::detail {

struct RankTree : std::multimap<Rank, Ranked*, std::less<>, PoolAllocator<std::pair<const Rank, Ranked*>>> {};

bool RankIndex::empty() const { return !tree_ || tree_->empty(); }

Ranked* RankIndex::insert(Ranked& item) {
  if (!tree_) tree_ = std::make_shared<RankTree>();
  item.indexed = true;
  const auto next = std::next(tree_->emplace(item.rank, &item));
  return next == tree_->end() ? nullptr : next->second;
}

void RankIndex::erase(Ranked& item) {
  item.indexed = false;
  auto entry = tree_->begin();
  if (entry->second != &item) entry = tree_->lower_bound(item.rank);
  while (entry->second != &item) ++entry;
  tree_->erase(entry);
}

}  // namespace sojourn::detail
