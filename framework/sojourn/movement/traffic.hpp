// Moves vehicles over a network, and has them wait for each other.
//
// A vehicle moves in runs, at an even speed and with one event each. Without zones, a run is a whole path.
// With zones, it goes along one link, as far as the zones were free when it set out.
//
// A vehicle holds one zone or one place. It takes a zone as it starts into it, and gives up the last one
// then. It holds a place only if it stops there, and passes one only when it can enter the next link. A
// two-way link is used in one direction at a time, and if it leads to a dead end, by one vehicle at a time.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "sojourn/components/queue/ranked_list.hpp"
#include "sojourn/components/scenery.hpp"
#include "sojourn/movement/paths.hpp"

namespace sojourn::detail {

class Traffic;

struct Cart final : Timer, ListHook {
  /// How far it is along its path; or with zones, how many zones along its link.
  double progress(Time now) const;
  /// How it spends its time now. It is `down` only while it is held.
  Mover::State use() const;
  /// Call it before `use` changes.
  void account(Time now) { spent[static_cast<int>(use())] += now - std::exchange(accounted, now); }
  void expire() override;

  int origin = 0, place = 0;  ///< The ends of its path or its link. They are equal while it is at a place.
  int goal = 0, index = 0;
  double at = 0, until = 0;  ///< Its progress at the time `since`, and at the end of the run.
  double rate = 0;           ///< Of its progress; 0 unless it is running.
  Time since = 0;
  double speed = 0;
  const Link* link = nullptr;  ///< With zones, unless it is at a place.
  bool held = false, loaded = false, blocked = false, down = false;
  Time blocked_since = 0;
  Cart* blocker = nullptr;  ///< The one that must act before this can, if any.
  std::vector<Cart*> followers;
  Wait* wait = nullptr;  ///< It is committed at the goal.
  Traffic* traffic = nullptr;
  Time accounted = 0;
  std::array<Time, 8> spent{};  ///< By use.
};

class Traffic {
 public:
  /// A zone length of 0 stands for no zones. With zones, the homes must differ.
  Traffic(const Component& owner, const Roads& roads, const std::vector<int>& homes, double zone_length,
          double vehicle_length);

  /// What the cart would have to drive to get there, from the next place at which it can turn.
  double distance(const Cart& cart, int goal) const;
  /// Gives it a new goal, which it heads for from the next place. It sets out at the next `settle`.
  void send(Cart& cart, int goal);
  /// The same, but one that is at a place sets out after all else at this instant.
  void send_later(Cart& cart, int goal);
  /// Has it stop at the next place.
  void halt(Cart& cart) { send(cart, next_place(cart).first); }
  void set_down(Cart& cart, bool down);
  /// Moves all who can move.
  void settle();

  /// The vehicles of which each waits for the next, and the last for the first, that this one is or waits
  /// for.
  std::vector<const Cart*> gridlock(const Cart& cart) const;
  Mover mover(const Cart& cart) const;

  Paths paths;
  std::vector<Cart> carts;

 private:
  friend struct Cart;
  Time now() const { return scheduler_.now; }
  double zones(const Link& link) const;
  std::pair<int, double> next_place(const Cart& cart) const;
  void pause(Cart& cart);
  void step(Cart& cart);
  void pass_place(Cart& cart);
  double room_behind(Cart& cart, Cart& leader, double at);
  void block(Cart& cart, Cart* blocker);
  void vacate(Cart& cart);
  void set_out(Cart& cart, int to, double scale);
  void run(Cart& cart, double until);
  void wake_followers(Cart& cart);

  const Component& owner_;
  Scheduler& scheduler_;
  double zone_length_, vehicle_length_;
  std::vector<WaitList<Cart>> lanes_;  // Those on each, from the first to the last.
  std::vector<Cart*> occupants_;       // Of each place.
  std::vector<Cart*> unsettled_;
  bool settling_ = false;
};

}  // namespace sojourn::detail
