// Finds the positions of items, and the gaps between them.
#include "sojourn/movement/belt.hpp"

#include <iterator>

namespace sojourn::detail {

Belt::Sight Belt::locate(Item& item, double mark) {
  Item* last = &item;
  double at = upper(item), between = 0;
  while (std::max(lower(item), lower(*last) - between) < at - slack_) {
    const auto [length, ahead] = ahead_of(*last);
    if (!ahead || ahead == &item) break;
    last = ahead;
    between += length;
    if (last->goal - between < mark) return {0, last};
    at = std::min(at, upper(*last) - between);
  }

  // What has been learned of the items ahead shortens later looks.
  item.least = at - (odometer_ - stalled_);
  for (; last != &item; last = &behind(*last)) {
    follow(*last);
    last->least = lower(*last) - (odometer_ - stalled_);
  }
  return {at};
}

// On a loop, the gap is counted on the lap that puts it behind the first item.
Belt::Sight Belt::gap(double x, double size) {
  if (items.empty()) return {x};
  if (lap_ > 0) x = next(x, locate(items.front()).at + size) - lap_;
  const auto is_beyond = [this](const Item& item, double rear) {
    return lower(item) > rear || (upper(item) > rear && locate(const_cast<Item&>(item)).at > rear);
  };
  const double rear = x - size + slack_;
  if (is_beyond(items.back(), rear)) return {x, &items.back()};
  const auto found = index_.lower_bound(rear, is_beyond);
  Item* ahead = found == index_.begin() ? nullptr : &*std::prev(found);
  for (Item* item = ahead ? &behind(*ahead) : &items.front();
       !item->TreeHook::is_linked() && is_beyond(*item, rear); item = &behind(*item))
    ahead = &*index_.insert_before(found, *item);
  return {x, !ahead && lap_ > 0 ? &items.front() : ahead};
}

}  // namespace sojourn::detail
