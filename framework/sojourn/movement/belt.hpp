// Where the items of a conveyor are.
//
// Nothing is moved. The belt has an odometer, and each item a bound on its position: where it would be by now
// had nothing held it up since it set out. As all go at one speed, an item is at its bound or touches the
// item ahead, whichever is further back. So a queue closes up and moves off with no event and no work, and a
// position is found by looking ahead. This is Newell's rule for cars ("A simplified car-following theory",
// 2002), with no time to react.
//
// A second bound, from behind, cuts the look short: while no item stands, every item goes at full speed.
//
// On a loop, positions count on past the length. The first item is then less than a lap ahead of the last.
#pragma once

#include <algorithm>
#include <boost/intrusive/set.hpp>
#include <utility>
#include <vector>

#include "sojourn/kernel/calendar/time.hpp"

namespace sojourn::detail {

using TreeHook = boost::intrusive::set_base_hook<boost::intrusive::link_mode<boost::intrusive::auto_unlink>>;
template <class T>
using Tree = boost::intrusive::multiset<T, boost::intrusive::constant_time_size<false>>;

class Belt {
 public:
  struct Item : TreeHook {
    bool standing() const { return most == forever; }

    double size = 0;
    double goal = 0;        ///< Where it stands, or will stop.
    double most = forever;  ///< Its bound, less the odometer.
    double least = 0;       ///< Its bound from behind, less the distance run while none stood.
  };
  /// Where an item is; or else an item, perhaps itself, whose goal keeps it short of the mark.
  struct Sight {
    double at;
    Item* in_the_way = nullptr;
  };
  /// A place to board at, as the items count it, and the last item that is not behind it.
  struct Gap {
    double at;
    Item* ahead;
  };

  Belt(double length, bool loop) : lap_(loop ? length : 0), reach_(length) {}

  double odometer() const { return odometer_; }
  bool any_standing() const { return standing_ > 0; }
  /// Lengths that differ by no more than this differ only by rounding.
  double slack() const { return 1e-12 * (reach_ + odometer_) + clock_slack; }
  /// The items' positions, and where each would stop, once the belt has run that much further.
  std::vector<std::pair<double, double>> survey(double further) const;

  /// No item may reach its goal before that reading.
  void run_to(double reading) {
    if (any_standing()) stalled_ += reading - odometer_;
    odometer_ = reading;
  }
  /// It may overlook an item in the way that has not been caught up with yet.
  Sight look(Item& item, double mark = -forever);
  /// The next position after `from` that is x on the belt.
  double next(double x, double from) const;
  Gap gap(double x, double size);

  /// The item stands in the gap, which is free.
  void insert(Item& item, Gap gap);
  void start(Item& item, double goal);
  void stop(Item& item, double at);
  /// The item must be standing.
  void erase(Item& item);

  Tree<Item> items;        ///< From the first to the last.
  double clock_slack = 0;  ///< How far the belt runs in the rounding of a time.

 private:
  double upper(const Item& item) const { return std::min(odometer_ + item.most, item.goal); }
  double lower(const Item& item) const { return odometer_ - stalled_ + item.least; }

  double lap_;    // 0 unless it is a loop
  double reach_;  // the greatest size of a position at which an item has boarded, or the length
  double odometer_ = 0, stalled_ = 0;
  int standing_ = 0;
};

}  // namespace sojourn::detail
