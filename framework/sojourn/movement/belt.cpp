// Finds the positions of items, and the gaps between them.
#include "sojourn/movement/belt.hpp"

#include <cmath>
#include <iterator>

namespace sojourn::detail {

Belt::Sight Belt::look(Item& item, double mark) {
  const double slack = this->slack();
  if (item.goal < mark - slack) return {0, &item};
  const auto self = items.iterator_to(item);
  auto last = self;
  double at = upper(item), between = 0;
  for (bool known = false; !known;) {
    const bool wraps = last == items.begin();
    if (wraps && lap_ == 0) break;
    const auto ahead = std::prev(wraps ? items.end() : last);
    if (ahead == self) break;
    last = ahead;
    between += last->size - (wraps ? lap_ : 0);
    if (last->goal - between < mark - slack) return {0, &*last};
    at = std::min(at, upper(*last) - between);
    known = std::max(lower(item), lower(*last) - between) >= at - slack;
  }
  if (at < upper(item)) item.most = at - odometer_;

  // What has been learned of the items ahead shortens later looks.
  const bool unhindered = lap_ == 0 && last == items.begin();
  for (double least = unhindered ? upper(*last) : at + between; last != self;) {
    least = std::max(lower(*last), std::min(upper(*last), least));
    last->least = least - (odometer_ - stalled_);
    least -= last->size;
    if (++last != items.end()) continue;
    last = items.begin();
    least += lap_;
  }
  item.least = at - (odometer_ - stalled_);
  return {at};
}

double Belt::next(double x, double from) const {
  return lap_ == 0 ? x : x + lap_ * std::ceil((from - slack() - x) / lap_);
}

// On a loop, the gap is counted on the lap that puts it behind the first item.
Belt::Gap Belt::gap(double x, double size) {
  if (items.empty()) return {x, nullptr};
  if (lap_ > 0) x += lap_ * (std::ceil((look(*items.begin()).at - slack() - x + size) / lap_) - 1);
  const auto is_beyond = [&](const Item& item, double rear) {
    return lower(item) > rear || (upper(item) > rear && look(const_cast<Item&>(item)).at > rear);
  };
  auto behind = items.lower_bound(x - size + slack(), is_beyond);
  if (behind == items.begin() && lap_ > 0) ++behind;
  return {x, behind == items.begin() ? nullptr : &*std::prev(behind)};
}

void Belt::insert(Item& item, Gap gap) {
  items.insert_before(gap.ahead ? std::next(items.iterator_to(*gap.ahead)) : items.begin(), item);
  reach_ = std::max(reach_, std::abs(gap.at));
  stop(item, gap.at);
}

void Belt::start(Item& item, double goal) {
  item.most = item.goal - odometer_;
  item.goal = goal;
  --standing_;
}

void Belt::stop(Item& item, double at) {
  item.goal = at;
  item.most = forever;
  item.least = at - (odometer_ - stalled_);
  ++standing_;
}

// The item behind keeps whatever delay this one has caused it.
void Belt::erase(Item& item) {
  const auto next = items.erase(items.iterator_to(item));
  --standing_;
  const bool wraps = next == items.end();
  if (items.empty() || (wraps && lap_ == 0)) return;
  Item& behind = wraps ? *items.begin() : *next;
  const double rear = item.goal - item.size + (wraps ? lap_ : 0);
  if (!behind.standing()) behind.most = std::min(behind.most, rear - odometer_);
}

// On a loop the first item follows the last, so it goes round twice.
std::vector<std::pair<double, double>> Belt::survey(double further) const {
  std::vector<std::pair<double, double>> found;
  double rear = forever, last_rear = forever;
  for (int round = lap_ > 0 ? 2 : 1; round > 0; --round) {
    found.clear();
    for (const Item& item : items) {
      const double limit = std::min(item.goal, last_rear);
      const double at = std::min({odometer_ + further + item.most, limit, rear});
      found.emplace_back(at, limit);
      rear = at - item.size;
      last_rear = limit - item.size;
    }
    rear += lap_;
    last_rear += lap_;
  }
  return found;
}

}  // namespace sojourn::detail
