// Where the items of a conveyor are.
//
// Nothing is moved. The belt has an odometer, and each item a bound on its position: where it would be by now
// had nothing held it up since it set out. As all go at one speed, an item is at its bound or touches the
// item ahead, whichever is further back. So a queue closes up and moves off with no event and no work, and a
// position is found by looking ahead. This is Newell's rule for cars ("A simplified car-following theory",
// 2002), with no time to react.
//
// Two bounds from behind cut the look short, usually to one item. While no item stands, every item goes at
// full speed. And each learns from the item ahead how far its way is clear, which holds for an era: until an
// item boards in front of another, or stops short of its goal.
//
// On a loop, positions count on past the length. The first item is then less than a lap ahead of the last.
#pragma once

#include <algorithm>
#include <boost/intrusive/list.hpp>
#include <boost/intrusive/set.hpp>
#include <cmath>
#include <cstdint>

#include "sojourn/kernel/calendar/time.hpp"

namespace sojourn::detail {

using TreeHook = boost::intrusive::set_base_hook<>;

class Belt {
 public:
  struct Item : boost::intrusive::list_base_hook<>, TreeHook {
    double size = 0;
    double goal = 0;        ///< Where it stands, or will stop.
    double most = forever;  ///< Its bound, less the odometer.
    double least = 0;       ///< Its bound from behind, less the distance run while none stood.
    double clear = 0;       ///< Up to here it keeps to its bound, while `era` lasts.
    std::uint64_t era = 0;
  };
  /// A position, and perhaps an item that is ahead of it.
  struct Sight {
    double at;
    Item* ahead = nullptr;
  };

  Belt(double length, bool loop) : lap_(loop ? length : 0), reach_(length) {}

  double odometer() const { return odometer_; }
  bool any_standing() const { return standing_ > 0; }
  /// Lengths that differ by no more than this differ only by rounding.
  double slack() const { return slack_; }

  /// No item may reach its goal before that reading. `clock` is the time multiplied by the speed.
  void run_to(double reading, double clock) {
    stalled_ += std::min(standing_, 1) * (reading - odometer_);
    odometer_ = reading;
    // It grows in steps, so that what is compared with it need not wait for this sum.
    if (const double needed = 1e-12 * (reach_ + reading) + clock * 0x1p-46; needed > slack_) [[unlikely]]
      slack_ = 1.25 * needed;
  }
  /// Where an item is; or else an item, perhaps itself, whose goal keeps it short of the mark. It may
  /// overlook one that has not been caught up with yet. Past the mark, it may see the item too far on.
  [[gnu::always_inline]] Sight look(Item& item, double mark) {
    mark -= slack_;
    if (item.goal < mark) return {0, &item};
    if (clear(item) >= mark) return {upper(item)};
    if (const Sight limit = follow(item); limit.at < mark) return limit;
    return item.clear >= mark ? Sight{upper(item)} : locate(item, mark);
  }
  /// The slow part of a look. With no mark, it gives the exact position.
  Sight locate(Item& item, double mark = -forever);
  /// The next position after `from` that is x on the belt.
  double next(double x, double from) const {
    return lap_ == 0 ? x : x + lap_ * std::ceil((from - slack_ - x) / lap_);
  }
  /// The place to board at x, as the items count it, and the last item that is not behind it.
  Sight gap(double x, double size);

  /// The item stands in the gap, which is free.
  void insert(Item& item, Sight gap) {
    items.insert(gap.ahead ? ++items.iterator_to(*gap.ahead) : items.begin(), item);
    reach_ = std::max(reach_, std::abs(gap.at));
    // To any item behind, it is one that has stopped short of its goal.
    item.goal = lap_ == 0 && &item == &items.back() ? gap.at : forever;
    stop(item, gap.at);
  }
  void start(Item& item, double goal) {
    item.most = item.goal - odometer_;
    item.goal = goal;
    --standing_;
  }
  /// An era ends, unless that is its goal.
  void stop(Item& item, double at) {
    if (at != item.goal) ++era_;
    item.goal = at;
    item.most = forever;
    item.least = at - (odometer_ - stalled_);
    ++standing_;
  }
  /// The item must be standing. The one behind keeps whatever delay it has caused.
  void erase(Item& item) {
    Item& next = behind(item);
    if (const auto [length, ahead] = ahead_of(next); ahead == &item)
      next.most = std::min(next.most, item.goal - length - odometer_);
    items.erase(items.iterator_to(item));
    if (item.TreeHook::is_linked()) index_.erase(index_.iterator_to(item));
    --standing_;
  }

  boost::intrusive::list<Item> items;  ///< From the first to the last.

 private:
  double upper(const Item& item) const { return std::min(odometer_ + item.most, item.goal); }
  double lower(const Item& item) const { return std::min(odometer_ + item.most, clear(item)); }
  double clear(const Item& item) const {
    return std::max(odometer_ - stalled_ + item.least, item.era == era_ ? item.clear : -forever);
  }
  // The item ahead, if any, and the least distance from its front to that of `item`.
  Sight ahead_of(Item& item) {
    if (&item == &items.front()) return {items.back().size - lap_, lap_ > 0 ? &items.back() : nullptr};
    Item& ahead = *--items.iterator_to(item);
    return {ahead.size, &ahead};
  }
  Item& behind(Item& item) { return &item == &items.back() ? items.front() : *++items.iterator_to(item); }
  // Tightens its bounds by those of the item ahead, and gives how far the goal of that one lets it go.
  Sight follow(Item& item) {
    const auto [length, ahead] = ahead_of(item);
    item.clear = ahead ? std::max(clear(item), std::min(item.goal, clear(*ahead) - length)) : item.goal;
    item.era = era_;
    if (!ahead) return {forever};
    item.most = std::min(item.most, ahead->most - length);
    return {ahead->goal - length, ahead};
  }

  boost::intrusive::multiset<Item> index_;  // the items that a search for a gap has passed
  double lap_;                              // 0 unless it is a loop
  double reach_;  // the greatest size of a position at which an item has boarded, or the length
  double odometer_ = 0, stalled_ = 0, slack_ = 0;
  std::uint64_t era_ = 1;
  int standing_ = 0;
};

}  // namespace sojourn::detail
